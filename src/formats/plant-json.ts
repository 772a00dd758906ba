import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import {
  generalizedPlant,
  plantBlocks,
  type GeneralizedPlant,
  type PlantBlocks,
} from '../lti/generalized-plant.ts';
import { isJsonObject, validated } from './json.ts';
import { fittedMatrices, matrixSchema, matrixToJson, STATE, type Sides } from './matrix-json.ts';
import { systemFields } from './system-fields.ts';

export type PlantJson = Record<keyof PlantBlocks, number[][]> & { Ts?: number };

const [W, U, Z, Y] = ['disturbance', 'control', 'performance output', 'measurement'];
const LAYOUT: Record<keyof PlantBlocks, Sides> = {
  A: [STATE, STATE],
  B1: [STATE, W],
  B2: [STATE, U],
  C1: [Z, STATE],
  C2: [Y, STATE],
  D11: [Z, W],
  D12: [Z, U],
  D21: [Y, W],
  D22: [Y, U],
};

const plantSchema = z.strictObject({
  A: matrixSchema,
  B1: matrixSchema,
  B2: matrixSchema,
  C1: matrixSchema,
  C2: matrixSchema,
  D11: matrixSchema,
  D12: matrixSchema,
  D21: matrixSchema,
  D22: matrixSchema.nullish().transform((written) => written ?? 0),
  ...systemFields,
});

/** Whether a JSON value has a key that only a generalized plant has. */
export const looksLikePlant = (value: unknown): boolean =>
  isJsonObject(value) && Object.keys(value).some((key) => /^([BC][12]|D[12][12])$/i.test(key));

export function parsePlant(value: unknown, name: string): GeneralizedPlant {
  if (!looksLikePlant(value)) {
    throw new InputError(
      `${name} holds no generalized plant: give an object {A, B1, B2, C1, C2, D11, D12, D21}.`,
    );
  }
  const written = validated(plantSchema, value, name);
  return generalizedPlant(fittedMatrices(written, LAYOUT, name), written.Ts);
}

export function plantToJson(plant: GeneralizedPlant): PlantJson {
  const { Ts } = plant.system;
  const blocks = Object.entries(plantBlocks(plant)).map(([key, block]) => [
    key,
    matrixToJson(block),
  ]);
  return { ...(Object.fromEntries(blocks) as PlantJson), ...(Ts !== null && { Ts }) };
}

// From a controller's parameters and the user's request to the region that a certificate covers.
import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { requireParameters } from '../specify/chain/settings.ts';
import type { Region } from './checker/certificate.ts';

const positive = z.number().positive();

export const regionRequestSchema = z.strictObject({
  /** Each varied parameter lies within this of the given controller's. */
  box: positive.optional(),
  /** Or all of them together do, in the Euclidean norm. */
  ball: positive.optional(),
  /** Or each spans this ratio, with the given value at its geometric middle. */
  factor: z.number().gt(1).optional(),
  /** What those three apply to. By default, every entry of a model or the gains of a structure. */
  vary: z.array(z.string()).min(1).optional(),
  /** Lowest and highest value by name. */
  ranges: z.record(z.string(), z.tuple([z.number(), z.number()])).optional(),
});
export type RegionRequest = z.output<typeof regionRequestSchema>;

export interface Tunable {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  /** Whether it is varied unless the request names others. */
  readonly isUsual: boolean;
  /** A frequency or a damping. */
  readonly isPositive: boolean;
}

export const rangeByFactor = (value: number, factor: number): [number, number] => {
  const ends = [value / Math.sqrt(factor), value * Math.sqrt(factor)];
  return [Math.min(...ends), Math.max(...ends)];
};

export function regionOf(tunables: readonly Tunable[], request: RegionRequest): Region {
  const { box, ball, factor, vary } = request;
  const ranges = new Map(Object.entries(request.ranges ?? {}));
  const [radius, sizes] = [box ?? ball, [box, ball, factor].filter((size) => size !== undefined)];
  if (sizes.length > 1) throw new InputError('Give only one of --box, --ball and --factor.');
  if (sizes.length === 0 && (vary || ranges.size === 0))
    throw new InputError(
      'Say which controllers to cover: give --box, --ball, --factor or --range.',
    );
  if (ball !== undefined && ranges.size > 0)
    throw new InputError(
      'A ball has one radius for all its parameters: leave out --range, or use --box.',
    );
  requireParameters(tunables, [...(vary ?? []), ...ranges.keys()], 'controller');
  const parameters = tunables.flatMap(({ name, value, isUsual, isPositive }) => {
    const isSized =
      sizes.length > 0 && (vary?.includes(name) ?? (isUsual && !(factor && value === 0)));
    if (!isSized && !ranges.has(name)) return [];
    const [low, high] =
      ranges.get(name) ??
      (radius === undefined ? rangeByFactor(value, factor ?? 1) : [value - radius, value + radius]);
    if (!(low < high && high - low < Infinity))
      throw new InputError(
        `The range of ${name}, from ${low} to ${high}, is empty or endless: give it with --range ${name}=LOW:HIGH.`,
      );
    if (isPositive && !(low > 0 || (low === 0 && name.endsWith('zeroDamping'))))
      throw new InputError(`The range of ${name} starts at ${low}, but it must be above zero.`);
    return { name, low, high };
  });
  if (parameters.length === 0 || parameters.length > limits.parameters) {
    throw new InputError(
      `${parameters.length} parameters would be varied: name from 1 to ${limits.parameters} with --vary.`,
    );
  }
  return { parameters, shape: ball === undefined ? 'box' : 'ball' };
}

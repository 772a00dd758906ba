import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { complex } from '../linalg/complex.ts';
import { stateSpace, type Model } from '../lti/state-space.ts';
import { fromTransferFunction } from '../lti/transfer-function.ts';
import { fromZeroPoleGain } from '../lti/zero-pole-gain.ts';
import { isJsonObject, validated } from './json.ts';
import { fittedMatrices, matrixSchema, matrixToJson, STATE } from './matrix-json.ts';
import { withKnownKeys } from './respelling.ts';
import { likelyIntended } from './spelling.ts';
import { realized, systemFields } from './system-fields.ts';
import { fromModes, modesSchema } from './typed/modes.ts';
import { parseTransferFunction } from './typed/transfer-function.ts';

export interface ModelJson {
  A: number[][];
  B: number[][];
  C: number[][];
  D: number[][];
  Ts?: number;
  delay?: number;
}

const timing = { delay: z.number().nonnegative().nullable().default(null), ...systemFields };

/** MATLAB's `jsonencode` writes a list of one number as that number. */
const listOf = <List extends z.ZodType>(list: List): z.ZodPreprocess<List> =>
  z.preprocess((value) => (typeof value === 'number' ? [value] : value), list);

const coefficients = listOf(
  z
    .array(z.number())
    .min(1)
    .max(limits.states + 1),
);
const root = z
  .union([z.number(), z.array(z.number()).length(2, 'write a complex root as [re, im]')])
  .transform((value) => (Array.isArray(value) ? complex(value[0], value[1]) : complex(value)));
const roots = listOf(z.array(root).max(limits.states));

const matrices = { A: matrixSchema, B: matrixSchema, C: matrixSchema, D: matrixSchema };
const polynomials = { num: coefficients, den: coefficients };
const factors = { zeros: roots, poles: roots, gain: z.number() };

const stateSpaceSchema = z.strictObject({ ...matrices, ...timing });
const transferFunctionSchema = z.strictObject({ ...polynomials, ...timing });
const zeroPoleGainSchema = z.strictObject({ ...factors, ...timing });
const expressionSchema = z.strictObject({ tf: z.string(), ...timing });
const modalSchema = z.strictObject({ modes: modesSchema, gain: z.number().default(1), ...timing });

function parseStateSpace(value: unknown, name: string): Model {
  const written = validated(stateSpaceSchema, value, name);
  const { A, B, C, D } = fittedMatrices(
    written,
    { A: [STATE, STATE], B: [STATE, 'input'], C: ['output', STATE], D: ['output', 'input'] },
    name,
  );
  return { system: stateSpace(A, B, C, D, written.Ts), delay: written.delay };
}

function parsePolynomials(value: unknown, name: string): Model {
  const { num, den, Ts, delay } = validated(transferFunctionSchema, value, name);
  return { system: realized(name, () => fromTransferFunction(num, den, Ts)), delay };
}

function parseZeroPoleGain(value: unknown, name: string): Model {
  const { zeros, poles, gain, Ts, delay } = validated(zeroPoleGainSchema, value, name);
  return { system: realized(name, () => fromZeroPoleGain({ zeros, poles, gain }, Ts)), delay };
}

function parseExpression(value: unknown, name: string): Model {
  const { tf, Ts, delay } = validated(expressionSchema, value, name);
  const model = parseTransferFunction(tf, { Ts, name: `${name}, field tf` });
  if (delay !== null && model.delay !== null)
    throw new InputError(`${name} gives a delay both in "tf" and as "delay": keep one.`);
  return { ...model, delay: delay ?? model.delay };
}

function parseModes(value: unknown, name: string): Model {
  const { modes, gain, Ts, delay } = validated(modalSchema, value, name);
  if (Ts !== null) throw new InputError(`${name}: modes are in continuous time: remove "Ts".`);
  return { system: realized(name, () => fromModes(modes, gain)), delay };
}

const FORMS = [
  { keys: Object.keys(matrices), parse: parseStateSpace },
  { keys: Object.keys(polynomials), parse: parsePolynomials },
  { keys: Object.keys(factors), parse: parseZeroPoleGain },
  { keys: ['modes'], parse: parseModes },
  { keys: ['tf'], parse: parseExpression },
];
export const MODEL_KEYS = [...FORMS.flatMap(({ keys }) => keys), ...Object.keys(timing)];
const FORM_NAMES = '{A, B, C, D}, {num, den}, {zeros, poles, gain}, {modes} or {tf}';

/** Reads a model in state-space, polynomial, factored or modal form, or as an expression. */
export function parseModel(value: unknown, name: string): Model {
  const written = isJsonObject(value) ? Object.keys(withKnownKeys(value, MODEL_KEYS)) : [];
  // Modes have a gain too.
  const present = written.filter((key) => key !== 'gain' || !likelyIntended('modes', written));
  const forms = FORMS.filter(({ keys }) => keys.some((key) => present.includes(key)));
  if (forms.length > 1) {
    const [one, other] = forms.map(({ keys }) => keys.find((key) => present.includes(key)));
    throw new InputError(
      `${name}: the keys "${String(one)}" and "${String(other)}" belong to different forms: give only one of ${FORM_NAMES}.`,
    );
  }
  // With all its keys misspelt, the form's own schema words the best complaint.
  const form =
    forms.at(0) ?? FORMS.find(({ keys }) => present.some((key) => likelyIntended(key, keys)));
  if (!form) throw new InputError(`${name} holds no model: give an object ${FORM_NAMES}.`);
  return form.parse(value, name);
}

export function modelToJson({ system: { A, B, C, D, Ts }, delay }: Model): ModelJson {
  return {
    A: matrixToJson(A),
    B: matrixToJson(B),
    C: matrixToJson(C),
    D: matrixToJson(D),
    ...(Ts !== null && { Ts }),
    ...(delay !== null && { delay }),
  };
}

// The design file: everything needed to repeat a run. The command line builds one from its flags.
import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { polynomialProblemSchema } from '../certify/polynomial-problem.ts';
import { certifySettingsSchema } from '../certify/settings.ts';
import { conicSettingsSchema } from '../conic/settings.ts';
import { exportSettingsSchema } from '../export/settings.ts';
import { isJsonObject, validated } from '../formats/json.ts';
import { respelt } from '../formats/respelling.ts';
import { exciteSettingsSchema } from '../identify/excite/settings.ts';
import { discretizationMethods } from '../lti/discretize.ts';
import { controllerForms } from '../synthesize/methods/method.ts';
import { objectiveNames } from '../synthesize/objectives.ts';
import { pidExtrasSchema } from '../specify/chain/pid-chain.ts';
import { chainSchema, chainSettingsSchema } from '../specify/chain/schema.ts';
import { decayRateSchema, hardLimitsSchema } from '../specify/hard-limits.ts';
import { weightSettingsSchema } from '../specify/weight-settings.ts';
import { fixedOrderMethods } from '../synthesize/methods/descriptions.ts';
import { synthesisMethods } from '../synthesize/synthesize.ts';
import { robustSettingsSchema } from '../uncertain/analysis/settings.ts';
import { robustLqSchema } from '../uncertain/lq/settings.ts';
import { purifiedSchema } from '../uncertain/purified/settings.ts';
import { robustSdpSchema } from '../uncertain/sdp/settings.ts';
import { errorSpectraSchema } from './error-spectra/settings.ts';
import { timeSettingsSchema } from '../verify/time/settings.ts';
import { compareSettingsSchema, orderRangeSchema, reduceSettingsSchema } from './order-settings.ts';
import { estimateSettingsSchema, recordSourceSchema } from './records/settings.ts';
import { sourceSchema } from './source.ts';
import { spectrumSourceSchema } from './spectra/settings.ts';

export const DESIGN_FILE_VERSION = 1;

const positive = z.number().positive();
const seconds = z.number().nonnegative();
const order = z.int().min(0).max(limits.controllerOrder);

/** One value for all axes, or a list with one per axis. */
const perAxis = <Value extends number>(item: z.ZodType<Value>): z.ZodType<Value[]> =>
  z.union([item.transform((value) => [value]), z.array(item).min(1)]);

export const fitSettingsSchema = z.strictObject({
  order: z.int().min(0).max(limits.fitOrder).optional(),
  delay: seconds.optional(),
  integrators: z.literal([0, 1, 2]).optional(),
  bandHz: z.tuple([z.number().nonnegative(), positive]).optional(),
  sampleRateHz: positive.optional(),
  allowUnstable: z.boolean().optional(),
});

/** A case of a design. Its own `fit` takes the place of the design's. */
export const plantSourceSchema = sourceSchema.extend({ fit: fitSettingsSchema.optional() });

export const goalsSchema = z.strictObject({
  bandwidthHz: perAxis(positive),
  integratorHz: perAxis(z.number().nonnegative()).optional(),
  rollOffHz: perAxis(positive).optional(),
  rollOffOrder: perAxis(z.literal([1, 2])).optional(),
  scale: perAxis(positive).optional(),
  ...weightSettingsSchema.shape,
});

/** A design's bandwidth may be sought: for several axes, in the given ratios. */
export const designGoalsSchema = goalsSchema.extend({
  bandwidthHz: z.union([perAxis(positive), z.literal('max')]),
  bandwidthRatios: perAxis(positive).optional(),
});

export const structureSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('pid'),
    notches: z.int().min(0).max(limits.notches).default(0),
    ...pidExtrasSchema.shape,
  }),
  chainSchema,
  z.strictObject({
    kind: z.literal('fixed-order'),
    order,
    method: z.enum(fixedOrderMethods).optional(),
  }),
  z.strictObject({ kind: z.literal('full-order') }),
]);

export const targetSchema = z.strictObject({
  sampleRateHz: positive,
  discretization: z.enum(discretizationMethods).optional(),
  prewarpHz: positive.optional(),
  extraDelay: seconds.optional(),
});

export const pidSettingsSchema = z.strictObject({
  kp: z.number(),
  ki: z.number(),
  kd: z.number(),
  derivativeFilterHz: positive.nullable().default(null),
  lowPassHz: positive,
  lowPassDamping: positive,
  notches: z
    .array(
      z.strictObject({
        zeroHz: positive,
        zeroDamping: z.number().nonnegative(),
        poleHz: positive,
        poleDamping: positive,
      }),
    )
    .max(limits.notches)
    .readonly()
    .default([]),
});

const chainStartSchema = z.strictObject({ chain: chainSettingsSchema });

const startSchema = z.union([
  z.strictObject({
    pid: z.array(pidSettingsSchema).min(1),
    locked: z.array(z.string()).optional(),
  }),
  chainStartSchema,
  z.strictObject({ controller: z.custom<object>(isJsonObject, 'must be a model') }),
]);

export const searchDepths = ['global', 'local', 'quick', 'none'] as const;

export const seedSchema = z
  .int()
  .min(0)
  .max(2 ** 32 - 1);

/** Of the optimality tests, as a share of γ. */
export const toleranceSchema = z.number().min(1e-7).max(0.01);

const common = { version: z.literal(DESIGN_FILE_VERSION), description: z.string().optional() };
const objective = z.enum(objectiveNames).optional();
const search = { seed: seedSchema.optional(), timeLimit: positive.optional() };

/** A given controller, for u = K·(r − y), and what it runs on. A continuous one needs a sample rate. */
const givenLoop = {
  controller: sourceSchema,
  fit: fitSettingsSchema.optional(),
  noFit: z.boolean().optional(),
  target: targetSchema.partial().optional(),
  time: timeSettingsSchema.optional(),
  errorSpectra: errorSpectraSchema.optional(),
};

export const designFileSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    ...common,
    kind: z.literal('design'),
    plants: z.array(plantSourceSchema).min(1),
    fit: fitSettingsSchema.optional(),
    goals: designGoalsSchema,
    limits: hardLimitsSchema.optional(),
    /** Tunes on the measured lines. `noFit` does so too, and makes no fit at all. */
    direct: z.boolean().optional(),
    noFit: z.boolean().optional(),
    objective,
    structure: structureSchema,
    target: targetSchema,
    spectra: z.array(spectrumSourceSchema).min(1).optional(),
    writePlant: z.boolean().optional(),
    export: exportSettingsSchema.optional(),
    /** These two are for the report. */
    time: timeSettingsSchema.optional(),
    errorSpectra: errorSpectraSchema.optional(),
    start: startSchema.optional(),
    search: z.enum(searchDepths).optional(),
    ...search,
  }),
  z.strictObject({
    ...common,
    kind: z.literal('synth'),
    plant: sourceSchema,
    /** Further cases of the plant. */
    otherPlants: z.array(sourceSchema).optional(),
    limits: z.strictObject({ minDecayRate: decayRateSchema.optional() }).optional(),
    order: z.union([order, z.literal('full')]).optional(),
    structure: chainSchema.optional(),
    start: chainStartSchema.optional(),
    search: z.enum(searchDepths).optional(),
    objective,
    method: z.enum(synthesisMethods).optional(),
    form: z.enum(controllerForms).optional(),
    stable: z.boolean().optional(),
    allowUnstable: z.boolean().optional(),
    ...search,
  }),
  z.strictObject({
    ...common,
    kind: z.literal('compare'),
    plant: sourceSchema,
    ...compareSettingsSchema.shape,
    seed: search.seed,
  }),
  z.strictObject({
    ...common,
    kind: z.literal('fit'),
    plant: sourceSchema,
    fit: fitSettingsSchema.optional(),
  }),
  z.strictObject({ ...common, kind: z.literal('analyze'), plant: sourceSchema }),
  z.strictObject({
    ...common,
    kind: z.literal('estimate'),
    records: z.array(recordSourceSchema).min(1),
    controller: sourceSchema.optional(),
    ...estimateSettingsSchema.shape,
  }),
  z.strictObject({ ...common, kind: z.literal('excite'), ...exciteSettingsSchema.shape }),
  z.strictObject({
    ...common,
    kind: z.literal('sweep'),
    /** One generalized plant; or, with `goals` and `target`, the cases of a design. */
    plants: z.array(plantSourceSchema).min(1),
    fit: fitSettingsSchema.optional(),
    goals: goalsSchema.optional(),
    /** A generalized plant takes only `minDecayRate`. */
    limits: hardLimitsSchema.optional(),
    direct: z.boolean().optional(),
    noFit: z.boolean().optional(),
    target: targetSchema.optional(),
    spectra: z.array(spectrumSourceSchema).min(1).optional(),
    objective,
    orders: orderRangeSchema,
    allowUnstable: z.boolean().optional(),
    ...search,
  }),
  z.strictObject({
    ...common,
    kind: z.literal('reduce'),
    model: sourceSchema,
    plant: sourceSchema.optional(),
    inputWeight: sourceSchema.optional(),
    outputWeight: sourceSchema.optional(),
    ...reduceSettingsSchema.shape,
  }),
  z.strictObject({
    ...common,
    kind: z.literal('optimality'),
    plant: sourceSchema,
    controller: sourceSchema,
    tolerance: toleranceSchema.optional(),
    timeLimit: search.timeLimit,
  }),
  z.strictObject({
    ...common,
    kind: z.literal('certify'),
    /** Generalized plants; or, with `goals` and `target`, the cases of a design. */
    plants: z.array(plantSourceSchema).min(1),
    fit: fitSettingsSchema.optional(),
    goals: goalsSchema.optional(),
    direct: z.boolean().optional(),
    noFit: z.boolean().optional(),
    target: targetSchema.optional(),
    spectra: z.array(spectrumSourceSchema).min(1).optional(),
    objective,
    around: z.union([sourceSchema, startSchema]),
    ...certifySettingsSchema.shape,
    planOnly: z.boolean().optional(),
  }),
  z.strictObject({
    ...common,
    kind: z.literal('check'),
    certificate: sourceSchema.pick({ file: true }),
  }),
  z.strictObject({
    ...common,
    kind: z.literal('polynomial'),
    ...polynomialProblemSchema.shape,
    timeLimit: search.timeLimit,
  }),
  z.strictObject({
    ...common,
    kind: z.literal('robust'),
    ...robustSettingsSchema.shape,
    /** The model to vary. */
    plants: z.array(plantSourceSchema).max(1).default([]),
    fit: fitSettingsSchema.optional(),
    /** For u = K·(r − y); with it, the loop is analyzed. */
    controller: sourceSchema.optional(),
    target: givenLoop.target,
  }),
  z.strictObject({ ...common, kind: z.literal('robust-sdp'), ...robustSdpSchema.shape }),
  z.strictObject({ ...common, kind: z.literal('robust-lq'), ...robustLqSchema.shape }),
  z.strictObject({ ...common, ...purifiedSchema.shape }),
  z.strictObject({
    ...common,
    kind: z.literal('verify'),
    ...givenLoop,
    plants: z.array(plantSourceSchema).min(1),
  }),
  z.strictObject({
    ...common,
    kind: z.literal('export'),
    ...givenLoop,
    /** Without one, only the controller's own response is rechecked. */
    plants: z.array(plantSourceSchema).default([]),
    export: exportSettingsSchema.optional(),
  }),
  z.strictObject({
    ...common,
    kind: z.literal('sdp'),
    problem: sourceSchema.pick({ file: true }),
    ...conicSettingsSchema.shape,
    /** Whether the result holds the dual matrices. By default only where they prove infeasibility. */
    duals: z.boolean().optional(),
    timeLimit: positive.optional(),
  }),
]);

export type DesignFile = z.output<typeof designFileSchema>;
export type DesignFileOf<Kind extends DesignFile['kind']> = Extract<DesignFile, { kind: Kind }>;
export type Source = z.output<typeof sourceSchema>;
export type PlantSource = z.output<typeof plantSourceSchema>;
export type Target = z.output<typeof targetSchema>;

const versioned = z.object({ version: z.number() });

/** Checks parsed JSON as a design file; `name` is used in messages. */
export function parseDesignFile(value: unknown, name: string): DesignFile {
  const { version } = versioned.safeParse(respelt(versioned, value)).data ?? {};
  if (version !== undefined && version > DESIGN_FILE_VERSION) {
    throw new InputError(
      `${name} is a version ${version} design file, and this Loopwright reads up to version ${DESIGN_FILE_VERSION}: update Loopwright.`,
    );
  }
  if (!isJsonObject(value)) return validated(designFileSchema, value, name);
  // `$schema` is for editors, and its path would be wrong in a copy of the design.
  const fields = Object.entries(value).filter(([key]) => key.toLowerCase() !== '$schema');
  return validated(designFileSchema, Object.fromEntries(fields), name);
}

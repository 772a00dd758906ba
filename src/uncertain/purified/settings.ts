// Purified-output design as a design file states it.
import { z } from 'zod';
import { matrixSchema } from '../../formats/matrix-json.ts';

export const MOST_TAPS = 200;
export const MOST_STEPS = 100_000;
const MOST_GAINS = 24;

const positive = z.number().positive();
const weights = z.array(z.number().nonnegative()).min(1);
const taps = z.int().min(1).max(MOST_TAPS);

const everyGain = {
  name: z.string().min(1).optional(),
  to: z.enum(['state', 'control']),
  /** One factor for each state or control. A zero leaves it out. */
  toWeights: weights.optional(),
  /** The size of each disturbance, or of each entry of the initial state. */
  fromWeights: weights.optional(),
  /** Its factor in the sum that is minimized. */
  weight: positive.optional(),
  atMost: positive.optional(),
};

const gainSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('peak-to-peak'),
    from: z.enum(['disturbance', 'initial-state']),
    ...everyGain,
    /** The last step that counts. Without it, all do. */
    horizon: z.int().min(1).max(MOST_STEPS).optional(),
  }),
  z.strictObject({
    kind: z.literal('h-infinity'),
    ...everyGain,
    /** By default from 0 to the Nyquist frequency. */
    bandHz: z.tuple([z.number().nonnegative(), positive]).optional(),
    /** By default the largest entry. */
    norm: z.enum(['largest-entry', 'singular-value']).optional(),
    /** By default the grid. */
    method: z.enum(['grid', 'exact']).optional(),
  }),
]);
export type GainSettings = z.output<typeof gainSchema>;

const lawSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('time-invariant'), order: taps }),
  z.strictObject({ kind: z.literal('nearly-time-invariant'), order: taps, startSteps: taps }),
  z.strictObject({ kind: z.literal('finite-horizon'), steps: taps, order: taps.optional() }),
]);
export type LawSettings = z.output<typeof lawSchema>;

export const purifiedSchema = z.strictObject({
  kind: z.literal('purified'),
  /** x⁺ = A·x + B·u + R·d and y = C·x + D·d. */
  plant: z.strictObject({
    A: matrixSchema,
    B: matrixSchema,
    R: matrixSchema,
    C: matrixSchema,
    D: matrixSchema.optional(),
    Ts: positive,
    /** The matrices give dx/dt, and u and d are held over each sample. */
    continuous: z.boolean().optional(),
  }),
  /** The K of u = K·y + w. Without it, an unstable plant gets an observer. */
  feedback: z.union([z.literal('observer'), matrixSchema]).optional(),
  law: lawSchema,
  gains: z.array(gainSchema).min(1).max(MOST_GAINS),
  timeLimit: positive.optional(),
});
export type PurifiedSettings = z.output<typeof purifiedSchema>;

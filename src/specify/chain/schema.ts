// A controller made of chains of blocks, as plain JSON in the user's units. With all its values filled in,
// the same form is the result.
import { z } from 'zod';
import { limits } from '../../base/limits.ts';
import { isJsonObject } from '../../formats/json.ts';

export const MAX_BLOCKS = 40;
export const MAX_FREE_ORDER = 30;

const signed = z.number().optional();
const positive = z.number().positive().optional();
const channel = z.int().min(1).max(limits.channels);
const rows = z.array(z.array(z.number()).min(1).max(limits.channels)).min(1).max(limits.channels);

const notch = {
  zeroHz: positive,
  zeroDamping: z.number().nonnegative().optional(),
  poleHz: positive,
  poleDamping: positive,
};

export const blockSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('gain'), gain: signed }),
  z.strictObject({ type: z.literal('pi'), kp: signed, ki: signed }),
  z.strictObject({
    type: z.literal('pid'),
    kp: signed,
    ki: signed,
    kd: signed,
    /** By default there is one unless a low-pass in the chain does its work. */
    derivativeFilter: z.boolean().optional(),
    derivativeFilterHz: positive,
  }),
  z.strictObject({ type: z.literal('lead-lag'), zeroHz: positive, poleHz: positive }),
  z.strictObject({ type: z.literal('notch'), ...notch }),
  z.strictObject({ type: z.literal('inverse-notch'), ...notch }),
  z.strictObject({ type: z.literal('low-pass'), hz: positive, damping: positive }),
  z.strictObject({ type: z.literal('low-pass-1'), hz: positive }),
  z.strictObject({
    type: z.literal('free'),
    order: z.int().min(1).max(MAX_FREE_ORDER),
    /** Of second order, but for the last of an odd order. */
    sections: z
      .array(
        z.strictObject({
          poleHz: positive,
          poleDamping: positive,
          b0: signed,
          b1: signed,
          b2: signed,
        }),
      )
      .optional(),
  }),
  z.strictObject({ type: z.literal('integrator') }),
  z.strictObject({ type: z.literal('nyquist-zero') }),
  z.strictObject({
    type: z.literal('model'),
    model: z.custom<object>(isJsonObject, 'must be a model'),
  }),
]);

const blocks = z.array(blockSchema).min(1).max(MAX_BLOCKS);
/** The chain from the controller's `input` to its `output`, counted from 1. */
const entrySchema = z.strictObject({ output: channel, input: channel, blocks });
const tuned = z.boolean().optional();

/** What may be said of any parameter by its name, for a PID as for a chain. */
export const namedSettings = {
  /** Values to start from. */
  set: z.record(z.string(), z.number()).optional(),
  /** `null` leaves that end as it is by default. */
  bounds: z.record(z.string(), z.tuple([z.number().nullable(), z.number().nullable()])).optional(),
  locked: z.array(z.string()).optional(),
};

/** From the chains' outputs to the plant's inputs. */
export const actuatorMatrixSchema = z.strictObject({
  values: z.union([z.enum(['plant', 'identity']), rows]),
  tuned,
});

/** K = actuatorMatrix · (the chains) · sensorMatrix. */
export const chainSchema = z.strictObject({
  kind: z.literal('chain'),
  /** The chain of each diagonal entry that `entries` does not list. */
  diagonal: blocks.optional(),
  entries: z.array(entrySchema).min(1).optional(),
  actuatorMatrix: actuatorMatrixSchema.optional(),
  sensorMatrix: z
    .strictObject({ values: z.union([z.literal('identity'), rows]), tuned })
    .optional(),
  ...namedSettings,
});

const givenMatrix = z.strictObject({ values: rows, tuned }).optional();

export const chainSettingsSchema = z.strictObject({
  kind: z.literal('chain'),
  entries: z.array(entrySchema).min(1),
  actuatorMatrix: givenMatrix,
  sensorMatrix: givenMatrix,
});

export type Block = z.output<typeof blockSchema>;
export type ChainEntry = z.output<typeof entrySchema>;
export type ChainRequest = z.output<typeof chainSchema>;
/** A chain with every entry and matrix written out. In a result, it has all its values too. */
export type ChainSettings = z.output<typeof chainSettingsSchema>;
export type NamedSettings = Pick<ChainRequest, keyof typeof namedSettings>;

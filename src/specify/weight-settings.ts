// What the user may say about the weights beyond the recipe's few numbers: plain JSON, in the user's units.
import { z } from 'zod';
import { isJsonObject } from '../formats/json.ts';

export const problemKinds = ['four-block', 'mixed-sensitivity'] as const;
/** W₁ on the error, W₂ on the control, W₃ on the output; V₁ and V₂ shape the disturbances. */
export const weightNames = ['s', 'ks', 't', 'output', 'input'] as const;

/** Deeper peaks, and more of them, are beyond what double precision and a small controller can hold. */
export const DEEPEST_PEAK_DB = 80;
const MOST_ENTRIES = 60;

const positive = z.number().positive();
/** Counted from 1. Without it, a setting holds for every axis. */
export const axisSchema = z.int().min(1).optional();

const ownWeightSchema = z.strictObject({
  on: z.enum(weightNames),
  axis: axisSchema,
  /** A model in any of its JSON forms. */
  model: z.custom<object>(isJsonObject, 'must be a model, such as { "tf": "(s + 10)/(2*s)" }'),
  /** Multiplies the weight, where it would otherwise replace it. */
  multiply: z.boolean().optional(),
});

const peakSchema = z.strictObject({
  axis: axisSchema,
  hz: positive,
  /** By how much the error weight is raised there. */
  db: positive.max(DEEPEST_PEAK_DB),
  /** Of the peak's top, between the points 3 dB below it. */
  widthHz: positive.optional(),
});

export const weightSettingsSchema = z.strictObject({
  problem: z.enum(problemKinds).optional(),
  weights: z.array(ownWeightSchema).max(MOST_ENTRIES).readonly().optional(),
  peaks: z.array(peakSchema).max(MOST_ENTRIES).readonly().optional(),
});

export type WeightName = (typeof weightNames)[number];
export type OwnWeight = z.output<typeof ownWeightSchema>;
export type Peak = z.output<typeof peakSchema>;
export type WeightSettings = Readonly<z.output<typeof weightSettingsSchema>>;

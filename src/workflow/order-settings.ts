// The settings of the `sweep`, `compare` and `reduce` design files, beside the files that they name.
import { z } from 'zod';
import { limits } from '../base/limits.ts';
import { synthesisMethods } from '../synthesize/synthesize.ts';

const order = z.int().min(0).max(limits.controllerOrder);

export const orderRangeSchema = z
  .tuple([order, order])
  .refine(([lowest, highest]) => lowest <= highest, 'must have the lower order first');

export const compareSettingsSchema = z.strictObject({
  order,
  /** By default all. */
  methods: z.array(z.enum(synthesisMethods)).min(1).optional(),
  stable: z.boolean().optional(),
  allowUnstable: z.boolean().optional(),
  /** In seconds, for each method. */
  timeLimit: z.number().positive().optional(),
});

export const reductionMethods = ['balanced', 'weighted', 'closed-loop'] as const;

export const reduceSettingsSchema = z.strictObject({
  order: z.int().min(0).max(limits.states),
  /** By default `closed-loop` with a plant, `weighted` with a weight, and else `balanced`. */
  method: z.enum(reductionMethods).optional(),
  truncate: z.boolean().optional(),
  removeUnstable: z.boolean().optional(),
});

export type ReduceSettings = z.output<typeof reduceSettingsSchema>;

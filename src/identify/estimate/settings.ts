import { z } from 'zod';
import { limits } from '../../base/limits.ts';

export const estimateMethods = ['welch', 'periodic'] as const;
export const detrendings = ['none', 'mean', 'linear'] as const;

export const SHORTEST_BLOCK = 16;
export const LONGEST_BLOCK = 2 * limits.responsePoints;

export const bandSchema = z
  .tuple([z.number().nonnegative(), z.number().positive()])
  .refine(([low, high]) => low < high, 'must give the lower frequency first');

/** Whatever is left out is found from the records. */
export const estimateOptionsSchema = z.strictObject({
  method: z.enum(estimateMethods).optional(),
  /** Samples in one of Welch's segments. */
  segment: z.int().min(SHORTEST_BLOCK).max(LONGEST_BLOCK).optional(),
  /** Samples in a period: not whole where the generator has a clock of its own. */
  period: z.number().min(SHORTEST_BLOCK).max(LONGEST_BLOCK).optional(),
  /** Periods, or segment lengths, to drop from the start of each experiment. */
  skip: z.int().nonnegative().optional(),
  bandHz: bandSchema.optional(),
  detrend: z.enum(detrendings).optional(),
});

export type EstimateOptions = z.output<typeof estimateOptionsSchema>;

import { z } from 'zod';
import { limits } from '../../base/limits.ts';
import { degreeSchema } from '../../certify/polynomial-problem.ts';
import {
  movingParameterSchema,
  robustMethods,
  typedSystemSchema,
  uncertaintySetSchema,
  variationSchema,
} from '../model/settings.ts';

export const robustQuestions = ['stability', 'range', 'gain'] as const;
export const loopTransfers = ['sensitivity', 'complementary', 'gamma'] as const;

/** What is asked, and how hard it is tried. */
const analysisSettingsSchema = z.strictObject({
  question: z.enum(robustQuestions).optional(),
  /** For `range`: further multiples of the parameters' rates, for the curve of range against rate. */
  rateFactors: z.array(z.number().nonnegative()).max(50).optional(),
  method: z.enum(robustMethods).optional(),
  degree: degreeSchema.optional(),
  lyapunovDegree: degreeSchema.optional(),
  timeLimit: z.number().positive().optional(),
});
export type AnalysisSettings = z.output<typeof analysisSettingsSchema>;

/** Either a typed `system` with its `parameters`, or a plant's file with what to `vary`. */
export const robustSettingsSchema = z.strictObject({
  system: typedSystemSchema.optional(),
  ...uncertaintySetSchema.shape,
  parameters: z.array(movingParameterSchema).min(1).max(limits.parameters).optional(),
  vary: variationSchema.optional(),
  /** Of a loop: whose gain is bounded. */
  transfer: z.enum(loopTransfers).optional(),
  ...analysisSettingsSchema.shape,
});

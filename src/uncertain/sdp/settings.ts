// A robust SDP as a design file states it (thesis 6.1).
import { z } from 'zod';
import {
  formulaMatrixSchema,
  formulaSchema,
  parameterSchema,
} from '../../certify/checker/certificate.ts';
import { degreeSchema } from '../../certify/polynomial-problem.ts';
import { robustMethods, uncertaintySetSchema } from '../model/settings.ts';

export const robustSdpSchema = z.strictObject({
  ...uncertaintySetSchema.shape,
  unknowns: z.array(parameterSchema.shape.name).min(1).max(1000),
  /** Affine in the unknowns. */
  minimize: formulaSchema,
  /** Symmetric matrices, affine in the unknowns, that must be positive definite throughout the set. */
  positive: z.array(formulaMatrixSchema).min(1),
  method: z.enum(robustMethods).optional(),
  degree: degreeSchema.optional(),
  timeLimit: z.number().positive().optional(),
});
export type RobustSdp = z.output<typeof robustSdpSchema>;

// A robust LQ problem as a design file states it.
import { z } from 'zod';
import { formulaMatrixSchema, formulaSchema } from '../../certify/checker/certificate.ts';
import { degreeSchema } from '../../certify/polynomial-problem.ts';
import { typedSystemSchema, uncertaintySetSchema } from '../model/settings.ts';

export const lqMethods = ['descent', 'algorithm-1', 'exact', 'bound'] as const;

const numbers = z.array(z.array(z.number()).min(1)).min(1);

export const robustLqSchema = z.strictObject({
  /** In discrete time. Without C, the state is measured. */
  system: typedSystemSchema.pick({ A: true, C: true, Ts: true }).extend({ B: formulaMatrixSchema }),
  ...uncertaintySetSchema.shape,
  /** Each is the identity by default. X0 is the covariance of the first state. */
  Q: formulaMatrixSchema.optional(),
  R: numbers.optional(),
  X0: numbers.optional(),
  /** How much each point of the set counts. */
  weighting: formulaSchema.optional(),
  /** For u = K·y: the gain to bound, or to start from. */
  gain: formulaMatrixSchema.optional(),
  gainDegree: degreeSchema.optional(),
  /** The parameters that the controller is told; by default all. */
  scheduledOn: z.array(z.string()).min(1).optional(),
  lyapunovDegree: degreeSchema.optional(),
  method: z.enum(lqMethods).optional(),
  timeLimit: z.number().positive().optional(),
});
export type RobustLq = z.output<typeof robustLqSchema>;

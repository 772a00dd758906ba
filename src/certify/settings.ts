import { z } from 'zod';
import { certifyMethods } from './methods.ts';
import { degreeSchema } from './polynomial-problem.ts';
import { regionRequestSchema } from './ranges.ts';

export const certifySettingsSchema = z.strictObject({
  ...regionRequestSchema.shape,
  method: z.enum(certifyMethods).optional(),
  degree: degreeSchema.optional(),
  /** The gap to reach, as a share of the bound. */
  tolerance: z.number().min(1e-5).max(1).optional(),
  timeLimit: z.number().positive().optional(),
  /** Also computes γ on a grid, for two parameters. */
  map: z.boolean().optional(),
});
export type CertifySettings = z.output<typeof certifySettingsSchema>;

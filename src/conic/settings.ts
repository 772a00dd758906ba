import { z } from 'zod';

export type ConicStatus =
  | 'optimal'
  /** The iteration could go no further, but is within `roughTolerance`. */
  | 'optimal-inaccurate'
  /** No x is feasible. */
  | 'infeasible-primal'
  /** No Z is feasible: the cost falls without end, if any x is. */
  | 'infeasible-dual'
  | 'stalled'
  | 'out-of-iterations'
  | 'cancelled';

export const conicSettingsSchema = z.strictObject({
  /** On the relative gap and residuals. A certificate of infeasibility meets the usual one too. */
  tolerance: z.number().min(1e-15).max(0.1).optional(),
  maxIterations: z.int().min(1).max(10_000).optional(),
});

export interface ConicSettings {
  readonly tolerance: number;
  readonly roughTolerance: number;
  readonly maxIterations: number;
}

export const usualSettings: ConicSettings = {
  tolerance: 1e-8,
  roughTolerance: 1e-4,
  maxIterations: 150,
};

import { attempt } from '../base/errors.ts';
import { clamp } from '../base/numbers.ts';
import { solvePositiveDefinite } from '../linalg/cholesky.ts';
import { Matrix } from '../linalg/matrix.ts';

const FIRST_RESTRAINT = 1e-4;
const RESTRAINT_FACTOR = 10;
const MAX_REFUSALS = 6;
/** One step changes a frequency or a damping by at most this many e-folds. */
const MAX_LOG_STEP = 1.5;

export interface Effort {
  readonly steps: number;
  /** The steps end once one lowers the cost by less than this share. */
  readonly tolerance: number;
}

/** The Gauss–Newton equations about a model, curvature·step = descent, in parameters of size 1. */
export interface Linearized<Model> {
  readonly curvature: Matrix;
  readonly descent: Matrix;
  /** The cost that noise leaves per number fitted. */
  readonly variance: number;
  readonly after: (step: Float64Array) => Model;
}

/** The factor by which a step in its logarithm changes a parameter. */
export const stepFactor = (step: number): number =>
  Math.exp(clamp(step, -MAX_LOG_STEP, MAX_LOG_STEP));

/**
 * Levenberg–Marquardt steps, until `linearize` has nothing to move. It finds a local minimum at
 * best, and never returns worse than its start.
 */
export function descend<Model extends { readonly cost: number }>(
  start: Model,
  effort: Effort,
  linearize: (model: Model) => Linearized<Model> | undefined,
): Model {
  let best = start;
  let restraint = FIRST_RESTRAINT;
  for (let step = 0; step < effort.steps; step++) {
    const current = best;
    const equations = linearize(current);
    if (!equations) break;
    const { curvature, descent, variance, after } = equations;
    // The second term holds back parameters on which the data have no grip.
    const scales = Matrix.diagonal(
      curvature.diagonalEntries().map((entry) => Math.abs(entry) + variance / FIRST_RESTRAINT),
    );
    for (let refusals = 0; best === current; refusals++) {
      if (refusals === MAX_REFUSALS) return best;
      const change = attempt(() =>
        solvePositiveDefinite(curvature.plus(scales, restraint), descent),
      );
      if (change && change.T.times(descent).get(0, 0) < effort.tolerance * best.cost) return best;
      const trial = change && attempt(() => after(change.data));
      if (trial && trial.cost < best.cost) best = trial;
      restraint *= best === current ? RESTRAINT_FACTOR : 1 / RESTRAINT_FACTOR;
    }
    if (current.cost - best.cost < effort.tolerance * best.cost) break;
  }
  return best;
}

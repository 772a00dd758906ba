// A continuous loop has an H2 norm only if D₁₁ + D₁₂·K(∞)·D₂₁ = 0. That fixes K(∞), or a part of it.
import { attempt, NoResultError } from '../../base/errors.ts';
import { solve } from '../../linalg/lu.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { svd } from '../../linalg/svd.ts';
import { plantBlocks, type ContinuousPlant } from '../../lti/generalized-plant.ts';

/** Relative: smaller singular values, entries and remainders are rounding. */
const ROUNDING = 1e-11;

/** The feedthroughs D with controls·D·measurements = value. */
export interface HeldFeedthrough {
  readonly value: Matrix;
  /** Projects on the controls that reach z at once. */
  readonly controls: Matrix;
  /** Projects on the measurements that w reaches at once. */
  readonly measurements: Matrix;
}

function pseudoInverse(M: Matrix): Matrix {
  const { U, values, V } = svd(M);
  const rank = values.filter((value) => value > ROUNDING * values[0]).length;
  const scaled = V.slice(ALL, [0, rank]).map((value, _, j) => value / values[j]);
  return scaled.times(U.slice(ALL, [0, rank]).T);
}

/** So that a feedthrough that is to be zero is exactly so. */
const snapped = (projector: Matrix): Matrix =>
  projector.map((value) =>
    Math.abs(value - Math.round(value)) < ROUNDING ? Math.round(value) : value,
  );

const isIdentity = (M: Matrix): boolean => M.shifted(-1).maxAbs() === 0;

/** Refuses a plant whose feedthrough no controller cancels. */
export function requiredFeedthrough(plant: ContinuousPlant): HeldFeedthrough {
  const { D11, D12, D21, D22 } = plantBlocks(plant);
  const [left, right] = [pseudoInverse(D12), pseudoInverse(D21)];
  const direct = left.times(D11, right).negated();
  const isCancelled = D11.plus(D12.times(direct, D21)).maxAbs() <= ROUNDING * D11.maxAbs();
  const value = isCancelled && attempt(() => solve(direct.times(D22).shifted(1), direct));
  if (!value) {
    throw new NoResultError(
      'Every controller leaves this loop a direct path from w to z (D11), so its H2 norm is infinite: make the weights on that path roll off, or use the H∞ objective.',
    );
  }
  const [controls, measurements] = [snapped(left.times(D12)), snapped(D21.times(right))];
  // Through D₂₂ the condition is no longer linear, unless it bears on one side of K(∞) only.
  const isLinear =
    D22.maxAbs() === 0 ||
    (D11.maxAbs() === 0 &&
      [controls, measurements].some((side) => isIdentity(side) || side.maxAbs() === 0));
  return isLinear
    ? { value, controls, measurements }
    : {
        value,
        controls: Matrix.identity(value.rows),
        measurements: Matrix.identity(value.columns),
      };
}

/** The part of a feedthrough, or of a slope in it, that is held. */
export const heldPart = ({ controls, measurements }: HeldFeedthrough, D: Matrix): Matrix =>
  controls.times(D, measurements);

export const withHeldFeedthrough = <System extends { readonly D: Matrix }>(
  K: System,
  held: HeldFeedthrough | undefined,
): System => (held ? { ...K, D: K.D.minus(heldPart(held, K.D)).plus(held.value) } : K);

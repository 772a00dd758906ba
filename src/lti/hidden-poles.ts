// Poles that the inputs do not move or the outputs do not see.
import { attempt } from '../base/errors.ts';
import { abs, type Complex } from '../linalg/complex.ts';
import { Matrix } from '../linalg/matrix.ts';
import { solveRiccati } from '../linalg/riccati.ts';
import { eigenvalues } from '../linalg/schur.ts';
import { dual, poles, type ContinuousSystem, type StateSpace } from './state-space.ts';
import { takeNearest } from './zero-pole-gain.ts';

/** Huge gains can shift even a hidden pole of a scaled system through rounding, but by less than this. */
const MOVED = 1e-5;

/** The poles of a system that its minimal realization lacks. */
export function hiddenPoles(system: StateSpace, minimal: StateSpace): Complex[] {
  const hidden = poles(system);
  for (const pole of poles(minimal)) takeNearest(hidden, pole, (other) => other);
  return hidden;
}

function hasStabilizingFeedback({ A, B }: StateSpace): boolean {
  const [Q, R] = [Matrix.identity(A.rows), Matrix.identity(B.columns)];
  const moved = attempt(() => {
    // The gain is formed first: rounding in (B·Bᵀ)·X would reach states that B does not.
    const gain = B.T.times(solveRiccati({ A, B, Q, R }));
    return eigenvalues(A.minus(B.times(gain)));
  });
  return moved?.every((pole) => pole.re < -MOVED * (1 + abs(pole))) ?? false;
}

/**
 * Whether a state feedback and an observer are found that make a scaled system stable. Unlike a rank
 * test, this is not misled by a zero close to a chain of integrators, nor by very fast poles.
 */
export const isShownStabilizable = (system: ContinuousSystem): boolean =>
  hasStabilizingFeedback(system) && hasStabilizingFeedback(dual(system));

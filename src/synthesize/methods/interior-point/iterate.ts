// A point of the search, and the barrier function around it.
import { sum } from '../../../base/numbers.ts';
import { Matrix } from '../../../linalg/matrix.ts';
import { symmetricEigen } from '../../../linalg/symmetric-eigen.ts';
import { inverseSlack } from './derivatives.ts';
import { barrierAt, changed, normalized, transformed, type Inequality } from './inequality.ts';

export interface Iterate {
  /** (A_K, B_K; C_K, D_K). */
  readonly K: Matrix;
  /** The level to be minimized: γ, or in phase one the real part of the poles. */
  readonly t: number;
  readonly inequalities: readonly Inequality[];
  /** The barrier has the term ‖K‖² / radius², or a state of little use would become ever faster. */
  readonly radius: number;
}

export interface Step {
  /** One for each inequality. */
  readonly dX: readonly Matrix[];
  readonly dK: Matrix;
  readonly dt: number;
}

const noStep = ({ K, inequalities }: Iterate): Step => ({
  dX: inequalities.map(({ states }) => Matrix.zeros(states)),
  dK: K.scaled(0),
  dt: 0,
});

export const scaledStep = ({ dX, dK, dt }: Step, factor: number): Step => ({
  dX: dX.map((one) => one.scaled(factor)),
  dK: dK.scaled(factor),
  dt: factor * dt,
});

/** The barrier function after a step, less the constant t/μ. */
export const barrier = (point: Iterate, mu: number, { dX, dK, dt } = noStep(point)): number =>
  dt / mu +
  (point.K.plus(dK).norm() / point.radius) ** 2 +
  sum(point.inequalities.map((one, k) => barrierAt(one, dX[k], dK, dt)));

/** Turns the states so that W is diagonal on them: the Hessian's range of sizes is then a mere scaling. */
function graded(one: Inequality): Inequality {
  const own = [0, one.states] as const;
  const { vectors } = symmetricEigen(inverseSlack(one).slice(own, own));
  return transformed(one, vectors.T, vectors);
}

/** Fails where rounding puts the new point outside. */
export const moved = (point: Iterate, { dX, dK, dt }: Step): Iterate => ({
  ...point,
  K: point.K.plus(dK),
  t: point.t + dt,
  inequalities: point.inequalities.map((one, k) =>
    graded(normalized(changed(one, dK, dt), dX[k].shifted(1))),
  ),
});

// Newton's model of one inequality's barrier in the parameters alone, with the best dX put in for each
// of their steps. The barrier is convex in X, so this is always possible.
import { attempt, NumericalError } from '../../../base/errors.ts';
import { range } from '../../../base/numbers.ts';
import { cholesky } from '../../../linalg/cholesky.ts';
import { Matrix, timesOwnTranspose } from '../../../linalg/matrix.ts';
import { solveLower, solveLowerTransposed } from '../../../linalg/triangular.ts';
import { triangle } from '../../../sos/gram.ts';
import { reducedModel, type BarrierPoint, type ReducedModel } from '../sylvester-step.ts';
import {
  gradient,
  lyapunovHessian,
  mixedHessian,
  symmetricFrom,
  type HessianBlock,
} from './derivatives.ts';
import type { Inequality } from './inequality.ts';

/** An inequality with its W = S⁻¹ and its Hessian by the parameters. */
export interface Expanded {
  readonly one: Inequality;
  readonly W: Matrix;
  readonly own: HessianBlock;
}

/** The first column of E is the direction of t, and the others are those of K. */
type Elimination = (expanded: Expanded, E: Matrix) => ReducedModel;

/** Shares of its diagonal that are added to a matrix, in turn, until rounding leaves it definite. */
const LIFTS = [1e-14, 1e-12, 1e-10, 1e-8, 1e-6];

/** For a matrix that is positive semidefinite but for rounding. Overwrites its diagonal. */
export function liftedCholesky(H: Matrix, sizes = H.diagonalEntries()): Matrix {
  for (const lift of LIFTS) {
    for (const [i, size] of sizes.entries()) H.set(i, i, H.get(i, i) + lift * size);
    const L = attempt(() => cholesky(H));
    if (L) return L;
  }
  throw new NumericalError('The Newton equations are singular.');
}

/** By a Cholesky factor of the Hessian in X: n⁶/24 operations. */
export const byCholesky: Elimination = ({ one, W, own }, E) => {
  const L = liftedCholesky(lyapunovHessian(one, W));
  const mixed = mixedHessian(one, W);
  const whitened = (H: Matrix): Matrix => solveLower(L, E.T.times(H).T).T;
  const [linear, curved] = [whitened(mixed.linear), whitened(mixed.curved)];
  const exact = linear.plus(curved);
  const { x, p } = gradient(one, W);
  const centring = solveLower(L, x);
  return {
    gradient: E.T.times(p).minus(exact.times(centring)),
    hessian: E.T.times(own.linear.plus(own.curved), E).minus(timesOwnTranspose(exact)),
    metric: E.T.times(own.linear, E)
      .minus(timesOwnTranspose(linear))
      .plus(timesOwnTranspose(curved)),
    stepInX: (y) =>
      symmetricFrom(
        solveLowerTransposed(L, centring.plus(y.T.times(exact).T).negated()),
        one.states,
      ),
  };
};

/** By Lyapunov equations (thesis 7.2.4): of the order of n⁴ operations. For the bounded real lemma only. */
export const byLyapunovEquations: Elimination = ({ one, own }, E) => {
  const { states, disturbances, G, left, right } = one;
  const [x, w, z] = [
    [0, states],
    [states, states + disturbances],
    [states + disturbances],
  ] as const;
  const loopOf = (M: Matrix): BarrierPoint['loop'] => ({
    ...{ A: M.slice(x, x), B: M.slice(x, w) },
    ...{ C: M.slice(z, x), D: M.slice(z, w) },
  });
  const changes = range(E.columns - 1).map((k) => {
    const { data } = E.slice([0, E.rows - 1], [k + 1, k + 2]);
    return loopOf(left.times(new Matrix(left.columns, right.rows, data), right));
  });
  const X = Matrix.identity(states);
  const point = { gamma: -2 * G.get(states, states), X, loop: loopOf(G), changes };
  const model = reducedModel(point, Infinity, { gradientInX: X, exact: true });
  return { ...model, hessian: model.hessian.plus(E.T.times(own.curved, E)) };
};

/** The quicker way, and its time in multiplications of the matrix kernel. The factors are fitted to timings. */
export function cheapestElimination(
  { states: n, disturbances: m }: Pick<Inequality, 'states' | 'disturbances'>,
  parameters: number,
): { readonly eliminate: Elimination; readonly work: number } {
  const unknowns = triangle(n);
  const dense = unknowns ** 2 * (unknowns / 3 + 3 * parameters + 150);
  const lyapunov = 80 * n ** 3 * (n * m + 2 * parameters) + 8 * unknowns * (n * m) ** 2;
  return m > 0 && lyapunov < dense
    ? { eliminate: byLyapunovEquations, work: lyapunov }
    : { eliminate: byCholesky, work: dense };
}

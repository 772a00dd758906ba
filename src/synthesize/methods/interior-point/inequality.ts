// The one shape of bilinear matrix inequality that the method needs:
//   S = −(diag(X, I)·G + Gᵀ·diag(X, I)) ≻ 0,  X ≻ 0,
// where G is a loop closed by K = (A_K, B_K; C_K, D_K), less a level t on part of its diagonal.
// An inequality is held at the present K and t, in the coordinates in which X = I.
import { attempt } from '../../../base/errors.ts';
import { sum } from '../../../base/numbers.ts';
import { cholesky } from '../../../linalg/cholesky.ts';
import { inverse, solve } from '../../../linalg/lu.ts';
import { ALL, Matrix } from '../../../linalg/matrix.ts';
import { plantBlocks, type ContinuousPlant } from '../../../lti/generalized-plant.ts';

export interface Inequality {
  /** The size of X. */
  readonly states: number;
  /** The size of w, whose rows follow those of the states; 0 for an inequality on poles alone. */
  readonly disturbances: number;
  /** A change dK adds left·dK·(I − direct·dK)⁻¹·right to it. */
  readonly G: Matrix;
  readonly left: Matrix;
  readonly right: Matrix;
  readonly direct: Matrix;
  /** A change dt takes dt·level from G. It is a multiple of I on the states, so it suits any coordinates. */
  readonly level: Matrix;
}

/** The bounded real lemma (thesis 7.1) with γ = t, at K = 0 and t = 0. */
export function boundedReal(plant: ContinuousPlant, order: number): Inequality {
  const { A, B1, B2, C1, C2, D11, D12, D21, D22 } = plantBlocks(plant);
  const zeros = (rows: number, columns = rows): Matrix => Matrix.zeros(rows, columns);
  const [I, nw, nz] = [Matrix.identity(order), D11.columns, D11.rows];
  const states = A.rows + order;
  return {
    states,
    disturbances: nw,
    G: Matrix.blocks([
      [A, 0, B1, 0],
      [0, zeros(order), 0, 0],
      [0, 0, zeros(nw), 0],
      [C1, 0, D11, zeros(nz)],
    ]),
    left: Matrix.blocks([
      [0, B2],
      [I, 0],
      [zeros(nw, order), 0],
      [0, D12],
    ]),
    right: Matrix.blocks([
      [0, I, 0, zeros(order, nz)],
      [C2, 0, D21, 0],
    ]),
    direct: Matrix.blockDiagonal(zeros(order), D22),
    level: Matrix.blockDiagonal(zeros(states), Matrix.identity(nw + nz).scaled(0.5)),
  };
}

/** The poles of the same loop lie to the left of t. */
export function polesLeftOfLevel({ states, G, left, right, direct }: Inequality): Inequality {
  const own = [0, states] as const;
  return {
    ...{ states, disturbances: 0, direct, level: Matrix.identity(states) },
    ...{ G: G.slice(own, own), left: left.slice(own), right: right.slice(ALL, own) },
  };
}

/** These states of the controller have their poles to the left of −decay (thesis 2.58), at K = 0. */
export function stableStates(K: Matrix, chosen: readonly number[], decay: number): Inequality {
  const states = chosen.length;
  return {
    states,
    disturbances: 0,
    G: Matrix.identity(states).scaled(decay),
    left: Matrix.identity(K.rows).pickRows(chosen),
    right: Matrix.identity(K.columns).pickColumns(chosen),
    direct: Matrix.zeros(K.columns, K.rows),
    level: Matrix.zeros(states),
  };
}

const throughDirect = ({ direct }: Inequality, dK: Matrix): Matrix =>
  direct.maxAbs() === 0 ? dK : solve(dK.times(direct).negated().shifted(1), dK);

const changedLoop = (one: Inequality, change: Matrix, dt: number): Matrix =>
  one.G.plus(one.left.times(change, one.right)).plus(one.level, -dt);

/** At K + dK and t + dt. Fails where that loop is ill-posed. */
export function changed(one: Inequality, dK: Matrix, dt: number): Inequality {
  const { left, right, direct } = one;
  const change = throughDirect(one, dK);
  return {
    ...one,
    G: changedLoop(one, change, dt),
    left: left.times(change.times(direct).shifted(1)),
    right: direct.times(change).shifted(1).times(right),
    direct: direct.plus(direct.times(change, direct)),
  };
}

/** With the states T·x. */
export function transformed(one: Inequality, T: Matrix, inverseT = inverse(T)): Inequality {
  const rest = Matrix.identity(one.G.rows - one.states);
  const [to, from] = [Matrix.blockDiagonal(T, rest), Matrix.blockDiagonal(inverseT, rest)];
  return {
    ...one,
    G: to.times(one.G, from),
    left: to.times(one.left),
    right: one.right.times(from),
  };
}

/** In the coordinates in which this X is I. Fails unless it is positive definite. */
export const normalized = (one: Inequality, X: Matrix): Inequality =>
  transformed(one, cholesky(X).T);

export const slackOf = (G: Matrix): Matrix => G.plus(G.T).negated();

/**
 * −log det S + trace dX at X = I + dX; infinite outside. The trace is the tangent of log det X, which
 * makes the barrier the same in all coordinates: `normalized` can only lower it.
 */
export function barrierAt(one: Inequality, dX: Matrix, dK: Matrix, dt: number): number {
  const value = attempt(() => {
    const X = dX.shifted(1);
    const G = changedLoop(one, throughDirect(one, dK), dt);
    G.setBlock(0, 0, X.times(G.slice([0, one.states])));
    const pivots = cholesky(slackOf(G)).diagonalEntries();
    cholesky(X);
    return sum(dX.diagonalEntries()) - 2 * sum(pivots.map(Math.log));
  });
  return value !== undefined && Number.isFinite(value) ? value : Infinity;
}

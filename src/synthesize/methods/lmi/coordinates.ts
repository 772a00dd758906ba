// State coordinates in which the inequalities are well scaled. They decide how many digits the solver gets.
import { attempt } from '../../../base/errors.ts';
import { cholesky } from '../../../linalg/cholesky.ts';
import { inverse } from '../../../linalg/lu.ts';
import { Matrix } from '../../../linalg/matrix.ts';
import { svd } from '../../../linalg/svd.ts';
import {
  closeLoop,
  plantBlocks,
  type ContinuousPlant,
  type PlantBlocks,
} from '../../../lti/generalized-plant.ts';
import { controllabilityGramian, observabilityGramian } from '../../../lti/gramians.ts';
import type { ContinuousSystem } from '../../../lti/state-space.ts';
import { rated } from '../../full-order/index.ts';

/** The new states are left·x, and x = right·(new states). */
export interface Basis {
  readonly left: Matrix;
  readonly right: Matrix;
}

/** A plant in the states in which a solution of (2.25) to (2.27) is X = Y = diag(sigma), falling. */
export interface BalancedSolution {
  readonly plant: PlantBlocks;
  readonly sigma: readonly number[];
}

/** Shares of a Gramian's diagonal, and of its largest entry, that keep hidden states in the basis. */
const OWN_FLOOR = 1e-8;
const COMMON_FLOOR = 1e-12;

export const inBasis = (p: PlantBlocks, { left, right }: Basis): PlantBlocks => ({
  ...p,
  A: left.times(p.A, right),
  B1: left.times(p.B1),
  B2: left.times(p.B2),
  C1: p.C1.times(right),
  C2: p.C2.times(right),
});

/** Makes X, which acts on the states, and Y, which acts on their duals, equal and diagonal. Both must be positive definite. */
function balancing(X: Matrix, Y: Matrix): Basis & { readonly sigma: number[] } {
  const [R, S] = [cholesky(X), cholesky(Y)];
  const { U, values, V } = svd(R.T.times(S));
  const roots = Matrix.diagonal(values.map((value) => 1 / Math.sqrt(value)));
  return { left: R.times(U, roots).T, right: S.times(V, roots), sigma: values };
}

/** Nothing where X or Y is not positive definite. */
export const balancedSolution = (
  plant: PlantBlocks,
  X: Matrix,
  Y: Matrix,
): BalancedSolution | undefined =>
  attempt(() => {
    const basis = balancing(X, Y);
    return { plant: inBasis(plant, basis), sigma: basis.sigma };
  });

/** The basis in which the Lyapunov matrix X is I. Fails where X is not positive definite. */
export function unitBasis(X: Matrix): Basis {
  const left = cholesky(X).T;
  return { left, right: inverse(left) };
}

/** Balances the Gramians of a stable loop's first `count` states, and unlike a reduction keeps them all. */
export function gramianBasis(loop: ContinuousSystem, count: number): Basis {
  const [Q, P] = [observabilityGramian(loop), controllabilityGramian(loop)].map((gramian) => {
    const own = gramian.slice([0, count], [0, count]);
    const floor = COMMON_FLOOR * own.maxAbs() || 1;
    return own.map((value, i, j) => (i === j ? value * (1 + OWN_FLOOR) + floor : value));
  });
  return balancing(Q, P);
}

export interface Start {
  /** Without D₂₂. */
  readonly plant: PlantBlocks;
  /** A γ of the right size. */
  readonly level: number;
}

/** Balances the plant in closed loop with a stabilizing controller, where there is one. */
export function balancedStart(plant: ContinuousPlant, guide?: ContinuousSystem): Start {
  const given = plantBlocks(plant);
  const blocks = { ...given, D22: given.D22.scaled(0) };
  const level = guide ? rated(plant, guide).gamma : Infinity;
  if (!guide || level === Infinity) return { plant: blocks, level: 1 };
  const basis = attempt(() => gramianBasis(closeLoop(plant, guide), given.A.rows));
  return { plant: basis ? inBasis(blocks, basis) : blocks, level: level || 1 };
}

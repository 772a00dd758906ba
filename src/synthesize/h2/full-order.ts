// The H2-optimal controller, from one Riccati equation for the control and one for the filter.
import { attempt } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { solve } from '../../linalg/lu.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { solveRiccati } from '../../linalg/riccati.ts';
import type { ContinuousPlant, PlantBlocks } from '../../lti/generalized-plant.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import { h2Value, type H2Criterion } from '../criteria/h2.ts';
import { findSingularity, regularized, singularityRemarks } from '../full-order/assumptions.ts';
import { dualBlocks, standardForm } from '../full-order/central-controller.ts';
import { fullOrder, whileFalling, type FullOrder, type Rated } from '../full-order/index.ts';
import { withHeldFeedthrough } from './feedthrough.ts';

/** Sizes of the weights added to a singular plant. The norm can converge as slowly as their root. */
const ADDED_WEIGHTS = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8];
const LEAST_GAIN = 1e-5;
/** Up to this slack the guide is the H2 optimum; beyond, the H∞ central controllers add variety. */
const OWN_GUIDE = 1.1;

/** The optimal u = F·x, with its cost matrix X. Assumes D₁₂ᵀD₁₂ = I. */
function regulator({ A, B2, C1, D12 }: PlantBlocks): Record<'X' | 'F', Matrix> {
  const S = C1.T.times(D12);
  const X = solveRiccati({ A, B: B2, Q: C1.T.times(C1), R: D12.T.times(D12), S });
  return { X, F: B2.T.times(X).plus(S.T).negated() };
}

/**
 * The observer with u = F·x̂ + Q·(y − C₂x̂), for a regular plant. Its loop is T₀ + U·Q·V with U inner and
 * V co-inner, and N = U~·T₀·V~ has no stable pole. So the best Q is constant: −N(∞) for the plain norm,
 * and −N(−c) for the one averaged with a corner c, which gives the true optimum of a discrete plant.
 * Fails where a Riccati equation has no stabilizing solution.
 */
function optimalController(plant: ContinuousPlant, corner?: number): ContinuousSystem {
  const { blocks, restore } = standardForm(plant);
  const { A, B1, B2, C1, C2, D11, D12, D21 } = blocks;
  const { X, F } = regulator(blocks);
  const { X: Y, F: filterGain } = regulator(dualBlocks(blocks));
  const L = filterGain.T;
  const [AF, AL] = [A.plus(B2.times(F)), A.plus(L.times(C2))];
  const atCorner = (M: Matrix, B: Matrix): Matrix =>
    corner === undefined ? B.scaled(0) : solve(M.negated().shifted(corner), B);
  const [driven, seen] = [atCorner(AF, B2), atCorner(AL.T, C2.T)];
  const U = D12.plus(C1.plus(D12.times(F)).times(driven));
  const Vt = D21.T.plus(B1.plus(L.times(D21)).T.times(seen));
  const Q = F.times(Y, seen).minus(U.T.times(D11).plus(driven.T.times(X, B1)).times(Vt));
  const B = B2.times(Q).minus(L);
  return restore({ A: AF.minus(B.times(C2)), B, C: F.minus(Q.times(C2)), D: Q, Ts: null });
}

/**
 * Full-order H2 synthesis for a scaled plant. A singular plant is solved with ever smaller added
 * weights, and then has no bound.
 */
export function fullOrderH2(
  plant: ContinuousPlant,
  { corner, held }: Pick<H2Criterion, 'corner' | 'held'>,
  monitor: Monitor = {},
): FullOrder {
  const solveFor = (regular: ContinuousPlant): Rated | undefined =>
    attempt(() => {
      const controller = withHeldFeedthrough(optimalController(regular, corner), held);
      const gamma = h2Value(plant, controller, corner);
      return gamma < Infinity ? { controller, gamma } : undefined;
    });
  const singularity = findSingularity(plant);
  const remarks = singularityRemarks(singularity);
  const exact = remarks.length === 0 ? solveFor(plant) : undefined;
  const solveWith = (size: number): Rated | undefined =>
    solveFor(regularized(plant, singularity, size));
  const gentlest = exact ?? solveWith(ADDED_WEIGHTS[0]);
  const optimal = (): Rated | undefined =>
    exact ?? whileFalling(gentlest, ADDED_WEIGHTS.slice(1), solveWith, LEAST_GAIN, monitor);
  let central: FullOrder | undefined;
  return {
    lowerBound: exact?.gamma ?? 0,
    remarks,
    optimal,
    suboptimal: (slack) =>
      slack <= OWN_GUIDE
        ? gentlest?.controller
        : (central ??= fullOrder(plant, { shouldStop: monitor.shouldStop })).suboptimal(slack),
  };
}

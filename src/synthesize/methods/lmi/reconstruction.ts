// From X and Y back to a controller (thesis 2.3.2).
import { attempt } from '../../../base/errors.ts';
import { logSpaced } from '../../../base/numbers.ts';
import { Affine } from '../../../conic/affine.ts';
import { LmiProblem } from '../../../conic/lmi.ts';
import { solvePositiveDefinite } from '../../../linalg/cholesky.ts';
import { solve } from '../../../linalg/lu.ts';
import { ALL, Matrix } from '../../../linalg/matrix.ts';
import { leastSquares, qr, rankAbove } from '../../../linalg/qr.ts';
import type { PlantBlocks } from '../../../lti/generalized-plant.ts';
import type { ContinuousSystem } from '../../../lti/state-space.ts';
import { unpackedController } from '../reduced-parametrization.ts';
import { inBasis, type BalancedSolution } from './coordinates.ts';
import {
  augmented,
  boundedReal,
  closedLoopInequality,
  DEPENDENT,
  withUnitRows,
} from './inequalities.ts';
import type { LmiSearch } from './search.ts';

/** Multipliers ρ of the explicit formula. The least that works gives the gentlest controller. */
const MULTIPLIERS = logSpaced(1, 1e32, 33);
const MULTIPLIERS_TRIED = 3;
/** What rounding may leave of σ − 1 ≥ 0. */
const LEAST_COUPLING = 1e-12;

/**
 * The augmented plant in the states in which the closed loop's Lyapunov matrix is I. That matrix is
 * [Σ U; Uᵀ Σ] with U² = Σ² − I for the first `order` states, which is (2.30) with X̂ = Σ in place of I:
 * its inverse is then of the same size. It is exact where the other σ are 1. Its triangular factor is written
 * out, since computing it would lose twice the digits of σ.
 */
function withUnitLyapunov({ plant, sigma }: BalancedSolution, order: number): PlantBlocks {
  const n = sigma.length;
  const [left, right] = [Matrix.identity(n + order), Matrix.identity(n + order)];
  sigma.slice(0, order).forEach((value, i) => {
    const excess = Math.max(value - 1, LEAST_COUPLING);
    const [root, u] = [Math.sqrt(1 + excess), Math.sqrt(excess * (2 + excess))];
    for (const [M, diagonal, corner] of [
      [left, root, u / root],
      [right, 1 / root, -u / root],
    ] as const) {
      M.set(i, i, diagonal);
      M.set(i, n + i, corner);
      M.set(n + i, n + i, 1 / diagonal);
    }
  });
  return inBasis(augmented(plant, order), { left, right });
}

/** An orthogonal `basis` whose first `rank` columns span the rows of M, and are Mᵀ·`combinations`. */
function rowSpace(M: Matrix): { basis: Matrix; rank: number; combinations: Matrix } {
  const factors = qr(withUnitRows(M).T);
  const rank = rankAbove(factors, DEPENDENT);
  const basis = factors.timesQ(Matrix.identity(M.columns));
  return { basis, rank, combinations: leastSquares(M.T, basis.slice(ALL, [0, rank]), DEPENDENT) };
}

/**
 * Full-order controllers with Q + ΦᵀKΨ + ΨᵀKᵀΦ ≺ 0 (2.19), in closed form: once W⁻¹ = ρ·ΦᵀΦ − Q is positive
 * definite, K = −ρ·ΦWΨᵀ(ΨWΨᵀ)⁻¹ is one. It needs no rank of D₁₂ or D₂₁. There are none unless the solution
 * is strictly feasible for this γ.
 */
export function explicitControllers(solution: BalancedSolution, gamma: number): ContinuousSystem[] {
  const order = solution.sigma.length;
  const p = withUnitLyapunov(solution, order);
  const Q = boundedReal(Affine.of(p.A), Affine.of(p.B1), p.C1, p.D11, Affine.of(gamma)).at([]);
  const Phi = Matrix.beside(p.B2.T, Matrix.zeros(p.B2.columns, p.B1.columns), p.D12.T);
  const Psi = Matrix.beside(p.C2, p.D21, Matrix.zeros(p.C2.rows, p.C1.rows));
  // In the bases that make Φ = (I, 0), a large ρ falls on the diagonal and rounds nothing away.
  const [phi, psi] = [rowSpace(Phi), rowSpace(Psi)];
  const rotated = phi.basis.T.times(Q, phi.basis);
  const seen = phi.basis.T.times(psi.basis.slice(ALL, [0, psi.rank]));
  const gainFor = (rho: number): Matrix => {
    const inverseOfW = rotated.map((value, i, j) => (i === j && i < phi.rank ? rho : 0) - value);
    const WPsi = solvePositiveDefinite(inverseOfW, seen);
    const K = solve(seen.T.times(WPsi), WPsi.slice([0, phi.rank]).T).T.scaled(-rho);
    return phi.combinations.times(K, psi.combinations.T);
  };
  return MULTIPLIERS.flatMap((rho) => attempt(() => gainFor(rho)) ?? [])
    .slice(0, MULTIPLIERS_TRIED)
    .map((K) => unpackedController(K, order));
}

/**
 * The controller with `order` states that comes nearest to (2.19), by an LMI. Where the σ beyond that order
 * are not quite 1, it need not reach γ, nor stabilize.
 */
export function nearestController(
  search: LmiSearch,
  solution: BalancedSolution,
  order: number,
  gamma: number,
): ContinuousSystem | undefined {
  const plant = withUnitLyapunov(solution, order);
  const lmi = new LmiProblem();
  const [K, excess] = [lmi.matrix(plant.B2.columns, plant.C2.rows), lmi.scalar()];
  const F = closedLoopInequality(plant, K, Affine.of(gamma));
  lmi.negative(F.minus(excess.timesIdentity(F.rows)));
  const solved = search.minimize(lmi, excess);
  return solved && unpackedController(solved.evaluate(K), order);
}

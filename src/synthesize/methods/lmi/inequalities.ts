// The matrix inequalities of H∞ synthesis (thesis 2.3.1), for a plant with D₂₂ = 0.
import { Affine, type Operand } from '../../../conic/affine.ts';
import { LmiProblem } from '../../../conic/lmi.ts';
import { solve } from '../../../linalg/lu.ts';
import { Matrix } from '../../../linalg/matrix.ts';
import { qr, rankAbove } from '../../../linalg/qr.ts';
import type { PlantBlocks } from '../../../lti/generalized-plant.ts';
import { dualBlocks } from '../../full-order/central-controller.ts';

/** Of rows of length 1, a part this small is rounding. */
export const DEPENDENT = 1e-12;

/** The left side of the bounded real lemma (2.19), from the products X·A and X·B. It is to be negative. */
export const boundedReal = (
  XA: Affine,
  XB: Affine,
  C: Operand,
  D: Operand,
  gamma: Affine,
): Affine =>
  Affine.symmetric([
    [XA.plusTranspose()],
    [XB.T, gamma.timesIdentity(D.columns).negated()],
    [C, D, gamma.timesIdentity(D.rows).negated()],
  ]);

export const withUnitRows = (M: Matrix): Matrix => {
  const lengths = M.toRows().map((row) => Math.hypot(...row) || 1);
  return M.map((value, i) => value / lengths[i]);
};

/** A basis of the kernel that is the identity but for rank(M) rows, which keeps the inequalities sparse. */
export function kernel(M: Matrix): Matrix {
  const factors = qr(withUnitRows(M));
  const rank = rankAbove(factors, DEPENDENT);
  const [R1, R2] = [factors.R.slice([0, rank], [0, rank]), factors.R.slice([0, rank], [rank])];
  const pivoted = Matrix.stacked(solve(R1, R2).negated(), Matrix.identity(R2.columns));
  return pivoted.map((_, i, j) => pivoted.get(factors.order.indexOf(i), j));
}

/** The left side of (2.25), and for the dual plant that of (2.26). */
function projected({ A, B1, C1, C2, D11, D21 }: PlantBlocks, X: Affine, gamma: Affine): Affine {
  const N = Matrix.blockDiagonal(kernel(Matrix.beside(C2, D21)), Matrix.identity(C1.rows));
  return boundedReal(X.times(A), X.times(B1), C1, D11, gamma).congruence(N);
}

export interface SynthesisLmi {
  readonly lmi: LmiProblem;
  readonly X: Affine;
  readonly Y: Affine;
  readonly gamma: Affine;
}

/** (2.25) to (2.27), which hold just when a controller of full order reaches γ. Without a `level`, γ is a variable. */
export function synthesisLmi(plant: PlantBlocks, level?: number): SynthesisLmi {
  const lmi = new LmiProblem();
  const n = plant.A.rows;
  const [X, Y] = [lmi.symmetric(n), lmi.symmetric(n)];
  const gamma = level === undefined ? lmi.scalar() : Affine.of(level);
  lmi.negative(projected(plant, X, gamma));
  lmi.negative(projected(dualBlocks(plant), Y, gamma));
  lmi.positive(Affine.symmetric([[X], [Matrix.identity(n), Y]]));
  return { lmi, X, Y, gamma };
}

/** The plant for which a controller with `order` states is the static gain [A B; C D] (thesis 2.8). */
export function augmented(p: PlantBlocks, order: number): PlantBlocks {
  const [I, O] = [Matrix.identity(order), Matrix.zeros(order)];
  const [nz, nw] = [p.D11.rows, p.D11.columns];
  const B2 = Matrix.blocks([
    [0, p.B2],
    [I, 0],
  ]);
  const C2 = Matrix.blocks([
    [0, I],
    [p.C2, 0],
  ]);
  return {
    A: Matrix.blockDiagonal(p.A, O),
    B1: Matrix.stacked(p.B1, Matrix.zeros(order, nw)),
    B2,
    C1: Matrix.beside(p.C1, Matrix.zeros(nz, order)),
    C2,
    D11: p.D11,
    D12: Matrix.beside(Matrix.zeros(nz, order), p.D12),
    D21: Matrix.stacked(Matrix.zeros(order, nw), p.D21),
    D22: Matrix.zeros(C2.rows, B2.columns),
  };
}

/** (2.19) for X = I, of an augmented plant under the gain K. */
export function closedLoopInequality(p: PlantBlocks, K: Affine, gamma: Affine): Affine {
  const [KC, KD] = [K.times(p.C2), K.times(p.D21)];
  return boundedReal(
    KC.after(p.B2).plus(p.A),
    KD.after(p.B2).plus(p.B1),
    KC.after(p.D12).plus(p.C1),
    KD.after(p.D12).plus(p.D11),
    gamma,
  );
}

// Newton steps for φ = γ/μ − log det 𝓑(γ, X, k) without the n⁴ entries of its Hessian (thesis 7.2.4), where
//   𝓑 = −[AᵀX + XA, XB, Cᵀ; BᵀX, −γI, Dᵀ; C, D, −γI]  for the closed loop (A, B, C, D), affine in k.
// Where 𝓑 is scaled to I, the convexified step is a least-squares problem. What dX cannot reach has
// only n·m dimensions for m disturbances, and a basis of it takes as many Lyapunov equations: O(n⁴).
import { attempt } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { cholesky } from '../../linalg/cholesky.ts';
import { inverse } from '../../linalg/lu.ts';
import { ALL, Matrix, timesOwnTranspose } from '../../linalg/matrix.ts';
import { qr } from '../../linalg/qr.ts';
import { solveRiccati } from '../../linalg/riccati.ts';
import { schur } from '../../linalg/schur.ts';
import { solveLyapunov, solveSchurSylvester } from '../../linalg/sylvester.ts';

type Loop = Readonly<Record<'A' | 'B' | 'C' | 'D', Matrix>>;

/** A point with 𝓑 ≻ 0. */
export interface BarrierPoint {
  readonly gamma: number;
  readonly X: Matrix;
  readonly loop: Loop;
  /** The closed loop's derivative by each kᵢ. */
  readonly changes: readonly Loop[];
}

/** Newton's model of φ in y = (dγ, dk₁, dk₂, …), with the best dX for each y put in. */
export interface ReducedModel {
  /** A column. */
  readonly gradient: Matrix;
  readonly hessian: Matrix;
  /** Positive semidefinite: the squared length in the Dikin norm of y with the dX that follows it. */
  readonly metric: Matrix;
  /** The best dX for a column y. */
  readonly stepInX: (y: Matrix) => Matrix;
}

export interface ModelOptions {
  /** The gradient by X of further terms, such as −X⁻¹ of −log det X. Their curvature is left out. */
  readonly gradientInX?: Matrix;
  /** Keeps the products of dX and dk, with which the Hessian is exact but may be indefinite. */
  readonly exact?: boolean;
}

export function boundedRealMatrix(gamma: number, X: Matrix, { A, B, C, D }: Loop): Matrix {
  const [XA, XB] = [X.times(A), X.times(B)];
  return Matrix.blocks([
    [XA.plus(XA.T), XB, C.T],
    [XB.T, Matrix.zeros(D.columns).shifted(-gamma), D.T],
    [C, D, Matrix.zeros(D.rows).shifted(-gamma)],
  ]).negated();
}

/** The upper triangular R with R·𝓑·Rᵀ = I. */
function whitening(value: Matrix): Matrix {
  const reversed = range(value.rows).reverse();
  const flip = (a: Matrix): Matrix => a.pickRows(reversed).pickColumns(reversed);
  return inverse(flip(cholesky(flip(value))));
}

interface Packing {
  readonly pack: (all: readonly Matrix[]) => Matrix;
  readonly unpack: (column: Matrix) => Matrix;
}

/** The columns [S₁₁; √2·S₂₁] of the only blocks that X enters, with the inner product of the trace. */
function packing(n: number, m: number): Packing {
  const entries = range(n + m).flatMap((i) => range(Math.min(i + 1, n)).map((j) => [i, j]));
  const weights = entries.map(([i, j]) => (i === j ? 1 : Math.SQRT2));
  return {
    pack: (all: readonly Matrix[]): Matrix =>
      Matrix.build(
        entries.length,
        all.length,
        (row, k) => weights[row] * all[k].get(entries[row][0], entries[row][1]),
      ),
    unpack: (column: Matrix): Matrix => {
      const S = Matrix.zeros(n + m);
      entries.forEach(([i, j], row) => {
        S.set(i, j, column.data[row] / weights[row]);
        S.set(j, i, column.data[row] / weights[row]);
      });
      return S;
    },
  };
}

interface MapOfX extends Pick<Packing, 'pack'> {
  /** The orthogonal projection of packed columns on the range. */
  readonly reached: (columns: Matrix) => Matrix;
  /** An S with ⟨S, 𝓛(dX)⟩ = ⟨G, dX⟩ for all dX. */
  readonly representing: (G: Matrix) => Matrix;
  /** The dX of a packed column in the range. */
  readonly preimage: (column: Matrix) => Matrix;
  /** Whitened matrices as rows, without the blocks that X enters. */
  readonly untouched: (all: readonly Matrix[]) => Matrix;
}

/**
 * The map 𝓛(dX) = −R·[AᵀdX + dX·A, dX·B; Bᵀ·dX, 0]·Rᵀ. The thesis solves with the whitened A, but that is
 * skew-symmetric on the central path, where its Lyapunov equations are singular. A state feedback
 * moves its poles to the left without changing the map's range.
 */
function mapOfX(R: Matrix, loop: Loop): MapOfX {
  const [n, m] = [loop.B.rows, loop.B.columns];
  const [x, w] = [
    [0, n],
    [n, n + m],
  ] as const;
  const [R11, R12, R22] = [R.slice(x, x), R.slice(x, w), R.slice(w, w)];
  const back = inverse(R11);
  const A = back.T.times(loop.A.times(R11.T).plus(loop.B.times(R12.T)));
  const B = back.T.times(loop.B, R22.T);
  const F =
    attempt(() =>
      B.T.times(solveRiccati({ A, B, Q: Matrix.identity(n), R: Matrix.identity(m) })).negated(),
    ) ?? R12.times(inverse(R22)).T.negated();
  const stable = A.plus(B.times(F));
  const { T, Z } = schur(stable);
  const reversed = range(n).reverse();
  const [flipped, Zr] = [T.T.pickRows(reversed).pickColumns(reversed), Z.pickColumns(reversed)];
  /** [P; F·P + U], where stable·P + P·stableᵀ = Q. */
  const solved = (Q: Matrix, U: Matrix): Matrix => {
    const P = Z.times(solveSchurSylvester(T, flipped, Z.T.times(Q, Zr)), Zr.T).symmetrized();
    return Matrix.stacked(P, F.times(P).plus(U));
  };
  const { pack, unpack } = packing(n, m);
  const unreached = range(n * m).map((k) => {
    const U = Matrix.zeros(m, n);
    U.data[k] = 1;
    return solved(B.times(U).symmetrized().scaled(-2), U);
  });
  const factors = qr(pack(unreached), { pivot: false });
  return {
    pack,
    reached: (columns: Matrix): Matrix =>
      factors.timesQ(factors.timesQTransposed(columns).map((value, i) => (i < n * m ? 0 : value))),
    representing: (G: Matrix): Matrix =>
      solved(back.T.times(G, back).negated(), Matrix.zeros(m, n)),
    preimage: (column: Matrix): Matrix => {
      const lift = Matrix.stacked(Matrix.identity(n), F);
      const Y = solveLyapunov(stable.T, lift.T.times(unpack(column), lift));
      return back.times(Y, back.T).symmetrized();
    },
    untouched: (all: readonly Matrix[]): Matrix =>
      Matrix.stacked(
        ...all.map((S) => {
          const [cross, rest] = [S.slice([n + m], x).scaled(Math.SQRT2), S.slice([n], [n])];
          return Matrix.row([...cross.data, ...rest.data]);
        }),
      ),
  };
}

/** Eliminates dX from Newton's equations. Fails (NumericalError) where 𝓑 is not positive definite. */
export function reducedModel(
  { gamma, X, loop, changes }: BarrierPoint,
  mu: number,
  { gradientInX, exact = false }: ModelOptions = {},
): ReducedModel {
  const [n, m] = [loop.B.rows, loop.B.columns];
  const R = whitening(boundedRealMatrix(gamma, X, loop));
  const map = mapOfX(R, loop);
  const byGamma = Matrix.diagonal(range(R.rows).map((i) => Number(i >= n)));
  const slopes = [byGamma, ...changes.map((change) => boundedRealMatrix(0, X, change))];
  // The last column is the target I of the least-squares problem.
  const whitened = [...slopes.map((slope) => R.times(slope, R.T)), Matrix.identity(R.rows)];
  const [y, last] = [[0, slopes.length], [slopes.length]] as const;
  const packed = map.pack(whitened);
  const reached = map.reached(packed);
  const gram = timesOwnTranspose(Matrix.beside(packed.minus(reached).T, map.untouched(whitened)));

  // Terms ⟨G, dX⟩ with G affine in y: the further gradient, and the bilinear part of 𝓑.
  const inverseRows = R.T.slice([0, n + m]).times(R.slice(ALL, [0, n]));
  const bilinear = ({ A, B }: Loop): Matrix =>
    Matrix.beside(A, B).times(inverseRows).symmetrized().scaled(2);
  const linear = [undefined, ...changes.map((one) => (exact ? bilinear(one) : undefined))];
  const pulls = map.reached(
    map.pack([...linear, gradientInX].map((G) => (G ? map.representing(G) : Matrix.zeros(n + m)))),
  );
  const [M, N] = [reached.slice(ALL, y), pulls.slice(ALL, y)];
  const centring = reached.slice(ALL, last).minus(pulls.slice(ALL, last));
  const cost = Matrix.build(slopes.length, 1, (i) => (i === 0 ? 1 / mu : 0));
  return {
    gradient: cost
      .minus(gram.slice(y, last))
      .minus(M.T.times(pulls.slice(ALL, last)))
      .plus(N.T.times(centring)),
    hessian: gram.slice(y, y).minus(N.T.times(N.plus(M, 2)).symmetrized()),
    metric: gram.slice(y, y).plus(N.T.times(N)),
    stepInX: (step) => map.preimage(centring.minus(M.plus(N).times(step))),
  };
}

import { range } from '../base/numbers.ts';
import { kernels, withScratch } from '../kernels/runtime.ts';
import { requireFinite } from './checks.ts';
import { ALL, Matrix } from './matrix.ts';

/** A·P = Q·R for an m×n matrix A. Q is m×m and kept as reflectors. */
export interface Qr {
  /** The upper min(m, n) rows. */
  readonly R: Matrix;
  /** Column j of A·P is column `order[j]` of A. */
  readonly order: number[];
  readonly timesQ: (b: Matrix) => Matrix;
  readonly timesQTransposed: (b: Matrix) => Matrix;
}

/** Householder QR. With pivoting the diagonal of R falls in size, and so reveals the rank. */
export function qr(a: Matrix, { pivot = true } = {}): Qr {
  requireFinite(a);
  const { rows: m, columns: n } = a;
  const steps = Math.min(m, n);
  const { packed, taus, order } = withScratch((space) => {
    const [at, taus, order] = [space.put(a.T.data), space.reserve(steps), space.put(range(n))];
    kernels.factorQr(m, n, at, taus, pivot, order, space.reserve(2 * n));
    return {
      packed: space.take(at, m * n),
      taus: space.take(taus, steps),
      order: Array.from(space.take(order, n)),
    };
  });
  const apply = (b: Matrix, transposed: boolean): Matrix =>
    withScratch((space) => {
      b.requireShape(m, b.columns);
      const bt = space.put(b.T.data);
      kernels.applyQ(m, steps, space.put(packed), space.put(taus), transposed, bt, b.columns);
      return new Matrix(b.columns, m, space.take(bt, b.data.length)).T;
    });
  return {
    R: Matrix.build(steps, n, (i, j) => (j >= i ? packed[j * m + i] : 0)),
    order,
    timesQ: (b) => apply(b, false),
    timesQTransposed: (b) => apply(b, true),
  };
}

/** The number of diagonal entries of a pivoted R above `threshold`. */
export const rankAbove = ({ R }: Qr, threshold: number): number =>
  R.diagonalEntries().filter((entry) => Math.abs(entry) > threshold).length;

/**
 * Minimizes ‖A·X − B‖. Columns are scaled alike first; those that depend on others within
 * `tolerance` get zero coefficients.
 */
export function leastSquares(a: Matrix, b: Matrix, tolerance = 1e-13): Matrix {
  const sizes = range(a.columns).map((j) => a.slice(ALL, [j, j + 1]).maxAbs() || 1);
  const factors = qr(a.map((value, _, j) => value / sizes[j]));
  const rank = rankAbove(factors, tolerance * factors.R.maxAbs());
  const solved = withScratch((space) => {
    const right = space.put(factors.timesQTransposed(b).slice([0, rank]).data);
    kernels.solveUpper(
      rank,
      space.put(factors.R.slice([0, rank], [0, rank]).data),
      right,
      b.columns,
    );
    return new Matrix(rank, b.columns, space.take(right, rank * b.columns));
  });
  const x = Matrix.zeros(a.columns, b.columns);
  factors.order.slice(0, rank).forEach((column, i) => {
    x.setBlock(column, 0, solved.slice([i, i + 1]).scaled(1 / sizes[column]));
  });
  return x;
}

import { NumericalError } from '../base/errors.ts';
import { nearestPowerOfTwo, range } from '../base/numbers.ts';
import { kernels, withScratch } from '../kernels/runtime.ts';
import { Matrix } from './matrix.ts';
import { qr } from './qr.ts';

/** A = U·diag(values)·Vᵀ, with min(rows, columns) orthonormal columns in U and V. */
export interface Svd {
  readonly U: Matrix;
  /** Falling. */
  readonly values: number[];
  readonly V: Matrix;
}

/**
 * One-sided Jacobi on the triangle of a pivoted QR (Drmač and Veselić), which finds the small
 * singular values of a matrix with badly scaled columns to high relative accuracy.
 */
export function svd(a: Matrix): Svd {
  if (a.rows < a.columns) {
    const { U, values, V } = svd(a.T);
    return { U: V, values, V: U };
  }
  const n = a.columns;
  const scale = nearestPowerOfTwo(a.maxAbs());
  const factors = qr(a.scaled(1 / scale));
  const [rows, ut] = withScratch((space) => {
    const arrays = [space.put(factors.R.data), space.put(Matrix.identity(n).data)];
    if (!kernels.orthogonalizeRows(n, arrays[0], arrays[1], space.reserve(n))) {
      throw new NumericalError('The singular value iteration did not converge.');
    }
    return arrays.map((address) => new Matrix(n, n, space.take(address, n * n)));
  });
  const lengths = range(n).map((i) => rows.slice([i, i + 1]).norm());
  const falling = range(n).sort((i, j) => lengths[j] - lengths[i]);
  // A second QR normalizes the rows, and completes the basis where they vanish.
  const right = qr(rows.pickRows(falling).T, { pivot: false });
  const signs = right.R.diagonalEntries().map((entry) => (entry < 0 ? -1 : 1));
  const unpivot = range(n).sort((i, j) => factors.order[i] - factors.order[j]);
  return {
    U: factors.timesQ(Matrix.stacked(ut.pickRows(falling).T, Matrix.zeros(a.rows - n, n))),
    values: falling.map((i) => scale * lengths[i]),
    V: right.timesQ(Matrix.diagonal(signs)).pickRows(unpivot),
  };
}

/** The largest singular value; 0 for an empty matrix. */
export const spectralNorm = (a: Matrix): number => Math.max(0, ...svd(a).values);

import { NumericalError } from '../base/errors.ts';
import { range } from '../base/numbers.ts';
import { kernels, withScratch } from '../kernels/runtime.ts';
import { squareSize } from './checks.ts';
import { Matrix } from './matrix.ts';

export interface SymmetricEigen {
  /** Rising. */
  readonly values: number[];
  /** Orthonormal columns. */
  readonly vectors: Matrix;
}

/** A = V·Λ·Vᵀ by tridiagonal reduction and implicit QR. Reads the lower triangle. */
export function symmetricEigen(a: Matrix): SymmetricEigen {
  const n = squareSize(a);
  return withScratch((space) => {
    const [found, vt] = [space.reserve(n), space.put(Matrix.identity(n).data)];
    if (!kernels.diagonalizeSymmetric(n, space.put(a.data), found, vt, space.reserve(2 * n))) {
      throw new NumericalError('The symmetric eigenvalue iteration did not converge.');
    }
    const values = space.take(found, n);
    const order = range(n).sort((i, j) => values[i] - values[j]);
    const vectors = new Matrix(n, n, space.take(vt, n * n)).pickRows(order).T;
    return { values: order.map((i) => values[i]), vectors };
  });
}

/** An F with A = F·Fᵀ, for a positive semidefinite A. What rounding made negative is dropped. */
export function semidefiniteFactor(a: Matrix): Matrix {
  const { values, vectors } = symmetricEigen(a);
  return vectors.map((entry, _, j) => entry * Math.sqrt(Math.max(0, values[j])));
}

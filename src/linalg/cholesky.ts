import { NumericalError } from '../base/errors.ts';
import { kernels, withScratch } from '../kernels/runtime.ts';
import { squareSize } from './checks.ts';
import { Matrix } from './matrix.ts';

/** The lower triangular L with A = L·Lᵀ. Fails where A is not positive definite. */
export function cholesky(a: Matrix): Matrix {
  const n = squareSize(a);
  return withScratch((space) => {
    const entries = space.put(a.data);
    if (!kernels.factorCholesky(n, entries, 0)) {
      throw new NumericalError('A matrix is not positive definite.');
    }
    return new Matrix(n, n, space.take(entries, n * n));
  });
}

/** A⁻¹·B for a positive definite A. */
export function solvePositiveDefinite(a: Matrix, b: Matrix): Matrix {
  const l = cholesky(a);
  const [n, columns] = [l.rows, b.columns];
  b.requireShape(n, columns);
  return withScratch((space) => {
    const right = space.put(b.data);
    kernels.solveLower(n, space.put(l.data), n, false, right, columns, columns);
    kernels.solveUpper(n, space.put(l.T.data), right, columns);
    return new Matrix(n, columns, space.take(right, n * columns));
  });
}

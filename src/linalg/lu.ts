import { NumericalError } from '../base/errors.ts';
import { kernels, withScratch } from '../kernels/runtime.ts';
import { squareSize } from './checks.ts';
import { Matrix } from './matrix.ts';

export interface Lu {
  /** L below the diagonal (its unit diagonal implied) and U on and above it. */
  readonly packed: Matrix;
  /** The row exchanged with row k at step k. */
  readonly exchanges: Float64Array;
}

/** LU with row pivoting. A singular matrix factors too, with a zero on the diagonal of U. */
export function lu(a: Matrix): Lu {
  const n = squareSize(a);
  return withScratch((space) => {
    const [entries, order] = [space.put(a.data), space.reserve(n)];
    kernels.factorLu(n, entries, order);
    return {
      packed: new Matrix(n, n, space.take(entries, n * n)),
      exchanges: space.take(order, n),
    };
  });
}

/** A⁻¹·B. Fails where A is singular to the last bit; nearness to that is the caller's to judge. */
export function solve(a: Matrix, b: Matrix): Matrix {
  const { packed, exchanges } = lu(a);
  b.requireShape(packed.rows, b.columns);
  const x = withScratch((space) => {
    const right = space.put(b.data);
    kernels.solveLu(b.rows, space.put(packed.data), space.put(exchanges), right, b.columns);
    return new Matrix(b.rows, b.columns, space.take(right, b.data.length));
  });
  if (!x.isFinite()) throw new NumericalError('A system of equations is singular.');
  return x;
}

/** B·A⁻¹. */
export const solveRight = (b: Matrix, a: Matrix): Matrix => solve(a.T, b.T).T;

export const inverse = (a: Matrix): Matrix => solve(a, Matrix.identity(a.rows));

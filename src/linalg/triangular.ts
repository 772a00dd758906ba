import { kernels, withScratch } from '../kernels/runtime.ts';
import { Matrix } from './matrix.ts';

/** L⁻¹·B for a lower triangular L. */
export function solveLower(l: Matrix, b: Matrix): Matrix {
  const [n, columns] = [l.rows, b.columns];
  b.requireShape(n, columns);
  if (columns > 1) {
    return withScratch((space) => {
      const right = space.put(b.data);
      kernels.solveLower(n, space.put(l.data), n, false, right, columns, columns);
      return new Matrix(n, columns, space.take(right, n * columns));
    });
  }
  // For one column, copying L into the kernel costs as much as the solution.
  const x = b.clone();
  const [entries, found] = [l.data, x.data];
  for (let i = 0; i < found.length; i++) {
    let rest = found[i];
    for (let j = 0, at = i * n; j < i; j++) rest -= entries[at++] * found[j];
    found[i] = rest / entries[i * n + i];
  }
  return x;
}

/** L⁻ᵀ·B for a lower triangular L. */
export function solveLowerTransposed(l: Matrix, b: Matrix): Matrix {
  const n = l.rows;
  b.requireShape(n, b.columns);
  const xt = b.T;
  const [entries, found] = [l.data, xt.data];
  for (let start = 0; start < found.length; start += n) {
    for (let i = n - 1; i >= 0; i--) {
      const value = (found[start + i] /= entries[i * n + i]);
      for (let j = 0, at = i * n; j < i; j++) found[start + j] -= entries[at++] * value;
    }
  }
  return xt.T;
}

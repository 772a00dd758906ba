import { Matrix } from './matrix.ts';
import { symmetricEigen } from './symmetric-eigen.ts';

export interface QuadratureNode {
  readonly at: number;
  readonly weight: number;
}

/** Gauss–Legendre on [0, 1], from the eigenvalues of the Jacobi matrix (Golub and Welsch). */
export function gaussRule(count: number): QuadratureNode[] {
  const { values, vectors } = symmetricEigen(
    Matrix.build(count, count, (i, j) => (i === j + 1 ? i / Math.sqrt(4 * i * i - 1) : 0)),
  );
  return Array.from(values, (x, k) => ({ at: (x + 1) / 2, weight: vectors.get(0, k) ** 2 }));
}

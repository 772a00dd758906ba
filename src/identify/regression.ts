import { attempt } from '../base/errors.ts';
import { smallest } from '../base/numbers.ts';
import { cholesky, solvePositiveDefinite } from '../linalg/cholesky.ts';
import { Matrix, timesOwnTranspose } from '../linalg/matrix.ts';
import { leastSquares } from '../linalg/qr.ts';
import type { Spectrum } from './lines.ts';

/** Below this sine between a basis function and the others, the normal equations lose too much. */
const MIN_INDEPENDENCE = 1e-4;

/** Shares of the diagonal added in turn until normal equations can be solved. */
const RIDGES = [1e-14, 1e-11, 1e-8];

export interface Regression {
  /** A column per target. */
  readonly coefficients: Matrix;
  /** The inner products of what the basis leaves of the targets. */
  readonly remainder: Matrix;
}

export function asRows(spectra: readonly Spectrum[]): Matrix {
  const rows = new Matrix(spectra.length, spectra[0].length);
  spectra.forEach((spectrum, i) => rows.data.set(spectrum, i * rows.columns));
  return rows;
}

/**
 * Fits each target by a real combination of the basis, in the least-squares sense: by the normal
 * equations where the basis is well conditioned, and by pivoted QR where not. Fails on numbers
 * that are not finite.
 */
export function regress(basis: readonly Spectrum[], targets: readonly Spectrum[]): Regression {
  const n = basis.length;
  const rows = asRows([...basis, ...targets]);
  const products = timesOwnTranspose(rows);
  const [gram, cross] = [products.slice([0, n], [0, n]), products.slice([0, n], [n])];
  const sines = attempt(() => cholesky(gram))
    ?.diagonalEntries()
    .map((pivot, i) => pivot / Math.sqrt(gram.get(i, i)));
  if (sines && smallest(sines) > MIN_INDEPENDENCE) {
    const coefficients = solvePositiveDefinite(gram, cross);
    return { coefficients, remainder: products.slice([n], [n]).minus(cross.T.times(coefficients)) };
  }
  const [basisRows, targetRows] = [rows.slice([0, n]), rows.slice([n])];
  const coefficients = leastSquares(basisRows.T, targetRows.T);
  return {
    coefficients,
    remainder: timesOwnTranspose(targetRows.minus(coefficients.T.times(basisRows))),
  };
}

/** gram⁻¹·right, with as small a share of `diagonal` added as it takes. */
export function solveWithRidge(gram: Matrix, diagonal: Matrix, right: Matrix): Matrix | undefined {
  for (const ridge of RIDGES) {
    const solution = attempt(() => solvePositiveDefinite(gram.plus(diagonal, ridge), right));
    if (solution?.isFinite()) return solution;
  }
  return undefined;
}

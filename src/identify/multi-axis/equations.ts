// Normal equations, an entry at a time. All entries are made of the same few functions of frequency,
// so only those functions' inner products cost a pass over the lines, however many the unknowns are.
import { attempt, NumericalError } from '../../base/errors.ts';
import { Matrix, timesOwnTranspose } from '../../linalg/matrix.ts';
import type { Spectrum } from '../lines.ts';
import { solveWithRidge } from '../regression.ts';

/** The derivative of an entry by unknown number `at`: a combination of a few of the functions. */
export interface Column {
  readonly at: number;
  readonly functions: readonly number[];
  readonly factors: readonly number[];
}

/** A column made of consecutive functions. */
export const columnFrom = (at: number, first: number, factors: readonly number[]): Column => ({
  at,
  functions: factors.map((_, i) => first + i),
  factors,
});

/** Gives the inner products of `shared` functions, weighted, followed by an entry's own, as they are. */
export function innerProducts(
  shared: readonly Spectrum[],
  ownCount: number,
  length: number,
): (weights: Float64Array, own: readonly Spectrum[]) => Matrix {
  const rows = new Matrix(shared.length + ownCount, length);
  const { data } = rows;
  return (weights, own) => {
    shared.forEach((values, row) => {
      for (let i = 0, to = row * length; i < length; i += 2, to += 2) {
        const weight = weights[i >> 1];
        data[to] = values[i] * weight;
        data[to + 1] = values[i + 1] * weight;
      }
    });
    own.forEach((values, row) => data.set(values, (shared.length + row) * length));
    return timesOwnTranspose(rows);
  };
}

/** Adds the inner products of the columns to `normal`, from those of the functions. */
export function addColumns(normal: Matrix, products: Matrix, columns: readonly Column[]): void {
  const size = products.rows;
  const mixed = new Float64Array(size);
  const [from, to] = [products.data, normal.data];
  for (let a = 0; a < columns.length; a++) {
    const left = columns[a];
    mixed.fill(0);
    for (let i = 0; i < left.factors.length; i++) {
      const factor = left.factors[i];
      const start = left.functions[i] * size;
      for (let k = 0; k < size; k++) mixed[k] += factor * from[start + k];
    }
    for (let b = 0; b <= a; b++) {
      const { at, functions, factors } = columns[b];
      let total = 0;
      for (let i = 0; i < factors.length; i++) total += factors[i] * mixed[functions[i]];
      to[left.at * normal.columns + at] += total;
      if (b < a) to[at * normal.columns + left.at] += total;
    }
  }
}

/** gram⁻¹·right, with as small a ridge as it takes. Fails on numbers that are not finite. */
export function solveNormal(gram: Matrix, right: Matrix): Matrix {
  const diagonal = Matrix.diagonal(gram.diagonalEntries().map((entry) => entry || 1));
  const solution = solveWithRidge(gram, diagonal, right);
  if (solution) return solution;
  throw new NumericalError('The normal equations of a fit have no solution.');
}

/** A linear least-squares fit. */
export interface Solved {
  readonly gram: Matrix;
  readonly coefficients: Matrix;
}

/** Solves normal equations whose last row and column belong to the target. */
export function solved(normal: Matrix): Solved {
  const n = normal.rows - 1;
  const gram = normal.slice([0, n], [0, n]);
  return { gram, coefficients: solveNormal(gram, normal.slice([0, n], [n])) };
}

/** How much the misfit of all fits would rise without each group of consecutive coefficients. */
export function lossesWithout(fits: readonly Solved[], widths: readonly number[]): number[] {
  const losses = widths.map(() => 0);
  for (const { gram, coefficients } of fits) {
    const covariance = solveNormal(gram, Matrix.identity(gram.rows));
    let at = 0;
    widths.forEach((width, group) => {
      const span = [at, (at += width)] as const;
      const own = coefficients.slice(span);
      losses[group] +=
        attempt(() => own.T.times(solveNormal(covariance.slice(span, span), own)).get(0, 0)) ?? 0;
    });
  }
  return losses;
}

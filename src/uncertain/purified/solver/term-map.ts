// The linear part of many affine terms. Neighbouring terms depend on the same few variables, so they are held in
// dense runs over only those.
import { range } from '../../../base/numbers.ts';
import { kernels, withScratch } from '../../../kernels/runtime.ts';
import { Matrix } from '../../../linalg/matrix.ts';

/** The factors of the first shared variables, and then the constant. */
export type AffineRow = Float64Array;

interface Run {
  readonly first: number;
  readonly length: number;
  readonly used: Int32Array;
  /** A row for each term, and a column for each variable in use. */
  readonly factors: Float64Array;
}

const RUN = 96;
/** A Gram matrix is formed in strips of this many rows, each up to the diagonal. */
const STRIP = 48;

function runOf(terms: readonly AffineRow[], first: number): Run {
  const rows = terms.slice(first, first + RUN);
  const used = Int32Array.from(
    range(rows[0].length - 1).filter((j) => rows.some((row) => row[j] !== 0)),
  );
  const factors = Matrix.build(rows.length, used.length, (i, k) => rows[i][used[k]]).data;
  return { first, length: rows.length, used, factors };
}

export class TermMap {
  readonly #runs: Run[];
  readonly #terms: number;
  readonly #variables: number;

  constructor(terms: readonly AffineRow[], variables: number) {
    this.#runs = range(Math.ceil(terms.length / RUN)).map((k) => runOf(terms, k * RUN));
    [this.#terms, this.#variables] = [terms.length, variables];
  }

  times(x: Float64Array): Float64Array {
    const result = new Float64Array(this.#terms);
    for (const { first, length, used, factors } of this.#runs) {
      for (let i = 0, at = 0; i < length; i++) {
        let total = 0;
        for (let k = 0; k < used.length; k++) total += factors[at++] * x[used[k]];
        result[first + i] = total;
      }
    }
    return result;
  }

  adjoint(y: Float64Array): Float64Array {
    const result = new Float64Array(this.#variables);
    for (const { first, length, used, factors } of this.#runs) {
      for (let i = 0, at = 0; i < length; i++) {
        const weight = y[first + i];
        for (let k = 0; k < used.length; k++) result[used[k]] += weight * factors[at++];
      }
    }
    return result;
  }

  /** A row for each sum: its terms, weighted. `sumsWith` lists the sums that each term is in. */
  summed(sumsWith: readonly (readonly number[])[], sums: number, weights: Float64Array): Matrix {
    const result = Matrix.zeros(sums, this.#variables);
    const { data, columns } = result;
    for (const { first, length, used, factors } of this.#runs) {
      for (let i = 0; i < length; i++) {
        const [weight, at] = [weights[first + i], i * used.length];
        for (const row of sumsWith[first + i])
          for (let k = 0; k < used.length; k++)
            data[row * columns + used[k]] += weight * factors[at + k];
      }
    }
    return result;
  }

  /** Adds the lower triangle of Aᵀ·diag(weights)·A. */
  addGram({ data, columns }: Matrix, weights: Float64Array): void {
    for (const { first, length, used, factors } of this.#runs) {
      const n = used.length;
      withScratch((space) => {
        const [rooted, product] = [space.reserve(length * n), space.zeros(n * n)];
        const entries = space.view(rooted, length * n);
        for (let i = 0, at = 0; i < length; i++) {
          const root = Math.sqrt(weights[first + i]);
          for (let k = 0; k < n; k++, at++) entries[at] = root * factors[at];
        }
        const bytes = entries.BYTES_PER_ELEMENT;
        for (let top = 0; top < n; top += STRIP) {
          const end = Math.min(n, top + STRIP);
          kernels.addProduct(
            end - top,
            end,
            length,
            1,
            rooted + bytes * top,
            1,
            n,
            rooted,
            n,
            1,
            product + bytes * top * n,
            n,
          );
        }
        const gram = space.view(product, n * n);
        for (let k = 0; k < n; k++) {
          const row = used[k] * columns;
          for (let l = 0; l <= k; l++) data[row + used[l]] += gram[k * n + l];
        }
      });
    }
  }
}

// The blocks as one sparse map from x to a vector over all cones.
import type { Scratch } from '../kernels/runtime.ts';
import type { Address } from '../kernels/signatures.ts';
import { Matrix } from '../linalg/matrix.ts';
import { CONSTANT, offsetsOf, type ConeBlock } from './problem.ts';

/** A dense product is about this many times faster per term. */
const DENSE_SPEED = 12;
const MOST_DENSE_ENTRIES = 2 ** 24;

/** A matrix by the coordinates of its entries. */
export class SparseMap {
  readonly rows: number;
  readonly columns: number;
  readonly row: Int32Array;
  readonly column: Int32Array;
  readonly value: Float64Array;

  constructor(
    rows: number,
    columns: number,
    row: Int32Array,
    column: Int32Array,
    value: Float64Array,
  ) {
    [this.rows, this.columns] = [rows, columns];
    [this.row, this.column, this.value] = [row, column, value];
  }

  get T(): SparseMap {
    return new SparseMap(this.columns, this.rows, this.column, this.row, this.value);
  }

  times(x: Float64Array): Float64Array {
    const { row, column, value } = this;
    const result = new Float64Array(this.rows);
    for (let k = 0; k < value.length; k++) result[row[k]] += value[k] * x[column[k]];
    return result;
  }

  /** Only these columns, in their order. */
  pickColumns(kept: readonly number[]): SparseMap {
    const places = new Int32Array(this.columns).fill(-1);
    kept.forEach((column, place) => (places[column] = place));
    const isKept = (_: number, k: number): boolean => places[this.column[k]] >= 0;
    const column = this.column.filter(isKept).map((old) => places[old]);
    return new SparseMap(
      this.rows,
      kept.length,
      this.row.filter(isKept),
      column,
      this.value.filter(isKept),
    );
  }

  toMatrix(): Matrix {
    const dense = Matrix.zeros(this.rows, this.columns);
    this.value.forEach(
      (value, k) => (dense.data[this.row[k] * this.columns + this.column[k]] += value),
    );
    return dense;
  }
}

/** The map F of all the blocks, and their F₀. */
export function mapOf(
  blocks: readonly ConeBlock[],
  variables: number,
): { F: SparseMap; constant: Float64Array } {
  const offsets = offsetsOf(blocks);
  const constant = new Float64Array(offsets[blocks.length]);
  const room = 2 * blocks.reduce((total, { entries }) => total + entries.length, 0);
  const [rows, columns, values] = [
    new Int32Array(room),
    new Int32Array(room),
    new Float64Array(room),
  ];
  let count = 0;
  function add(variable: number, at: number, value: number): void {
    if (variable === CONSTANT) constant[at] += value;
    else {
      rows[count] = at;
      columns[count] = variable;
      values[count++] = value;
    }
  }
  blocks.forEach(({ kind, size, entries }, k) => {
    const stride = kind === 'semidefinite' ? size : 0;
    for (const { variable, row, column, value } of entries) {
      add(variable, offsets[k] + row * stride + column, value);
      if (row !== column) add(variable, offsets[k] + column * stride + row, value);
    }
  });
  const used = [
    rows.subarray(0, count),
    columns.subarray(0, count),
    values.subarray(0, count),
  ] as const;
  return { F: new SparseMap(constant.length, variables, ...used), constant };
}

/** Adds the lower triangle of Fᵀ·diag(weights)·F to a square matrix in the kernels' memory. */
export type WeightedGram = (weights: Float64Array, space: Scratch, target: Address) => void;

export function weightedGram(F: SparseMap): WeightedGram {
  const starts = new Int32Array(F.rows + 1);
  for (const row of F.row) starts[row + 1]++;
  const terms = starts.reduce((total, count) => total + count * count, 0);
  const used = [...new Set(F.column)].sort((a, b) => a - b);
  const entries = F.rows * used.length;
  if (entries <= MOST_DENSE_ENTRIES && entries * used.length < DENSE_SPEED * terms) {
    const dense = F.pickColumns(used).toMatrix();
    const transposed = dense.T;
    return (weights, space, target) => {
      const gram = transposed.times(dense.map((value, row) => value * weights[row]));
      const M = space.view(target, F.columns ** 2);
      used.forEach((i, k) => {
        for (let l = 0; l <= k; l++) M[i * F.columns + used[l]] += gram.get(k, l);
      });
    };
  }
  for (let row = 0; row < F.rows; row++) starts[row + 1] += starts[row];
  const [next, byRow] = [starts.slice(), new Int32Array(F.row.length)];
  F.row.forEach((row, k) => (byRow[next[row]++] = k));
  return (weights, space, target) => {
    const [M, { column, value }] = [space.view(target, F.columns ** 2), F];
    for (let row = 0; row < F.rows; row++) {
      for (let a = starts[row]; a < starts[row + 1]; a++) {
        const [i, weighted] = [column[byRow[a]], weights[row] * value[byRow[a]]];
        for (let b = starts[row]; b < starts[row + 1]; b++) {
          const j = column[byRow[b]];
          if (j <= i) M[i * F.columns + j] += weighted * value[byRow[b]];
        }
      }
    }
  };
}

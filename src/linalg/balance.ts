import { floats } from '../kernels/pool.ts';
import type { Matrix } from './matrix.ts';

const MAX_SWEEPS = 200;
const WORTHWHILE_GAIN = 0.95;

/**
 * Powers of two d such that D⁻¹·A·D has rows and columns of like size (Osborne's iteration).
 * Only the first `free` indices are scaled; the others keep d = 1.
 */
export function balancingScales(a: Matrix, free = a.rows): Float64Array {
  const n = a.rows;
  const sizes = floats(n * n);
  const scales = floats(n).fill(1);
  for (let k = 0; k < n * n; k++) sizes[k] = Math.abs(a.data[k]);
  for (let i = 0; i < n; i++) sizes[i * n + i] = 0;
  for (let sweep = 0, changed = true; changed && sweep < MAX_SWEEPS; sweep++) {
    changed = false;
    for (let i = 0; i < free; i++) {
      let row = 0;
      let column = 0;
      for (let j = 0; j < n; j++) {
        row += sizes[i * n + j];
        column += sizes[j * n + i];
      }
      if (row === 0 || column === 0 || !(row + column < Infinity)) continue;
      let factor = 1;
      while (row / factor > 2 * column * factor) factor *= 2;
      while (column * factor > (2 * row) / factor) factor /= 2;
      if (row / factor + column * factor >= WORTHWHILE_GAIN * (row + column)) continue;
      for (let j = 0; j < n; j++) {
        sizes[i * n + j] /= factor;
        sizes[j * n + i] *= factor;
      }
      scales[i] *= factor;
      changed = true;
    }
  }
  return scales;
}

/** D⁻¹·A·D. */
export function rescaled(a: Matrix, scales: ArrayLike<number>): Matrix {
  const result = a.clone();
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j < a.columns; j++) result.data[i * a.columns + j] *= scales[j] / scales[i];
  }
  return result;
}

/**
 * The index groups that permute A to block upper triangular form with the smallest blocks: the
 * strongly connected parts of its graph, by Tarjan's search. Eigenvalues found block by block keep
 * an integrator exactly at zero.
 */
export function irreducibleBlocks(a: Matrix): number[][] {
  const n = a.rows;
  const DONE = n + 1;
  const earliest = new Int32Array(n);
  const open: number[] = [];
  const blocks: number[][] = [];
  const visit = (j: number): void => {
    const position = open.push(j);
    earliest[j] = position;
    for (let i = 0; i < n; i++) {
      if (a.data[i * n + j] === 0) continue;
      if (earliest[i] === 0) visit(i);
      earliest[j] = Math.min(earliest[j], earliest[i]);
    }
    if (earliest[j] < position) return;
    const block = open.splice(position - 1).sort((x, y) => x - y);
    for (const i of block) earliest[i] = DONE;
    blocks.push(block);
  };
  for (let j = 0; j < n; j++) if (earliest[j] === 0) visit(j);
  return blocks;
}

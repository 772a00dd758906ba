import { addComplexMultiple, entry, im, re, read, write } from './complex';
import { clear, get, offset, set } from './memory';
import { solveStates } from './sweep';
import { addMultiple, dot } from './vector';

/**
 * Adds to `total` the gradient in (H, B; C, D) of an f with df = Re Σ Sᵢⱼ·dKᵢⱼ over `count` points, from
 * dK = (CΦ, I)·d(H, B; C, D)·(ΦB; I) with Φ = (sI − H)⁻¹. H is upper Hessenberg, and so is `dualH`: Hᵀ with
 * its states reversed, as they are in `dualB` = Cᵀ. `work` holds (n + 1)·(n + 3·(inputs + outputs)) complex entries.
 */
export function addResponseGradient(
  n: i32,
  inputs: i32,
  outputs: i32,
  h: usize,
  b: usize,
  dualH: usize,
  dualB: usize,
  count: i32,
  points: usize,
  slopes: usize,
  total: usize,
  work: usize,
): void {
  const columns = n + inputs;
  const right = work;
  const left = entry(right, n * inputs);
  const row = entry(left, n * outputs);
  const rowRe = entry(row, columns);
  const rowIm = offset(rowRe, columns);
  const rest = entry(rowRe, columns);
  for (let k = 0; k < count; k++, slopes = entry(slopes, outputs * inputs)) {
    // At a high p only the few points near the peaks have a slope.
    if (dot(2 * outputs * inputs, slopes, slopes) == 0) continue;
    solveStates(n, inputs, h, b, read(points, k), right, rest);
    solveStates(n, outputs, dualH, dualB, read(points, k), left, rest);
    for (let i = 0; i < outputs; i++) {
      clear(row, 2 * n);
      for (let j = 0; j < inputs; j++) {
        const slope = read(slopes, i * inputs + j);
        addComplexMultiple(n, slope, entry(right, j * n), row);
        write(row, n + j, slope);
      }
      for (let j = 0; j < columns; j++) {
        set(rowRe, j, get(row, 2 * j));
        set(rowIm, j, get(row, 2 * j + 1));
      }
      for (let state = 0; state < n; state++) {
        const factor = read(left, i * n + n - 1 - state);
        addMultiple(columns, re(factor), rowRe, offset(total, state * columns));
        addMultiple(columns, -im(factor), rowIm, offset(total, state * columns));
      }
      addMultiple(columns, 1, rowRe, offset(total, (n + i) * columns));
    }
  }
}

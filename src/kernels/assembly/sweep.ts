// Frequency responses of a system in Hessenberg form (Laub): O(n²) a point.
import {
  addComplexMultiple,
  complexDot,
  entry,
  read,
  reciprocal,
  size,
  times,
  write,
} from './complex';
import { get } from './memory';
import { madd, swap } from './vector';

function real(value: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(0), 0, value);
}

/** Makes the rows of (sI − H, B) upper triangular. */
function eliminate(n: i32, inputs: i32, h: usize, b: usize, s: v128, rows: usize): void {
  const width = n + inputs;
  for (let i = 0; i < n; i++) {
    const row = entry(rows, i * width);
    for (let j = max(0, i - 1); j < n; j++) write(row, j, real(-get(h, i * n + j)));
    write(row, i, f64x2.add(read(row, i), s));
    for (let j = 0; j < inputs; j++) write(row, n + j, real(get(b, i * inputs + j)));
    if (i == 0) continue;
    const upper = entry(row, i - 1 - width);
    const lower = entry(row, i - 1);
    if (size(read(lower, 0)) == 0) continue;
    if (size(read(lower, 0)) > size(read(upper, 0))) swap(2 * (width - i + 1), upper, lower);
    const factor = f64x2.neg(times(read(lower, 0), reciprocal(read(upper, 0))));
    addComplexMultiple(width - i, factor, upper + 16, lower + 16);
  }
}

/** The columns of (sI − H)⁻¹·B, one after the other. `work` holds n·(n + inputs) complex entries. */
export function solveStates(
  n: i32,
  inputs: i32,
  h: usize,
  b: usize,
  s: v128,
  states: usize,
  work: usize,
): void {
  eliminate(n, inputs, h, b, s, work);
  for (let i = n - 1; i >= 0; i--) {
    const row = entry(work, i * (n + inputs));
    const inverse = reciprocal(read(row, i));
    for (let j = 0; j < inputs; j++) {
      const x = entry(states, j * n);
      const known = complexDot(n - i - 1, entry(row, i + 1), entry(x, i + 1), false);
      write(x, i, times(f64x2.sub(read(row, n + j), known), inverse));
    }
  }
}

/**
 * C·(sI − H)⁻¹·B + D at `count` complex points, into `out` by point, output and input. A point on a
 * pole gives non-finite values. `work` holds n·(n + 2·inputs) complex entries.
 */
export function sweepHessenberg(
  n: i32,
  inputs: i32,
  outputs: i32,
  h: usize,
  b: usize,
  c: usize,
  d: usize,
  count: i32,
  points: usize,
  out: usize,
  work: usize,
): void {
  const states = entry(work, n * (n + inputs));
  for (let k = 0; k < count; k++, out = entry(out, outputs * inputs)) {
    solveStates(n, inputs, h, b, read(points, k), states, work);
    for (let i = 0; i < outputs; i++) {
      for (let j = 0; j < inputs; j++) {
        let total = real(get(d, i * inputs + j));
        for (let l = 0; l < n; l++)
          total = madd(f64x2.splat(get(c, i * n + l)), read(states, j * n + l), total);
        write(out, i * inputs + j, total);
      }
    }
  }
}

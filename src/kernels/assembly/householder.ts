// Reflectors I − τ·v·vᵀ with v₀ = 1, and the factorizations made of them.
import { clear, get, offset, set } from './memory';
import { addMultiple, divide, dot, EPSILON, hypot, length, swap } from './vector';

/** Finds the reflector that maps x onto its first axis. x becomes (image, v₁, v₂, …); returns τ. */
export function makeReflector(count: i32, x: usize): f64 {
  const tail = length(count - 1, x + 8);
  if (tail == 0) return 0;
  const head = get(x, 0);
  const image = -copysign(hypot(head, tail), head);
  divide(count - 1, x + 8, head - image);
  set(x, 0, image);
  return (image - head) / image;
}

/** A ← H·A. The entry v₀ is not read. `work` holds one row. */
export function reflectLeft(
  rows: i32,
  columns: i32,
  a: usize,
  stride: i32,
  v: usize,
  tau: f64,
  work: usize,
): void {
  if (tau == 0) return;
  memory.copy(work, a, (columns as usize) << 3);
  for (let i = 1; i < rows; i++) addMultiple(columns, get(v, i), offset(a, i * stride), work);
  addMultiple(columns, -tau, work, a);
  for (let i = 1; i < rows; i++)
    addMultiple(columns, -tau * get(v, i), work, offset(a, i * stride));
}

/** A ← A·H. The entry v₀ is not read. */
export function reflectRight(
  rows: i32,
  columns: i32,
  a: usize,
  stride: i32,
  v: usize,
  tau: f64,
): void {
  if (tau == 0) return;
  for (let i = 0; i < rows; i++, a = offset(a, stride)) {
    const factor = -tau * (get(a, 0) + dot(columns - 1, a + 8, v + 8));
    set(a, 0, get(a, 0) + factor);
    addMultiple(columns - 1, factor, v + 8, a + 8);
  }
}

/**
 * QR of the m×n matrix whose columns are the rows of `at`, with column pivoting on request.
 * `order` comes in as 0…n−1 and is permuted. `work` holds 2n entries.
 */
export function factorQr(
  m: i32,
  n: i32,
  at: usize,
  taus: usize,
  pivot: bool,
  order: usize,
  work: usize,
): void {
  const norms = work;
  const exactNorms = offset(work, n);
  for (let j = 0; pivot && j < n; j++) {
    set(norms, j, length(m, offset(at, j * m)));
    set(exactNorms, j, get(norms, j));
  }
  for (let k = 0; k < min(m, n); k++) {
    let best = k;
    for (let j = k + 1; pivot && j < n; j++) if (get(norms, j) > get(norms, best)) best = j;
    if (best != k) {
      swap(m, offset(at, k * m), offset(at, best * m));
      swap(1, offset(order, k), offset(order, best));
      set(norms, best, get(norms, k));
      set(exactNorms, best, get(exactNorms, k));
    }
    const v = offset(at, k * m + k);
    set(taus, k, makeReflector(m - k, v));
    reflectRight(n - k - 1, m - k, offset(v, m), m, v, get(taus, k));
    for (let j = k + 1; pivot && j < n; j++) {
      if (get(norms, j) == 0) continue;
      const share = get(at, j * m + k) / get(norms, j);
      set(norms, j, get(norms, j) * sqrt(max<f64>(0, 1 - share * share)));
      // The downdated norm has lost half its digits: take it anew.
      const left = get(norms, j) / get(exactNorms, j);
      if (left * left > sqrt(EPSILON)) continue;
      set(norms, j, length(m - k - 1, offset(at, j * m + k + 1)));
      set(exactNorms, j, get(norms, j));
    }
  }
}

/** Multiplies each of the `count` rows of `bt`, taken as a column, by Q or by Qᵀ. */
export function applyQ(
  m: i32,
  steps: i32,
  at: usize,
  taus: usize,
  transposed: bool,
  bt: usize,
  count: i32,
): void {
  for (let step = 0; step < steps; step++) {
    const k = transposed ? step : steps - 1 - step;
    reflectRight(count, m - k, offset(bt, k), m, offset(at, k * m + k), get(taus, k));
  }
}

/** A ← Qᵀ·A·Q, upper Hessenberg. `qt` (or 0) is multiplied by Qᵀ. `work` holds 2n entries. */
export function reduceToHessenberg(n: i32, a: usize, qt: usize, work: usize): void {
  const v = offset(work, n);
  for (let k = 0; k < n - 2; k++) {
    const size = n - k - 1;
    const column = offset(a, (k + 1) * n + k);
    for (let i = 0; i < size; i++) set(v, i, get(column, i * n));
    const tau = makeReflector(size, v);
    for (let i = 0; i < size; i++) set(column, i * n, i == 0 ? get(v, 0) : 0);
    reflectLeft(size, size, column + 8, n, v, tau, work);
    reflectRight(n, size, offset(a, k + 1), n, v, tau);
    if (qt) reflectLeft(size, n, offset(qt, (k + 1) * n), n, v, tau, work);
  }
}

/** The same reduction for a symmetric A, of which only the lower triangle is read and updated. */
export function reduceToTridiagonal(n: i32, a: usize, qt: usize, work: usize): void {
  const v = offset(work, n);
  for (let k = 0; k < n - 2; k++) {
    const size = n - k - 1;
    const column = offset(a, (k + 1) * n + k);
    for (let i = 0; i < size; i++) set(v, i, get(column, i * n));
    const tau = makeReflector(size, v);
    set(column, 0, get(v, 0));
    if (tau == 0) continue;
    set(v, 0, 1);
    // H·A·H = A − τ(v·wᵀ + w·vᵀ) with w = A·v − ½τ(vᵀA·v)·v.
    clear(work, size);
    for (let i = 0; i < size; i++) {
      const row = offset(column, i * n + 1);
      set(work, i, dot(i + 1, row, v));
      addMultiple(i, get(v, i), row, work);
    }
    addMultiple(size, -0.5 * tau * dot(size, work, v), v, work);
    for (let i = 0; i < size; i++) {
      const row = offset(column, i * n + 1);
      addMultiple(i + 1, -tau * get(v, i), work, row);
      addMultiple(i + 1, -tau * get(work, i), v, row);
    }
    if (qt) reflectLeft(size, n, offset(qt, (k + 1) * n), n, v, tau, work);
  }
}

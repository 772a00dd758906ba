// LU and Cholesky factors, and substitution with them.
import { clear, get, offset, set } from './memory';
import { addProduct } from './product';
import { addMultiple, divide, dot, swap } from './vector';

const BLOCK = 32;
const HUGE_PIVOT: f64 = 1e100;

/** Blocked LU with row pivoting, in place. `order` receives the row exchanged at each step. */
export function factorLu(n: i32, a: usize, order: usize): void {
  for (let start = 0; start < n; start += BLOCK) {
    const end = min(n, start + BLOCK);
    for (let k = start; k < end; k++) {
      let best = k;
      for (let i = k + 1; i < n; i++)
        if (abs(get(a, i * n + k)) > abs(get(a, best * n + k))) best = i;
      set(order, k, best as f64);
      if (best != k) swap(n, offset(a, k * n), offset(a, best * n));
      const pivot = get(a, k * n + k);
      if (pivot == 0) continue;
      for (let i = k + 1; i < n; i++) {
        const factor = get(a, i * n + k) / pivot;
        set(a, i * n + k, factor);
        addMultiple(end - k - 1, -factor, offset(a, k * n + k + 1), offset(a, i * n + k + 1));
      }
    }
    const rest = n - end;
    if (rest == 0) break;
    const right = offset(a, start * n + end);
    const below = offset(a, end * n + start);
    solveLower(end - start, offset(a, start * n + start), n, true, right, rest, n);
    addProduct(rest, rest, end - start, -1, below, n, 1, right, n, 1, offset(a, end * n + end), n);
  }
}

/**
 * A = L·Lᵀ in place. Returns false where A is not positive definite. With `floors` (else 0), a pivot that is not
 * above its floor is made huge instead, which takes that unknown out of every solution; its floor becomes −1.
 */
export function factorCholesky(n: i32, a: usize, floors: usize): bool {
  for (let start = 0; start < n; start += BLOCK) {
    const width = min(BLOCK, n - start);
    const left = offset(a, start * n);
    addProduct(n - start, width, start, -1, left, n, 1, left, 1, n, offset(left, start), n);
    for (let i = start; i < n; i++) {
      const row = offset(a, i * n + start);
      for (let j = 0; j < width && start + j <= i; j++) {
        const above = offset(a, (start + j) * n + start);
        const value = get(row, j) - dot(j, row, above);
        if (start + j < i) set(row, j, value / get(above, j));
        else if (value > (floors ? get(floors, i) : 0)) set(row, j, sqrt(value));
        else if (floors) {
          set(row, j, HUGE_PIVOT);
          set(floors, i, -1);
        } else return false;
      }
    }
  }
  for (let i = 0; i < n; i++) clear(offset(a, i * n + i + 1), n - i - 1);
  return true;
}

/** x ← L⁻¹·x, for one vector. */
export function substituteForward(n: i32, l: usize, x: usize): void {
  for (let i = 0; i < n; i++)
    set(x, i, (get(x, i) - dot(i, offset(l, i * n), x)) / get(l, i * n + i));
}

/** x ← L⁻ᵀ·x. */
export function substituteBack(n: i32, l: usize, x: usize): void {
  for (let i = n - 1; i >= 0; i--) {
    set(x, i, get(x, i) / get(l, i * n + i));
    addMultiple(i, -get(x, i), offset(l, i * n), x);
  }
}

/** B ← L⁻¹·B. */
export function solveLower(
  n: i32,
  l: usize,
  stride: i32,
  unitDiagonal: bool,
  b: usize,
  columns: i32,
  bStride: i32,
): void {
  for (let start = 0; start < n; start += BLOCK) {
    const end = min(n, start + BLOCK);
    const rows = offset(b, start * bStride);
    const left = offset(l, start * stride);
    addProduct(end - start, columns, start, -1, left, stride, 1, b, bStride, 1, rows, bStride);
    for (let i = start; i < end; i++) {
      const row = offset(b, i * bStride);
      for (let k = start; k < i; k++) {
        addMultiple(columns, -get(l, i * stride + k), offset(b, k * bStride), row);
      }
      if (!unitDiagonal) divide(columns, row, get(l, i * stride + i));
    }
  }
}

/** B ← U⁻¹·B. */
export function solveUpper(n: i32, u: usize, b: usize, columns: i32): void {
  for (let end = n; end > 0; end -= BLOCK) {
    const start = max(0, end - BLOCK);
    const right = offset(u, start * n + end);
    const solved = offset(b, end * columns);
    const rows = offset(b, start * columns);
    addProduct(end - start, columns, n - end, -1, right, n, 1, solved, columns, 1, rows, columns);
    for (let i = end - 1; i >= start; i--) {
      const row = offset(b, i * columns);
      for (let k = i + 1; k < end; k++) {
        addMultiple(columns, -get(u, i * n + k), offset(b, k * columns), row);
      }
      divide(columns, row, get(u, i * n + i));
    }
  }
}

/** B ← A⁻¹·B from the result of `factorLu`. */
export function solveLu(n: i32, lu: usize, order: usize, b: usize, columns: i32): void {
  for (let k = 0; k < n; k++) {
    const other = get(order, k) as i32;
    if (other != k) swap(columns, offset(b, k * columns), offset(b, other * columns));
  }
  solveLower(n, lu, n, true, b, columns, columns);
  solveUpper(n, lu, b, columns);
}

// A semidefinite block's part of the interior point method's Schur complement, Mᵢⱼ += ⟨Fᵢ, S⁻¹·Fⱼ·Z⟩.
// Each F is U + Uᵀ, with the entries of U listed by row in as few rows as possible.
import { clear, copy, get, offset, set } from './memory';
import { addProduct } from './product';
import { addMultiple } from './vector';

/** A product in the packed kernel costs this share of one through an index. */
const PACKED_COST: f64 = 0.2;

function index(array: usize, at: i32): i32 {
  return load<i32>(array + ((at as usize) << 2));
}

function rowCount(rows: usize, first: i32, end: i32): i32 {
  let count = 1;
  for (let k = first + 1; k < end; k++) if (index(rows, k) != index(rows, k - 1)) count++;
  return count;
}

/** G + Gᵀ for G = S⁻¹·F·Z, a product whose inner size is twice the rows of U. `work` holds 4n² entries. */
function denseImage(
  n: i32,
  first: i32,
  end: i32,
  rows: usize,
  columns: usize,
  values: usize,
  inverse: usize,
  z: usize,
  image: usize,
  work: usize,
): void {
  const left = work;
  const right = offset(work, 2 * n * n);
  let inner = 0;
  for (let k = first; k < end; inner += 2) {
    const row = index(rows, k);
    const timesInverse = offset(left, (inner + 1) * n);
    const timesZ = offset(right, inner * n);
    copy(offset(left, inner * n), offset(inverse, row * n), n);
    copy(offset(right, (inner + 1) * n), offset(z, row * n), n);
    clear(timesInverse, n);
    clear(timesZ, n);
    for (; k < end && index(rows, k) == row; k++) {
      addMultiple(n, get(values, k), offset(inverse, index(columns, k) * n), timesInverse);
      addMultiple(n, get(values, k), offset(z, index(columns, k) * n), timesZ);
    }
  }
  clear(image, n * n);
  addProduct(n, n, inner, 1, left, 1, n, right, n, 1, image, n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const both = get(image, i * n + j) + get(image, j * n + i);
      set(image, i * n + j, both);
      set(image, j * n + i, both);
    }
  }
}

/**
 * Adds to the lower triangle of the m×m matrix. The block's `count` variables come densest first, and each is
 * taken the cheaper way: through its image, or entry by entry (Fujisawa, Kojima and Nakata, 1997). The index
 * arrays hold 32-bit integers; `places` is row·n + column. `work` holds 5n² entries.
 */
export function addSchurComplement(
  n: i32,
  count: i32,
  variables: usize,
  starts: usize,
  rows: usize,
  columns: usize,
  places: usize,
  values: usize,
  inverse: usize,
  z: usize,
  m: i32,
  schur: usize,
  work: usize,
): void {
  const all = index(starts, count);
  const size = n as f64;
  for (let j = 0; j < count; j++) {
    const first = index(starts, j);
    const end = index(starts, j + 1);
    const own = (end - first) as f64;
    const later = (all - first) as f64;
    const inner = (2 * rowCount(rows, first, end)) as f64;
    const isDense = later + own * size + (PACKED_COST * inner + 2) * size * size < 4 * own * later;
    if (isDense)
      denseImage(n, first, end, rows, columns, values, inverse, z, work, offset(work, n * n));
    for (let i = j; i < count; i++) {
      const from = index(starts, i);
      const to = index(starts, i + 1);
      let total: f64 = 0;
      if (isDense) {
        let other: f64 = 0;
        let k = from;
        for (; k + 1 < to; k += 2) {
          total += get(values, k) * get(work, index(places, k));
          other += get(values, k + 1) * get(work, index(places, k + 1));
        }
        total += k < to ? other + get(values, k) * get(work, index(places, k)) : other;
      } else {
        for (let l = first; l < end; l++) {
          const a = index(rows, l) * n;
          const b = index(columns, l) * n;
          let part: f64 = 0;
          for (let k = from; k < to; k++) {
            const c = index(rows, k);
            const d = index(columns, k);
            part +=
              get(values, k) *
              (get(inverse, a + c) * get(z, b + d) +
                get(inverse, b + c) * get(z, a + d) +
                get(inverse, a + d) * get(z, b + c) +
                get(inverse, b + d) * get(z, a + c));
          }
          total += get(values, l) * part;
        }
      }
      const one = index(variables, i);
      const two = index(variables, j);
      const at = max(one, two) * m + min(one, two);
      set(schur, at, get(schur, at) + total);
    }
  }
}

// Rotation methods: symmetric eigenvalues and singular values.
import { reduceToTridiagonal } from './householder';
import { get, offset, set } from './memory';
import { dot, EPSILON, hypot, jacobiTangent, rotate, TINY } from './vector';

const MAX_STEPS_PER_VALUE = 60;
const MAX_SWEEPS = 60;

/** One implicit QR step with Wilkinson's shift on rows `low` to `high` of a tridiagonal matrix. */
function tridiagonalStep(n: i32, d: usize, e: usize, low: i32, high: i32, vt: usize): void {
  const coupling = get(e, high - 1);
  const half = (get(d, high - 1) - get(d, high)) / 2;
  const shift =
    get(d, high) - coupling * (coupling / (half + copysign(hypot(half, coupling), half)));
  let x = get(d, low) - shift;
  let bulge = get(e, low);
  for (let k = low; k < high; k++) {
    const radius = hypot(x, bulge);
    const c = radius == 0 ? 1 : x / radius;
    const s = radius == 0 ? 0 : bulge / radius;
    if (k > low) set(e, k - 1, radius);
    const mixed = s * (get(d, k + 1) - get(d, k)) + 2 * c * get(e, k);
    set(d, k, get(d, k) + s * mixed);
    set(d, k + 1, get(d, k + 1) - s * mixed);
    x = c * mixed - get(e, k);
    set(e, k, x);
    if (k + 1 < high) {
      bulge = s * get(e, k + 1);
      set(e, k + 1, c * get(e, k + 1));
    }
    if (vt) rotate(n, offset(vt, k * n), offset(vt, (k + 1) * n), c, s);
  }
}

/**
 * Eigenvalues of a symmetric A into `values`; `vt` (the identity, or 0) receives the vectors as
 * rows. `work` holds 2n entries. Returns false without convergence.
 */
export function diagonalizeSymmetric(
  n: i32,
  a: usize,
  values: usize,
  vt: usize,
  work: usize,
): bool {
  reduceToTridiagonal(n, a, vt, work);
  let size: f64 = 0;
  for (let i = 0; i < n; i++) {
    set(values, i, get(a, i * n + i));
    set(work, i, i + 1 < n ? get(a, (i + 1) * n + i) : 0);
    size = max(size, abs(get(values, i)) + abs(get(work, i)));
  }
  let steps = MAX_STEPS_PER_VALUE * n;
  for (let high = n - 1; high > 0;) {
    let low = high;
    for (; low > 0; low--) {
      const neighbours = abs(get(values, low - 1)) + abs(get(values, low)) + EPSILON * size;
      if (abs(get(work, low - 1)) <= EPSILON * neighbours) break;
    }
    if (low > 0) set(work, low - 1, 0);
    if (low == high) high--;
    else if (steps-- == 0) return false;
    else tridiagonalStep(n, values, work, low, high, vt);
  }
  return true;
}

/**
 * One-sided Jacobi: rotates the rows of the n×n matrix A until they are orthogonal, and those of
 * `ut` (or 0) alike. `squares` holds n entries. Returns false without convergence.
 */
export function orthogonalizeRows(n: i32, a: usize, ut: usize, squares: usize): bool {
  const tolerance = EPSILON * max<f64>(4, sqrt(n as f64));
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let rotated = false;
    for (let i = 0; i < n; i++) set(squares, i, dot(n, offset(a, i * n), offset(a, i * n)));
    for (let i = 0; i < n; i++) {
      const x = offset(a, i * n);
      for (let j = i + 1; j < n; j++) {
        const first = get(squares, i);
        const second = get(squares, j);
        if (min(first, second) < TINY) continue;
        const y = offset(a, j * n);
        const inner = dot(n, x, y);
        if (abs(inner) <= tolerance * sqrt(first) * sqrt(second)) continue;
        const t = jacobiTangent(first, second, inner);
        const c = 1 / sqrt(1 + t * t);
        rotate(n, x, y, c, c * t);
        if (ut) rotate(n, offset(ut, i * n), offset(ut, j * n), c, c * t);
        // A square that shrinks much is taken anew: its update would cancel.
        const moved = t * inner;
        set(squares, i, moved > -0.5 * first ? first + moved : dot(n, x, x));
        set(squares, j, moved < 0.5 * second ? second - moved : dot(n, y, y));
        rotated = true;
      }
    }
    if (!rotated) return true;
  }
  return false;
}

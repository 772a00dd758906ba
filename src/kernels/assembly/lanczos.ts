// How far a positive definite matrix L·Lᵀ can move along D.
import { copy, get, offset, set } from './memory';
import { substituteBack, substituteForward } from './triangular';
import { addMultiple, divide, dot, EPSILON, length } from './vector';

const HALVINGS = 45;

/** By bisection on the signs of the pivots of T − λI, from below. */
function leastOfTridiagonal(n: i32, diagonal: usize, beside: usize): f64 {
  let low = Infinity;
  let high = Infinity;
  for (let i = 0; i < n; i++) {
    const radius = (i > 0 ? get(beside, i - 1) : 0) + (i + 1 < n ? get(beside, i) : 0);
    low = min(low, get(diagonal, i) - radius);
    high = min(high, get(diagonal, i));
  }
  for (let step = 0; step < HALVINGS && high - low > 1e-4 * abs(low); step++) {
    const middle = (low + high) / 2;
    let pivot = get(diagonal, 0) - middle;
    for (let i = 1; i < n && pivot > 0; i++)
      pivot = get(diagonal, i) - middle - (get(beside, i - 1) * get(beside, i - 1)) / pivot;
    if (pivot > 0) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * The least eigenvalue of L⁻¹·D·L⁻ᵀ by at most `steps` of Lanczos's method. With fewer than n it may be too
 * high. `work` holds (steps + 2)·n + 2·steps entries.
 */
export function leastRelativeEigenvalue(n: i32, l: usize, d: usize, steps: i32, work: usize): f64 {
  const solved = offset(work, (steps + 1) * n);
  const diagonal = offset(solved, n);
  const beside = offset(diagonal, steps);
  // Any start will do that has no pattern which the data could share.
  for (let i = 0; i < n; i++) set(work, i, (((i + 1) * (i + 7) * 7919) % 1009) / 1009.0 - 0.4873);
  divide(n, work, length(n, work));
  let size: f64 = 0;
  let taken = 0;
  while (taken < steps) {
    const last = offset(work, taken * n);
    const next = offset(last, n);
    copy(solved, last, n);
    substituteBack(n, l, solved);
    for (let i = 0; i < n; i++) set(next, i, dot(n, offset(d, i * n), solved));
    substituteForward(n, l, next);
    set(diagonal, taken, dot(n, last, next));
    size = max(size, length(n, next));
    for (let k = taken; k >= 0; k--) {
      const earlier = offset(work, k * n);
      addMultiple(n, -dot(n, earlier, next), earlier, next);
    }
    const rest = length(n, next);
    set(beside, taken++, rest);
    if (!(rest > sqrt(EPSILON) * size)) break;
    divide(n, next, rest);
  }
  return leastOfTridiagonal(taken, diagonal, beside);
}

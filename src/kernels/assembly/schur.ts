// The real Schur form by Francis's double-shift QR iteration.
import { makeReflector } from './householder';
import { get, offset, set } from './memory';
import { EPSILON, hypot, madd, rotate, rotateStrided, TINY } from './vector';

const MAX_STEPS_PER_VALUE = 300;
const EXCEPTIONAL_SHIFT_PERIOD = 10;
const bulge = memory.data(3 * 8, 8);

/** Applies the reflector (1, v1, v2) to three consecutive rows. */
function reflectThreeRows(count: i32, x: usize, stride: i32, v1: f64, v2: f64, tau: f64): void {
  let y = offset(x, stride);
  let z = offset(y, stride);
  const second = f64x2.splat(v1);
  const third = f64x2.splat(v2);
  const factor = f64x2.splat(-tau);
  for (; count >= 2; count -= 2, x += 16, y += 16, z += 16) {
    const a = v128.load(x);
    const b = v128.load(y);
    const c = v128.load(z);
    const step = f64x2.mul(factor, madd(third, c, madd(second, b, a)));
    v128.store(x, f64x2.add(a, step));
    v128.store(y, madd(step, second, b));
    v128.store(z, madd(step, third, c));
  }
  if (count == 0) return;
  const last = tau * (load<f64>(x) + v1 * load<f64>(y) + v2 * load<f64>(z));
  store<f64>(x, load<f64>(x) - last);
  store<f64>(y, load<f64>(y) - last * v1);
  store<f64>(z, load<f64>(z) - last * v2);
}

function reflectThreeColumns(count: i32, x: usize, stride: i32, v1: f64, v2: f64, tau: f64): void {
  for (; count > 0; count--, x = offset(x, stride)) {
    const a = load<f64>(x);
    const b = load<f64>(x, 8);
    const c = load<f64>(x, 16);
    const step = tau * (a + v1 * b + v2 * c);
    store<f64>(x, a - step);
    store<f64>(x, b - step * v1, 8);
    store<f64>(x, c - step * v2, 16);
  }
}

/** Rotates rows and columns k and k + 1 of T within rows `top`… and columns …`right`. */
function rotatePair(
  n: i32,
  t: usize,
  zt: usize,
  k: i32,
  top: i32,
  right: i32,
  c: f64,
  s: f64,
): void {
  rotate(right - k + 1, offset(t, k * n + k), offset(t, (k + 1) * n + k), c, s);
  rotateStrided(k + 2 - top, offset(t, top * n + k), offset(t, top * n + k + 1), n, c, s);
  if (zt) rotate(n, offset(zt, k * n), offset(zt, (k + 1) * n), c, s);
}

/** Makes the 2×2 block at k triangular or, for a complex pair, gives it equal diagonal entries. */
export function standardizeBlock(n: i32, t: usize, zt: usize, k: i32): void {
  const block = offset(t, k * n + k);
  const top = zt ? 0 : k;
  const right = zt ? n - 1 : k + 1;
  // A pair that is barely complex can come out real once its diagonal is evened: hence two passes.
  for (let pass = 0; pass < 2; pass++) {
    const a = get(block, 0);
    const b = get(block, 1);
    const c = get(block, n);
    const d = get(block, n + 1);
    if (c == 0) return;
    const half = (a - d) / 2;
    const scale = abs(half) + sqrt(abs(b)) * sqrt(abs(c));
    const discriminant =
      scale == 0 ? 0 : (half / scale) * (half / scale) + (b / scale) * (c / scale);
    if (discriminant >= 0) {
      const gap = half + copysign(scale * sqrt(discriminant), half);
      const radius = hypot(gap, c);
      rotatePair(n, t, zt, k, top, right, gap / radius, c / radius);
      set(block, 0, d + gap);
      set(block, n, 0);
      set(block, n + 1, gap == 0 ? d : d - (b / gap) * c);
      return;
    }
    if (half == 0) return;
    const radius = hypot(b + c, a - d);
    const cosine = sqrt((1 + abs(b + c) / radius) / 2);
    rotatePair(
      n,
      t,
      zt,
      k,
      top,
      right,
      cosine,
      (-half / (radius * cosine)) * copysign<f64>(1, b + c),
    );
    set(block, 0, (a + d) / 2);
    set(block, n + 1, (a + d) / 2);
  }
}

/** Ahues and Tisseur's test, which keeps the small eigenvalues of a graded matrix accurate. */
function isNegligible(n: i32, h: usize, k: i32, high: i32, stalled: bool): bool {
  const below = abs(get(h, k * n + k - 1));
  if (below <= TINY) return true;
  const first = get(h, (k - 1) * n + k - 1);
  const second = get(h, k * n + k);
  let neighbours = abs(first) + abs(second);
  if (neighbours == 0 || stalled) {
    if (k >= 2) neighbours += abs(get(h, (k - 1) * n + k - 2));
    if (k < high) neighbours += abs(get(h, (k + 1) * n + k));
  }
  if (below > EPSILON * neighbours) return false;
  const above = abs(get(h, (k - 1) * n + k));
  return stalled || below * above <= max(TINY, EPSILON * abs(second) * abs(first - second));
}

/** The first column of (H − μ₁)(H − μ₂), for the shifts that the trailing block suggests. */
function startBulge(n: i32, h: usize, low: i32, high: i32, steps: i32): void {
  const corner = offset(h, (high - 1) * n + high - 1);
  const half = (get(corner, 0) - get(corner, n + 1)) / 2;
  const coupling = get(corner, 1) * get(corner, n);
  const discriminant = half * half + coupling;
  let re = get(corner, n + 1) + half;
  let im: f64 = 0;
  if (steps % EXCEPTIONAL_SHIFT_PERIOD == 0) {
    // Breaks a cycle with a shift off the spectrum, at each end of the block in turn.
    const k = steps % (2 * EXCEPTIONAL_SHIFT_PERIOD) == 0 ? low + 2 : high;
    const size = abs(get(h, k * n + k - 1)) + abs(get(h, (k - 1) * n + k - 2));
    re = get(h, k * n + k) + 0.75 * size;
    im = 0.66 * size;
  } else if (discriminant < 0) im = sqrt(-discriminant);
  else re -= copysign(sqrt(discriminant), half);
  const top = offset(h, low * n + low);
  const shifted = get(top, 0) - re;
  const scale = abs(shifted) + im + abs(get(top, n));
  const below = get(top, n) / scale;
  set(bulge, 0, below * get(top, 1) + shifted * (shifted / scale) + im * (im / scale));
  set(bulge, 1, below * (shifted + get(top, n + 1) - re));
  set(bulge, 2, below * get(top, 2 * n + 1));
}

function chaseBulge(n: i32, h: usize, zt: usize, low: i32, high: i32): void {
  const top = zt ? 0 : low;
  const right = zt ? n - 1 : high;
  for (let k = low; k < high - 1; k++) {
    const column = offset(h, k * n + k - 1);
    if (k > low) for (let i = 0; i < 3; i++) set(bulge, i, get(column, i * n));
    const tau = makeReflector(3, bulge);
    if (k > low) for (let i = 0; i < 3; i++) set(column, i * n, i == 0 ? get(bulge, 0) : 0);
    const v1 = get(bulge, 1);
    const v2 = get(bulge, 2);
    reflectThreeRows(right - k + 1, column + 8, n, v1, v2, tau);
    reflectThreeColumns(min(k + 3, high) - top + 1, offset(h, top * n + k), n, v1, v2, tau);
    if (zt) reflectThreeRows(n, offset(zt, k * n), n, v1, v2, tau);
  }
  const last = offset(h, (high - 1) * n + high - 2);
  if (get(last, n) == 0) return;
  const radius = hypot(get(last, 0), get(last, n));
  rotatePair(n, h, zt, high - 1, top, right, get(last, 0) / radius, get(last, n) / radius);
  set(last, 0, radius);
  set(last, n, 0);
}

/**
 * Takes a Hessenberg matrix to real Schur form and updates the rows of `zt`. With `zt` = 0 only the
 * diagonal blocks are right. Returns false without convergence.
 */
export function reduceToSchur(n: i32, h: usize, zt: usize): bool {
  let steps = 0;
  for (let high = n - 1; high >= 0;) {
    const stalled = steps > 3 * EXCEPTIONAL_SHIFT_PERIOD;
    let low = high;
    while (low > 0 && !isNegligible(n, h, low, high, stalled)) low--;
    if (low > 0) set(h, low * n + low - 1, 0);
    if (low >= high - 1) {
      if (low < high) standardizeBlock(n, h, zt, low);
      high = low - 1;
      steps = 0;
    } else {
      if (++steps > MAX_STEPS_PER_VALUE) return false;
      startBulge(n, h, low, high, steps);
      chaseBulge(n, h, zt, low, high);
    }
  }
  return true;
}

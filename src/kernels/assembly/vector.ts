import { get, offset, set } from './memory';

export const EPSILON: f64 = f64.EPSILON;
export const TINY: f64 = 1e-290;

/** a·b + c in both lanes, fused in the build that allows it. */
export function madd(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, c);
  return f64x2.add(f64x2.mul(a, b), c);
}

function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function dot(count: i32, x: usize, y: usize): f64 {
  let first = f64x2.splat(0);
  let second = first;
  for (; count >= 4; count -= 4, x += 32, y += 32) {
    first = madd(v128.load(x), v128.load(y), first);
    second = madd(v128.load(x, 16), v128.load(y, 16), second);
  }
  let total = laneSum(f64x2.add(first, second));
  for (; count > 0; count--, x += 8, y += 8) total += load<f64>(x) * load<f64>(y);
  return total;
}

/** y += factor·x. */
export function addMultiple(count: i32, factor: f64, x: usize, y: usize): void {
  const both = f64x2.splat(factor);
  for (; count >= 4; count -= 4, x += 32, y += 32) {
    v128.store(y, madd(both, v128.load(x), v128.load(y)));
    v128.store(y, madd(both, v128.load(x, 16), v128.load(y, 16)), 16);
  }
  for (; count > 0; count--, x += 8, y += 8) store<f64>(y, load<f64>(y) + factor * load<f64>(x));
}

export function divide(count: i32, x: usize, divisor: f64): void {
  for (let i = 0; i < count; i++) set(x, i, get(x, i) / divisor);
}

export function swap(count: i32, x: usize, y: usize): void {
  for (let i = 0; i < count; i++) {
    const kept = get(x, i);
    set(x, i, get(y, i));
    set(y, i, kept);
  }
}

/** The Euclidean length, safe from overflow and underflow of the squares. */
export function length(count: i32, x: usize): f64 {
  const squares = dot(count, x, x);
  if (squares > 1e-280 && squares < 1e280) return sqrt(squares);
  let peak: f64 = 0;
  for (let i = 0; i < count; i++) peak = max(peak, abs(get(x, i)));
  if (peak == 0) return 0;
  let scaled: f64 = 0;
  for (let i = 0; i < count; i++) scaled += (get(x, i) / peak) * (get(x, i) / peak);
  return peak * sqrt(scaled);
}

export function hypot(a: f64, b: f64): f64 {
  const squares = a * a + b * b;
  return squares > 1e-280 && squares < 1e280 ? sqrt(squares) : Math.hypot(a, b);
}

/** (x, y) ← (c·x + s·y, c·y − s·x). */
export function rotate(count: i32, x: usize, y: usize, c: f64, s: f64): void {
  const cosine = f64x2.splat(c);
  const sine = f64x2.splat(s);
  const negated = f64x2.splat(-s);
  for (; count >= 2; count -= 2, x += 16, y += 16) {
    const a = v128.load(x);
    const b = v128.load(y);
    v128.store(x, madd(sine, b, f64x2.mul(cosine, a)));
    v128.store(y, madd(negated, a, f64x2.mul(cosine, b)));
  }
  if (count > 0) rotateStrided(1, x, y, 0, c, s);
}

export function rotateStrided(count: i32, x: usize, y: usize, stride: i32, c: f64, s: f64): void {
  for (; count > 0; count--, x = offset(x, stride), y = offset(y, stride)) {
    const a = load<f64>(x);
    const b = load<f64>(y);
    store<f64>(x, c * a + s * b);
    store<f64>(y, c * b - s * a);
  }
}

/** The tangent of the smaller Jacobi angle that makes two vectors orthogonal. */
export function jacobiTangent(firstSquared: f64, secondSquared: f64, inner: f64): f64 {
  const ratio = (firstSquared - secondSquared) / (2 * inner);
  return copysign<f64>(1, ratio) / (abs(ratio) + hypot(1, ratio));
}

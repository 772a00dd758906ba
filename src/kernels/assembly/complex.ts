// A complex number is one SIMD value (re, im); complex arrays interleave the two parts.
import { dot, EPSILON, hypot, jacobiTangent, madd, rotate, swap, TINY } from './vector';

const MAX_SWEEPS = 40;

export function entry(array: usize, index: i32): usize {
  return array + ((index as usize) << 4);
}

export function read(array: usize, index: i32): v128 {
  return v128.load(entry(array, index));
}

export function write(array: usize, index: i32, value: v128): void {
  v128.store(entry(array, index), value);
}

export function re(z: v128): f64 {
  return f64x2.extract_lane(z, 0);
}

export function im(z: v128): f64 {
  return f64x2.extract_lane(z, 1);
}

export function conjugate(z: v128): v128 {
  return f64x2.mul(z, f64x2(1, -1));
}

export function scaled(z: v128, factor: f64): v128 {
  return f64x2.mul(z, f64x2.splat(factor));
}

/** j·z. */
function turned(z: v128): v128 {
  return f64x2.mul(f64x2.shuffle(z, z, 1, 0), f64x2(-1, 1));
}

export function times(a: v128, b: v128): v128 {
  return madd(f64x2.shuffle(a, a, 1, 1), turned(b), f64x2.mul(f64x2.shuffle(a, a, 0, 0), b));
}

/** |re| + |im|: enough to choose a pivot. */
export function size(z: v128): f64 {
  return abs(re(z)) + abs(im(z));
}

export function reciprocal(z: v128): v128 {
  const square = re(z) * re(z) + im(z) * im(z);
  if (square > 1e-280 && square < 1e280) return f64x2.div(conjugate(z), f64x2.splat(square));
  const shrink = 1 / size(z);
  const unit = scaled(z, shrink);
  return scaled(conjugate(unit), shrink / (re(unit) * re(unit) + im(unit) * im(unit)));
}

/** y += factor·x. */
export function addComplexMultiple(count: i32, factor: v128, x: usize, y: usize): void {
  const real = f64x2.shuffle(factor, factor, 0, 0);
  const imaginary = f64x2.mul(f64x2.shuffle(factor, factor, 1, 1), f64x2(-1, 1));
  for (; count > 0; count--, x += 16, y += 16) {
    const value = v128.load(x);
    const flipped = f64x2.shuffle(value, value, 1, 0);
    v128.store(y, madd(imaginary, flipped, madd(real, value, v128.load(y))));
  }
}

/** Σ xᵢ·yᵢ, or Σ conj(xᵢ)·yᵢ. */
export function complexDot(count: i32, x: usize, y: usize, conjugated: bool): v128 {
  let byReal = f64x2.splat(0);
  let byImaginary = byReal;
  if (count & 1) {
    byReal = f64x2.mul(v128.load64_splat(x), v128.load(y));
    byImaginary = f64x2.mul(v128.load64_splat(x, 8), v128.load(y));
    x += 16;
    y += 16;
  }
  // Two terms a step halve the chain of dependent additions.
  for (; count > 1; count -= 2, x += 32, y += 32) {
    const first = v128.load(y);
    const second = v128.load(y, 16);
    const real = madd(v128.load64_splat(x), first, f64x2.mul(v128.load64_splat(x, 16), second));
    const imaginary = madd(
      v128.load64_splat(x, 8),
      first,
      f64x2.mul(v128.load64_splat(x, 24), second),
    );
    byReal = f64x2.add(byReal, real);
    byImaginary = f64x2.add(byImaginary, imaginary);
  }
  return conjugated
    ? f64x2.sub(byReal, turned(byImaginary))
    : f64x2.add(byReal, turned(byImaginary));
}

/** C += A·B. B and C are dense; A's rows are `aStride` apart. */
export function addComplexProduct(
  rows: i32,
  columns: i32,
  inner: i32,
  a: usize,
  aStride: i32,
  b: usize,
  c: usize,
): void {
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < inner; k++) {
      addComplexMultiple(
        columns,
        read(a, i * aStride + k),
        entry(b, k * columns),
        entry(c, i * columns),
      );
    }
  }
}

/**
 * B ← A⁻¹·B by elimination with row pivoting. A is left upper triangular. Returns the number of row
 * exchanges, or −1 where A is singular.
 */
export function solveComplex(n: i32, a: usize, b: usize, columns: i32): i32 {
  let exchanges = 0;
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++)
      if (size(read(a, i * n + k)) > size(read(a, best * n + k))) best = i;
    if (!(size(read(a, best * n + k)) > 0)) return -1;
    if (best != k) {
      swap(2 * n, entry(a, k * n), entry(a, best * n));
      swap(2 * columns, entry(b, k * columns), entry(b, best * columns));
      exchanges++;
    }
    const negatedInverse = f64x2.neg(reciprocal(read(a, k * n + k)));
    for (let i = k + 1; i < n; i++) {
      const factor = times(read(a, i * n + k), negatedInverse);
      addComplexMultiple(n - k, factor, entry(a, k * n + k), entry(a, i * n + k));
      addComplexMultiple(columns, factor, entry(b, k * columns), entry(b, i * columns));
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    const row = entry(b, i * columns);
    for (let k = i + 1; k < n; k++) {
      addComplexMultiple(columns, f64x2.neg(read(a, i * n + k)), entry(b, k * columns), row);
    }
    const inverse = reciprocal(read(a, i * n + i));
    for (let j = 0; j < columns; j++) write(row, j, times(read(row, j), inverse));
  }
  return exchanges;
}

/**
 * One-sided Jacobi for at most as many rows as columns. The rows end up orthogonal: each is a
 * singular value times a conjugated right singular vector.
 */
function orthogonalizeComplexRows(rows: i32, columns: i32, a: usize): void {
  for (let sweep = 0, rotated = true; rotated && sweep < MAX_SWEEPS; sweep++) {
    rotated = false;
    for (let i = 0; i < rows; i++) {
      const x = entry(a, i * columns);
      for (let j = i + 1; j < rows; j++) {
        const y = entry(a, j * columns);
        const first = dot(2 * columns, x, x);
        const second = dot(2 * columns, y, y);
        const inner = complexDot(columns, y, x, true);
        const overlap = hypot(re(inner), im(inner));
        if (!(overlap > 8 * EPSILON * sqrt(first) * sqrt(second)) || min(first, second) < TINY)
          continue;
        // Turning y makes the inner product real; a plane rotation then removes it.
        const phase = scaled(inner, 1 / overlap);
        for (let k = 0; k < columns; k++) write(y, k, times(read(y, k), phase));
        const t = jacobiTangent(first, second, overlap);
        const c = 1 / sqrt(1 + t * t);
        rotate(2 * columns, x, y, c, c * t);
        rotated = rows > 2;
      }
    }
  }
}

/** Copies A, or Aᴴ where that has fewer rows, into the dense array `wide`. */
export function copyAsWide(rows: i32, columns: i32, a: usize, stride: i32, wide: usize): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const value = read(a, i * stride + j);
      if (rows <= columns) write(wide, i * columns + j, value);
      else write(wide, j * rows + i, conjugate(value));
    }
  }
}

/** The unsorted singular values of `count` matrices. `work` holds one of them. */
export function complexSingularValues(
  count: i32,
  rows: i32,
  columns: i32,
  matrices: usize,
  values: usize,
  work: usize,
): void {
  const short = min(rows, columns);
  const long = max(rows, columns);
  for (let k = 0; k < count; k++) {
    copyAsWide(rows, columns, entry(matrices, k * rows * columns), columns, work);
    let peak: f64 = 0;
    for (let i = 0; i < short * long; i++) peak = max(peak, size(read(work, i)));
    // Unit size keeps the squares in range.
    const scale = peak > TINY && peak < Infinity ? peak : 1;
    for (let i = 0; i < short * long; i++) write(work, i, scaled(read(work, i), 1 / scale));
    orthogonalizeComplexRows(short, long, work);
    for (let i = 0; i < short; i++, values += 8) {
      const row = entry(work, i * long);
      store<f64>(values, scale * sqrt(dot(2 * long, row, row)));
    }
  }
}

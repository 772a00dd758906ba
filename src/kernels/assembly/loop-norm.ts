// The tuner's objective: a p-norm of the closed loop's singular values over a grid, and its slope.
import {
  addComplexMultiple,
  addComplexProduct,
  conjugate,
  copyAsWide,
  entry,
  read,
  scaled,
  solveComplex,
  write,
} from './complex';
import { logTraceOfPower } from './gram-power';
import { clear, get, set } from './memory';
import { dot } from './vector';

/** Terms of the sum below exp(−this) times its largest term are left out. */
const NEGLIGIBLE_EXPONENT: f64 = 25;
/** Points are visited this far apart, so that a large term is met early and more can be left out. */
const STRIDE = 8;

// The sizes of w, z, u and y in the running call.
let nw = 0;
let nz = 0;
let nu = 0;
let ny = 0;

/** Turns P into (T, L; R, ·): the closed loop T, and the factors of dT = L·dK·R. */
function closeLoop(p: usize, k: usize, work: usize): bool {
  const width = nw + nu;
  const lower = entry(p, nz * width);
  clear(work, 2 * ny * ny);
  addComplexProduct(ny, ny, nu, entry(lower, nw), width, k, work);
  for (let i = 0; i < ny * ny; i++) write(work, i, f64x2.neg(read(work, i)));
  for (let i = 0; i < ny; i++) set(work, 2 * (i * ny + i), get(work, 2 * (i * ny + i)) + 1);
  if (solveComplex(ny, work, lower, width) < 0) return false;
  clear(work, 2 * nz * ny);
  addComplexProduct(nz, ny, nu, entry(p, nw), width, k, work);
  addComplexProduct(nz, width, ny, work, ny, lower, p);
  return true;
}

/** (R·Tᴴ·W·L)ᵀ. `t` is T where that is wide and Tᴴ where it is tall, and W is for its Gram matrix. */
function slopeAt(loop: usize, t: usize, weight: usize, slope: usize, work: usize): void {
  const width = nw + nu;
  const weighted = work;
  const toControls = entry(weighted, nz * nw);
  const transposed = entry(toControls, nw * nu);
  clear(work, 2 * (nz * nw + nw * nu + ny * nu));
  addComplexProduct(min(nz, nw), max(nz, nw), min(nz, nw), weight, min(nz, nw), t, weighted);
  for (let j = 0; j < nw; j++) {
    for (let i = 0; i < nz; i++) {
      const factor = nz <= nw ? conjugate(read(weighted, i * nw + j)) : read(weighted, j * nz + i);
      addComplexMultiple(nu, factor, entry(loop, i * width + nw), entry(toControls, j * nu));
    }
  }
  addComplexProduct(ny, nu, nw, entry(loop, nz * width), width, toControls, transposed);
  for (let i = 0; i < nu; i++)
    for (let j = 0; j < ny; j++) write(slope, i * ny + j, read(transposed, j * nu + i));
}

/**
 * Returns f = log (Σ σᵖ)^(1/p) over all points and singular values of P₁₁ + P₁₂K(I − P₂₂K)⁻¹P₂₁, or
 * ∞ where a loop is singular. p is rounded to an even number. `slopes` receives S with
 * df = Re Σ Sᵢⱼ·dKᵢⱼ. `plants` is overwritten. `work` holds count + 36·nz·nw + (nz + nw + ny)·(nu + ny)
 * complex entries.
 */
export function loopNorm(
  count: i32,
  disturbances: i32,
  errors: i32,
  controls: i32,
  measurements: i32,
  plants: usize,
  controllers: usize,
  p: f64,
  slopes: usize,
  work: usize,
): f64 {
  nw = disturbances;
  nz = errors;
  nu = controls;
  ny = measurements;
  const m = max(1, nearest(min(p / 2, f64(1 << 30))) as i32);
  const logTerms = work;
  const t = entry(logTerms, count);
  const weight = entry(t, nz * nw);
  const small = entry(weight, nz * nw);
  let top = -Infinity;
  for (let first = 0; first < STRIDE; first++) {
    for (let k = first; k < count; k += STRIDE) {
      const loop = entry(plants, k * (nz + ny) * (nw + nu));
      if (!closeLoop(loop, entry(controllers, k * nu * ny), small)) return Infinity;
      copyAsWide(nz, nw, loop, nw + nu, t);
      if (!(dot(2 * nz * nw, t, t) < Infinity)) return Infinity;
      const floor = top - NEGLIGIBLE_EXPONENT;
      const logTerm = logTraceOfPower(min(nz, nw), max(nz, nw), t, m, floor, weight, small);
      set(logTerms, k, logTerm);
      top = max(top, logTerm);
      if (logTerm > floor) slopeAt(loop, t, weight, entry(slopes, k * nu * ny), small);
    }
  }
  let total: f64 = 0;
  for (let k = 0; k < count; k++) {
    const below = get(logTerms, k) - top;
    set(logTerms, k, below > -NEGLIGIBLE_EXPONENT ? Math.exp(below) : 0);
    total += get(logTerms, k);
  }
  for (let k = 0; k < count; k++) {
    const slope = entry(slopes, k * nu * ny);
    const term = get(logTerms, k);
    for (let i = 0; i < nu * ny; i++)
      write(slope, i, term > 0 ? scaled(read(slope, i), term / total) : f64x2.splat(0));
  }
  return (top + Math.log(total)) / (2 * f64(m));
}

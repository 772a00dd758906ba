// The tuner's objective: a p-norm of the closed loop's singular values over a grid, and its slope.
import {
  addComplexMultiple,
  addComplexProduct,
  complexDot,
  conjugate,
  copyAsWide,
  entry,
  orthogonalizeComplexRows,
  read,
  scaled,
  solveComplex,
  write,
} from './complex';
import { clear, get, offset, set } from './memory';
import { dot } from './vector';

/** Terms of the sum below exp(−this) times its largest term are left out. */
const NEGLIGIBLE_EXPONENT: f64 = 30;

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

/** Adds weight·(R·v)(uᴴ·L), transposed, for the singular pair that the orthogonal `row` holds. */
function addSlope(
  loop: usize,
  row: usize,
  sigma: f64,
  weight: f64,
  slope: usize,
  work: usize,
): void {
  const width = nw + nu;
  const v = work;
  const uhLoop = entry(v, nw);
  const wide = nz <= nw;
  if (wide) for (let j = 0; j < nw; j++) write(v, j, scaled(conjugate(read(row, j)), 1 / sigma));
  clear(uhLoop, 2 * width);
  for (let i = 0; i < nz; i++) {
    const line = entry(loop, i * width);
    const uh = wide ? conjugate(complexDot(nw, line, v, false)) : read(row, i);
    addComplexMultiple(width, scaled(uh, 1 / sigma), line, uhLoop);
  }
  if (!wide)
    for (let j = 0; j < nw; j++) write(v, j, scaled(conjugate(read(uhLoop, j)), 1 / sigma));
  const rv = entry(uhLoop, width);
  for (let j = 0; j < ny; j++)
    write(rv, j, scaled(complexDot(nw, entry(loop, (nz + j) * width), v, false), weight));
  addComplexProduct(nu, ny, 1, entry(uhLoop, nw), 1, rv, slope);
}

/**
 * Returns f = log (Σ σᵖ)^(1/p) over all points and singular values of P₁₁ + P₁₂K(I − P₂₂K)⁻¹P₂₁, or
 * ∞ where a loop is singular. `slopes` receives S with df = Re Σ Sᵢⱼ·dKᵢⱼ. `plants` is overwritten.
 * `work` holds count·(nz·nw + 1) + (nz + ny)·ny + 2·nw + nu + ny complex entries.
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
  const plantSize = (nz + ny) * (nw + nu);
  const short = min(nz, nw);
  const long = max(nz, nw);
  const frobeniusSquares = work;
  const rows = entry(work, count);
  const small = entry(rows, count * nz * nw);
  let peakSquare: f64 = 0;
  for (let k = 0; k < count; k++) {
    const loop = entry(plants, k * plantSize);
    if (!closeLoop(loop, entry(controllers, k * nu * ny), small)) return Infinity;
    const t = entry(rows, k * nz * nw);
    copyAsWide(nz, nw, loop, nw + nu, t);
    const square = dot(2 * nz * nw, t, t);
    if (!(square < Infinity)) return Infinity;
    set(frobeniusSquares, k, square);
    peakSquare = max(peakSquare, square / (short as f64));
  }
  const cut = Math.exp((-2 * NEGLIGIBLE_EXPONENT) / p);
  for (let k = 0; k < count; k++) {
    if (get(frobeniusSquares, k) <= cut * peakSquare) continue;
    const t = entry(rows, k * nz * nw);
    orthogonalizeComplexRows(short, long, t);
    for (let i = 0; i < short; i++)
      peakSquare = max(peakSquare, dot(2 * long, entry(t, i * long), entry(t, i * long)));
  }
  clear(slopes, 2 * count * nu * ny);
  if (peakSquare == 0) return -Infinity;
  let total: f64 = 0;
  for (let k = 0; k < count; k++) {
    if (get(frobeniusSquares, k) <= cut * peakSquare) continue;
    for (let i = 0; i < short; i++) {
      const row = entry(rows, k * nz * nw + i * long);
      const square = dot(2 * long, row, row);
      if (square <= cut * peakSquare) continue;
      const term = Math.exp((p / 2) * Math.log(square / peakSquare));
      const sigma = sqrt(square);
      total += term;
      addSlope(
        entry(plants, k * plantSize),
        row,
        sigma,
        term / sigma,
        entry(slopes, k * nu * ny),
        small,
      );
    }
  }
  for (let i = 0; i < 2 * count * nu * ny; i++)
    store<f64>(offset(slopes, i), get(slopes, i) / total);
  return Math.log(peakSquare) / 2 + Math.log(total) / p;
}

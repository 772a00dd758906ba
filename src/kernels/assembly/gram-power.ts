// Σ σ²ᵐ = tr Gᵐ of a matrix with Gram matrix G, by repeated squaring. That is several times cheaper than
// its singular values, and each squaring tightens a bound by which most matrices are dropped early.
import { complexDot, conjugate, entry, read, scaled, write } from './complex';
import { clear, copy, get, set } from './memory';
import { dot } from './vector';

/** With this little of the trace outside one eigenvalue, the next square has rank one to 1e-12. */
const RANK_ONE: f64 = 1e-6;
const MAX_SQUARINGS = 31;
const logTraces = memory.data(8 * (MAX_SQUARINGS + 1), 8);

/** C = factor·A·Bᴴ, for n×`inner` factors whose product is known to be Hermitian. */
function hermitianProduct(n: i32, inner: i32, factor: f64, a: usize, b: usize, c: usize): void {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const value = scaled(
        complexDot(inner, entry(b, j * inner), entry(a, i * inner), true),
        factor,
      );
      write(c, j * n + i, conjugate(value));
      write(c, i * n + j, value);
    }
  }
}

function scaleInto(count: i32, factor: f64, x: usize, y: usize): void {
  for (let i = 0; i < count; i++) write(y, i, scaled(read(x, i), factor));
}

/**
 * Returns log tr Gᵐ for G = T·Tᴴ, with T of size n×`columns`, and puts Gᵐ⁻¹ / tr Gᵐ into `weight`.
 * Returns −∞ instead once the result is known to be below `floor`. `work` holds 33·n² complex entries.
 */
export function logTraceOfPower(
  n: i32,
  columns: i32,
  t: usize,
  m: i32,
  floor: f64,
  weight: usize,
  work: usize,
): f64 {
  const size = n * n;
  const trace = dot(2 * n * columns, t, t);
  let logTrace = Math.log(trace);
  if (!(m * logTrace > floor)) return -Infinity;
  // G, G², G⁴, …, each over its trace.
  const powers = entry(work, size);
  hermitianProduct(n, columns, 1 / trace, t, t, powers);
  set(logTraces, 0, logTrace);
  let level = 0;
  while ((m - 1) >> (level + 1) > 0) {
    const power = entry(powers, level * size);
    const share = dot(2 * size, power, power);
    logTrace = 2 * logTrace + Math.log(share);
    set(logTraces, ++level, logTrace);
    const logTop = logTrace / f64(1 << level);
    if (m * logTop < floor) return -Infinity;
    hermitianProduct(n, n, 1 / share, power, power, entry(power, size));
    if (1 - share > RANK_ONE) continue;
    scaleInto(size, Math.exp(-logTop), entry(power, size), weight);
    return m * logTop;
  }
  let logScale: f64 = 0;
  if (m == 1) {
    clear(weight, 2 * size);
    for (let i = 0; i < n; i++) set(weight, 2 * i * (n + 1), 1);
  } else {
    copy(weight, entry(powers, level * size), 2 * size);
    logScale = logTrace;
  }
  while (--level >= 0) {
    if ((((m - 1) >> level) & 1) == 0) continue;
    hermitianProduct(n, n, 1, weight, entry(powers, level * size), work);
    copy(weight, work, 2 * size);
    logScale += get(logTraces, level);
  }
  const rest = trace * dot(2 * size, weight, powers);
  scaleInto(size, 1 / rest, weight, weight);
  return logScale + Math.log(rest);
}

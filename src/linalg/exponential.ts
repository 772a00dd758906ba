import { largest, sum } from '../base/numbers.ts';
import { balancingScales, rescaled } from './balance.ts';
import { requireFinite, squareSize } from './checks.ts';
import { solve } from './lu.ts';
import { Matrix } from './matrix.ts';

const PADE_DEGREE = 13;
/** Up to this norm the degree-13 approximant is exact in double precision (Higham, 2005). */
const PADE_RADIUS = 5.37;

/** The coefficients, rising, of the numerator of the diagonal Padé approximant of eˣ. */
export function padeCoefficients(degree: number): number[] {
  const coefficients = [1];
  for (let k = 1; k <= degree; k++) {
    coefficients.push((coefficients[k - 1] * (degree - k + 1)) / (k * (2 * degree - k + 1)));
  }
  return coefficients;
}

/** e^A by balancing, scaling and squaring. Fails where the result overflows. */
export function exponential(a: Matrix): Matrix {
  const n = squareSize(a);
  const scales = balancingScales(a);
  const balanced = rescaled(a, scales);
  const norm = largest([0, ...balanced.toRows().map((row) => sum(row.map(Math.abs)))]);
  const squarings = Math.max(0, Math.ceil(Math.log2(norm / PADE_RADIUS)));
  const X = balanced.scaled(2 ** -squarings);
  const X2 = X.times(X);
  const coefficients = padeCoefficients(PADE_DEGREE);
  let [power, even, odd] = [Matrix.identity(n), Matrix.zeros(n), Matrix.zeros(n)];
  for (let k = 0; k < PADE_DEGREE; k += 2) {
    if (k > 0) power = power.times(X2);
    even = even.plus(power, coefficients[k]);
    odd = odd.plus(power, coefficients[k + 1]);
  }
  odd = X.times(odd);
  let result = solve(even.minus(odd), even.plus(odd));
  for (let k = 0; k < squarings; k++) result = result.times(result);
  requireFinite(result);
  return rescaled(
    result,
    scales.map((scale) => 1 / scale),
  );
}

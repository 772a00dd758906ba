// Complex quantities over a box: c₀ + Σ cᵢ·xᵢ for real |xᵢ| ≤ 1, give or take a radius that holds the
// higher terms and all rounding. Where a divisor may vanish, the radius is NaN.
import type { Algebra } from '../../base/expression.ts';
import { modulus, ROUNDING, TINY, upward } from './rounding.ts';

export interface Form {
  /** Real and imaginary parts of c₀, c₁, … in turn. Those left off are zero. */
  readonly parts: readonly number[];
  readonly radius: number;
}

/** One way of making every list keeps them of one kind, which V8 runs three times as fast. */
const listOf = (length: number): number[] => new Array<number>(length);

export function constantForm(re: number, im = 0, radius = 0): Form {
  const parts = listOf(2);
  parts[0] = re;
  parts[1] = im;
  return { parts, radius };
}

export const [ZERO, ONE] = [constantForm(0), constantForm(1)];

/** Covers [low, high] as its own x runs over [−1, 1]. */
export function rangeForm(low: number, high: number, place: number): Form {
  const parts = listOf(2 * place + 4);
  for (let k = 1; k < parts.length; k++) parts[k] = 0;
  parts[0] = low / 2 + high / 2;
  parts[2 * place + 2] = upward(Math.max(high - parts[0], parts[0] - low));
  return { parts, radius: 0 };
}

/** Bounds the linear terms. */
function spreadOf({ parts }: Form): number {
  if (parts.length === 2) return 0;
  let re = 0;
  let im = 0;
  for (let k = 2; k < parts.length; k += 2) {
    re += Math.abs(parts[k]);
    im += Math.abs(parts[k + 1]);
  }
  return modulus(re, im);
}

export function sumOf(a: Form, b: Form, sign: 1 | -1 = 1): Form {
  const p = a.parts;
  const q = b.parts;
  const parts = listOf(Math.max(p.length, q.length));
  let size = 0;
  for (let k = 0; k < parts.length; k++) {
    let part = 0;
    if (k < p.length) part += p[k];
    if (k < q.length) part += sign * q[k];
    parts[k] = part;
    size += Math.abs(part);
  }
  return { parts, radius: upward(a.radius + b.radius + ROUNDING * size) };
}

export function productOf(a: Form, b: Form): Form {
  if (a === ONE || b === ONE) return a === ONE ? b : a;
  const p = a.parts;
  const q = b.parts;
  const parts = listOf(Math.max(p.length, q.length));
  parts[0] = p[0] * q[0] - p[1] * q[1];
  parts[1] = p[0] * q[1] + p[1] * q[0];
  for (let k = 2; k < parts.length; k += 2) {
    let re = 0;
    let im = 0;
    if (k < p.length) {
      re += p[k] * q[0] - p[k + 1] * q[1];
      im += p[k] * q[1] + p[k + 1] * q[0];
    }
    if (k < q.length) {
      re += q[k] * p[0] - q[k + 1] * p[1];
      im += q[k] * p[1] + q[k + 1] * p[0];
    }
    parts[k] = re;
    parts[k + 1] = im;
  }
  const spreadA = spreadOf(a);
  const spreadB = spreadOf(b);
  const sizeA = modulus(p[0], p[1]) + spreadA;
  const sizeB = modulus(q[0], q[1]) + spreadB;
  const rest = spreadA * spreadB + a.radius * (sizeB + b.radius) + b.radius * sizeA;
  return { parts, radius: upward(rest + ROUNDING * sizeA * sizeB) };
}

export function combined(weights: readonly Form[], forms: readonly Form[]): Form {
  let total = productOf(weights[0], forms[0]);
  for (let k = 1; k < weights.length; k++) total = sumOf(total, productOf(weights[k], forms[k]));
  return total;
}

/** Of the vector of the forms' coefficients at a place. */
export function lengthAt(forms: readonly Form[], place: number): number {
  let squares = 0;
  for (const { parts } of forms)
    if (2 * place < parts.length) squares += parts[2 * place] ** 2 + parts[2 * place + 1] ** 2;
  return Math.sqrt(squares) + TINY;
}

const isReal = ({ parts, radius }: Form): boolean =>
  radius === 0 && parts.every((part, k) => k % 2 === 0 || part === 0);

/**
 * With m = 1 − c·b for any c, 1/b = c·(1 + m + m²/(1 − m)). For a real |m| ≤ ρ, 1/(1 − m) lies less than
 * 2q/(1 − ρ²) below its chord (1 + m)/(1 − ρ²), where q = 1 − √(1 − ρ²).
 */
export function reciprocalOf(b: Form): Form {
  const squared = b.parts[0] ** 2 + b.parts[1] ** 2;
  const c = constantForm(b.parts[0] / squared, -b.parts[1] / squared);
  const miss = sumOf(ONE, productOf(c, b), -1);
  const size = upward(modulus(miss.parts[0], miss.parts[1]) + spreadOf(miss) + miss.radius);
  if (!(size < 0.999)) return constantForm(NaN, NaN, NaN);
  if (!isReal(b))
    return productOf(c, sumOf(constantForm(1, 0, upward((size * size) / (1 - size))), miss));
  const gap = 1 - size * size;
  const q = 1 - Math.sqrt(gap);
  const chord = sumOf(constantForm(1 - q, 0, upward(q + (4 * ROUNDING) / gap)), miss);
  return productOf(productOf(c, constantForm(1 / gap, 0, ROUNDING / (gap * gap))), chord);
}

/** A filter's denominator is kept apart, since it may vary too much over a box to be divided by. */
export interface Fraction {
  readonly above: Form;
  readonly below: Form;
}

export const whole = (above: Form): Fraction => ({ above, below: ONE });

const fractionSum = (a: Fraction, b: Fraction, sign: 1 | -1): Fraction => ({
  above: sumOf(productOf(a.above, b.below), productOf(b.above, a.below), sign),
  below: productOf(a.below, b.below),
});

export const fractionAlgebra: Algebra<Fraction> = {
  constant: (value) => whole(value === 1 ? ONE : constantForm(value)),
  plus: (a, b) => fractionSum(a, b, 1),
  minus: (a, b) => fractionSum(a, b, -1),
  times: (a, b) => ({ above: productOf(a.above, b.above), below: productOf(a.below, b.below) }),
  over(a, b) {
    const above = productOf(a.above, b.below);
    return b.above.parts.length === 2 || isReal(b.above)
      ? { above: productOf(above, reciprocalOf(b.above)), below: a.below }
      : { above, below: productOf(a.below, b.above) };
  },
};

// Complex quantities over a box: c₀ + Σ cᵢ·xᵢ for real |xᵢ| ≤ 1, give or take a radius that holds the
// higher terms and all rounding. Where a divisor may vanish, the radius is NaN.
import type { Algebra } from '../../base/expression.ts';
import { modulus, ROUNDING, upward } from './rounding.ts';

export interface Form {
  /** Real and imaginary parts of c₀, c₁, … in turn. Those left off are zero. */
  readonly parts: readonly number[];
  readonly radius: number;
}

export const constantForm = (re: number, im = 0, radius = 0): Form => ({ parts: [re, im], radius });

/** Covers [low, high] as its own x runs over [−1, 1]. */
export function rangeForm(low: number, high: number, place: number): Form {
  const centre = low / 2 + high / 2;
  const parts = [centre, 0];
  for (let k = 0; k < place; k++) parts.push(0, 0);
  parts.push(upward(Math.max(high - centre, centre - low)), 0);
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
  const [p, q, parts] = [a.parts, b.parts, [] as number[]];
  let size = 0;
  for (let k = 0; k < p.length || k < q.length; k++) {
    parts.push((k < p.length ? p[k] : 0) + (k < q.length ? sign * q[k] : 0));
    size += Math.abs(parts[k]);
  }
  return { parts, radius: upward(a.radius + b.radius + ROUNDING * size) };
}

export function productOf(a: Form, b: Form): Form {
  const p = a.parts;
  const q = b.parts;
  const parts = [p[0] * q[0] - p[1] * q[1], p[0] * q[1] + p[1] * q[0]];
  for (let k = 2; k < p.length || k < q.length; k += 2) {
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
    parts.push(re, im);
  }
  const spreadA = spreadOf(a);
  const spreadB = spreadOf(b);
  const sizeA = modulus(p[0], p[1]) + spreadA;
  const sizeB = modulus(q[0], q[1]) + spreadB;
  const rest = spreadA * spreadB + a.radius * (sizeB + b.radius) + b.radius * sizeA;
  return { parts, radius: upward(rest + ROUNDING * sizeA * sizeB) };
}

/** 1/b = c·(2 − e) + c·(1 − e)²/e with e = c·b, for any c. */
function reciprocalOf(b: Form): Form {
  const [re, im] = b.parts;
  const c = constantForm(re / (re * re + im * im), -im / (re * re + im * im));
  const miss = sumOf(constantForm(1), productOf(c, b), -1);
  const size = upward(modulus(miss.parts[0], miss.parts[1]) + spreadOf(miss) + miss.radius);
  const rest = size < 1 ? upward((size * size) / (1 - size)) : NaN;
  return productOf(c, sumOf(constantForm(1, 0, rest), miss));
}

export const formAlgebra: Algebra<Form> = {
  constant: constantForm,
  plus: sumOf,
  minus: (a, b) => sumOf(a, b, -1),
  times: productOf,
  over: (a, b) => productOf(a, reciprocalOf(b)),
};

/** Turns the radius into two new variables from `place` on, so that it can cancel later. */
export function withRadiusAsVariables({ parts, radius }: Form, place: number): Form {
  const longer = [...parts];
  while (longer.length < 2 * (place + 1)) longer.push(0);
  longer.push(radius, 0, 0, radius);
  return { parts: longer, radius: 0 };
}

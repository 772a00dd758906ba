// Arithmetic on transfer functions that expands a product only where a sum demands it.
import { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { range, sum } from '../../base/numbers.ts';
import { complex, type Complex } from '../../linalg/complex.ts';
import { poles } from '../../lti/state-space.ts';
import { fromTransferFunction } from '../../lti/transfer-function.ts';

/** Monic and descending. Only the variable itself, [1, 0], has a root at zero. */
type Factor = readonly number[];

/** gain·Π above / Π below · exp(−delay·s). */
export interface Rational {
  readonly gain: number;
  readonly above: readonly Factor[];
  readonly below: readonly Factor[];
  readonly delay: number;
}

/** A sum that keeps less than this share of its terms is zero but for rounding. */
const CANCELLED = 4 * Number.EPSILON;
const VARIABLE_FACTOR = [1, 0];

export const constant = (gain: number): Rational => ({ gain, above: [], below: [], delay: 0 });
export const VARIABLE: Rational = { ...constant(1), above: [VARIABLE_FACTOR] };

export const isConstant = ({ above, below, delay }: Rational): boolean =>
  above.length + below.length === 0 && delay === 0;
export const isVariableFactor = (factor: Factor): boolean => factor.length === 2 && factor[1] === 0;

const degreeOf = (factors: readonly Factor[]): number =>
  sum(factors.map(({ length }) => length - 1));

/** The factors of `a` that `b` does not match, one for one. */
function without(a: readonly Factor[], b: readonly Factor[]): Factor[] {
  const waiting = b.map(String);
  return a.filter((factor) => {
    const match = waiting.indexOf(String(factor));
    if (match >= 0) waiting.splice(match, 1);
    return match < 0;
  });
}

/** Cancels powers of the variable, which `1 + 1/s` and `z^-1` bring in. Other factors stay as typed. */
function checked({ gain, above, below, delay }: Rational): Rational {
  if (![gain, delay, ...above.flat(), ...below.flat()].every(Number.isFinite))
    throw new InputError('a number overflows double precision: check the exponents');
  if (gain === 0) return constant(0);
  const [up, down] = [
    without(above, below.filter(isVariableFactor)),
    without(below, above.filter(isVariableFactor)),
  ];
  if (Math.max(degreeOf(up), degreeOf(down)) > limits.states)
    throw new InputError(`the order exceeds ${limits.states}: simplify the expression`);
  return { gain, above: up, below: down, delay };
}

export const product = (a: Rational, b: Rational): Rational =>
  checked({
    gain: a.gain * b.gain,
    above: [...a.above, ...b.above],
    below: [...a.below, ...b.below],
    delay: a.delay + b.delay,
  });

/** A denominator that both share drops out, as in G/(1 + G). */
export function quotient(a: Rational, b: Rational): Rational {
  if (b.gain === 0) throw new InputError('this divides by zero: correct the divisor');
  return checked({
    gain: a.gain / b.gain,
    above: [...a.above, ...without(b.below, a.below)],
    below: [...without(a.below, b.below), ...b.above],
    delay: a.delay - b.delay,
  });
}

export function power(base: Rational, exponent: number): Rational {
  if (isConstant(base)) {
    if (base.gain < 0 && !Number.isInteger(exponent))
      throw new InputError('this root is not real: write a complex pair as a quadratic');
    return checked(constant(base.gain ** exponent));
  }
  const count = Math.abs(exponent);
  if (
    !Number.isInteger(count) ||
    count * Math.max(1, degreeOf([...base.above, ...base.below])) > 2 * limits.states
  )
    throw new InputError(`the power must be a whole number, for an order up to ${limits.states}`);
  const repeated = (factors: readonly Factor[]): Factor[] => range(count).flatMap(() => factors);
  const { gain, above, below, delay } = base;
  const raised = {
    gain: gain ** count,
    above: repeated(above),
    below: repeated(below),
    delay: delay * count,
  };
  return exponent < 0 ? quotient(constant(1), raised) : checked(raised);
}

/** In rising powers. */
function expanded(gain: number, factors: readonly Factor[]): number[] {
  return factors
    .reduce<number[]>(
      (total, factor) => {
        const next = new Array<number>(total.length + factor.length - 1).fill(0);
        total.forEach((a, i) => factor.forEach((b, j) => (next[i + j] += a * b)));
        return next;
      },
      [gain],
    )
    .reverse();
}

/** Over the least common denominator, with the factors that both numerators share kept outside. */
export function added(a: Rational, b: Rational): Rational {
  if (a.gain === 0 || b.gain === 0) return a.gain === 0 ? b : a;
  if (a.delay !== b.delay)
    throw new InputError(
      'the terms differ in delay: multiply the whole expression by one exp(-T*s)',
    );
  const ownA = without(a.above, b.above);
  const left = expanded(a.gain, [...ownA, ...without(b.below, a.below)]);
  const right = expanded(b.gain, [...without(b.above, a.above), ...without(a.below, b.below)]);
  const rising = range(Math.max(left.length, right.length)).map((k) => {
    const [x, y] = [left.at(k) ?? 0, right.at(k) ?? 0];
    return Math.abs(x + y) < CANCELLED * Math.abs(x) ? 0 : x + y;
  });
  const lowest = rising.findIndex((value) => value !== 0);
  if (lowest < 0) return constant(0);
  const rest = rising.slice(lowest, rising.findLastIndex((value) => value !== 0) + 1).reverse();
  return checked({
    gain: rest[0],
    above: [
      ...without(a.above, ownA),
      ...range(lowest).map(() => VARIABLE_FACTOR),
      ...(rest.length > 1 ? [rest.map((value) => value / rest[0])] : []),
    ],
    below: [...a.below, ...without(b.below, a.below)],
    delay: a.delay,
  });
}

/** In closed form up to second order, which keeps repeated and lightly damped roots as typed. */
export function rootsOf(factor: Factor): Complex[] {
  if (factor.length === 2) return [complex(0 - factor[1])];
  if (factor.length > 3) return poles(fromTransferFunction([1], factor, null));
  const centre = 0 - factor[1] / 2;
  const discriminant = centre * centre - factor[2];
  const gap = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return [complex(centre, gap), complex(centre, -gap)];
  const larger = centre < 0 ? centre - gap : centre + gap;
  return [complex(larger), complex(factor[2] / larger)];
}

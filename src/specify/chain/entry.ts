// One chain, as F·(a + b/s): its first integrator is kept apart, so that it can be shared. That gives a row
// (F·a, F·b) on (e; ∫e), where a is of degree one at most. Time is scaled; gains are in the user's units.
import { add, complex, divide, multiply, scale, type Complex } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { series } from '../../lti/interconnect.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import { fromTransferFunction } from '../../lti/transfer-function.ts';
import type { Ratio } from './fixed-factors.ts';
import type { PlannedEntry } from './plan.ts';
import { constantTerms, type Term } from './sections.ts';

type Terms = readonly Term<number>[];

/** Stands in for a factor that is exactly zero, so that it can be divided out again. */
const NEARLY_ZERO = complex(1e-100);

const timesS = (terms: Terms): Terms => terms.map((term) => ({ ...term, power: term.power + 1 }));

/** `head` is b + a·s. */
function factored({ sections }: PlannedEntry, radPerSecond: number): { head: Terms; F: Ratio[] } {
  // A PID without a filter is improper, which only the head may be.
  const improper = sections.findIndex(({ form }) => form === 'pid');
  const first = improper >= 0 ? improper : sections.findIndex((section) => section.integrates);
  const inScaledTime = (terms: Terms, shift = 0): Terms =>
    terms.map((term) => ({ ...term, factor: term.factor * radPerSecond ** (term.power + shift) }));
  return {
    head: inScaledTime(first < 0 ? constantTerms([1, 0]) : sections[first].numerator, -1),
    F: sections.map(({ numerator, denominator, integrates }, k) => ({
      numerator: k === first ? constantTerms([1]) : inScaledTime(numerator),
      denominator: inScaledTime(integrates && k !== first ? timesS(denominator) : denominator),
    })),
  };
}

/** In ascending powers, up to s². */
function coefficientsOf(terms: Terms, values: readonly number[]): number[] {
  const coefficients = [0, 0, 0];
  for (const { power, factor, settings } of terms)
    coefficients[power] += settings.reduce((all, [at, n]) => all * values[at] ** n, factor);
  return coefficients;
}

/** The chain rule, from the slopes in a polynomial's coefficients to those in the settings. */
function addSlopes(terms: Terms, values: readonly number[], by: number[], sum: number[]): void {
  for (const { power, factor, settings } of terms) {
    for (const [own, exponent] of settings) {
      sum[own] += settings.reduce(
        (all, [at, n]) => all * values[at] ** (at === own ? n - 1 : n),
        exponent * factor * by[power],
      );
    }
  }
}

/** The chain as a system of (e; ∫e). F must be strictly proper where a is not constant. */
export function realizeEntry(
  entry: PlannedEntry,
  values: readonly number[],
  radPerSecond: number,
): ContinuousSystem {
  const { head, F } = factored(entry, radPerSecond);
  const descending = (terms: Terms): number[] => coefficientsOf(terms, values).reverse();
  const { A, B, C, D } = series(
    ...F.map(({ numerator, denominator }) =>
      fromTransferFunction(descending(numerator), descending(denominator), null),
    ),
  );
  const [b, a0, a1] = coefficientsOf(head, values);
  // s·F = (A, AB; C, CB).
  return {
    A,
    B: Matrix.beside(B.scaled(a0).plus(A.times(B), a1), B.scaled(b)),
    C,
    D: Matrix.beside(D.scaled(a0).plus(C.times(B), a1), D.scaled(b)),
    Ts: null,
  };
}

export interface EntryResponse {
  readonly onError: readonly Complex[];
  readonly onIntegral: readonly Complex[];
  /** Adds to `sum` the gradient in the settings, from each point's slopes in the two, where it has any. */
  addGradient(slopesAt: (point: number) => [Complex, Complex] | undefined, sum: number[]): void;
}

function valueAt(c: readonly number[], { re, im }: Complex): Complex {
  const [x, y] = [c[1] + c[2] * re, c[2] * im];
  const value = complex(c[0] + x * re - y * im, x * im + y * re);
  return value.re === 0 && value.im === 0 ? NEARLY_ZERO : value;
}

/** Adds Re(weight·sᵏ) to the slope in each coefficient. */
function addPowers(by: number[], weight: Complex, s: Complex, from = 0): void {
  for (let power = from, term = weight; power < by.length; power++, term = multiply(term, s))
    by[power] += term.re;
}

export function respondEntry(
  entry: PlannedEntry,
  values: readonly number[],
  radPerSecond: number,
  points: readonly Complex[],
): EntryResponse {
  const { head, F } = factored(entry, radPerSecond);
  const factors = F.flatMap(({ numerator, denominator }) => [
    { terms: numerator, sign: 1, coefficients: coefficientsOf(numerator, values) },
    { terms: denominator, sign: -1, coefficients: coefficientsOf(denominator, values) },
  ]);
  const [b, a0, a1] = coefficientsOf(head, values);
  const filters = points.map((s) => {
    let filter = complex(1);
    for (let k = 0; k < factors.length; k += 2) {
      const [above, below] = [factors[k].coefficients, factors[k + 1].coefficients];
      filter = divide(multiply(filter, valueAt(above, s)), valueAt(below, s));
    }
    return filter;
  });
  const onError = points.map((s, k) => multiply(filters[k], complex(a0 + a1 * s.re, a1 * s.im)));
  const onIntegral = filters.map((filter) => scale(filter, b));
  return {
    onError,
    onIntegral,
    addGradient(slopesAt, sum) {
      const tuned = factors
        .filter(({ terms }) => terms.some(({ settings }) => settings.length > 0))
        .map((factor) => ({ ...factor, by: [0, 0, 0] }));
      const byHead = [0, 0, 0];
      points.forEach((s, k) => {
        const slopes = slopesAt(k);
        if (!slopes) return;
        byHead[0] += multiply(slopes[1], filters[k]).re;
        addPowers(byHead, multiply(slopes[0], filters[k]), s, 1);
        const byLog = add(multiply(slopes[0], onError[k]), multiply(slopes[1], onIntegral[k]));
        for (const { coefficients, sign, by } of tuned)
          addPowers(by, scale(divide(byLog, valueAt(coefficients, s)), sign), s);
      });
      addSlopes(head, values, byHead, sum);
      for (const { terms, by } of tuned) addSlopes(terms, values, by, sum);
    },
  };
}

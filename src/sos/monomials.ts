import { range, sum } from '../base/numbers.ts';

/** The power of each variable. Zeros at the end may be left off. */
export type Monomial = readonly number[];

export const keyOf = (monomial: Monomial): string =>
  monomial.slice(0, monomial.findLastIndex((power) => power > 0) + 1).join();

export const productOf = (a: Monomial, b: Monomial): Monomial =>
  range(Math.max(a.length, b.length)).map((k) => (a.at(k) ?? 0) + (b.at(k) ?? 0));

export const variableAt = (place: number): Monomial =>
  range(place + 1).map((k) => Number(k === place));

export const valueAt = (monomial: Monomial, point: readonly number[]): number =>
  monomial.reduce((product, power, k) => (power === 0 ? product : product * point[k] ** power), 1);

/** All of at most this degree, lowest first. */
export function monomialsUpTo(variables: number, degree: number): Monomial[] {
  if (degree < 0) return [];
  if (variables === 0) return [[]];
  return range(degree + 1)
    .flatMap((last) => monomialsUpTo(variables - 1, degree - last).map((rest) => [...rest, last]))
    .sort((a, b) => sum(a) - sum(b));
}

/** How many those are, without listing them. */
export const monomialCount = (variables: number, degree: number): number =>
  degree < 0
    ? 0
    : Math.round(range(degree).reduce((count, k) => (count * (variables + k + 1)) / (k + 1), 1));

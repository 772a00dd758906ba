// The model of several axes: G = e^(−s·delay)·(D + Σ terms), in x = s / unit.
import { sum } from '../../base/numbers.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import type { Channels } from '../channels.ts';
import { lowest } from '../lines.ts';
import { admissible, weightedProblem, type Freedom, type Problem } from '../problem.ts';
import { realPole, sectionsOf, slowestFirst, type Section } from '../sections.ts';
import { complex } from '../../linalg/complex.ts';

export interface MatrixProblem extends Channels<Problem>, Freedom {
  /** A frequency in the middle of the band, in rad/s. */
  readonly unit: number;
}

export function matrixProblem(
  { outputs, inputs, entries }: Channels,
  freedom: Freedom,
  unit: number,
): MatrixProblem {
  return {
    outputs,
    inputs,
    entries: entries.map((lines) => weightedProblem(lines, freedom)),
    ...freedom,
    unit,
  };
}

/**
 * One or two states, with a residue of rank one: c(x)·b(x) / denominator(x), the product taken modulo
 * the denominator. The outputs' column c follows from the rest by linear least squares.
 */
export interface Term {
  /** [d₀] for d₀ + x, or [d₀, d₁] for d₀ + d₁·x + x². Zeros make integrators, and stay zero. */
  readonly denominator: readonly number[];
  /** A column per input, a row per power of x. Two poles with one row are a mode of real shape. */
  readonly b: Matrix;
}

export interface Structure {
  readonly terms: readonly Term[];
  /** The least slope at high frequency: 0 with D, 1 without, 2 if the terms' 1/x parts cancel too. */
  readonly rollOff: number;
  /** In seconds. */
  readonly delay: number;
}

export const statesOf = (terms: readonly Term[]): number =>
  sum(terms.map(({ denominator }) => denominator.length));

export function integratorsOf({ denominator }: Term): number {
  const first = denominator.findIndex((value) => value !== 0);
  return first < 0 ? denominator.length : first;
}

export const hasRealShape = ({ denominator, b }: Term): boolean => b.rows < denominator.length;

export const denominatorOf = ({ omega, damping }: Section, unit: number): number[] =>
  damping === null ? [omega / unit] : [(omega / unit) ** 2, (2 * damping * omega) / unit];

/** The term's poles, but for its integrators. */
export function polesOf(term: Term, unit: number): Section[] {
  const rest = term.denominator.slice(integratorsOf(term));
  if (rest.length < 2) return rest.map((value) => realPole(value * unit));
  const [d0, d1] = rest;
  if (d0 > 0) return [{ omega: Math.sqrt(d0) * unit, damping: d1 / (2 * Math.sqrt(d0)) }];
  const far = d1 / 2 + Math.sign(d1) * Math.sqrt(d1 ** 2 / 4 - d0);
  return sectionsOf([complex(-far * unit), complex((-d0 / far) * unit)]);
}

export const allPoles = (terms: readonly Term[], unit: number): Section[] =>
  slowestFirst(terms.flatMap((term) => polesOf(term, unit)));

/** The frequency of the term's fastest section, in rad/s; 0 for integrators alone. */
export const speedOf = (term: Term, unit: number): number =>
  Math.abs(polesOf(term, unit).at(-1)?.omega ?? 0);

/** Whether its poles lie below this multiple of the lowest line. */
export const isSlow = ({ entries, unit }: MatrixProblem, term: Term, reach: number): boolean =>
  speedOf(term, unit) < reach * lowest(entries[0]);

/** The x at which the term shows most in the band: there both rows of b count alike. */
export const paceOf = ({ entries, unit }: MatrixProblem, term: Term): number =>
  Math.max(speedOf(term, unit), lowest(entries[0])) / unit;

/** The term with its poles where the lines can speak for them, and with b of size 1. */
export function normalized(problem: MatrixProblem, term: Term): Term {
  const { entries, unit } = problem;
  const parts = polesOf(term, unit).map((pole) =>
    denominatorOf(admissible(entries[0], pole), unit),
  );
  const rest =
    parts.length > 1 ? [parts[0][0] * parts[1][0], parts[0][0] + parts[1][0]] : parts.flat();
  const pace = paceOf(problem, term);
  const size = term.b.map((value, power) => value * pace ** power).norm();
  return {
    denominator: [...term.denominator.slice(0, integratorsOf(term)), ...rest],
    b: term.b.scaled(1 / size),
  };
}

/** x·numerator modulo the denominator; both in rising powers. */
export const timesX = (numerator: readonly number[], denominator: readonly number[]): number[] =>
  denominator.map(
    (value, power) =>
      (power > 0 ? numerator[power - 1] : 0) - value * numerator[denominator.length - 1],
  );

/** The numerators that the coefficients of the other side multiply: p(x), and x·p(x) if p has two. */
export function multiplesOf(
  polynomial: readonly number[],
  denominator: readonly number[],
): number[][] {
  const padded = denominator.map((_, power) => polynomial.at(power) ?? 0);
  return polynomial.length > 1 ? [padded, timesX(padded, denominator)] : [padded];
}

export function unknownsOf(
  { outputs, inputs }: MatrixProblem,
  { terms, rollOff, delay }: Structure,
): number {
  const ofTerm = (term: Term): number =>
    term.b.rows * (outputs + inputs - 1) + term.denominator.length - integratorsOf(term);
  const sloping = terms.filter((term) => !hasRealShape(term)).length;
  const cancelled = Math.min(outputs * inputs, sloping * (outputs + inputs - 1));
  return sum(terms.map(ofTerm)) + [outputs * inputs, 0, -cancelled][rollOff] + Number(delay > 0);
}

// Matrices that are rational in the parameters: over a common denominator, or as linear fractional forms.
import type { Formula } from '../../base/expression.ts';
import { overCommonDenominator } from '../../base/fractions.ts';
import { Balls } from './balls.ts';
import type { LinearFractionJson, Multiplied, Region, Signed } from './certificate.ts';
import { Enclosure, enclosureAlgebra, parameterValues } from './polynomials.ts';
import { demand } from './rounding.ts';
import { demandPositive } from './squares.ts';

export interface Fraction {
  readonly numerator: Enclosure;
  readonly denominator: Enclosure;
}

export const reciprocal = (value: Enclosure): Enclosure =>
  enclosureAlgebra.over(Enclosure.constant(1), value);

export const diagonalOf = (values: readonly number[]): Enclosure =>
  Enclosure.diagonal(values.map((value) => Enclosure.constant(value)));

export const congruent = (F: Enclosure, S: Enclosure): Enclosure => S.T.times(F.times(S));

export function encloseFraction(
  formulas: readonly (readonly Formula[])[],
  { parameters }: Region,
  others: readonly (readonly [string, number])[] = [],
): Fraction {
  const { numerators, denominator } = overCommonDenominator(
    formulas,
    [...parameters.map(({ name }) => name), ...others.map(([name]) => name)],
    [...parameterValues(parameters), ...others.map(([, value]) => Enclosure.constant(value))],
    enclosureAlgebra,
  );
  return { numerator: Enclosure.blocks(numerators), denominator };
}

/** The same fraction, over a denominator that is positive on the region. */
export function withPositiveDenominator(
  fraction: Fraction,
  region: Region,
  { sign, positive }: Signed,
): Fraction {
  const [numerator, denominator] = [fraction.numerator, fraction.denominator].map((part) =>
    Enclosure.constant(sign).times(part),
  );
  demandPositive(denominator, region, positive, 'no entry divides by zero');
  return { numerator, denominator };
}

export type Form = Readonly<Record<'A' | 'B' | 'C' | 'D', Enclosure>>;

export function encloseForm(
  { channels, A, B, C, D }: LinearFractionJson,
  { parameters }: Region,
): Form {
  const [{ length }, direct] = [channels, Balls.of(D)];
  demand(
    length > 0 && channels.every((place) => place < parameters.length),
    'A channel has no parameter.',
  );
  return {
    A: Enclosure.constant(Balls.of(A, length, length)),
    B: Enclosure.constant(Balls.of(B, length, direct.columns)),
    C: Enclosure.constant(Balls.of(C, direct.rows, length)),
    D: Enclosure.constant(direct),
  };
}

/** For each of `sizes`, the matrix that picks that part from a vector of all. */
export function partsOf(sizes: readonly number[]): Enclosure[] {
  const all = Enclosure.identity(sizes.reduce((total, size) => total + size, 0));
  let top = 0;
  return sizes.map((size) => all.window((top += size) - size, 0, size, all.columns));
}

export const stacked = (...parts: Enclosure[]): Enclosure =>
  Enclosure.blocks(parts.map((part) => [part]));

/** Signals w = Δ·z, with w and z as maps from a vector of all signals. */
export interface Loop {
  readonly w: Enclosure;
  readonly z: Enclosure;
  readonly channels: readonly number[];
}

/**
 * That the form H is positive on all signals with w = Δ·z (thesis 6.16 and 6.17). Where H vanishes
 * without an outer signal, that also shows the loop to be well-posed.
 */
export function demandPositiveOnLoop(
  H: Enclosure,
  { w, z, channels }: Loop,
  region: Region,
  { multiplier, alongDelta, rest }: Multiplied,
  what: string,
): void {
  const { length } = channels;
  const P = Enclosure.constant(Balls.of(multiplier, 2 * length, 2 * length));
  const delta = Enclosure.diagonal(channels.map((place) => Enclosure.variable(place)));
  demandPositive(
    congruent(P, stacked(delta, Enclosure.identity(length))),
    region,
    alongDelta,
    'the multiplier is positive',
  );
  demandPositive(H.minus(congruent(P, stacked(w, z))), region, rest, what);
}

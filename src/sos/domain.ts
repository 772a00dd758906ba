// The set on which polynomials are to be positive, in variables that are scaled to [−1, 1].
import { compileExpression, type Formula } from '../base/expression.ts';
import { InputError } from '../base/errors.ts';
import { overCommonDenominator } from '../base/fractions.ts';
import { largest, range } from '../base/numbers.ts';
import { symmetricEigen } from '../linalg/symmetric-eigen.ts';
import { polynomialAlgebra, Polynomial } from './polynomial.ts';

export interface NamedRange {
  readonly name: string;
  readonly low: number;
  readonly high: number;
}

export interface DomainRequest {
  readonly parameters: readonly NamedRange[];
  /** `free` uses the ranges only as units. */
  readonly shape: 'box' | 'ball' | 'free';
  /** Matrices that are positive semidefinite, and expressions that are zero. */
  readonly nonNegative?: readonly (readonly (readonly Formula[])[])[];
  readonly zero?: readonly Formula[];
}

/** A matrix that is positive semidefinite on the domain, by the name that a certificate gives it. */
export interface Weight {
  readonly name: string;
  readonly G: Polynomial;
  /** A weight with a parity is needed only where the degree to be reached has the same. */
  readonly parity?: 0 | 1;
}

export interface Domain {
  readonly variables: number;
  readonly weights: readonly Weight[];
  readonly zero: readonly Polynomial[];
}

export const namesOf = (parameters: readonly NamedRange[]): string[] =>
  parameters.map(({ name }) => name);

/** Each parameter in terms of its scaled one. */
const parameterPolynomials = (parameters: readonly NamedRange[]): Polynomial[] =>
  parameters.map(({ low, high }, k) =>
    Polynomial.variable(k)
      .scaled((high - low) / 2)
      .plus((low + high) / 2),
  );

export const unscaledPoint = (
  parameters: readonly NamedRange[],
  point: readonly number[],
): number[] => parameters.map(({ low, high }, k) => (low + high + (high - low) * point[k]) / 2);

export const scaledPoint = (
  parameters: readonly NamedRange[],
  values: readonly number[],
): number[] => parameters.map(({ low, high }, k) => (2 * values[k] - low - high) / (high - low));

export function polynomialOf(
  formulas: readonly (readonly Formula[])[],
  parameters: readonly NamedRange[],
): Polynomial {
  if (formulas.some((row) => row.length !== formulas[0].length))
    throw new InputError('The rows of a matrix differ in length.');
  const [names, values] = [namesOf(parameters), parameterPolynomials(parameters)];
  return Polynomial.blocks(
    formulas.map((row) =>
      row.map((formula) => compileExpression(formula, names, polynomialAlgebra)(values)),
    ),
  );
}

/** Rational entries, as numerators over one denominator. `others` are further names with their values. */
export function fractionOf(
  formulas: readonly (readonly Formula[])[],
  parameters: readonly NamedRange[],
  others: ReadonlyMap<string, Polynomial> = new Map(),
): { numerator: Polynomial; denominator: Polynomial } {
  const { numerators, denominator } = overCommonDenominator(
    formulas,
    [...namesOf(parameters), ...others.keys()],
    [...parameterPolynomials(parameters), ...others.values()],
    polynomialAlgebra,
  );
  return { numerator: Polynomial.blocks(numerators), denominator };
}

export function rangeWeights(place: number): Weight[] {
  const [one, x] = [Polynomial.of(1), Polynomial.variable(place)];
  return [
    { name: `low ${place}`, G: one.plus(x), parity: 1 },
    { name: `high ${place}`, G: one.minus(x), parity: 1 },
    { name: `range ${place}`, G: one.minus(x.times(x)), parity: 0 },
  ];
}

function ballWeights(variables: number): Weight[] {
  const [one, x] = [
    Polynomial.of(1),
    Polynomial.blocks(range(variables).map((k) => [Polynomial.variable(k)])),
  ];
  return [
    { name: 'ball', G: one.minus(x.T.times(x)), parity: 0 },
    {
      name: 'cone',
      G: Polynomial.symmetric([[one], [x, Polynomial.identity(variables)]]),
      parity: 1,
    },
  ];
}

/** Of a matrix's size. */
const ASYMMETRY = 1e-12;

export function requireSymmetric(G: Polynomial, what: string): Polynomial {
  if (G.rows === G.columns && G.minus(G.T).size() <= ASYMMETRY * G.size()) return G;
  throw new InputError(`${what} is not square and symmetric.`);
}

export function domainOf({
  parameters,
  shape,
  nonNegative = [],
  zero = [],
}: DomainRequest): Domain {
  const variables = parameters.length;
  return {
    variables,
    weights: [
      { name: 'one', G: Polynomial.of(1), parity: 0 },
      ...(shape === 'box' ? range(variables).flatMap(rangeWeights) : []),
      ...(shape === 'ball' ? ballWeights(variables) : []),
      ...nonNegative.map((formulas, k) => ({
        name: `constraint ${k}`,
        G: requireSymmetric(
          polynomialOf(formulas, parameters),
          `The matrix of constraint ${k + 1}`,
        ),
      })),
    ],
    zero: zero.map((formula) => polynomialOf([[formula]], parameters)),
  };
}

/** How far a point lies outside, in units of each constraint's size. */
export const violationAt = ({ weights, zero }: Domain, point: readonly number[]): number =>
  largest([
    ...weights.map(({ G }) => -symmetricEigen(G.at(point)).values[0] / (G.size() || 1)),
    ...zero.map((h) => Math.abs(h.at(point).data[0]) / (h.size() || 1)),
  ]);

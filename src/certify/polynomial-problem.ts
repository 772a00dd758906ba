// A polynomial SDP as a design file states it.
import { z } from 'zod';
import { limits } from '../base/limits.ts';
import { formulaMatrixSchema, formulaSchema, parameterSchema } from './checker/certificate.ts';

const side = z.union([formulaSchema, formulaMatrixSchema]);

/** A matrix is semidefinite, and an expression has that sign. */
export const constraintSchema = z.union([
  z.strictObject({ nonPositive: side }),
  z.strictObject({ nonNegative: side }),
  z.strictObject({ zero: formulaSchema }),
]);
export type Constraint = z.output<typeof constraintSchema>;

export const degreeSchema = z.int().min(0).max(limits.exponent);

export const polynomialProblemSchema = z.strictObject({
  /** Ends that are left out are derived from the constraints. */
  variables: z
    .array(parameterSchema.partial({ low: true, high: true }))
    .min(1)
    .max(limits.parameters),
  minimize: formulaSchema,
  constraints: z.array(constraintSchema).optional(),
  degree: degreeSchema.optional(),
});
export type PolynomialProblem = z.output<typeof polynomialProblemSchema>;

/** The constraints as a certificate's region lists them. */
export function regionConstraints(constraints: readonly Constraint[] = []): {
  nonNegative: (string | number)[][][];
  zero: (string | number)[];
} {
  const matrixOf = (value: z.output<typeof side>): (string | number)[][] =>
    Array.isArray(value) ? value : [[value]];
  const negated = (entry: string | number): string | number =>
    typeof entry === 'number' ? 0 - entry : `-(${entry})`;
  return {
    nonNegative: constraints.flatMap((one) => {
      if ('zero' in one) return [];
      return [
        'nonNegative' in one
          ? matrixOf(one.nonNegative)
          : matrixOf(one.nonPositive).map((row) => row.map(negated)),
      ];
    }),
    zero: constraints.flatMap((one) => ('zero' in one ? [one.zero] : [])),
  };
}

/** Each expression on its own, so that one with a stray bracket cannot pass inside another. */
export const formulasIn = (constraints: readonly Constraint[] = []): (string | number)[] =>
  constraints.flatMap((one) => Object.values<z.output<typeof side>>(one).flat(2));

// Matrices of expressions.
import { InputError } from '../../base/errors.ts';
import {
  compileExpression,
  realAlgebra,
  type Algebra,
  type Formula,
} from '../../base/expression.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { namesOf, unscaledPoint, type NamedRange } from '../../sos/domain.ts';

export type Formulas = Formula[][];
/** The parameters, each scaled to [−1, 1]. */
export type Point = readonly number[];

export function requireShape(
  formulas: Formulas,
  name: string,
  rows = formulas.length,
  columns = formulas[0].length,
): Formulas {
  if (formulas.some(({ length }) => length !== formulas[0].length))
    throw new InputError(`The rows of ${name} differ in length.`);
  if (formulas.length === rows && formulas[0].length === columns) return formulas;
  throw new InputError(
    `${name} is ${formulas.length}×${formulas[0].length}, and must be ${rows}×${columns} to fit the other matrices.`,
  );
}

export function evaluator(
  formulas: Formulas,
  parameters: readonly NamedRange[],
): (point: Point) => Matrix {
  const names = namesOf(parameters);
  const entries = formulas.map((row) =>
    row.map((formula) => compileExpression(formula, names, realAlgebra)),
  );
  return (point) => {
    const values = unscaledPoint(parameters, point);
    return Matrix.build(entries.length, entries[0].length, (i, j) => entries[i][j](values));
  };
}

const textAlgebra: Algebra<string> = {
  constant: (value) => (value < 0 ? `(${value})` : String(value)),
  plus: (a, b) => `(${a} + ${b})`,
  minus: (a, b) => `(${a} - ${b})`,
  times: (a, b) => `${a}*${b}`,
  over: (a, b) => `${a}/(${b})`,
};

/** With a bracketed expression in place of each name. */
export const substituted = (
  formula: Formula,
  names: readonly string[],
  replacements: readonly string[],
): string => compileExpression(formula, names, textAlgebra)(replacements);

/** Each scaled parameter as an expression in the parameter itself. */
export const scaledNames = (parameters: readonly NamedRange[]): string[] =>
  parameters.map(({ name, low, high }) => {
    const [centre, half] = [(low + high) / 2, (high - low) / 2];
    const shifted = centre === 0 ? name : `(${name} ${centre < 0 ? '+' : '-'} ${Math.abs(centre)})`;
    return half === 1 ? shifted : `(${shifted}/${half})`;
  });

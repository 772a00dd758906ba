// A polynomial program as it is typed: a variable or a constraint to a line.
import type { Constraint, PolynomialProblem } from '../../../src/certify/polynomial-problem.ts';
import { parseNumber } from '../../ui/format.ts';

export type PolynomialText = Readonly<Record<'variables' | 'minimize' | 'constraints', string>>;
type Variable = PolynomialProblem['variables'][number];
type Side = string | number | (string | number)[][];

export const linesOf = (text: string): string[] =>
  text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

function isBalanced(formula: string): boolean {
  let depth = 0;
  for (const [bracket] of formula.matchAll(/[()]/g))
    if ((depth += bracket === '(' ? 1 : -1) < 0) return false;
  return depth === 0;
}

function variableOf(line: string): Variable {
  const match = /^(\w+)(?:\s+from\s+(\S+))?(?:\s+to\s+(\S+))?$/.exec(line);
  const [low, high] = [match?.at(2), match?.at(3)].map((end) =>
    end === undefined ? undefined : (parseNumber(end) ?? NaN),
  );
  if (!match || Number.isNaN(low) || Number.isNaN(high))
    throw new Error(`"${line}" is no variable: write "x", or "x from -1 to 1".`);
  return { name: match[1], low, high };
}

export function constraintOf(line: string): Constraint {
  const parts = line.split(/(<=|>=|≤|≥|==?)/).map((part) => part.trim());
  if (parts.length !== 3 || parts.includes(''))
    throw new Error(`"${line}" is no constraint: write two sides with one of <=, >= and =.`);
  if (!parts.every(isBalanced)) throw new Error(`The brackets in "${line}" do not match.`);
  const [left, relation, right] = parts;
  const difference = right === '0' ? left : `(${left}) - (${right})`;
  const rows = /^\[(.*)\]$/.exec(left)?.[1].split(';');
  const isEquation = relation.startsWith('=');
  if (rows && (isEquation || right !== '0'))
    throw new Error(`In "${line}", compare the matrix with 0 by <= or >=.`);
  if (isEquation) return { zero: difference };
  const side = rows?.map((row) => row.split(',').map((entry) => entry.trim())) ?? difference;
  return ['<=', '≤'].includes(relation) ? { nonPositive: side } : { nonNegative: side };
}

/** Throws a message for the user. The formulas themselves are read by the solver. */
export function problemOf(text: PolynomialText): PolynomialProblem {
  const variables = linesOf(text.variables.replaceAll(/,\s*(?=[a-z_])/gi, '\n')).map(variableOf);
  const minimize = text.minimize.trim();
  if (variables.length === 0) throw new Error('Name at least one variable.');
  if (minimize === '') throw new Error('Type the polynomial to minimize.');
  return { variables, minimize, constraints: linesOf(text.constraints).map(constraintOf) };
}

const written = (side: Side): string =>
  Array.isArray(side) ? `[${side.map((row) => row.join(', ')).join('; ')}]` : String(side);

/** Undoes the subtraction of `constraintOf`, so that a stored constraint reads as it was typed. */
function sidesOf(difference: string): [string, string] {
  for (const { index, 0: joint } of difference.matchAll(/\) - \(/g)) {
    const [left, right] = [difference.slice(1, index), difference.slice(index + joint.length, -1)];
    if (difference === `(${left}) - (${right})` && isBalanced(left) && isBalanced(right))
      return [left, right];
  }
  return [difference, '0'];
}

export function constraintText(constraint: Constraint): string {
  const [side, relation] =
    'zero' in constraint
      ? [constraint.zero, '=']
      : 'nonPositive' in constraint
        ? [constraint.nonPositive, '<=']
        : [constraint.nonNegative, '>='];
  return sidesOf(written(side)).join(` ${relation} `);
}

const variableText = ({ name, low, high }: Variable): string =>
  name + (low === undefined ? '' : ` from ${low}`) + (high === undefined ? '' : ` to ${high}`);

export const textOf = ({
  variables,
  minimize,
  constraints = [],
}: PolynomialProblem): PolynomialText => ({
  variables: variables.map(variableText).join('\n'),
  minimize: String(minimize),
  constraints: constraints.map(constraintText).join('\n'),
});

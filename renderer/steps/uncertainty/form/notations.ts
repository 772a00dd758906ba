// How each kind of value in a study's design file is typed.
import { parseExpression, type Formula } from '../../../../src/base/expression.ts';
import { counted } from '../../../../src/base/phrases.ts';
import type { Constraint } from '../../../../src/certify/polynomial-problem.ts';
import { parseMatrixText } from '../../../../src/formats/typed/matrix-text.ts';
import type { DesignFileOf } from '../../../../src/workflow/design-file.ts';
import { parseNumber } from '../../../ui/format.ts';
import { constraintOf, constraintText, linesOf } from '../../programs/polynomial-text.ts';

export interface Notation<Value = unknown> {
  write(value: Value): string;
  /** Of text that is not blank. Throws a message for the user. */
  read(text: string): Value;
}

type MovingParameter = NonNullable<DesignFileOf<'robust'>['parameters']>[number];

const NUMERAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function numberOf(text: string): number {
  const value = parseNumber(text);
  if (value === undefined) throw new Error(`"${text}" is no number: write one such as 2.5 or 4e3.`);
  return value;
}

function formulaOf(typed: string): Formula {
  const text = typed.trim().replaceAll('−', '-');
  if (text === '') throw new Error('An entry is missing: write 0 for it.');
  if (NUMERAL.test(text)) return numberOf(text);
  parseExpression(text);
  return text;
}

/** Spaces part plain numbers only, since "a -b" could be one entry or two. */
function entriesOf(row: string): Formula[] {
  const words = row.split(/\s+/);
  const isPlain = words.every((word) => NUMERAL.test(word));
  return (isPlain ? words : row.replace(/,$/, '').split(',')).map(formulaOf);
}

const wordsOf = (text: string): string[] => text.split(/[\s,;]+/).filter(Boolean);

/** In columns that line up. */
function writeRows(rows: readonly (readonly Formula[])[]): string {
  const width = (j: number): number => Math.max(...rows.map((row) => `${row.at(j)}`.length));
  const widths = rows.at(0)?.map((_, j) => width(j)) ?? [];
  return rows
    .map((row) => row.map((entry, j) => `${entry}`.padStart(widths.at(j) ?? 0)).join(', '))
    .join('\n');
}

export const words: Notation<string> = { write: (text) => text, read: (text) => text };
export const flag: Notation<boolean> = { write: String, read: (text) => text === 'true' };
export const number: Notation<number> = { write: String, read: numberOf };
export const formula: Notation<Formula> = { write: String, read: formulaOf };
export const names: Notation<string[]> = { write: (list) => list.join(', '), read: wordsOf };
export const numbers: Notation<number[]> = {
  write: (list) => list.join(', '),
  read: (text) => parseMatrixText(text, 'The list').flat(),
};

export const formulaMatrix: Notation<Formula[][]> = {
  write: writeRows,
  read(text) {
    const bare = text.trim().replace(/^\[([^]*)\]$/, '$1');
    const rows = linesOf(bare.replaceAll(';', '\n')).map(entriesOf);
    const odd = rows.findIndex((row) => row.length !== rows[0].length);
    if (odd < 0) return rows;
    throw new Error(
      `Row ${odd + 1} has ${counted(rows[odd].length, 'entry', 'entries')}, but row 1 has ${rows[0].length}: make all rows one length, with commas between the entries.`,
    );
  },
};

export const formulaMatrices: Notation<Formula[][][]> = {
  write: (list) => list.map(writeRows).join('\n\n'),
  read: (text) =>
    text
      .trim()
      .split(/\n\s*\n/)
      .map((one) => formulaMatrix.read(one)),
};

export const matrix: Notation<number[][]> = {
  write: writeRows,
  read: (text) => parseMatrixText(text),
};

/** A single line stays flat, as a design file may have it: it then lies the way the other matrices demand. */
export const looseMatrix: Notation<number | (number | number[])[]> = {
  write: (value) =>
    Array.isArray(value) && value.every(Array.isArray)
      ? writeRows(value)
      : [value].flat().join(', '),
  read(text) {
    const rows = parseMatrixText(text);
    if (rows.length !== 1) return rows;
    return rows[0].length === 1 ? rows[0][0] : rows[0];
  },
};

export const feedback: Notation<'observer' | ReturnType<typeof looseMatrix.read>> = {
  write: (value) => (value === 'observer' ? value : looseMatrix.write(value)),
  read: (text) => (/^\s*observer\s*$/i.test(text) ? 'observer' : looseMatrix.read(text)),
};

export const constraints: Notation<Constraint[]> = {
  write: (list) => list.map(constraintText).join('\n'),
  read: (text) => linesOf(text).map(constraintOf),
};

function parameterOf(line: string, mayMove: boolean): MovingParameter {
  const match = /^(\S+)\s+from\s+(\S+)\s+to\s+(\S+?)(?:,?\s+rate\s+(\S+))?$/.exec(line);
  if (!match) throw new Error(`"${line}" is no parameter: write "a from -1 to 1".`);
  const [range, rate] = [
    { name: match[1], low: numberOf(match[2]), high: numberOf(match[3]) },
    match.at(4),
  ];
  if (rate === undefined) return range;
  if (!mayMove) throw new Error(`Only a robust analysis takes rates: remove that of ${match[1]}.`);
  return { ...range, rate: rate === 'any' ? rate : numberOf(rate) };
}

export const parameters = (mayMove: boolean): Notation<MovingParameter[]> => ({
  write: (list) =>
    list
      .map(
        ({ name, low, high, rate }) =>
          `${name} from ${low} to ${high}${rate === undefined ? '' : ` rate ${rate}`}`,
      )
      .join('\n'),
  read: (text) => linesOf(text).map((line) => parameterOf(line, mayMove)),
});

import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { counted } from '../base/phrases.ts';
import { Matrix } from '../linalg/matrix.ts';

/** An array of rows. MATLAB's `jsonencode` writes a vector flat and a 1×1 matrix as a number. */
export const matrixSchema = z.union([
  z.array(z.union([z.array(z.number()), z.number()])),
  z.number(),
]);
type WrittenMatrix = z.output<typeof matrixSchema>;

/** What the rows and the columns of a matrix count, in the singular: "state", "input". */
export type Sides = readonly [rows: string, columns: string];
export const STATE = 'state';

type Shape = readonly [rows: number, columns: number];
/** The counts settled so far, each with the words that say which matrix settled it. */
type Counts = Map<string, { readonly count: number; readonly witness: string }>;

const SIDE_NAMES = ['row', 'column'] as const;

const fieldError = (name: string, field: string, problem: string): InputError =>
  new InputError(`${name}, field ${field}: ${problem}.`);

const flattened = (written: WrittenMatrix): number[] => [written].flat(2);

function requireEvenRows(written: WrittenMatrix, field: string, name: string): void {
  if (typeof written === 'number') return;
  const sizeOf = (row: number | number[]): string =>
    Array.isArray(row) ? `has ${counted(row.length, 'entry', 'entries')}` : 'is a bare number';
  const odd = written.findIndex((row) => sizeOf(row) !== sizeOf(written[0]));
  if (odd < 0) return;
  const sizes = `row ${odd + 1} ${sizeOf(written[odd])}, but row 1 ${sizeOf(written[0])}`;
  throw fieldError(name, field, `${sizes}: write all rows as arrays of one length`);
}

/** The shape as written, or `undefined` for a flat vector that could still lie either way. */
function shapeOf(written: WrittenMatrix, sides: Sides, counts: Counts): Shape | undefined {
  const items = typeof written === 'number' ? [written] : written;
  const [first, length] = [items.at(0), items.length];
  if (Array.isArray(first)) return [length, first.length];
  if (length <= 1) return [length, length];
  const [rows, columns] = sides.map((side) => counts.get(side)?.count);
  if (rows !== undefined) return rows === 1 ? [1, length] : [length, 1];
  if (columns !== undefined) return columns === 1 ? [length, 1] : [1, length];
  return undefined;
}

function settle(counts: Counts, field: string, sides: Sides, shape: Shape, name: string): void {
  sides.forEach((side, k) => {
    const [count, known] = [shape[k], counts.get(side)];
    const size = counted(count, SIDE_NAMES[k]);
    const most = side === STATE ? limits.states : limits.channels;
    if (count > most) {
      throw fieldError(name, field, `has ${size}, but at most ${most} ${side}s fit: reduce it`);
    }
    if (known && known.count !== count) {
      const cure = `give it one ${SIDE_NAMES[k]} per ${side}`;
      throw fieldError(name, field, `has ${size}, but ${known.witness}: ${cure}`);
    }
    if (count === 0 && side !== STATE) {
      throw fieldError(name, field, `is empty: give it one ${SIDE_NAMES[k]} per ${side}`);
    }
    if (!known) counts.set(side, { count, witness: `${field} has ${size}` });
  });
}

/**
 * Turns the matrices of one system into shapes that agree; the state matrix comes first in `layout`.
 * A flat vector lies the way the others demand. A bare 0 for a feedthrough is zero at any size.
 */
export function fittedMatrices<Field extends string>(
  written: Readonly<Record<NoInfer<Field>, WrittenMatrix>>,
  layout: Readonly<Record<Field, Sides>>,
  name: string,
): Record<Field, Matrix> {
  const fields = Object.keys(layout) as Field[];
  const counts: Counts = new Map();
  const entriesOf = (field: Field): number[] => flattened(written[field]);
  /** Whether the field's shape is now known. */
  const place = (field: Field): boolean => {
    const sides = layout[field];
    const isEmpty = sides.includes(STATE) && entriesOf(field).length === 0;
    if (isEmpty && !counts.has(STATE))
      counts.set(STATE, { count: 0, witness: `${field} is empty` });
    if (isEmpty && counts.get(STATE)?.count === 0) return true;
    if (written[field] === 0 && !sides.includes(STATE)) return true;
    const shape = shapeOf(written[field], sides, counts);
    if (shape) settle(counts, field, sides, shape, name);
    return shape !== undefined;
  };
  for (const field of fields) requireEvenRows(written[field], field, name);
  for (let open = fields; open.length > 0;) {
    const left = open.filter((field) => !place(field));
    if (left.length === open.length || !counts.has(STATE)) {
      const cure = 'write it as an array of rows, like [[1, 2]] or [[1], [2]]';
      throw fieldError(name, left[0], `a flat array does not show its shape here: ${cure}`);
    }
    open = left;
  }
  const matrixOf = (field: Field): Matrix => {
    const [rows, columns] = layout[field].map((side) => counts.get(side)?.count ?? 1);
    const matrix = Matrix.zeros(rows, columns);
    matrix.data.set(entriesOf(field));
    return matrix;
  };
  return Object.fromEntries(fields.map((field) => [field, matrixOf(field)])) as Record<
    Field,
    Matrix
  >;
}

/** The rows of a matrix, or `[]` where it has no entries. */
export const matrixToJson = (matrix: Matrix): number[][] =>
  matrix.data.length === 0 ? [] : matrix.toRows();

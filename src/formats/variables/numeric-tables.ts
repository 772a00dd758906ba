// Real arrays that are read as a response table, with its guesses and its flags.
import { limits } from '../../base/limits.ts';
import { range } from '../../base/numbers.ts';
import type { ArrayVariable, Variable } from '../data-file.ts';
import type { Input } from '../input.ts';
import { responseIn } from '../response-table.ts';
import { FEWEST_COLUMNS } from '../table/cells.ts';
import { columnMeaning } from '../table/column-meaning.ts';
import { namesResponse } from '../table/header.ts';
import { Reading } from '../table/reading.ts';
import { siblingGroups, type Candidate } from './loose-systems.ts';
import { elementCount, isRealVector, ownName } from './naming.ts';
import { areRisingFrequencies } from './sound-response.ts';

const MOST_NUMBERS = 10 * limits.responsePoints;

function tableOf(columns: Float64Array[], names: string[], subject: string, outer: Reading): Input {
  const reading = new Reading(`${outer.name}, ${subject}`, { ...outer.options, decimalMark: '.' });
  const rows = range(columns[0].length);
  const lines = [...rows.map((row) => columns.map((values) => values[row]).join('\t')), ''];
  const headerLine = names.length > 0 ? 0 : null;
  const outline = {
    lines,
    separator: 'tab',
    headerLine,
    names,
    rows,
    width: columns.length,
  } as const;
  const { response, warnings } = responseIn(outline, reading);
  return { kind: 'response', response, layout: null, warnings: [...outer.warnings, ...warnings] };
}

export const canBeTable = ({ shape, isComplex }: ArrayVariable): boolean =>
  !isComplex &&
  shape.length === 2 &&
  Math.min(...shape) >= FEWEST_COLUMNS &&
  Math.max(...shape) <= limits.responsePoints &&
  elementCount(shape) <= MOST_NUMBERS;

/** The frequency runs along the longer axis. */
function columnsOf(array: ArrayVariable): Float64Array[] {
  const [rows, columns] = array.shape;
  const { real } = array.read();
  return rows >= columns
    ? range(columns).map((j) => real.subarray(j * rows, (j + 1) * rows))
    : range(rows).map((i) => new Float64Array(columns).map((_, j) => real[i + j * rows]));
}

export const arrayTable = (array: ArrayVariable): Candidate => ({
  name: array.name,
  members: [array],
  read: (reading) => tableOf(columnsOf(array), [], array.name, reading),
});

/** Three columns, of which the first rises or falls as a frequency would. */
export function looksLikeTable(array: ArrayVariable): boolean {
  const [short, long] = array.shape.toSorted((a, b) => a - b);
  if (!canBeTable(array) || short !== FEWEST_COLUMNS || long === short) return false;
  const [first] = columnsOf(array);
  return areRisingFrequencies(first) || areRisingFrequencies(first.toReversed());
}

/** Vectors of one length whose names would make a header, such as `freq`, `mag` and `phase`. */
export function vectorTables(variables: readonly Variable[]): Candidate[] {
  return [...siblingGroups(variables.filter(isRealVector))].flatMap(([parent, siblings]) => {
    const roleOf = (each: Variable): string | undefined => columnMeaning(ownName(each)).role;
    const frequency = siblings.find((each) => roleOf(each) === 'frequency');
    const length = frequency ? elementCount(frequency.shape) : Infinity;
    const members = siblings.filter(({ shape }) => elementCount(shape) === length);
    const names = members.map(ownName);
    const isSmall = length <= limits.responsePoints && length * members.length <= MOST_NUMBERS;
    if (!frequency || !isSmall || !namesResponse(names)) return [];
    const name = parent === '' ? frequency.name : parent.slice(0, -1);
    const read = (reading: Reading): Input =>
      tableOf(
        members.map((each) => each.read().real),
        names,
        `the vectors beside ${frequency.name}`,
        reading,
      );
    return [{ name, members: members.filter(roleOf), read }];
  });
}

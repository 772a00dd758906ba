import { largest } from '../../base/numbers.ts';
import { counted, quoted } from '../../base/phrases.ts';
import { rowCells } from './cells.ts';
import { hasDoubtfulMark, isNumeral, numberIn, possibleMarks } from './numerals.ts';
import type { DecimalMark } from './options.ts';
import type { Outline } from './outline.ts';
import { columnLabel, lineLabel, type Reading } from './reading.ts';

const OTHER_MARK = { '.': ',', ',': '.' } as const;
/** So many rows show what is usual at either end of the table. */
export const ROWS_COMPARED = 8;
const SAY_THE_MARK = 'give --decimal-mark . or --decimal-mark ,';

export const cellLabel = ({ names }: Outline, line: number, column: number): string =>
  `${lineLabel(line)}, ${columnLabel(names, column)}`;

const doubtAbout = (cell: string): string =>
  `the mark in ${quoted(cell)} may set off decimals or thousands`;

/** The first cell that is a number under only one mark decides. */
export function findDecimalMark(
  outline: Outline,
  columns: readonly number[],
  reading: Reading,
): DecimalMark {
  if (reading.options.decimalMark) return reading.options.decimalMark;
  let dotted: string | undefined;
  for (const line of outline.rows) {
    const cells = rowCells(outline.lines[line], outline.separator);
    for (const column of columns) {
      const cell = cells.at(column) ?? '';
      const marks = possibleMarks(cell);
      if (marks.length === 1) return marks[0];
      if (hasDoubtfulMark(cell, '.')) dotted ??= cell;
    }
  }
  if (dotted && outline.separator === 'semicolon') {
    reading.warn(`${doubtAbout(dotted)}: read as decimals; give --decimal-mark , if not`);
  }
  return '.';
}

export function cellRefusal(
  cell: string,
  mark: DecimalMark,
  place: string,
  reading: Reading,
): Error {
  if (cell === '') return reading.error('the cell is empty: fill it in or remove the row', place);
  if (possibleMarks(cell).join() === OTHER_MARK[mark]) {
    const problem = `${quoted(cell)} does not have the decimal mark "${mark}": use one mark throughout, or correct --decimal-mark`;
    return reading.question(problem, place);
  }
  return reading.error(
    `${quoted(cell)} is not a finite number: correct it or remove the row`,
    place,
  );
}

/** A file that was cut off within its last number still parses, but to another value. */
export function checkLastNumber(
  lastRows: readonly string[],
  line: number,
  columns: readonly number[],
  outline: Outline,
  reading: Reading,
): void {
  const tail = lastRows.map((row) => rowCells(row, outline.separator));
  const column = tail[ROWS_COMPARED].length - 1;
  const above = tail.map((cells) => cells.at(column) ?? '');
  const last = above.pop() ?? '';
  const fractionLength = (cell: string): number => cell.replace(/^\D?\d*/, '').length;
  const isShorter = above.every((cell) => fractionLength(cell) > fractionLength(last));
  const isOpenEnded = last !== '' && lastRows[ROWS_COMPARED].endsWith(last);
  if (!columns.includes(column) || !isShorter || !isOpenEnded) return;
  const place = cellLabel(outline, line, column);
  const problem = `the file may be cut off within ${quoted(last)}`;
  const hasExponent = (cell: string): boolean => /e[+-]?0*[1-9]/i.test(cell);
  if (above.every(hasExponent) && !hasExponent(last) && /[1-9]/.test(last)) {
    throw reading.error(`${problem}: remove the row, or end the line if it is complete`, place);
  }
  reading.warn(`${problem} (${place}); check that number`);
}

/** The fewest and most cells in a row. One lost or gained shifts the rest, so unused columns count. */
function rowLengths(
  outline: Outline,
  columns: readonly number[],
  reading: Reading,
): [number, number] {
  const { lines, rows, names, separator, width } = outline;
  const leading = rows.slice(0, ROWS_COMPARED).map((line) => rowCells(lines[line], separator));
  const lastNumeral = largest(
    leading.map((cells) => cells.slice(0, width).findLastIndex(isNumeral)),
  );
  const fewest = Math.max(largest(columns), lastNumeral) + 1;
  const isChosen = reading.options.columns !== undefined;
  const hasSpareNames = leading.every((cells) => cells.length < names.length);
  // Names lined up with spaces or extra tabs may not stand above their numbers.
  if (hasSpareNames && !isChosen && (separator === 'spaces' || names.includes(''))) {
    return [names.length, names.length];
  }
  if (names.length > 0 && (hasSpareNames || (isChosen && lastNumeral >= names.length))) {
    reading.warn(
      `the header has ${names.length} cells, but the rows ${width}; check that they line up`,
    );
  }
  return [fewest, isChosen || names.length === 0 ? Math.max(width, names.length) : names.length];
}

/** A cell such as 1,250.75 proves that the table sets off thousands. */
const showsBothMarks = (
  { lines, rows, separator }: Outline,
  column: number,
  mark: DecimalMark,
): boolean =>
  rows.some((line) => {
    const cell = rowCells(lines[line], separator).at(column) ?? '';
    return cell.includes('.') && cell.includes(',') && Number.isFinite(numberIn(cell, mark));
  });

/** Gives the check that refuses a number such as 1,234, unless the table or the user settles it. */
export function markCheck(
  outline: Outline,
  mark: DecimalMark,
  reading: Reading,
): (cell: string, line: number, column: number) => void {
  let isCertain = reading.options.decimalMark !== undefined;
  return (cell, line, column) => {
    if (isCertain || !hasDoubtfulMark(cell, OTHER_MARK[mark])) return;
    isCertain = showsBothMarks(outline, column, mark);
    const place = cellLabel(outline, line, column);
    if (!isCertain) throw reading.question(`${doubtAbout(cell)}: ${SAY_THE_MARK}`, place);
  };
}

export function requireRowLength(
  cells: readonly string[],
  text: string,
  line: number,
  [fewest, most]: readonly [number, number],
  outline: Outline,
  reading: Reading,
): void {
  if (cells.length < fewest) {
    throw reading.error(
      `the row ${quoted(text.trim())} ends after ${counted(cells.length, 'cell')} of ${fewest}: complete it or remove it`,
      cellLabel(outline, line, cells.length),
    );
  }
  if (cells.slice(most).some(isNumeral)) {
    throw reading.error(
      `the row has ${cells.length} cells, but the table ${most} columns: name every column, and use semicolons between numbers with decimal commas`,
      cellLabel(outline, line, most),
    );
  }
}

/**
 * The numbers in each of `columns`, then in each of `optional`, where a cell without one gives NaN.
 * Refuses a row that is short, long or not all numbers in `columns`.
 */
export function readColumns(
  outline: Outline,
  columns: readonly number[],
  mark: DecimalMark,
  reading: Reading,
  optional: readonly number[] = [],
): Float64Array[] {
  const { lines, rows, separator } = outline;
  const lengths = rowLengths(outline, columns, reading);
  const checkMark = markCheck(outline, mark, reading);
  const all = [...columns, ...optional];
  const data = all.map(() => new Float64Array(rows.length));
  let otherMark = undefined as Error | undefined;
  rows.forEach((line, point) => {
    const cells = rowCells(lines[line], separator);
    requireRowLength(cells, lines[line], line, lengths, outline, reading);
    all.forEach((column, k) => {
      const cell = cells.at(column) ?? '';
      data[k][point] = numberIn(cell, mark);
      if (k < columns.length && !Number.isFinite(data[k][point]))
        throw cellRefusal(cell, mark, cellLabel(outline, line, column), reading);
      if (Number.isNaN(data[k][point]) && possibleMarks(cell).length > 0)
        otherMark ??= cellRefusal(cell, mark, cellLabel(outline, line, column), reading);
      checkMark(cell, line, column);
    });
  });
  if (otherMark) reading.warnings.push(otherMark.message);
  const last = rows[rows.length - 1];
  if (last === lines.length - 1 && rows.length > ROWS_COMPARED) {
    const lastRows = rows.slice(-ROWS_COMPARED - 1).map((line) => lines[line]);
    checkLastNumber(lastRows, last, all, outline, reading);
  }
  return data;
}

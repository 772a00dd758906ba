import { counted, largest } from '../../base/numbers.ts';
import { quoted } from '../text.ts';
import { rowCells } from './cells.ts';
import { hasDoubtfulMark, isNumeral, numberIn, possibleMarks } from './numerals.ts';
import type { DecimalMark } from './options.ts';
import type { Outline } from './outline.ts';
import { columnLabel, lineLabel, type Reading } from './reading.ts';

const OTHER_MARK = { '.': ',', ',': '.' } as const;
/** So many rows show what is usual at either end of the table. */
const ROWS_COMPARED = 8;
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

function cellProblem(cell: string, mark: DecimalMark): string {
  if (cell === '') return 'the cell is empty: fill it in or remove the row';
  if (possibleMarks(cell).join() === OTHER_MARK[mark]) {
    return `${quoted(cell)} does not have the decimal mark "${mark}": use one mark throughout, or correct --decimal-mark`;
  }
  return `${quoted(cell)} is not a finite number: correct it or remove the row`;
}

/** A file that was cut off within its last number still parses, but to another value. */
function checkLastCell(outline: Outline, columns: readonly number[], reading: Reading): void {
  const { lines, rows, separator } = outline;
  const line = rows[rows.length - 1];
  if (line < lines.length - 1 || rows.length <= ROWS_COMPARED) return;
  const tail = rows.slice(-ROWS_COMPARED - 1).map((row) => rowCells(lines[row], separator));
  const column = tail[ROWS_COMPARED].length - 1;
  const above = tail.map((cells) => cells.at(column) ?? '');
  const last = above.pop() ?? '';
  const fractionLength = (cell: string): number => cell.replace(/^\D?\d*/, '').length;
  const isShorter = above.every((cell) => fractionLength(cell) > fractionLength(last));
  if (!columns.includes(column) || !isShorter || !lines[line].endsWith(last)) return;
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

/** The numbers in each of `columns`. Refuses a row that is short, long or not all numbers there. */
export function readColumns(
  outline: Outline,
  columns: readonly number[],
  mark: DecimalMark,
  reading: Reading,
): Float64Array[] {
  const { lines, rows, separator } = outline;
  const [fewest, most] = rowLengths(outline, columns, reading);
  let isMarkCertain = reading.options.decimalMark !== undefined;
  const data = columns.map(() => new Float64Array(rows.length));
  rows.forEach((line, point) => {
    const cells = rowCells(lines[line], separator);
    if (cells.length < fewest) {
      throw reading.error(
        `the row ${quoted(lines[line].trim())} ends after ${counted(cells.length, 'cell')} of ${fewest}: complete it or remove it`,
        cellLabel(outline, line, cells.length),
      );
    }
    if (cells.slice(most).some(isNumeral)) {
      throw reading.error(
        `the row has ${cells.length} cells, but the table ${most} columns: name every column, and use semicolons between numbers with decimal commas`,
        cellLabel(outline, line, most),
      );
    }
    columns.forEach((column, k) => {
      const cell = cells[column];
      const value = numberIn(cell, mark);
      if (!Number.isFinite(value)) {
        throw reading.error(cellProblem(cell, mark), cellLabel(outline, line, column));
      }
      if (!isMarkCertain && hasDoubtfulMark(cell, OTHER_MARK[mark])) {
        isMarkCertain = showsBothMarks(outline, column, mark);
        const place = cellLabel(outline, line, column);
        if (!isMarkCertain) throw reading.error(`${doubtAbout(cell)}: ${SAY_THE_MARK}`, place);
      }
      data[k][point] = value;
    });
  });
  checkLastCell(outline, columns, reading);
  return data;
}

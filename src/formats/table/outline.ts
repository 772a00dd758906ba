import { limits } from '../../base/limits.ts';
import { range } from '../../base/numbers.ts';
import { quoted } from '../../base/phrases.ts';
import {
  detectSeparator,
  FEWEST_COLUMNS,
  isBlank,
  isComment,
  numeralCount,
  rowCells,
  withoutTrailingBlanks,
  writtenCells,
  type Separator,
} from './cells.ts';
import { headerCells, isUnitsRow, namesResponse, withPolarNames, withUnits } from './header.ts';
import { splitLines } from './lines.ts';
import { lineLabel, type Reading } from './reading.ts';

/** Where the parts of a table lie. Nothing here depends on what its columns mean. */
export interface Outline {
  readonly lines: readonly string[];
  readonly separator: Separator;
  readonly headerLine: number | null;
  /** Empty without a header. */
  readonly names: readonly string[];
  /** The lines of data; at least one. */
  readonly rows: readonly number[];
  /** The usual number of cells in a row. */
  readonly width: number;
}
type Grid = Pick<Outline, 'lines' | 'separator' | 'width'>;

/** A header is sought only above this many rows of numbers: those may still be settings. */
const NUMERIC_SETTINGS = 10;
/** A header is sought only this many lines above the data. */
export const HEADER_REACH = 20;

const cellsAt = ({ lines, separator }: Grid, line: number): string[] =>
  rowCells(lines[line], separator);
const namesAt = ({ lines, separator, width }: Grid, line: number): string[] =>
  headerCells(lines[line], separator, width);
const numeralsAt = (grid: Grid, line: number): number =>
  isComment(grid.lines[line]) ? 0 : numeralCount(cellsAt(grid, line));

/** The names on a line, with the units below them and the polar cells of the first row. */
function fullNames(grid: Grid, line: number, unitsLine: number | undefined, row: number): string[] {
  const units = unitsLine === undefined ? [] : namesAt(grid, unitsLine);
  const firstRow = writtenCells(grid.lines[row], grid.separator);
  return withPolarNames(withUnits(namesAt(grid, line), units), firstRow);
}

interface Header {
  /** Places in the list of filled lines: of the names, and of the first line below the units. */
  readonly at: number;
  readonly end: number;
  readonly names: string[];
}

/** The nearest header above filled line `first` whose names are accepted. */
function headerAbove(
  grid: Grid,
  filled: readonly number[],
  first: number,
  accepts: (names: string[], at: number) => boolean,
): Header | undefined {
  const holdsUnits = (at: number): boolean => at < first && isUnitsRow(namesAt(grid, filled[at]));
  const places = range(Math.min(first, HEADER_REACH)).map((k) => first - 1 - k);
  // "Hz, dB, deg" is a header of its own only where no names stand above it.
  for (const at of [...places.filter((k) => !holdsUnits(k)), ...places.filter(holdsUnits)]) {
    const hasUnits = holdsUnits(at + 1);
    const names = fullNames(grid, filled[at], hasUnits ? filled[at + 1] : undefined, filled[first]);
    if (accepts(names, at)) return { at, end: at + (hasUnits ? 2 : 1), names };
  }
  return undefined;
}

/** The header, and the place of the first full row of numbers below it. */
function findHeader(grid: Grid, filled: readonly number[]): { header?: Header; first: number } {
  const numeric: number[] = [];
  for (let at = 0; at < filled.length && numeric.length < NUMERIC_SETTINGS; at++) {
    if (numeralsAt(grid, filled[at]) < FEWEST_COLUMNS) continue;
    const isNewBlock = numeric.at(-1) !== at - 1;
    numeric.push(at);
    const named = isNewBlock ? headerAbove(grid, filled, at, namesResponse) : undefined;
    if (named) return { header: named, first: at };
  }
  const [first] = numeric;
  const isRowOfNames = (names: string[], at: number): boolean =>
    at >= first - 2 && names.length >= grid.width && numeralCount(names) === 0;
  return { header: headerAbove(grid, filled, first, isRowOfNames), first };
}

export function warnOfSkipped(lines: readonly number[], reading: Reading): void {
  if (lines.length === 0) return;
  const more = lines.length > 1 ? ` and ${lines.length - 1} more` : '';
  reading.warn(`skipped ${lineLabel(lines[0])}${more} as not part of the table`);
}

function noTableError(lines: readonly string[], reading: Reading): Error {
  const last = lines.findLastIndex((line) => !isBlank(line));
  const example = last < 0 ? '' : ` (${lineLabel(last)} is ${quoted(lines[last].trim())})`;
  return reading.error(
    `no row holds three plain numbers${example}: write a frequency and a pair of values in each row, with units only in the header`,
  );
}

/** Tells titles, header, data and footer apart. A damaged row counts as data, to be refused later. */
export function outlineTable(text: string, reading: Reading): Outline {
  const lines = splitLines(text, reading);
  const detected = detectSeparator(lines);
  if (!detected) throw noTableError(lines, reading);
  const grid = { lines, ...detected };
  const filled = range(lines.length).filter((line) => !isBlank(lines[line]));
  const { header, first } = findHeader(grid, filled);
  const isDamagedRow = (line: number): boolean => {
    const cells = withoutTrailingBlanks(cellsAt(grid, line));
    const numerals = numeralsAt(grid, line);
    return numerals > 1 || (numerals === 1 && /^[+-]?[\d.]/.test(cells.find(Boolean) ?? ''));
  };
  let [start, end] = [first, filled.length];
  const top = header?.end ?? 0;
  for (let at = first - 1; at >= top; at--) {
    if (isDamagedRow(filled[at])) start = at;
    else if (!header) break;
  }
  const isCutRow = (line: number): boolean => /^\s*"?[+-]?\d/.test(lines[line]);
  while (!isDamagedRow(filled[end - 1]) && !isCutRow(filled[end - 1])) end--;

  const isHeader = (line: number): boolean =>
    header !== undefined && filled.slice(header.at, top).some((own) => lines[own] === lines[line]);
  const isRemark = (line: number): boolean =>
    isComment(lines[line]) && !namesResponse(namesAt(grid, line));
  const rows = filled.slice(start, end).filter((line) => !isRemark(line) && !isHeader(line));
  if (rows.length > limits.responsePoints) {
    throw reading.error(`more than ${limits.responsePoints} rows: export fewer points`);
  }
  const skipped = [
    ...filled.slice(0, header?.at ?? 0).filter((line) => numeralsAt(grid, line) >= FEWEST_COLUMNS),
    ...(header ? filled.slice(top, start) : []),
    ...filled.slice(end),
  ].filter((line) => !isComment(lines[line]));
  warnOfSkipped(skipped, reading);
  const headerLine = header ? filled[header.at] : null;
  return { ...grid, headerLine, names: header?.names ?? [], rows };
}

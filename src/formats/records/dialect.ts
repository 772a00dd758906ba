// Unlike a response, a record may have one or two columns, which hides its separator better.
import { largest, median, range } from '../../base/numbers.ts';
import { quoted } from '../../base/phrases.ts';
import {
  declaredSeparator,
  numeralCount,
  withoutCommentMark,
  withoutTrailingBlanks,
  writtenCells,
  type Separator,
} from '../table/cells.ts';
import { isNumeral, numberIn } from '../table/numerals.ts';
import type { Reading } from '../table/reading.ts';

export interface Dialect {
  readonly separator: Separator;
  /** The usual number of cells in a row. */
  readonly width: number;
  /** The columns that are not mostly text. */
  readonly numeric: readonly number[];
}

/** The last so many lines of the head decide. */
const SAMPLE_LINES = 200;
const CANDIDATES = ['tab', 'semicolon', 'bar', 'comma', 'spaces'] as const;

/** Whether the cells are numbers, or text, rather than pieces of a row that was cut wrongly. */
function isCleanCut(cells: readonly string[], separator: Separator): boolean {
  const isRun = (cell: string): boolean =>
    /\s/.test(cell) &&
    (separator === 'comma' || !isNumeral(cell)) &&
    cell.split(/\s+/).every(isNumeral);
  const isPaddedComma = separator === 'tab' && cells.slice(0, -1).every((c) => c.endsWith(','));
  return (
    numeralCount(cells) > 0 &&
    (separator === 'spaces' || (cells.length > 1 && !cells.some(isRun) && !isPaddedComma))
  );
}

/** Whether rows such as `1,5` are one column with a decimal comma, rather than two of whole numbers. */
function isOneColumn(
  rows: readonly string[],
  above: string | undefined,
  reading: Reading,
): boolean {
  if (!rows.every((row) => Number.isFinite(numberIn(row.trim(), ',')))) return false;
  if (reading.options.decimalMark) return reading.options.decimalMark === ',';
  if (above !== undefined) return writtenCells(withoutCommentMark(above), 'comma').length === 1;
  throw reading.question(
    `${quoted(rows[0].trim())} may be one number or two: give --decimal-mark , or --decimal-mark .`,
  );
}

/** From the lines that are not blank; `isData` is false for comments. Nothing without any numbers. */
export function detectDialect(
  filled: readonly string[],
  isData: (line: string) => boolean,
  reading: Reading,
): Dialect | undefined {
  const sample = filled.filter(isData).slice(-SAMPLE_LINES);
  const rowsUnder = (separator: Separator): string[] =>
    sample.filter((line) => isCleanCut(writtenCells(line, separator), separator));
  const counts = CANDIDATES.map((candidate) => rowsUnder(candidate).length);
  let separator =
    declaredSeparator(filled.at(0) ?? '') ??
    CANDIDATES[counts.findIndex((count) => 2 * count > largest(counts))];
  if (largest(counts) === 0) return undefined;
  if (separator === 'comma' && rowsUnder(separator).length > 0) {
    const first = filled.findIndex((line) => isNumeral(line.trim()));
    if (isOneColumn(rowsUnder(separator), first > 0 ? filled[first - 1] : undefined, reading))
      separator = 'semicolon';
  }
  const cut = (at: Separator): string[][] =>
    sample
      .map((line) => withoutTrailingBlanks(writtenCells(line, at)))
      .filter((cells) => numeralCount(cells) > 0);
  const usualWidth = (at: Separator): number => median(cut(at).map(({ length }) => length));
  // A single column needs no cutting, and so keeps its name and its grouped digits whole.
  if (separator === 'spaces' && usualWidth(separator) === 1) separator = 'semicolon';
  const rows = cut(separator);
  if (rows.length === 0) return undefined;
  const width = usualWidth(separator);
  const numeric = range(width).filter((column) => {
    const cells = rows.map((cells) => cells.at(column) ?? '').filter(Boolean);
    return 2 * numeralCount(cells) >= cells.length;
  });
  return { separator, width, numeric };
}

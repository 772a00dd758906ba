import Papa from 'papaparse';
import { median } from '../../base/numbers.ts';
import { isFailedNumber, isNumeral } from './numerals.ts';

/** Where two fit equally well, the earlier wins: a comma may also be a decimal mark. */
export const SEPARATORS = { tab: '\t', semicolon: ';', bar: '|', comma: ',', spaces: ' ' } as const;
export type Separator = keyof typeof SEPARATORS;

/** A frequency and one pair of values. */
export const FEWEST_COLUMNS = 3;
/** How many lines, spread over the file, decide the separator. */
const SAMPLE_LINES = 200;
const COMMENT_MARK = /^\s*"?(?:[#%!]+|\/\/)/;
/** Circuit simulators write magnitude and phase in one cell: (-3.01dB,-45°). */
const POLAR_CELL = /^\(([^,]+)dB,([^,]+)[°º\ufffd]\)$/;
const UNSIGNED = '(?:(?:\\d+(?:[.,]\\d*)?|[.,]\\d+)(?:e[+-]?\\d+)?|nan|inf)';
/** `1+2j`, `(1 - 2i)` or `2j`. Old NumPy writes `1+-2j`. */
const COMPLEX_CELL = new RegExp(
  `^\\(?(?:([+-]?${UNSIGNED}) *(?:\\+(?=-)|(?=[+-])))?([+-]?) *(${UNSIGNED}) ?\\*?[ij]\\)?$`,
  'i',
);
const MAY_BE_COMPLEX = /[\d.nf] ?\*?[ij](?![a-z])/i;
const SPACED_IMAGINARY_PART = new RegExp(`(?<=\\S) +([+-]) +(?=${UNSIGNED}[ij])`, 'gi');

const unquoted = (cell: string): string =>
  /^(".*"|'.*'|“.*”)$/.test(cell) ? cell.slice(1, -1).trim() : cell;

/** The trimmed cells of one line. */
export function writtenCells(line: string, separator: Separator): string[] {
  if (separator === 'spaces') {
    if (MAY_BE_COMPLEX.test(line)) line = line.replace(SPACED_IMAGINARY_PART, '$1');
    return (line.match(/"[^"]*"|[^ \t]+/g) ?? []).map((cell) => unquoted(cell.trim()));
  }
  const delimiter = SEPARATORS[separator];
  const cells = line.includes('"')
    ? Papa.parse<string[]>(line.replace(new RegExp(`(^|[${delimiter}]) +"`, 'g'), '$1"'), {
        delimiter,
        newline: '\n',
      }).data[0]
    : line.split(delimiter);
  return cells.map((cell) => unquoted(cell.trim()));
}

export const isPolarCell = (cell: string): boolean => POLAR_CELL.test(cell);

export const isComplexCell = (cell: string): boolean => COMPLEX_CELL.test(cell);

function complexParts(cell: string): string[] | undefined {
  const found = COMPLEX_CELL.exec(cell);
  return found ? [found.at(1) ?? '0', found[2] + found[3]] : undefined;
}

/** The cells of a data row, with a polar or complex cell as two. */
export function rowCells(line: string, separator: Separator): string[] {
  const cells = writtenCells(line, separator);
  if (!line.includes('dB,') && !MAY_BE_COMPLEX.test(line)) return cells;
  return cells.flatMap((cell) => POLAR_CELL.exec(cell)?.slice(1) ?? complexParts(cell) ?? [cell]);
}

export const withoutTrailingBlanks = (cells: readonly string[]): string[] =>
  cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);

export const numeralCount = (cells: readonly string[]): number => cells.filter(isNumeral).length;

/** An empty line, an empty spreadsheet row, or a ruled line. */
export const isBlank = (line: string): boolean => /^[\s,;|"=_*:+-]*$/.test(line);

/** A spreadsheet's #N/A begins like a comment, but marks a damaged row. */
export const isComment = (line: string): boolean =>
  COMMENT_MARK.test(line) && !isFailedNumber(line.trimStart().split(/[\s,;|]/, 1)[0]);

export const withoutCommentMark = (line: string): string =>
  line.replace(COMMENT_MARK, (mark) => (mark.includes('"') ? '"' : ''));

/** Excel's `sep=;` line. */
export function declaredSeparator(line: string): Separator | undefined {
  const mark = /^"?sep=(.)/i.exec(line)?.[1];
  return (Object.keys(SEPARATORS) as Separator[]).find((key) => SEPARATORS[key] === mark);
}

/** The separator that gives the most rows of numbers, and the usual number of cells in those. */
export function detectSeparator(
  lines: readonly string[],
): { separator: Separator; width: number } | undefined {
  const filled = lines.filter((line) => !isBlank(line) && !isComment(line));
  const stride = Math.ceil(filled.length / SAMPLE_LINES);
  const sample = filled.filter((_, k) => (filled.length - 1 - k) % stride === 0);
  const declared = declaredSeparator(filled.at(0) ?? '');
  const candidates = declared ? [declared] : (Object.keys(SEPARATORS) as Separator[]);
  const [{ separator, widths }] = candidates
    .map((separator) => ({
      separator,
      widths: sample
        .map((line) => withoutTrailingBlanks(rowCells(line, separator)))
        // Cut at commas, "1,5 200,5 3,5" would show a number "5 200".
        .map((cells) => cells.map((cell) => (separator === 'comma' && /\s/.test(cell) ? '' : cell)))
        .filter((cells) => numeralCount(cells) >= FEWEST_COLUMNS)
        .map((cells) => cells.length),
    }))
    .sort((a, b) => b.widths.length - a.widths.length);
  return widths.length > 0 ? { separator, width: median(widths) } : undefined;
}

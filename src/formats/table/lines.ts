import { limits } from '../../base/limits.ts';
import { withPlainLineEnds } from '../text.ts';
import { lineLabel, type Reading } from './reading.ts';

/** Leaves room for blank lines and comments between the most points that are allowed. */
const MOST_LINES = 3 * limits.responsePoints;
/** Leaves 50 characters for each number of the largest response. */
const LONGEST_LINE = 100 * limits.channels ** 2;
/** A row with quoted line breaks is followed over so many lines. */
const MOST_WRAPS = 100;

const flipsQuote = (line: string): boolean => line.split('"').length % 2 === 0;

/** The last line of the row that starts at `first`. A stray quote must not swallow rows of data. */
function rowEnd(lines: readonly string[], first: number): number {
  if (!/(^|[,;\t|])"[^"]*$/.test(lines[first]) || !flipsQuote(lines[first])) return first;
  for (let line = first + 1; line < Math.min(lines.length, first + MOST_WRAPS); line++) {
    if (/^\s*"?[+-]?[\d.]/.test(lines[line])) break;
    if (flipsQuote(lines[line])) return line;
  }
  return first;
}

/** One row per line. A row with line breaks in quotes moves to its first line, so numbers hold. */
export function splitLines(text: string, reading: Reading): string[] {
  const lines = withPlainLineEnds(text).split('\n', MOST_LINES + 1);
  if (lines.length > MOST_LINES) {
    throw reading.error(`more than ${MOST_LINES} lines: export fewer points`);
  }
  for (let line = 0; line < lines.length; line++) {
    if (lines[line].length > LONGEST_LINE) {
      throw reading.error('too long: write one frequency per line', lineLabel(line));
    }
    const last = rowEnd(lines, line);
    if (last === line) continue;
    lines[line] = lines.slice(line, last + 1).join(' ');
    lines.fill('', line + 1, last + 1);
  }
  return lines;
}

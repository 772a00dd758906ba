import { range } from '../../base/numbers.ts';
import { quoted } from '../../base/phrases.ts';
import { afterLineEnd, CR, LF, lineEnd, SPACE, TAB, type ByteLines } from '../byte-lines.ts';
import { viewOf } from '../byte-view.ts';
import { NumberScanner } from '../number-scanner.ts';
import { lineLabel, type Reading } from '../table/reading.ts';
import { decodeLine } from '../text.ts';

export interface ValueLayout {
  /** The record's, for messages. */
  readonly number: number;
  readonly count: number;
  readonly isEven: boolean;
  readonly isComplex: boolean;
  /** Of one real number of the ordinate. */
  readonly bytes: 4 | 8;
}

/** Some writers fill the last line of six numbers with zeros. */
const MOST_PADDING = 5;
/** The closing line is sought only among lines this short, which saves decoding the others. */
const CLOSING_BYTES = 10;
const [PLUS, MINUS] = [0x2b, 0x2d];

/** With its leading spaces, so that lost bytes before it cannot go unseen. */
export const EXACT_DELIMITER = /^ {4}-1\s*$/;
export const isDelimiter = (line: string): boolean => line.trim() === '-1';

const numbersPerPoint = ({ isEven, isComplex }: ValueLayout): number =>
  Number(!isEven) + (isComplex ? 2 : 1);

const miscounted = ({ number, count }: ValueLayout, reading: Reading): Error =>
  reading.error(
    `record ${number} is cut off, or does not hold the ${count} points that it announces: export the file again`,
  );

/** Columns of abscissa (if uneven), real and imaginary part (if complex). Passes the closing line. */
export function asciiValues(
  lines: ByteLines,
  layout: ValueLayout,
  reading: Reading,
): Float64Array[] {
  const { bytes } = lines;
  const width = numbersPerPoint(layout);
  const total = width * layout.count;
  if (2 * total > bytes.length - lines.at) throw miscounted(layout, reading);
  const columns = range(width).map(() => new Float64Array(layout.count));
  const scanner = new NumberScanner(bytes);
  let found = 0;
  while (!lines.isAtEnd) {
    let end = lineEnd(bytes, lines.at);
    const next = afterLineEnd(bytes, end);
    while (end > lines.at && bytes[end - 1] === SPACE) end--;
    if (end - lines.at <= CLOSING_BYTES && isDelimiter(decodeLine(bytes.subarray(lines.at, end)))) {
      lines.next();
      if (found < total) break;
      return columns;
    }
    for (scanner.at = lines.at; scanner.at < end; found++) {
      while (bytes[scanner.at] === SPACE || bytes[scanner.at] === TAB) scanner.at++;
      if (scanner.at >= end) break;
      const start = scanner.at;
      const value = scanner.number();
      if (scanner.at === start) {
        const ahead = decodeLine(bytes.subarray(start, Math.min(end, start + CLOSING_BYTES)));
        scanner.at += /^[+-]?(nan|inf(inity)?)/i.exec(ahead)?.[0].length ?? 0;
      }
      // Fields that fill their width touch, but then the next begins with a sign.
      const after = scanner.at < end ? bytes[scanner.at] : SPACE;
      const isApart = after === SPACE || after === TAB || after === MINUS || after === PLUS;
      if (scanner.at === start || !isApart) {
        const field = decodeLine(bytes.subarray(start, end)).split(' ', 1)[0];
        const problem = `${quoted(field)} is not a number: export the file again`;
        throw reading.error(problem, lineLabel(lines.line));
      }
      if (found < total) columns[found % width][Math.floor(found / width)] = value;
      else if (value !== 0 || found >= total + MOST_PADDING) throw miscounted(layout, reading);
    }
    lines.at = next;
    lines.line++;
  }
  throw miscounted(layout, reading);
}

/**
 * The same from dataset 58b. Writers differ on the size of an uneven abscissa beside doubles, and some
 * state a wrong byte count, so the place of the closing line decides.
 */
export function binaryValues(
  lines: ByteLines,
  layout: ValueLayout,
  isLittleEndian: boolean,
  reading: Reading,
): Float64Array[] {
  const { bytes, at } = lines;
  const view = viewOf(bytes);
  for (const abscissaBytes of [4, layout.bytes]) {
    const sizes = range(numbersPerPoint(layout)).map((k) =>
      k === 0 && !layout.isEven ? abscissaBytes : layout.bytes,
    );
    const stride = sizes[0] + (sizes.length - 1) * layout.bytes;
    lines.at = at + stride * layout.count;
    if (bytes[lines.at] === CR || bytes[lines.at] === LF) lines.next();
    if (!EXACT_DELIMITER.test(lines.next())) continue;
    return sizes.map((size, k) => {
      const first = at + (k > 0 ? sizes[0] + (k - 1) * size : 0);
      return new Float64Array(layout.count).map((_, point) =>
        size === 4
          ? view.getFloat32(first + point * stride, isLittleEndian)
          : view.getFloat64(first + point * stride, isLittleEndian),
      );
    });
  }
  throw miscounted(layout, reading);
}

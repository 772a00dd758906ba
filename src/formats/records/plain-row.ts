import { afterLineEnd, CR, LF, QUOTE, SPACE, TAB } from '../byte-lines.ts';
import { NumberScanner } from '../number-scanner.ts';
import { SEPARATORS } from '../table/cells.ts';
import type { DecimalMark } from '../table/options.ts';
import type { RecordHead } from './head.ts';

/** The bytes with which a comment may begin. */
const COMMENT_BYTES = [...new TextEncoder().encode('#%!/')];

/** The fast path: reads a row of plain numbers straight from the bytes, and declines any other. */
export class PlainRows {
  private readonly bytes: Uint8Array;
  private readonly scanner: NumberScanner;
  private readonly separator: number;
  /** Beside spaces, a tab is padding unless it separates. */
  private readonly padding: number;
  private readonly width: number;
  /** `null` for a column of text. */
  private readonly columns: readonly (Float64Array | null)[];

  constructor(
    bytes: Uint8Array,
    head: RecordHead,
    mark: DecimalMark,
    columns: readonly (Float64Array | null)[],
  ) {
    this.bytes = bytes;
    const isMarkTaken = head.separator === 'comma' && mark === ',';
    this.scanner = new NumberScanner(bytes, isMarkTaken ? '\0' : mark);
    this.separator = SEPARATORS[head.separator].charCodeAt(0);
    this.padding = head.separator === 'tab' ? SPACE : TAB;
    this.width = head.width;
    this.columns = columns;
  }

  /** Stores the row that starts at byte `at`. Gives the start of the next line, or −1 to decline. */
  read(at: number, row: number): number {
    const { bytes, scanner, separator, columns } = this;
    const end = bytes.length;
    let isFilled = false;
    for (let column = 0; column < columns.length; column++) {
      at = this.afterPadding(at);
      const values = columns[column];
      const isQuoted = at < end && bytes[at] === QUOTE;
      if (isQuoted) at++;
      const start = at;
      if (values) {
        scanner.at = at;
        values[row] = at < end ? scanner.number() : NaN;
        at = scanner.at;
        if (at > start) isFilled = true;
      } else {
        if (column === 0 && COMMENT_BYTES.includes(bytes[at])) return -1;
        const stop = isQuoted ? QUOTE : separator;
        const alsoStop = !isQuoted && separator === SPACE ? TAB : stop;
        for (; at < end; at++) {
          const byte = bytes[at];
          if (byte === stop || byte === alsoStop || byte === LF || byte === CR) break;
        }
      }
      if (isQuoted && bytes[at++] !== QUOTE) return -1;
      const cellEnd = at;
      at = this.afterPadding(at);
      if (at >= end || bytes[at] === LF || bytes[at] === CR) {
        if (!isFilled || column + 1 < this.width) return -1;
        while (++column < columns.length) columns[column]?.fill(NaN, row, row + 1);
        return afterLineEnd(bytes, at);
      }
      if (separator === SPACE ? at === cellEnd : bytes[at++] !== separator) return -1;
    }
    while (at < end && bytes[at] === separator) at++;
    at = this.afterPadding(at);
    const isAtLineEnd = at >= end || bytes[at] === LF || bytes[at] === CR;
    return isFilled && isAtLineEnd ? afterLineEnd(bytes, at) : -1;
  }

  private afterPadding(at: number): number {
    const { bytes, padding } = this;
    while (at < bytes.length && (bytes[at] === SPACE || bytes[at] === padding)) at++;
    return at;
  }
}

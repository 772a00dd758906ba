import { limits } from '../../base/limits.ts';
import type { Monitor } from '../../base/monitor.ts';
import { range } from '../../base/numbers.ts';
import { quoted } from '../../base/phrases.ts';
import { ByteLines, CR, LF } from '../byte-lines.ts';
import { isBlank, isComment, numeralCount, writtenCells } from '../table/cells.ts';
import { numberIn, possibleMarks, resemblesNumber } from '../table/numerals.ts';
import { warnOfSkipped } from '../table/outline.ts';
import { lineLabel, type Reading } from '../table/reading.ts';
import {
  cellLabel,
  cellRefusal,
  checkLastNumber,
  findDecimalMark,
  markCheck,
  requireRowLength,
  ROWS_COMPARED,
} from '../table/rows.ts';
import { decodeLine } from '../text.ts';
import type { RecordHead } from './head.ts';
import { PlainRows } from './plain-row.ts';

const PROGRESS_ROWS = 2 ** 18;
/** Enough of the end of a file to hold its last few rows. */
const TAIL_BYTES = 2 ** 16;

/** The lines that are not empty: no fewer than the rows. */
function filledLineCount(bytes: Uint8Array): number {
  let count = 0;
  let isInLine = false;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === LF || bytes[at] === CR) isInLine = false;
    else if (!isInLine) {
      isInLine = true;
      count++;
    }
  }
  return count;
}

function emptyColumns(
  bytes: Uint8Array,
  head: RecordHead,
  reading: Reading,
): (Float64Array | null)[] {
  const isNumeric = range(Math.max(head.width, head.names.length)).map((k) => k >= head.width);
  for (const column of head.numeric) isNumeric[column] = true;
  const rows = filledLineCount(bytes.subarray(head.dataStart));
  if (8 * rows * isNumeric.filter(Boolean).length > limits.inflatedBytes) {
    throw reading.error(
      `its numbers would take more than ${limits.inflatedBytes / 2 ** 20} MiB: export fewer samples or channels`,
    );
  }
  return isNumeric.map((holdsNumbers) => (holdsNumbers ? new Float64Array(rows) : null));
}

function checkEnd(bytes: Uint8Array, head: RecordHead, line: number, reading: Reading): void {
  const tail = decodeLine(bytes.subarray(Math.max(head.dataStart, bytes.length - TAIL_BYTES)));
  const rows = tail.split(/[\r\n]+/).slice(-ROWS_COMPARED - 1);
  if (rows.length > ROWS_COMPARED) checkLastNumber(rows, line, head.numeric, head, reading);
}

/**
 * The numbers of each column, or `null` for one of text. A cell without a number becomes NaN, and is
 * refused only if that sample is used. A short or long row, or text among the rows, is refused at once.
 */
export function readBody(
  bytes: Uint8Array,
  head: RecordHead,
  reading: Reading,
  monitor: Monitor,
): (Float64Array | null)[] {
  const mark = findDecimalMark(head, head.numeric, reading);
  const checkMark = markCheck(head, mark, reading);
  const columns = emptyColumns(bytes, head, reading);
  const plain = new PlainRows(bytes, head, mark, columns);
  const lines = new ByteLines(bytes);
  [lines.at, lines.line] = [head.dataStart, head.rows[0]];
  const footer: number[] = [];
  let count = 0;
  let lastRow = 0;
  let emptyRow = head.lines[lines.line - 1] === '""' ? lines.line - 1 : undefined;

  /** Whether the line was a row. */
  const readOddLine = (line: number, text: string): boolean => {
    if (isComment(text) || head.headerLines.includes(text)) return false;
    if (isBlank(text)) {
      if (text.trim() !== '' || head.width === 1) emptyRow ??= line;
      return false;
    }
    const cells = writtenCells(text, head.separator);
    const values = head.numeric.map((column) => cells.at(column) ?? '');
    const first = values.find(Boolean) ?? '';
    if (
      !resemblesNumber(first) &&
      !/^[+-]?[\d.]/.test(first) &&
      2 * numeralCount(values) <= values.length
    ) {
      footer.push(line);
      return false;
    }
    requireRowLength(cells, text, line, [head.width, columns.length], head, reading);
    columns.forEach((samples, column) => {
      if (!samples) return;
      const cell = cells.at(column) ?? '';
      samples[count] = numberIn(cell, mark);
      if (!Number.isNaN(samples[count])) checkMark(cell, line, column);
      else if (possibleMarks(cell).length > 0)
        throw cellRefusal(cell, mark, cellLabel(head, line, column), reading);
    });
    return true;
  };

  while (!lines.isAtEnd) {
    const { line } = lines;
    const next = plain.read(lines.at, count);
    if (next >= 0) {
      lines.at = next;
      lines.line++;
    } else if (!readOddLine(line, lines.next())) continue;
    if (footer.length > 0) {
      const text = head.lines.at(footer[0]);
      throw reading.error(
        `${text === undefined ? 'text' : quoted(text.trim())} interrupts the rows: remove it, or give each record its own file`,
        lineLabel(footer[0]),
      );
    }
    lastRow = line;
    if (++count % PROGRESS_ROWS === 0) {
      const percent = Math.floor((100 * lines.at) / bytes.length);
      monitor.onProgress?.({ stage: `Reading ${reading.name}: ${percent} %` });
    }
  }
  if (emptyRow !== undefined && emptyRow < lastRow)
    reading.warn(`skipped empty rows from ${lineLabel(emptyRow)} on; check that no sample is lost`);
  warnOfSkipped(footer, reading);
  if (lastRow === lines.line - 1) checkEnd(bytes, head, lastRow, reading);
  return columns.map((samples) => samples?.subarray(0, count) ?? null);
}

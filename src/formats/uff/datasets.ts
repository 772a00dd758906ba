// The frame of a Universal File, and the fields of its dataset 58, "function at nodal DOF".
import { quoted } from '../../base/phrases.ts';
import { ByteLines } from '../byte-lines.ts';
import { lineLabel, type Reading } from '../table/reading.ts';
import { asSingleBytes, markedUtf16 } from '../text.ts';
import {
  asciiValues,
  binaryValues,
  EXACT_DELIMITER,
  isDelimiter,
  type ValueLayout,
} from './values.ts';

export interface Place {
  readonly entity: string;
  readonly node: number;
  /** 0 for a scalar, ±1 to ±3 along X, Y and Z, ±4 to ±6 about them. */
  readonly direction: number;
}

export interface Axis {
  readonly dataType: number;
  readonly label: string;
  readonly unit: string;
}

export interface UffFunction {
  /** Among the file's functions, counted from 1. */
  readonly number: number;
  readonly title: string;
  readonly functionType: number;
  readonly response: Place;
  readonly reference: Place;
  readonly abscissa: Axis;
  readonly numerator: Axis;
  readonly denominator: Axis;
  /** The values of an uneven abscissa, or the start and step of an even one. */
  readonly x: Float64Array | { readonly start: number; readonly step: number };
  readonly real: Float64Array;
  readonly imag: Float64Array | null;
}

const HEAD_BYTES = 4096;
const HEADER_LINES = 11;
const ORDINATE_TYPES: Partial<Record<number, Pick<ValueLayout, 'isComplex' | 'bytes'>>> = {
  2: { isComplex: false, bytes: 4 },
  4: { isComplex: false, bytes: 8 },
  5: { isComplex: true, bytes: 4 },
  6: { isComplex: true, bytes: 8 },
};
const [UNITS_DATASET, SI_UNITS, IEEE_754] = ['164', 1, 2];

/** A column of numbers may begin with −1 too, so the dataset's own lines must look the part. */
export const isUff = (bytes: Uint8Array): boolean =>
  /^\s* {4}-1[ \t]*[\r\n]+ +(58b?\s|(15|18|55|82|151|164|1858|24\d\d)[ \t]*[\r\n]+(?!\s*-?[\d.]+\s*[\r\n]))/i.test(
    new TextDecoder(markedUtf16(bytes)).decode(bytes.subarray(0, HEAD_BYTES)),
  );

const label = (text: string): string => text.trim().replace(/^none$/i, '');

function readFunction(
  lines: ByteLines,
  opening: string,
  number: number,
  reading: Reading,
): UffFunction {
  const firstLine = lines.line;
  const records = Array.from({ length: HEADER_LINES }, () => {
    if (lines.isAtEnd) throw reading.error(`record ${number} is cut off: export the file again`);
    return lines.next();
  });
  const misfit = (record: number): Error =>
    reading.error(
      `${quoted(records[record - 1].trim())} does not fit the columns of dataset 58: export the file again`,
      lineLabel(firstLine + record - 1),
    );
  const numberAt = (
    record: number,
    start: number,
    width: number,
    pattern = /^[+-]?\d*$/,
  ): number => {
    const field = records[record - 1].slice(start, start + width).trim();
    const value = Number(field.replace(/d/i, 'e'));
    if (!pattern.test(field) || !Number.isFinite(value)) throw misfit(record);
    return value;
  };
  const place = (start: number): Place => ({
    entity: label(records[5].slice(start, start + 11)),
    node: numberAt(6, start + 11, 10),
    direction: numberAt(6, start + 21, 4),
  });
  const axis = (record: number): Axis => ({
    dataType: numberAt(record, 0, 10),
    label: label(records[record - 1].slice(25, 46)),
    unit: label(records[record - 1].slice(46)),
  });

  const [ordinateType, count, spacing] = [0, 10, 20].map((start) => numberAt(7, start, 10));
  const [start, step] = [30, 43].map((at) => numberAt(7, at, 13, /^[\d.+-]*([ed][+-]?\d+)?$/i));
  const ordinate = ORDINATE_TYPES[ordinateType];
  const isEven = spacing === 1;
  if (!ordinate || count < 1 || (isEven ? step <= 0 : spacing !== 0)) throw misfit(7);
  const described = {
    number,
    title: label(records[0]),
    functionType: numberAt(6, 0, 5),
    response: place(30),
    reference: place(55),
    abscissa: axis(8),
    numerator: axis(9),
    denominator: axis(10),
  };

  const layout = { ...ordinate, count, isEven, number };
  const [kind, byteOrder, format] = opening.trim().split(/\s+/);
  const isBinary = kind !== '58';
  if (isBinary && (Number(format) !== IEEE_754 || !['1', '2'].includes(byteOrder))) {
    throw reading.error(`record ${number} is not in IEEE 754 format: export it as ASCII`);
  }
  const columns = isBinary
    ? binaryValues(lines, layout, byteOrder === '1', reading)
    : asciiValues(lines, layout, reading);
  const x = isEven ? { start, step } : columns.splice(0, 1)[0];
  return { ...described, x, real: columns[0], imag: columns.at(1) ?? null };
}

/** The functions of a file, in order. Other datasets, such as geometry, are passed over. */
export function readFunctions(bytes: Uint8Array, reading: Reading): UffFunction[] {
  const lines = new ByteLines(markedUtf16(bytes) ? asSingleBytes(bytes, reading.name) : bytes);
  const functions: UffFunction[] = [];
  while (!lines.isAtEnd) {
    const text = lines.next();
    // eslint-disable-next-line no-control-regex -- DOS ends a file with such a byte
    if (/^[\s\0\x1a]*$/.test(text)) continue;
    if (!isDelimiter(text)) {
      const problem = `${quoted(text.trim())} stands outside any dataset: export the file again`;
      throw reading.error(problem, lineLabel(lines.line - 1));
    }
    const opening = lines.next();
    if (/^\s*58b?(\s|$)/i.test(opening)) {
      functions.push(readFunction(lines, opening, functions.length + 1, reading));
      continue;
    }
    let line = lines.next();
    if (opening.trim() === UNITS_DATASET && parseInt(line) !== SI_UNITS) {
      reading.warn(`its units are not SI (${quoted(line.slice(10, 30).trim())}): kept them`);
    }
    for (; !EXACT_DELIMITER.test(line); line = lines.next()) {
      if (lines.at >= lines.bytes.length)
        throw reading.error('the last dataset is cut off: export the file again');
    }
  }
  return functions;
}

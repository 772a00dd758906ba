// Numbers as they lie in a file, and the arrays and texts made of them.
import { range } from '../../base/numbers.ts';
import { viewOf } from '../byte-view.ts';
import type { NumericValues } from '../data-file.ts';
import { elementType } from '../numpy/element-types.ts';
import { elementCount } from '../variables/naming.ts';
import type { MatReading } from './reading.ts';
import { other, type MatValue, type Numeric, type Shape } from './values.ts';

/** Signed, unsigned or floating point, and the size in bytes. */
export type NumberType = `${'i' | 'u'}${1 | 2 | 4 | 8}` | 'f4' | 'f8';

export interface Stored {
  readonly type: NumberType;
  readonly bytes: Uint8Array;
  readonly isLittleEndian: boolean;
}

const IS_HOST_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
/** A sparse matrix is handed on in full. A model's largest matrix has a sixteenth of this. */
const MOST_SPARSE_ENTRIES = 2 ** 24;

export const sizeOf = (type: NumberType): number => Number(type[1]);
export const countOf = ({ type, bytes }: Stored): number => bytes.length / sizeOf(type);

/** Fills `target` with the numbers that lie `stride` bytes apart. */
export function convert(stored: Stored, target: Float64Array, stride: number): Float64Array {
  const get = elementType(stored.type)?.get;
  if (!get) throw new RangeError(`${stored.type} is no type of number.`);
  const view = viewOf(stored.bytes);
  for (let k = 0; k < target.length; k++) target[k] = get(view, k * stride, stored.isLittleEndian);
  return target;
}

/** Shares the file's memory where that already holds doubles as this machine keeps them. */
export function doubles(stored: Stored): Float64Array {
  const { type, bytes, isLittleEndian } = stored;
  const count = Math.floor(countOf(stored));
  return type === 'f8' && isLittleEndian === IS_HOST_LITTLE_ENDIAN && bytes.byteOffset % 8 === 0
    ? new Float64Array(bytes.buffer, bytes.byteOffset, count)
    : convert(stored, new Float64Array(count), sizeOf(type));
}

export function denseArray(
  shape: Shape,
  real: Stored,
  imag: Stored | null,
  reading: MatReading,
): Numeric {
  const count = elementCount(shape);
  if (countOf(real) !== count || (imag && countOf(imag) !== count))
    throw reading.damaged("an array's numbers do not fill its size");
  return {
    kind: 'numeric',
    shape,
    isComplex: imag !== null,
    stored: { type: real.type, read: () => real },
    read() {
      reading.requireRoom(8 * count * (imag ? 2 : 1), `an array of ${shape.join('×')}`);
      return { real: doubles(real), imag: imag && doubles(imag) };
    },
  };
}

/** Rows and columns count from 0. */
export interface SparseEntries extends NumericValues {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** The column of each entry, from the place at which each column starts. */
export function entryColumns(
  starts: Float64Array,
  mostEntries: number,
  reading: MatReading,
): Float64Array {
  const isSound = (start: number, k: number): boolean =>
    Number.isInteger(start) && (k === 0 ? start === 0 : start >= starts[k - 1]);
  const count = starts.at(-1) ?? Infinity;
  if (!starts.every(isSound) || count > mostEntries)
    throw reading.damaged("a sparse matrix's columns are out of order");
  const columns = new Float64Array(count);
  for (let j = 0; j + 1 < starts.length; j++) columns.fill(j, starts[j], starts[j + 1]);
  return columns;
}

export function sparseArray(
  shape: Shape,
  isComplex: boolean,
  entries: () => SparseEntries,
  reading: MatReading,
): MatValue {
  const isSize = (size: number): boolean => Number.isInteger(size) && size >= 0;
  if (shape.length !== 2 || !shape.every(isSize))
    throw reading.damaged('a sparse matrix has no size');
  const [height, width] = shape;
  if (height * width > MOST_SPARSE_ENTRIES)
    return other(`a sparse matrix of ${height}×${width}, too large to fill in`);
  const read = (): NumericValues => {
    const { rows, columns, real, imag } = entries();
    const filled = (values: Float64Array): Float64Array => {
      const full = new Float64Array(height * width);
      columns.forEach((j, k) => {
        const i = rows[k];
        if (!(isSize(i) && i < height && isSize(j) && j < width && k < values.length))
          throw reading.damaged('an entry lies outside its sparse matrix');
        full[i + j * height] = values[k];
      });
      return full;
    };
    return { real: filled(real), imag: imag && filled(imag) };
  };
  return { kind: 'numeric', shape, isComplex, read };
}

/** From UTF-16 units or code points. */
export const characters = (codes: Float64Array): string[] =>
  Array.from(codes, (code) =>
    Number.isInteger(code) && code >= 0 && code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd',
  );

/** A character array, which runs down its columns. Its rows become lines. */
export function textArray(
  shape: Shape,
  length: number,
  read: () => readonly string[],
  reading: MatReading,
): MatValue {
  if (!reading.hasRoomForText(length)) return other('more text than can be listed');
  const all = read();
  if (shape[0] <= 1 || all.length === 0) return { kind: 'text', text: all.join('') };
  const lines = range(Math.min(shape[0], all.length)).map(() => '');
  all.forEach((character, k) => (lines[k % lines.length] += character));
  return { kind: 'text', text: lines.map((line) => line.trimEnd()).join('\n') };
}

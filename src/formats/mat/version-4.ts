// Version 4 has no file header: each matrix starts with five integers and its name.
import { viewOf } from '../byte-view.ts';
import { nameIn, LONGEST_NAME } from './elements.ts';
import type { MatReading } from './reading.ts';
import {
  characters,
  denseArray,
  sizeOf,
  sparseArray,
  textArray,
  type NumberType,
} from './stored.ts';
import type { Contents, MatValue, Numeric } from './values.ts';

const HEADER_BYTES = 20;
const PRECISIONS: readonly NumberType[] = ['f8', 'f4', 'i4', 'i2', 'u2', 'u1'];
const FORMS = ['full', 'text', 'sparse'] as const;

interface Header {
  readonly name: string;
  readonly length: number;
  readonly isLittleEndian: boolean;
  readonly type: NumberType;
  readonly form: (typeof FORMS)[number];
  readonly shape: readonly [number, number];
  readonly isComplex: boolean;
}

/** The decimal digits of the first integer give byte order, zero, precision and form. */
function headerOf(bytes: Uint8Array): Header | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const view = viewOf(bytes);
  const isLittleEndian = view.getUint32(0, true) < 1000;
  const [code, rows, columns, imaginary, nameBytes] = [0, 4, 8, 12, 16].map((at) =>
    view.getUint32(at, isLittleEndian),
  );
  const digits = isLittleEndian ? code : code - 1000;
  const [type, form] = [PRECISIONS.at(Math.floor(digits / 10)), FORMS.at(digits % 10)];
  if (digits < 0 || !type || !form || imaginary > 1 || nameBytes > LONGEST_NAME) return undefined;
  const length = HEADER_BYTES + nameBytes;
  const name = nameIn(bytes.subarray(HEADER_BYTES, length));
  if (!/^[A-Za-z][ -~]*$/.test(name) || bytes[length - 1] !== 0) return undefined;
  const isComplex = imaginary === 1;
  return { name, length, isLittleEndian, type, form, shape: [rows, columns], isComplex };
}

export const isVersion4 = (bytes: Uint8Array): boolean => headerOf(bytes) !== undefined;

/** The table has a row (i, j, real, imaginary?) per entry, and a last one with the size. */
function fromEntryTable(table: Numeric, reading: MatReading): MatValue {
  const [height, width] = table.shape;
  if (height < 1 || width < 3) throw reading.damaged('a sparse matrix has no size');
  const { real } = table.read();
  const column = (j: number): Float64Array => real.subarray(j * height, (j + 1) * height - 1);
  return sparseArray(
    [real[height - 1], real[2 * height - 1]],
    width > 3,
    () => ({
      rows: column(0).map((i) => i - 1),
      columns: column(1).map((j) => j - 1),
      real: column(2),
      imag: width > 3 ? column(3) : null,
    }),
    reading,
  );
}

export function readVersion4(bytes: Uint8Array, reading: MatReading): Contents {
  const variables = new Map<string, MatValue>();
  for (let at = 0; at < bytes.length;) {
    reading.admit(1);
    const header = headerOf(bytes.subarray(at));
    if (!header) throw reading.damaged('a matrix has no valid header');
    const { name, type, isLittleEndian, form, shape } = header;
    const count = shape[0] * shape[1];
    at += header.length;
    const [real, imag = null] = Array.from({ length: header.isComplex ? 2 : 1 }, () => ({
      type,
      isLittleEndian,
      bytes: bytes.subarray(at, (at += count * sizeOf(type))),
    }));
    const array = denseArray(shape, real, imag, reading);
    const letters = (): string[] => characters(array.read().real);
    if (form === 'text') variables.set(name, textArray(shape, count, letters, reading));
    else variables.set(name, form === 'sparse' ? fromEntryTable(array, reading) : array);
  }
  return { variables };
}

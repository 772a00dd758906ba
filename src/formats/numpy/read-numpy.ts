import { InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { quoted } from '../../base/phrases.ts';
import { viewOf } from '../byte-view.ts';
import type { DataFile, NumericValues, Variable } from '../data-file.ts';
import { decodeLine } from '../text.ts';
import { elementCount, fileStem, withUniqueNames } from '../variables/naming.ts';
import { unpacked, type ZipEntry } from '../zip.ts';
import type { Getter } from './element-types.ts';
import { LONGEST_HEADER, npyHeader, type Field, type NpyHeader } from './header.ts';

const NOT_PLAIN = 'pickled Python objects or nested fields, which are never read';
const LONGEST_TEXT_BYTES = 4096;

/** Gathers one number of each item, with the first index running fastest. */
function gathered(
  data: Uint8Array,
  { shape, isFortranOrder, itemBytes }: NpyHeader,
  offset: number,
  get: Getter,
  isLittleEndian: boolean,
): Float64Array {
  const view = viewOf(data);
  const values = new Float64Array(elementCount(shape));
  const strides = shape.map(
    (_, axis) =>
      itemBytes * elementCount(isFortranOrder ? shape.slice(0, axis) : shape.slice(axis + 1)),
  );
  const [run = 1, step = 0] = [shape.at(0), strides.at(0)];
  for (let first = 0; first < values.length; first += run) {
    let [at, rest] = [offset, first / run];
    for (let axis = 1; axis < shape.length; axis++) {
      at += (rest % shape[axis]) * strides[axis];
      rest = Math.floor(rest / shape[axis]);
    }
    for (let k = 0; k < run; k++) values[first + k] = get(view, at + k * step, isLittleEndian);
  }
  return values;
}

function numbersOf(data: Uint8Array, header: NpyHeader, field: Field, get: Getter): NumericValues {
  const { letter, bytes, isLittleEndian } = field.type;
  const isInOrder = header.isFortranOrder || header.shape.filter((size) => size > 1).length <= 1;
  const isDouble = letter === 'f' && bytes === 8 && header.itemBytes === 8 && isLittleEndian;
  if (isDouble && isInOrder && data.byteOffset % 8 === 0) {
    return { real: new Float64Array(data.buffer, data.byteOffset, data.length / 8), imag: null };
  }
  const part = (offset: number): Float64Array =>
    gathered(data, header, field.offset + offset, get, isLittleEndian);
  return { real: part(0), imag: letter === 'c' ? part(bytes / 2) : null };
}

function textOf(data: Uint8Array, { type }: Field): string {
  if (type.letter === 'S') return decodeLine(data).replaceAll('\0', '');
  const view = viewOf(data);
  const codes = range(data.length / 4).map((k) => view.getUint32(4 * k, type.isLittleEndian));
  return String.fromCodePoint(...codes.filter((code) => code > 0 && code <= 0x10ffff));
}

/** An array, or one for each of its named fields. */
function arrayVariables(
  header: NpyHeader,
  content: () => Uint8Array,
  nameOf: (field: string | null) => string,
  file: string,
): Variable[] {
  if (header.fields.length === 0)
    return [{ kind: 'other', name: nameOf(null), description: NOT_PLAIN }];
  const data = (): Uint8Array => content().subarray(header.dataStart);
  const isVariable = ({ name }: Field): boolean => name !== '';
  return header.fields.filter(isVariable).map((field): Variable => {
    const name = nameOf(field.name);
    const { get, letter, bytes, isLongDouble } = field.type;
    if (!get) {
      const isText = 'SU'.includes(letter);
      const isOne = field.name === null && elementCount(header.shape) === 1;
      if (isText && isOne && bytes <= LONGEST_TEXT_BYTES)
        return { kind: 'text', name, text: textOf(data(), field) };
      return { kind: 'other', name, description: isText ? 'text' : `NumPy type ${letter}${bytes}` };
    }
    const read = (): NumericValues => {
      const values = numbersOf(data(), header, field, get);
      // A quadruple-precision number of another machine reads as NaN or, if it is short, as zero.
      if (isLongDouble && (values.real.some(Number.isNaN) || !values.real.some(Boolean))) {
        throw new InputError(
          `${file}: ${quoted(name)} is a longdouble of unknown layout: save it as float64 or complex128.`,
        );
      }
      return values;
    };
    const shape = [...header.shape, 1, 1].slice(0, Math.max(2, header.shape.length));
    const hasOneAxis = header.shape.length === 1;
    return { kind: 'array', name, shape, hasOneAxis, isComplex: letter === 'c', read };
  });
}

export function readNpy(bytes: Uint8Array, name: string): DataFile {
  const header = npyHeader(bytes, bytes.length, name);
  if (header.fields.length === 0) {
    throw new InputError(`${name} holds ${NOT_PLAIN}: save plain numeric arrays with numpy.savez.`);
  }
  const nameOf = (field: string | null): string => field ?? fileStem(name);
  const variables = arrayVariables(header, () => bytes, nameOf, name);
  return { format: 'npy', variables: withUniqueNames(variables), warnings: [] };
}

export const isNpyEntry = ({ name }: ZipEntry): boolean =>
  name.endsWith('.npy') && !name.startsWith('__MACOSX/');

/** Unpacks only the headers; an array is unpacked when it is read. */
export function readNpz(entries: readonly ZipEntry[], name: string): DataFile {
  const variables = entries.filter(isNpyEntry).flatMap((entry) => {
    const own = entry.name.slice(0, -'.npy'.length);
    const header = npyHeader(
      unpacked(entry, LONGEST_HEADER),
      entry.size,
      `${name}, ${quoted(own)}`,
    );
    const nameOf = (field: string | null): string => (field === null ? own : `${own}.${field}`);
    return arrayVariables(header, () => unpacked(entry), nameOf, name);
  });
  return { format: 'npz', variables: withUniqueNames(variables), warnings: [] };
}

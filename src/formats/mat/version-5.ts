// Versions 5, 6 and 7 share one layout; version 7 compresses each variable.
import { range, sum } from '../../base/numbers.ts';
import { viewOf } from '../byte-view.ts';
import { decodeLine } from '../text.ts';
import { elementCount } from '../variables/naming.ts';
import { ELEMENT, Elements, LONGEST_NAME, nameIn, type Element } from './elements.ts';
import { inflated, inflatedSize } from './inflate.ts';
import { MatReading, MOST_DIMENSIONS } from './reading.ts';
import {
  characters,
  countOf,
  denseArray,
  doubles,
  entryColumns,
  sizeOf,
  sparseArray,
  textArray,
  type SparseEntries,
} from './stored.ts';
import {
  cellOf,
  emptyArray,
  fieldsOf,
  other,
  type Contents,
  type MatValue,
  type Shape,
  type Struct,
} from './values.ts';

export const HEADER_BYTES = 128;
const SUBSYSTEM_OFFSET_AT = 116;
const SUBSYSTEM_HEADER_BYTES = 8;

/** Double, single and the integers lie from `double` to `uint64`. */
const CLASS = {
  cell: 1,
  struct: 2,
  object: 3,
  char: 4,
  sparse: 5,
  double: 6,
  uint64: 15,
  function: 16,
  opaque: 17,
} as const;
const FLAG = { complex: 0x800, logical: 0x200 } as const;

function readText(parts: Elements, shape: Shape): MatValue {
  const element = parts.next();
  const stored = parts.stored(element);
  const read = (): string[] => {
    if (sizeOf(stored.type) > 1) return characters(doubles(stored));
    const text = decodeLine(stored.bytes);
    if (text.length === elementCount(shape)) return text.split('');
    return element.type === ELEMENT.utf8 ? Array.from(text) : characters(doubles(stored));
  };
  return textArray(shape, countOf(stored), read, parts.reading);
}

function readSparse(parts: Elements, shape: Shape, flags: number): MatValue {
  const { reading } = parts;
  const [rows, starts, real] = [parts.stored(), parts.stored(), parts.stored()];
  const imag = flags & FLAG.complex ? parts.stored() : null;
  if (countOf(starts) !== shape[1] + 1) throw reading.damaged('a sparse matrix lacks columns');
  const entries = (): SparseEntries => {
    reading.requireRoom(8 * (countOf(rows) + countOf(starts) + countOf(real)), 'a sparse matrix');
    const columns = entryColumns(doubles(starts), countOf(rows), reading);
    // MATLAB writes logical entries as bytes under the tag of doubles.
    const areBytes = flags & FLAG.logical && countOf(real) < columns.length;
    const values = doubles(areBytes ? { ...real, type: 'u1' } : real);
    return { rows: doubles(rows), columns, real: values, imag: imag && doubles(imag) };
  };
  return sparseArray(shape, imag !== null, entries, reading);
}

function readItems(parts: Elements, count: number, depth: number): MatValue[] {
  if (8 * count > parts.bytes.length) throw parts.reading.damaged('a cell or struct ends early');
  parts.reading.admit(count, depth);
  return range(count).map(() => parts.array((item) => readMatrix(item, depth).value));
}

function readStruct(parts: Elements, shape: Shape, depth: number): Struct {
  const [width] = parts.counts(1, 1);
  const { bytes } = parts.stored();
  const count = bytes.length === 0 ? 0 : bytes.length / width;
  if (!Number.isInteger(count) || width > LONGEST_NAME)
    throw parts.reading.damaged("a struct's field names are unreadable");
  parts.reading.admit(count);
  const seen = new Set<string>();
  const names = range(count).map((k) => {
    const name = nameIn(bytes.subarray(k * width, (k + 1) * width));
    // Old releases cut long names short, which can make two alike.
    const unique = seen.has(name) ? `${name}_${k + 1}` : name;
    seen.add(unique);
    return unique;
  });
  const items = readItems(parts, count * elementCount(shape), depth + 1);
  return {
    kind: 'struct',
    shape,
    fields: (index) => new Map(names.map((name, k) => [name, items[index * count + k]])),
  };
}

function readContent(parts: Elements, flags: number, shape: Shape, depth: number): MatValue {
  const kind = flags & 0xff;
  if (kind >= CLASS.double && kind <= CLASS.uint64) {
    const real = parts.stored();
    return denseArray(shape, real, flags & FLAG.complex ? parts.stored() : null, parts.reading);
  }
  if (kind === CLASS.char) return readText(parts, shape);
  if (kind === CLASS.sparse) return readSparse(parts, shape, flags);
  if (kind === CLASS.cell) return cellOf(shape, readItems(parts, elementCount(shape), depth + 1));
  if (kind === CLASS.struct) return readStruct(parts, shape, depth);
  if (kind === CLASS.object) return { className: parts.name(), ...readStruct(parts, shape, depth) };
  parts.skipRest();
  return other(kind === CLASS.function ? 'a function handle' : 'an array of an unknown class');
}

function readMatrix(parts: Elements, depth: number): { name: string; value: MatValue } {
  if (parts.isDone) return { name: '', value: emptyArray() };
  const [flags] = parts.counts(2, 2);
  if ((flags & 0xff) === CLASS.opaque) {
    const [name, system, className] = [parts.name(), parts.name(), parts.name()];
    const [content] = readItems(parts, 1, depth + 1);
    if (system !== 'MCOS') return { name, value: other(`an object of class ${className}`) };
    return { name, value: { kind: 'reference', className, content } };
  }
  const shape = parts.counts(2, MOST_DIMENSIONS);
  return { name: parts.name(), value: readContent(parts, flags, shape, depth) };
}

/** The subsystem is an array of bytes that holds a small MAT-file of its own. */
function readSubsystem(block: MatValue, outer: Elements): MatValue | undefined {
  if (block.kind !== 'numeric' || !block.stored) return undefined;
  const bytes = block.stored.read().bytes.subarray(SUBSYSTEM_HEADER_BYTES);
  const inner = new Elements(bytes, outer.isLittleEndian, new MatReading(outer.reading.name));
  const wrapper = fieldsOf(inner.array((parts) => readMatrix(parts, 0).value)).get('MCOS');
  return wrapper?.kind === 'reference' ? wrapper.content : undefined;
}

export function readVersion5(
  bytes: Uint8Array,
  isLittleEndian: boolean,
  reading: MatReading,
): Contents {
  const file = new Elements(bytes, isLittleEndian, reading);
  const subsystemAt = Number(viewOf(bytes).getBigUint64(SUBSYSTEM_OFFSET_AT, isLittleEndian));
  const found: { at: number; element: Element; size: number }[] = [];
  for (file.at = HEADER_BYTES; !file.isDone;) {
    reading.admit(1);
    const [at, element] = [file.at, file.next()];
    const isPacked = element.type === ELEMENT.compressed;
    const size = isPacked ? inflatedSize(element.bytes, isLittleEndian, reading) : 0;
    found.push({ at, element, size });
  }
  reading.requireRoom(sum(found.map(({ size }) => size)), 'it');

  const variables = new Map<string, MatValue>();
  let subsystem: Contents['subsystem'];
  for (const { at, element, size } of found) {
    const plain = size > 0 ? inflated(element.bytes, size, reading) : bytes.subarray(at);
    const { name, value } = file.within(plain).array((parts) => readMatrix(parts, 0));
    if (at === subsystemAt || name === '') subsystem = () => readSubsystem(value, file);
    else variables.set(name, value);
  }
  return { variables, subsystem };
}

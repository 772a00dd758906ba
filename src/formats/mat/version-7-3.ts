// Version 7.3 is an HDF5 file whose attributes give MATLAB's classes. Its axes are in reverse order.
import { elementCount } from '../variables/naming.ts';
import { Hdf5File, holdsReferences, partsOf, type Metadata } from './hdf5.ts';
import { MatReading, MOST_DIMENSIONS } from './reading.ts';
import { characters, entryColumns, sparseArray, textArray, type SparseEntries } from './stored.ts';
import {
  cellOf,
  emptyArray,
  other,
  type Contents,
  type MatValue,
  type Shape,
  type Struct,
} from './values.ts';

/** Values of the attribute `MATLAB_object_decode`. */
const OBJECT = { function: 1, oldStyle: 2, opaque: 3 } as const;
const SUBSYSTEM_PATH = '/#subsystem#/MCOS';

function shapeOf({ shape }: Metadata): Shape {
  const sizes = (shape ?? [0, 0]).toReversed();
  return [sizes.at(0) ?? 1, sizes.at(1) ?? 1, ...sizes.slice(2)];
}

/** Lists an open file. The numbers stay in the file, which is opened again to read them. */
class Walk {
  private readonly bytes: Uint8Array;
  private readonly file: Hdf5File;
  private readonly reading: MatReading;

  constructor(bytes: Uint8Array, file: Hdf5File, reading: MatReading) {
    this.bytes = bytes;
    this.file = file;
    this.reading = reading;
  }

  private later<T>(action: (file: Hdf5File) => T): () => T {
    return () => Hdf5File.using(this.bytes, this.reading, action);
  }

  items(path: string, depth: number): MatValue[] {
    this.reading.admit(elementCount(shapeOf(this.file.metadata(path))), depth);
    return this.file.targets(path).map((target) => this.value(target, depth));
  }

  private sparse(path: string, height: number): MatValue {
    const { file, reading } = this;
    const hasEntries = file.members(path).includes('data');
    const entries = this.later((open): SparseEntries => {
      const none = { real: new Float64Array(0), imag: null };
      const [rows, values] = ['ir', 'data'].map((name) =>
        hasEntries ? open.numbers(`${path}/${name}`) : none,
      );
      const columns = entryColumns(open.numbers(`${path}/jc`).real, rows.real.length, reading);
      return { rows: rows.real, columns, ...values };
    });
    const width = elementCount(shapeOf(file.metadata(`${path}/jc`))) - 1;
    const isComplex = hasEntries && partsOf(file.metadata(`${path}/data`)).length > 1;
    return sparseArray([height, width], isComplex, entries, reading);
  }

  /** In a struct array each field is a table of references, which has no class of its own. */
  private struct(path: string, order: unknown, depth: number): Struct {
    const { file, reading } = this;
    const listed = Array.isArray(order) ? order.map((letters) => [letters].flat().join('')) : [];
    const members = new Set(file.members(path));
    const names = [...new Set([...listed.filter((name) => members.has(name)), ...members])];
    reading.admit(names.length, depth);
    const paths = names.map((name) => `${path}/${name}`);
    const isTable = (field: string): boolean =>
      file.kindOf(field) === 'dataset' &&
      holdsReferences(file.metadata(field)) &&
      file.attributes(field)('MATLAB_class') === undefined;
    const isArray = paths.length > 0 && paths.every(isTable);
    const shape = isArray ? shapeOf(file.metadata(paths[0])) : [1, 1];
    const columns = paths.map((at) => (isArray ? this.items(at, depth) : [this.value(at, depth)]));
    if (columns.some((column) => column.length !== elementCount(shape)))
      throw reading.damaged("a struct's fields differ in size");
    return {
      kind: 'struct',
      shape,
      fields: (index) => new Map(names.map((name, k) => [name, columns[k][index]])),
    };
  }

  /** An empty array stores its size in place of its entries. */
  private empty(path: string, className: unknown): MatValue {
    if (className === 'char') return { kind: 'text', text: '' };
    const isSize = elementCount(shapeOf(this.file.metadata(path))) <= MOST_DIMENSIONS;
    const sizes = isSize ? [...this.file.numbers(path).real] : [];
    const shape = sizes.length > 1 && sizes.includes(0) ? sizes : [0, 0];
    return className === 'cell' || className === 'struct' ? cellOf(shape, []) : emptyArray(shape);
  }

  private dataset(path: string, className: unknown, depth: number): MatValue {
    const metadata = this.file.metadata(path);
    const [shape, parts] = [shapeOf(metadata), partsOf(metadata)];
    if (holdsReferences(metadata)) return cellOf(shape, this.items(path, depth + 1));
    if (parts.length === 0) return other('HDF5 data of a kind that MATLAB does not write');
    if (className === 'char') {
      const letters = (): string[] => characters(this.file.numbers(path).real);
      return textArray(shape, elementCount(shape), letters, this.reading);
    }
    const isComplex = parts.length > 1;
    const read = this.later((file) => file.numbers(path));
    const stored = { type: parts[0].type, read: this.later((file) => file.stored(path)) };
    return { kind: 'numeric', shape, isComplex, read, ...(!isComplex && { stored }) };
  }

  value(path: string, depth: number): MatValue {
    const kind = this.file.kindOf(path);
    if (kind === 'other') return other('an HDF5 link or type');
    const attribute = this.file.attributes(path);
    const className = String(attribute('MATLAB_class'));
    const decode = Number(attribute('MATLAB_object_decode'));
    if (decode === OBJECT.function) return other('a function handle');
    if (Number(attribute('MATLAB_empty'))) return this.empty(path, className);
    const height = attribute('MATLAB_sparse');
    if (height !== undefined) return this.sparse(path, Number(height));
    const content =
      kind === 'group'
        ? this.struct(path, attribute('MATLAB_fields'), depth + 1)
        : this.dataset(path, className, depth);
    if (decode === OBJECT.opaque) return { kind: 'reference', className, content };
    return decode === OBJECT.oldStyle && content.kind === 'struct'
      ? { ...content, className }
      : content;
  }
}

function readSubsystem(bytes: Uint8Array, reading: MatReading): MatValue {
  return Hdf5File.using(bytes, reading, (file) => {
    const items = new Walk(bytes, file, reading).items(SUBSYSTEM_PATH, 0);
    return cellOf([items.length, 1], items);
  });
}

export function readVersion73(bytes: Uint8Array, reading: MatReading): Contents {
  return Hdf5File.using(bytes, reading, (file) => {
    const walk = new Walk(bytes, file, reading);
    const members = file.members('/');
    reading.admit(members.length);
    const names = members.filter((name) => !name.startsWith('#'));
    return {
      variables: new Map(names.map((name) => [name, walk.value(`/${name}`, 0)])),
      ...(members.includes('#subsystem#') && {
        subsystem: () => readSubsystem(bytes, new MatReading(reading.name)),
      }),
    };
  });
}

// What version 7.3 needs of HDF5, through h5wasm.
import type * as H5wasm from 'h5wasm';
import { InputError } from '../../base/errors.ts';
import type { NumericValues } from '../data-file.ts';
import { elementCount } from '../variables/naming.ts';
import type { MatReading } from './reading.ts';
import { convert, type NumberType, type Stored } from './stored.ts';

type Library = typeof H5wasm;
export type Metadata = H5wasm.Metadata;

const TYPE_CLASS = { integer: 0, float: 1, compound: 6, reference: 7 } as const;
/** WebAssembly's memory never shrinks, so large arrays pass through it in slabs. */
const SLAB_BYTES = 2 ** 25;
/** In h5wasm's own file system, which lives in memory. */
const FILE_PATH = '/open.mat';

let library: Library | undefined;

/** Takes this build rather than `h5wasm/node`, since it cannot reach the disk. */
export async function loadHdf5(): Promise<void> {
  const loaded = await import('h5wasm');
  // Otherwise a failed read prints to the console and hands back whatever was in memory.
  (await loaded.ready).activate_throwing_error_handler();
  library = loaded;
}

function numberTypeOf({ type, size, signed }: Metadata): NumberType | undefined {
  if (type === TYPE_CLASS.float && (size === 4 || size === 8)) return `f${size}`;
  if (type !== TYPE_CLASS.integer) return undefined;
  const isWhole = size === 1 || size === 2 || size === 4 || size === 8;
  return isWhole ? `${signed ? 'i' : 'u'}${size}` : undefined;
}

/** Where the real part, and the imaginary one if any, lie in an entry. Empty for other data. */
export function partsOf(metadata: Metadata): { type: NumberType; offset: number }[] {
  const members =
    metadata.type === TYPE_CLASS.compound
      ? ['real', 'imag'].map((part) => metadata.compound_type?.members.find((m) => m.name === part))
      : [{ ...metadata, offset: 0 }];
  const parts = members.flatMap((member) => {
    const type = member && numberTypeOf(member);
    return type ? [{ type, offset: member.offset }] : [];
  });
  return parts.length === members.length ? parts : [];
}

export const holdsReferences = ({ type, ref_type }: Metadata): boolean =>
  type === TYPE_CLASS.reference && ref_type === 'object';

export class Hdf5File {
  private readonly api: Library['Module'];
  private readonly root: H5wasm.File;
  private readonly reading: MatReading;
  private pathsByAddress?: Map<string, string>;

  private constructor({ Module, File }: Library, reading: MatReading) {
    this.api = Module;
    this.root = new File(FILE_PATH, 'r');
    this.reading = reading;
  }

  /** Opens the bytes in place for the time of one action, so that nothing is left to close. */
  static using<T>(bytes: Uint8Array, reading: MatReading, action: (file: Hdf5File) => T): T {
    if (!library) throw new Error('Await prepareMat before reading a MAT-file of version 7.3.');
    const { FS } = library.Module;
    FS.createDataFile('/', FILE_PATH.slice(1), bytes, true, false, true);
    try {
      const file = new Hdf5File(library, reading);
      try {
        return action(file);
      } finally {
        file.root.close();
      }
    } catch (error) {
      throw error instanceof InputError ? error : reading.damaged('its HDF5 data is unreadable');
    } finally {
      FS.unlink(FILE_PATH);
    }
  }

  kindOf(path: string): 'group' | 'dataset' | 'other' {
    const type = this.api.get_type(this.root.file_id, path);
    if (type === this.api.H5G_GROUP) return 'group';
    return type === this.api.H5G_DATASET ? 'dataset' : 'other';
  }

  members(path: string): string[] {
    return this.api.get_names(this.root.file_id, path, false);
  }

  /** Reads the attributes of a group or dataset by name. */
  attributes(path: string): (name: string) => unknown {
    const { attrs } = this.root.get(path) as H5wasm.Group | H5wasm.Dataset;
    return (name) => (Object.hasOwn(attrs, name) ? attrs[name].json_value : undefined);
  }

  metadata(path: string): Metadata {
    return this.api.get_dataset_metadata(this.root.file_id, path);
  }

  /** Hands over the entries in order, little-endian. A slab is valid only during the call. */
  private eachSlab(path: string, take: (slab: Uint8Array, first: number) => void): void {
    const { shape: extents, size } = this.metadata(path);
    const shape = extents ?? [0];
    if (elementCount(shape) === 0) return;
    const axis = shape.findIndex((extent) => extent > 1);
    const [rows, perRow] = axis < 0 ? [1, 1] : [shape[axis], elementCount(shape.slice(axis + 1))];
    const step = Math.min(rows, Math.ceil(SLAB_BYTES / (perRow * size)));
    const address = this.api._malloc(step * perRow * size);
    if (address === 0) throw this.reading.error('an array does not fit in memory: save less');
    try {
      for (let row = 0; row < rows; row += step) {
        const height = Math.min(step, rows - row);
        const along = (value: number, elsewhere: readonly number[]): bigint[] | null =>
          axis < 0 ? null : elsewhere.with(axis, value).map(BigInt);
        const [zeros, ones] = [0, 1].map((value) => shape.map(() => value));
        const slab = [along(height, shape), along(row, zeros), along(1, ones)] as const;
        this.api.get_dataset_data(this.root.file_id, path, ...slab, BigInt(address));
        take(this.api.HEAPU8.subarray(address, address + height * perRow * size), row * perRow);
      }
    } finally {
      this.api._free(address);
    }
  }

  private sized(path: string, leastEntryBytes: number): Metadata & { count: number } {
    const metadata = this.metadata(path);
    const count = elementCount(metadata.shape ?? [0]);
    this.reading.requireRoom(count * Math.max(leastEntryBytes, metadata.size), 'an array');
    return { ...metadata, count };
  }

  private raw(path: string): Uint8Array {
    const { count, size } = this.sized(path, 1);
    const bytes = new Uint8Array(count * size);
    this.eachSlab(path, (slab, first) => bytes.set(slab, first * size));
    return bytes;
  }

  stored(path: string): Stored {
    const type = numberTypeOf(this.metadata(path));
    if (!type) throw this.reading.damaged('numbers are of an unknown type');
    return { type, bytes: this.raw(path), isLittleEndian: true };
  }

  numbers(path: string): NumericValues {
    const parts = partsOf(this.metadata(path));
    if (parts.length === 0) throw this.reading.damaged('numbers are of an unknown type');
    const { count, size } = this.sized(path, 8 * parts.length);
    const targets = parts.map(() => new Float64Array(count));
    this.eachSlab(path, (slab, first) =>
      parts.forEach(({ type, offset }, k) => {
        const target = targets[k].subarray(first, first + slab.length / size);
        convert({ type, bytes: slab.subarray(offset), isLittleEndian: true }, target, size);
      }),
    );
    return { real: targets[0], imag: targets.at(1) ?? null };
  }

  /** The paths that a dataset of references points to. HDF5 would search the whole file for each. */
  targets(path: string): string[] {
    const { file_id } = this.root;
    const known = (this.pathsByAddress ??= new Map(
      (this.members('/').includes('#refs#') ? this.members('/#refs#') : []).map((name) => {
        const target = `/#refs#/${name}`;
        return [this.api.create_object_reference(file_id, target).join(), target];
      }),
    ));
    const [bytes, { size }] = [this.raw(path), this.metadata(path)];
    return Array.from({ length: bytes.length / size }, (_, k) => {
      const address = bytes.slice(k * size, (k + 1) * size);
      return known.get(address.join()) ?? this.api.get_referenced_name(file_id, address, true);
    });
  }
}

import { InputError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { viewOf } from '../byte-view.ts';
import { decodeLine } from '../text.ts';
import { elementType, type ElementType } from './element-types.ts';

export interface Field {
  /** `null` in an array that has no named fields. */
  readonly name: string | null;
  readonly type: ElementType;
  readonly offset: number;
}

export interface NpyHeader {
  readonly shape: readonly number[];
  readonly isFortranOrder: boolean;
  /** Empty where the type is nested or holds Python objects. */
  readonly fields: readonly Field[];
  readonly itemBytes: number;
  readonly dataStart: number;
}

const MAGIC = '\x93NUMPY';
/** NumPy itself trusts no header beyond 10,000 bytes. */
export const LONGEST_HEADER = 2 ** 16;
const NAMED_FIELD = /\(\s*(['"])([^'"]*)\1\s*,\s*'([^']*)'\s*\)\s*,?\s*/g;

export const isNpy = (bytes: Uint8Array): boolean =>
  String.fromCharCode(...bytes.subarray(0, MAGIC.length)) === MAGIC;

function fieldsOf(header: string): Field[] | undefined {
  const plain = /['"]descr['"]\s*:\s*['"]([^'"]*)['"]/.exec(header)?.[1];
  const list = /['"]descr['"]\s*:\s*\[(.*)\]/s.exec(header)?.[1];
  if (list?.replace(NAMED_FIELD, '').trim()) return [];
  const written =
    plain === undefined
      ? [...(list ?? '').matchAll(NAMED_FIELD)].map((found) => [found[2], found[3]] as const)
      : [[null, plain] as const];
  const fields: Field[] = [];
  let offset = 0;
  for (const [name, code] of written) {
    const type = elementType(code);
    if (!type) return undefined;
    if (type.letter === 'O') return [];
    fields.push({ name, type, offset });
    offset += type.bytes;
  }
  return fields.length > 0 ? fields : undefined;
}

/** Reads versions 1 to 3 of `numpy.lib.format`. The header is Python source, and is only matched. */
export function npyHeader(head: Uint8Array, fileBytes: number, name: string): NpyHeader {
  const damaged = new InputError(`${name} has a damaged NumPy header: save it again.`);
  if (!isNpy(head) || head.length < 12) throw damaged;
  const version = head[6];
  if (version < 1 || version > 3) {
    throw new InputError(`${name} has NumPy format version ${version}: save it as version 1 to 3.`);
  }
  const view = viewOf(head);
  const start = version === 1 ? 10 : 12;
  const dataStart = start + (version === 1 ? view.getUint16(8, true) : view.getUint32(8, true));
  if (dataStart > Math.min(head.length, LONGEST_HEADER)) throw damaged;

  const text = decodeLine(head.subarray(start, dataStart));
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(text)?.[1];
  const sizes = /['"]shape['"]\s*:\s*\(((?: *\d{1,15}L? *(?:,|(?=\)))){0,32}) *\)/.exec(text)?.[1];
  const fields = fieldsOf(text);
  if (order === undefined || sizes === undefined || !fields) throw damaged;

  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  const itemBytes = sum(fields.map(({ type }) => type.bytes));
  const needed = shape.reduce((product, size) => product * size, itemBytes);
  const present = fileBytes - dataStart;
  if (fields.length > 0 && present !== needed) {
    const problem =
      present < needed
        ? 'it is cut off, so copy or save it again'
        : 'save one array per file, or use numpy.savez';
    throw new InputError(`${name} has ${present} bytes of data, not ${needed}: ${problem}.`);
  }
  return { shape, isFortranOrder: order === 'True', fields, itemBytes, dataStart };
}

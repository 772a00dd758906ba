// Writes version 5 files of a kind that only MATLAB makes: big-endian ones, and those with objects.
import { deflateSync } from 'node:zlib';

export const array = (shape, real, imag?) => ({ is: 'array', shape, real, imag });
export const integers = (bytes, real) => ({ ...array([real.length, 1], real), bytes });
export const cell = (shape, ...items) => ({ is: 'cell', shape, items });
export const structs = (...elements) => ({ is: 'struct', elements });
export const oldObject = (className, fields) => ({ is: 'struct', elements: [fields], className });
export const object = (className, ...elements) => ({ is: 'object', className, elements });
export const sparse = (shape, rows, starts, real) => ({ is: 'sparse', shape, rows, starts, real });

/** A number, a row of numbers and a plain record stand for themselves. */
function described(value) {
  if (typeof value === 'string') return { is: 'text', value };
  if (typeof value === 'number') return array([1, 1], [value]);
  if (Array.isArray(value)) return array([Math.min(1, value.length), value.length], value);
  return value.is ? value : structs(value);
}

/** `defaults` gives, by class, the properties that its objects need not list. */
export function matFile(variables, options = {}) {
  const { isBigEndian = false, isPacked = false, defaults = {}, indexVersion = 4 } = options;
  const ordered = (Type, values) => {
    const bytes = Buffer.from(Type.from(values).buffer);
    const size = Type.BYTES_PER_ELEMENT;
    return isBigEndian && size > 1 ? bytes[`swap${8 * size}`]() : bytes;
  };
  const words = (...values) => ordered(Uint32Array, values);
  const padded = (bytes) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 7)]);
  const element = (type, ...parts) => {
    const bytes = Buffer.concat(parts);
    const isSmall = bytes.length > 0 && bytes.length <= 4;
    const tag = isSmall ? words(bytes.length * 2 ** 16 + type) : words(type, bytes.length);
    return padded(Buffer.concat([tag, bytes]));
  };
  const letters = (text) => element(1, Buffer.from(text));
  const sizes = (values) => element(5, words(...values));
  const doubles = (values) => element(9, ordered(Float64Array, values));

  const [names, classes, records, lists, cells] = [[], [], [], [], []];
  const idIn = (list, item) => list.indexOf(item) + 1 || list.push(item);
  function reference({ className, elements }) {
    const classId = idIn(classes, className);
    const ids = elements.map((properties) => {
      const list = Object.entries(properties).flatMap(([name, value]) => {
        const content = matrix(value, '', true);
        return [idIn(names, name), 1, cells.push(content) - 1];
      });
      const listId = lists.push(padded(words(list.length / 3, ...list)));
      return records.push(words(classId, 0, 0, 0, listId, 0));
    });
    return integers(4, [0xdd000000, 2, ids.length, 1, ...ids, classId]);
  }
  const opaque = (name, className, content) =>
    element(14, element(6, words(17, 0)), ...[name, 'MCOS', className].map(letters), content);

  function matrix(given, name = '', isProperty = false) {
    if (Buffer.isBuffer(given)) return given;
    const value = described(given);
    const whole = (flags, shape, ...parts) =>
      element(14, element(6, words(flags, 0)), sizes(shape), letters(name), ...parts);
    const each = (items) => items.map((item) => matrix(item, '', isProperty));
    if (value.is === 'text') {
      const units = value.value.split('').map((letter) => letter.charCodeAt(0));
      return whole(4, [1, units.length], element(4, ordered(Uint16Array, units)));
    }
    if (value.is === 'cell') return whole(1, value.shape, ...each(value.items));
    if (value.is === 'sparse')
      return whole(5, value.shape, sizes(value.rows), sizes(value.starts), doubles(value.real));
    if (value.is === 'object') {
      const content = matrix(reference(value));
      return isProperty ? content : opaque(name, value.className, content);
    }
    if (value.is === 'struct') {
      const { elements, className } = value;
      const fields = Object.keys(elements[0]).map((field) => field.padEnd(32, '\0'));
      const parts = [
        sizes([32]),
        letters(fields.join('')),
        ...each(elements.flatMap(Object.values)),
      ];
      const shape = [1, elements.length];
      return className ? whole(3, shape, letters(className), ...parts) : whole(2, shape, ...parts);
    }
    const { shape, real, imag, bytes } = value;
    if (bytes === 1) return whole(9, shape, element(2, Buffer.from(real)));
    if (bytes === 4) return whole(13, shape, element(6, words(...real)));
    if (bytes === 8) return whole(15, shape, element(13, ordered(BigUint64Array, real)));
    return imag
      ? whole(0x806, shape, doubles(real), doubles(imag))
      : whole(6, shape, doubles(real));
  }

  const mark = ordered(Uint16Array, [0x0100, 0x4d49]);
  function subsystem() {
    const classRecords = classes.map((name) => {
      const ids = name.split('.').map((part) => idIn(names, part));
      return words(ids.at(-2) ?? 0, ids.at(-1), 0, 0);
    });
    const regions = [
      [padded(Buffer.from(`${names.join('\0')}\0`))],
      [Buffer.alloc(16), ...classRecords],
      [],
      [Buffer.alloc(24), ...records],
      [Buffer.alloc(8), ...lists],
      [],
      [],
      [],
    ].map((parts) => Buffer.concat(parts));
    let end = 40;
    const starts = regions.map((region) => (end += region.length));
    const index = Buffer.concat([words(indexVersion, names.length, ...starts), ...regions]);
    const shared = cell([classes.length + 1, 1], {}, ...classes.map((it) => defaults[it] ?? {}));
    const items = [integers(1, index), element(14), ...cells, shared];
    const MCOS = opaque('', 'FileWrapper__', matrix(cell([items.length, 1], ...items)));
    return matrix(integers(1, Buffer.concat([padded(mark), matrix({ MCOS })])));
  }

  const stored = (bytes) => {
    const packed = deflateSync(bytes);
    return isPacked ? Buffer.concat([words(15, packed.length), packed]) : bytes;
  };
  const body = Buffer.concat(
    Object.entries(variables).map(([name, value]) => stored(matrix(value, name))),
  );
  const hasObjects = records.length > 0;
  return Buffer.concat([
    Buffer.from('MATLAB 5.0 MAT-file'.padEnd(116)),
    ordered(BigUint64Array, [BigInt(hasObjects ? 128 + body.length : 0)]),
    mark,
    body,
    ...(hasObjects ? [stored(subsystem())] : []),
  ]);
}

/** An object as the Control System Toolbox has saved it since 2010, with one set of data per model. */
export function lti(className, data, own = {}) {
  const sets = [data].flat().map(({ Delay, ...numbers }) => ({
    Ts: 0,
    ...numbers,
    Delay: { Input: 0, Output: 0, IO: 0, ...Delay },
  }));
  return object(className, {
    TimeUnit_: [],
    ...own,
    Data_: object(`ltipack.${className}data`, ...sets),
  });
}

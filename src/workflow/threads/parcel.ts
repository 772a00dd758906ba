// A message between threads loses its objects' classes, and would copy a small array's whole shared buffer.
import { ComplexMatrix } from '../../linalg/complex-matrix.ts';
import { Matrix } from '../../linalg/matrix.ts';

const CLASSES = [Object, Matrix, ComplexMatrix].map(({ prototype }): object => prototype);
const CLASS_KEY = ' class';

class NotData extends Error {}

/** Copies arrays, maps and typed arrays as they are, and other objects by `convert`. */
function copied(
  root: unknown,
  convert: (fields: Record<string, unknown>, from: object) => object,
): unknown {
  const known = new Map<object, unknown>();
  function copyObject(value: object): unknown {
    if (value instanceof Float64Array) return value.slice();
    if (Array.isArray(value)) return value.map(copy);
    if (value instanceof Map) return new Map([...value].map(([key, entry]) => [key, copy(entry)]));
    return convert(
      Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, copy(entry)])),
      value,
    );
  }
  function copy(value: unknown): unknown {
    if (typeof value === 'function') throw new NotData();
    if (typeof value !== 'object' || value === null) return value;
    if (!known.has(value)) known.set(value, copyObject(value));
    return known.get(value);
  }
  return copy(root);
}

/** Nothing where the value holds a function, or a class that the other side could not restore. */
export function packed(value: unknown): unknown {
  try {
    return copied(value, (fields, from) => {
      const index = CLASSES.indexOf(Object.getPrototypeOf(from) as object);
      if (index < 0) throw new NotData();
      return index === 0 ? fields : { ...fields, [CLASS_KEY]: index };
    });
  } catch (error) {
    if (error instanceof NotData) return undefined;
    throw error;
  }
}

export const unpacked = (parcel: unknown): unknown =>
  copied(parcel, ({ [CLASS_KEY]: index, ...fields }) =>
    typeof index === 'number'
      ? Object.assign(Object.create(CLASSES[index]) as object, fields)
      : fields,
  );

// Replaces references to the subsystem by the objects that they stand for.
import { InputError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { elementCount } from '../variables/naming.ts';
import { ObjectTable } from './object-table.ts';
import { MatReading, MOST_DIMENSIONS } from './reading.ts';
import { characters, doubles, textArray } from './stored.ts';
import {
  cellOf,
  isEmpty,
  other,
  type Contents,
  type Fields,
  type MatValue,
  type Numeric,
} from './values.ts';

/** A reference is this mark, the number of axes, their sizes, an id per object and the class's id. */
const REFERENCE_MARK = 0xdd000000;
const REFERENCE_WORDS = { fewest: 5, most: 10_000 } as const;

/** Splits what follows a first word into a shape, as counted by the second word, and the rest. */
function shapeAndRest(words: Float64Array): { shape: number[]; rest: Float64Array } {
  const end = 2 + Math.min(words[1], MOST_DIMENSIONS);
  return { shape: [...words.subarray(2, end)], rest: words.subarray(end) };
}

function referenceIn(value: MatValue): ReturnType<typeof shapeAndRest> | undefined {
  if (value.kind !== 'numeric' || value.stored?.type !== 'u4') return undefined;
  const count = elementCount(value.shape);
  if (count < REFERENCE_WORDS.fewest || count > REFERENCE_WORDS.most) return undefined;
  const words = value.read().real;
  const { shape, rest } = shapeAndRest(words);
  const isSound = shape.length > 1 && rest.length === elementCount(shape) + 1;
  return words[0] === REFERENCE_MARK && isSound ? { shape, rest } : undefined;
}

/** A string array is 64-bit words: a version, its shape, each length, and then all text in UTF-16. */
function strings(packed: Numeric, reading: MatReading): MatValue | undefined {
  if (packed.stored?.type !== 'u8' || !reading.hasRoomForText(elementCount(packed.shape)))
    return undefined;
  const stored = packed.stored.read();
  const { shape, rest } = shapeAndRest(doubles(stored));
  const count = elementCount(shape);
  if (shape.length < 2 || count > rest.length) return undefined;
  reading.admit(count);
  // A missing string has the largest length there is.
  const lengths = [...rest.subarray(0, count)].map((length) => (length < 2 ** 63 ? length : 0));
  const bytes = stored.bytes.subarray(8 * (2 + shape.length + count));
  const units = doubles({ ...stored, type: 'u2', bytes });
  if (sum(lengths) > units.length) return undefined;
  let at = 0;
  const texts = lengths.map((length) => {
    const own = units.subarray(at, (at += length));
    return textArray([1, length], length, () => characters(own), reading);
  });
  return count === 1 ? texts[0] : cellOf(shape, texts);
}

/** Without a readable subsystem the objects are lost, but the file's arrays are not. */
function openTable({ subsystem }: Contents, reading: MatReading): ObjectTable | undefined {
  try {
    const cells = subsystem?.();
    const index = cells?.kind === 'cell' && !isEmpty(cells) ? cells.item(0) : undefined;
    if (cells?.kind !== 'cell' || index?.kind !== 'numeric' || index.stored?.type !== 'u1')
      throw reading.damaged('the data of its objects is missing');
    return new ObjectTable(cells, index.stored.read(), new MatReading(reading.name));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reading.warnings.push(`${error.message} Its objects are left unread.`);
    return undefined;
  }
}

/** The file's variables, with objects linked in as they are reached. */
export function withObjects(contents: Contents, reading: MatReading): Fields {
  let opened: { table: ObjectTable | undefined } | undefined;

  const linkedFields = (fields: Fields, isProperty: boolean): Fields =>
    new Map([...fields].map(([name, value]) => [name, linked(value, isProperty)]));

  function object(content: MatValue): MatValue | undefined {
    const reference = referenceIn(content);
    const table = reference && (opened ??= { table: openTable(contents, reading) }).table;
    if (!table) return undefined;
    const { shape, rest: ids } = reference;
    const className = table.className(ids[ids.length - 1]);
    if (className === 'string' && ids.length === 2) {
      const packed = table.properties(ids[0]).get('any');
      return packed?.kind === 'numeric' ? strings(packed, reading) : undefined;
    }
    const fields = (index: number): Fields => linkedFields(table.properties(ids[index]), true);
    return { kind: 'struct', shape, className, fields };
  }

  /** Within a property, a reference is told from an array of integers only by its mark. */
  function linked(value: MatValue, isProperty: boolean): MatValue {
    if (value.kind === 'reference')
      return object(value.content) ?? other(`an unread object of class ${value.className}`);
    if (value.kind === 'cell') return { ...value, item: (k) => linked(value.item(k), isProperty) };
    if (value.kind === 'struct')
      return { ...value, fields: (k) => linkedFields(value.fields(k), isProperty) };
    return (isProperty ? object(value) : undefined) ?? value;
  }

  return linkedFields(contents.variables, false);
}

// Puts keys and enumerated values into the letter case that a schema expects.
import { z } from 'zod';
import { folded, onlyAlike } from './spelling.ts';

type Schema = z.core.$ZodType;

export const isJsonObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isSameWord = (a: unknown, b: unknown): boolean =>
  typeof a === 'string' && typeof b === 'string' && folded(a) === folded(b);

/** The object with the `known` spelling of its keys. Two keys that would become one stay apart. */
export function withKnownKeys(
  value: Record<string, unknown>,
  known: readonly string[],
): Record<string, unknown> {
  const taken = new Map(Object.entries(value).filter(([key]) => known.includes(key)));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => {
      const meant = known.includes(key) ? key : (onlyAlike(key, known) ?? key);
      if (!taken.has(meant)) taken.set(meant, item);
      else if (meant !== key && !isSameWord(taken.get(meant), item)) return [key, item];
      return [meant, item];
    }),
  );
}

function knownWord(value: unknown, words: readonly unknown[]): unknown {
  // Case is all that tells millihertz from megahertz.
  if (typeof value !== 'string' || /^\s*mhz/i.test(value)) return value;
  const texts = words.filter((word) => typeof word === 'string');
  return onlyAlike(value, texts) ?? value;
}

function respeltFields(shape: Readonly<Record<string, Schema>>, value: unknown): unknown {
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.entries(withKnownKeys(value, Object.keys(shape))).map(([key, item]) => [
      key,
      Object.hasOwn(shape, key) ? respelt(shape[key], item) : item,
    ]),
  );
}

function respeltBranch(schema: z.ZodDiscriminatedUnion, value: unknown): unknown {
  if (!isJsonObject(value)) return value;
  const { discriminator, options } = schema.def;
  const tagged = withKnownKeys(value, [discriminator]);
  const branch = options.find(({ _zod }) =>
    [...(_zod.propValues?.[discriminator] ?? [])].some((tag) =>
      isSameWord(tag, tagged[discriminator]),
    ),
  );
  return branch ? respelt(branch, tagged) : tagged;
}

/** Free text and the keys of records are the user's own names, and stay as they are. */
export function respelt(schema: Schema, value: unknown): unknown {
  if (typeof value === 'string' ? z.safeParse(schema, value).success : typeof value !== 'object')
    return value;
  if (schema instanceof z.ZodObject) return respeltFields(schema.shape, value);
  if (schema instanceof z.ZodEnum) return knownWord(value, schema.options);
  if (schema instanceof z.ZodLiteral) return knownWord(value, [...schema.values]);
  if (schema instanceof z.ZodDiscriminatedUnion) return respeltBranch(schema, value);
  if (schema instanceof z.ZodUnion)
    return schema.options.reduce<unknown>((item, option) => respelt(option, item), value);
  if (schema instanceof z.ZodArray && Array.isArray(value))
    return value.map((item: unknown) => respelt(schema.element, item));
  if (schema instanceof z.ZodPipe) return respelt(schema.in, value);
  const { def } = schema._zod;
  return 'innerType' in def ? respelt(def.innerType as Schema, value) : value;
}

import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { parseJson, validated } from '../../src/formats/json.ts';
import { refusal } from './support.ts';

describe('parseJson', () => {
  it('allows one key in several objects, and brackets in strings', () => {
    const text = '{"a": {"a": [1e-3, null]}, "b": [{"a": "}\\"["}, {"a": true}]}';
    expect(parseJson(text, 'f')).toEqual({
      a: { a: [0.001, null] },
      b: [{ a: '}"[' }, { a: true }],
    });
  });

  it.each([
    ['{"a": 1,\n "\\u0061": 2}', /^f, line 2, column 2: the key "a" appears twice/],
    ['{"a":\n\n [1e999]}', /line 3, column 3: .*too large/],
    ['[1, 2,]', /column 6: nothing follows this comma/],
    ['[1 2; 3 4]', /column 4: expected "," or "]".*commas/],
    ['[[1, 2]; [3, 4]]', /array of rows/],
    ['[.5]', /like 0\.5/],
    ['[NaN]', /finite number/],
    ["{'a': 1}", /straight double quotes/],
    ['// note\n{}', /no comments/],
    ['{"a": [1', /the file ends/],
    ['{"a": "b\n}', /line 1, column 7: .*closing quote/],
    ['{"a": "C:\\data"}', /backslash/],
    ['{} {}', /expected the end of the file/],
    ['['.repeat(100_000), /nest too deeply, beyond 64 levels/],
  ])('refuses case %#', (text, message) =>
    expect(refusal(() => parseJson(text, 'f'))).toMatch(message),
  );
});

describe('validated', () => {
  const schema = z.strictObject({
    bandwidthHz: z.union([z.array(z.number().positive()).min(1), z.literal('max')]),
    structure: z
      .union([
        z.strictObject({ order: z.union([z.int().min(1), z.literal('full')]) }),
        z.strictObject({ pid: z.strictObject({ notches: z.int().max(10) }) }),
      ])
      .optional(),
    step: z
      .discriminatedUnion('kind', [
        z.strictObject({ kind: z.literal('fit'), order: z.int() }),
        z.strictObject({ kind: z.literal('check') }),
      ])
      .optional(),
    seed: z.int().default(1),
    label: z.string().regex(/^\w+$/, 'use only letters and digits').optional(),
  });

  it('returns the value with its defaults', () => {
    expect(validated(schema, { bandwidthHz: 'max' }, 'f')).toEqual({ bandwidthHz: 'max', seed: 1 });
  });

  it.each([
    [{ bandwidthHz: undefined }, 'f, field bandwidthHz: is missing: give an array […] or "max".'],
    [{ bandwidthHz: [1, 0] }, 'f, field bandwidthHz[1]: must be above 0, not 0.'],
    [{ bandwidthHz: [1, '2'] }, 'f, field bandwidthHz[1]: must be a number, not "2".'],
    [{ bandwidthHz: [] }, 'f, field bandwidthHz: must have at least 1 entry, not 0.'],
    [{ seed: 1.5 }, 'f, field seed: must be a whole number, not 1.5.'],
    [{ label: '?' }, 'f, field label: use only letters and digits.'],
    [{ sede: 1 }, 'f: unknown key "sede": did you mean "seed"?'],
    [{ colour: 1 }, 'f: unknown key "colour": remove it, or use structure, step, seed or label.'],
    [{ structure: { ordre: 3 } }, 'f, field structure: unknown key "ordre": did you mean "order"?'],
    [{ structure: { pdi: {} } }, 'f, field structure: unknown key "pdi": did you mean "pid"?'],
    [
      { structure: { order: 'x' } },
      'f, field structure.order: must be a number or "full", not "x".',
    ],
    [
      { structure: { pid: { notch: 1 } } },
      'f, field structure.pid: unknown key "notch": did you mean "notches"?',
    ],
    [
      { structure: { pid: { notches: 11 } } },
      'f, field structure.pid.notches: must be at most 10, not 11.',
    ],
    [
      { step: { kind: 'fitt' } },
      'f, field step.kind: must be "fit" or "check", not "fitt": did you mean "fit"?',
    ],
    [{ step: {} }, 'f, field step.kind: is missing: give "fit" or "check".'],
    [{ step: { kind: 'fit' } }, 'f, field step.order: is missing: give a number.'],
  ])('words the fault in %j', (fields, message) =>
    expect(refusal(() => validated(schema, { bandwidthHz: [1], ...fields }, 'f'))).toBe(message),
  );

  it('blames the misspelt key, not the missing one', () => {
    expect(refusal(() => validated(schema, { bandwidth: [1] }, 'f'))).toMatch(/mean "bandwidthHz"/);
  });
});

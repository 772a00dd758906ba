import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { readInput } from '../../src/formats/input.ts';
import { parseJson } from '../../src/formats/json.ts';
import { readResponseTable } from '../../src/formats/response-table.ts';
import { utf8 } from './support.ts';

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 2000 });

const SAMPLES = [
  'Title\nFrequency (Hz),Real,Imag,Note\n1,2.5,3e-3,"a, b"\n2,4,5,\n3,6,7,c\n',
  'f;|G|;Phase\nkHz;dB;°\n1,5;-3;-45\n2;-6,5;-90\n',
  '% Hz  Re G11  Im G11  Re G12  Im G12\n1 2 3 4 5\n2 3 4 5 6\n',
  'Freq.\tV(out)\n1\t(-3dB,-45°)\n2\t(-6dB,-60°)\n',
  '1 -20 -170\n2 -32 -175\n',
  '{"A": [[0, 1], [-2, -3]], "B": [0, 1], "C": [1, 0], "D": 0, "name": "a\\"b", "Ts": null}',
  '{"zeros": [-1], "poles": [[-1, 2], [-1, -2]], "gain": 3.5e2, "delay": 0.1}',
];
const piece = fc.oneof(
  fc.constantFrom('', ...',;\t \n"#%.-e0[]{}():\\', 'NaN', '1e999', 'dB', 'Hz', 'G21', 'sep=;\n'),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const damaged = fc
  .tuple(
    fc.constantFrom(...SAMPLES),
    fc.array(fc.tuple(fc.nat(90), fc.nat(6), piece), { minLength: 1, maxLength: 4 }),
  )
  .map(([sample, edits]) =>
    edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), sample),
  );
const options = fc.record(
  {
    columns: fc.shuffledSubarray([1, 2, 3, 4], { minLength: 3, maxLength: 3 }),
    form: fc.constantFrom('real-imag', 'magnitude-phase'),
    magnitudeUnit: fc.constantFrom('dB', 'abs'),
    decimalMark: fc.constantFrom('.', ','),
  },
  { requiredKeys: [] },
);
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const number = fc.oneof(fc.integer({ min: -2, max: 2 }), finite);
const vector = fc.array(number, { maxLength: 3 });
const matrix = fc.oneof(number, vector, fc.array(vector, { maxLength: 2 }));
const roots = fc
  .array(
    fc.oneof(
      number.map((re) => [re]),
      fc.tuple(number, number).map(([re, im]) => [
        [re, im],
        [re, -im],
      ]),
    ),
    { maxLength: 3 },
  )
  .map((groups) => groups.flat());
const matrices = (keys) =>
  fc.record(Object.fromEntries(keys.split(' ').map((key) => [key, matrix])));

function expectSoundOrRefused(bytes, given?) {
  let input;
  try {
    input = readInput(bytes, 'file', given);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(/^file[^\n]+$/);
    return;
  }
  if (input.kind === 'response') {
    const { frequencyHz, outputs, inputs, values } = input.response;
    expect(values.length).toBe(2 * outputs * inputs * frequencyHz.length);
    expect(values.every(Number.isFinite)).toBe(true);
    expect(frequencyHz.every((hz, k) => (k === 0 ? hz >= 0 : hz > frequencyHz[k - 1]))).toBe(true);
  } else {
    const { A, B, C, D } = (input.model ?? input.plant).system;
    expect([A, B, C, D].every((part) => part.isFinite())).toBe(true);
    expect(D.data.length).toBeGreaterThan(0);
  }
}

describe('any input ends in a sound result or an InputError', () => {
  it('holds for random bytes', () =>
    check(fc.uint8Array(), (bytes) => expectSoundOrRefused(bytes)));

  it('holds for damaged files', () =>
    check(damaged, fc.oneof(fc.constant({}), options), (text, given) =>
      expectSoundOrRefused(utf8(text), given),
    ));

  it('holds for systems of any shape and size of number', () =>
    check(
      fc.oneof(
        matrices('A B C D'),
        matrices('A B1 B2 C1 C2 D11 D12 D21'),
        fc.record({ num: vector, den: vector }),
        fc.record({ zeros: roots, poles: roots, gain: number }),
        fc.jsonValue(),
      ),
      (value) => expectSoundOrRefused(utf8(JSON.stringify(value))),
    ));
});

describe('what is written reads back', () => {
  it('holds for JSON', () =>
    check(fc.json(), (text) => {
      expect(parseJson(text, 'file')).toEqual(JSON.parse(text));
    }));

  it('holds for tables in any dialect and column order', () =>
    check(
      fc.array(fc.tuple(finite, finite), { minLength: 1, maxLength: 6 }),
      fc.constantFrom([',', '.'], [';', '.'], [';', ','], ['\t', ','], [' ', '.'], [' ', ',']),
      fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
      (points, [separator, mark], order) => {
        const rows = points.map((point, k) => [k + 0.5, ...point].map(String));
        const text = [['Frequency (Hz)', 'Real', 'Imag'], ...rows]
          .map((row) => `${order.map((k) => row[k].replace('.', mark)).join(separator)}\n`)
          .join('');
        const { values } = readResponseTable(text, 'file').response;
        expect([...values]).toEqual(points.flat().map((value) => value + 0));
      },
    ));
});

import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/numbers.ts';
import { ChoiceNeeded, HoldsTimeRecords, readInput } from '../../src/formats/input.ts';
import { modelToJson } from '../../src/formats/model-json.ts';
import { responseEntry } from '../../src/lti/frequency-response.ts';
import { expectClose, npy, npz, refusal, utf8 } from './support.ts';

const read = (arrays, options?) => readInput(npz(arrays), 'f', options);
const vector = (...values) => [[values.length], values];
const scalar = (value) => [[], [value]];
const f = vector(1, 2, 3, 4);
const H = vector([1, 2], [3, 4], [5, 6], [7, 8]);

describe('a complex array', () => {
  // The real part is the point, and the imaginary part has the digits of output and input.
  it.each([
    [[4, 2, 3], (k) => [Math.floor(k / 6), Math.floor(k / 3) % 2, k % 3]],
    [[2, 4, 3], (k) => [Math.floor(k / 3) % 4, Math.floor(k / 12), k % 3]],
    [[2, 3, 4], (k) => [k % 4, Math.floor(k / 12), Math.floor(k / 4) % 3]],
  ])('reads in the shape %j', (shape, place) => {
    const G = [
      shape,
      range(24)
        .map(place)
        .map(([point, i, j]) => [point, 10 * (i + 1) + j + 1]),
    ];
    const { response, warnings } = read({ freq_Hz: f, G });
    expect([response.outputs, response.inputs, warnings.length]).toEqual([2, 3, 3]);
    expect(responseEntry(response, 3, 1, 2)).toEqual({ re: 3, im: 23 });
    expect([...read({ f, G }, { entry: [1, 2] }).response.values]).toEqual([
      0, 12, 1, 12, 2, 12, 3, 12,
    ]);
    expect(refusal(() => read({ f, G }, { entry: [3, 1] }))).toMatch(
      /2×3 response has no entry 3,1/,
    );
  });

  it('guesses the unit from the name, and says so', () => {
    const { response, warnings } = read({ w: f, H });
    expect(response.frequencyHz[0]).toBe(1 / (2 * Math.PI));
    expect(warnings.join()).toMatch(/read it in rad\/s/);
    expect(read({ w: f, H }, { frequencyUnit: 'kHz' }).response.frequencyHz[0]).toBe(1000);
    const w = vector(...f[1].map((hz) => 2 * Math.PI * hz));
    expect(read({ w, f, H, t: f }).response.frequencyHz[0]).toBe(1);
  });

  it('asks where there are rivals', () => {
    const rivals = { a: f, b: vector(2, 4, 6, 8), H, S: H };
    expect(() => read(rivals)).toThrow(ChoiceNeeded);
    expect(refusal(() => read(rivals))).toMatch(/--variable H \(4×1\) or S/);
    expect(refusal(() => read(rivals, { variable: 'G' }))).toMatch(/"G".*--variable H or S/);
    expect(refusal(() => read(rivals, { variable: 'S' }))).toMatch(/--frequency-variable a or b/);
    expect(read(rivals, { variable: 'S', frequencyVariable: 'b' }).response.frequencyHz[0]).toBe(2);
  });

  it('loses a point without a value only at 0 Hz', () => {
    const G = vector([Infinity, NaN], [1, 2]);
    expect([...read({ f: vector(0, 1), G }).response.values]).toEqual([1, 2]);
    expect(refusal(() => read({ f: vector(1, 2), G }))).toMatch(/G is not finite at point 1/);
  });
});

describe('real arrays', () => {
  const A = [
    [2, 2],
    [0, 1, -5, -2],
  ];

  it('form a model', () => {
    const matrices = { A, B: vector(0, 1), C: vector(6, 3), D: scalar(0) };
    const { model, warnings } = read(matrices);
    expect(modelToJson(model)).toEqual({
      A: [
        [0, 1],
        [-5, -2],
      ],
      B: [[0], [1]],
      C: [[6, 3]],
      D: [[0]],
    });
    expect(warnings).toEqual([expect.stringMatching(/continuous time/)]);
    const polynomials = { num: scalar(2), den: vector(1, -0.5), Ts: scalar(0.1) };
    expect(modelToJson(read(polynomials).model)).toMatchObject({ A: [[0.5]], Ts: 0.1 });
    expect(refusal(() => read({ ...matrices, ...polynomials }))).toMatch(/--variable A .* or num/);
  });

  it('form a generalized plant', () => {
    const blocks = 'A B1 B2 C1 C2 D11 D12 D21'.split(' ').map((key, k) => [key, scalar(k)]);
    const { A, B, C, D } = read(Object.fromEntries(blocks)).plant.system;
    expect([A, B, C, D].flatMap(({ data }) => [...data])).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 0]);
  });

  it('form a table', () => {
    const columns = [
      [1, 2, 3, 4],
      [20, 0, -20, -40],
      [-90, -90, -90, -180],
    ];
    const rows = range(4).flatMap((k) => columns.map((column) => column[k]));
    const [f_hz, mag_db, phase_deg] = columns.map((column) => vector(...column));
    for (const bytes of [
      npy([4, 3], rows),
      npy([3, 4], columns.flat()),
      npz({ f_hz, mag_db, phase_deg }),
    ])
      expectClose(readInput(bytes, 'f').response.values, [0, -10, 0, -1, 0, -0.1, -0.01, 0]);
  });
});

describe('the kinds of refusal', () => {
  it.each([
    utf8('Time (s),u,y\n0,1,2\n1,2,3\n'),
    utf8('0.5 1\n'.repeat(100)),
    npz({ u: vector(...range(100)), y: vector(...range(100)) }),
  ])('points to estimate in case %#', (bytes) =>
    expect(() => readInput(bytes, 'f')).toThrow(HoldsTimeRecords),
  );

  it.each([
    ['1,2,3,4\n2,3,4,5\n', true],
    ['Hz,Mag,Phase (deg)\n1,20,0\n2,30,0\n', true],
    ['Hz,Re A,Im A,Re B,Im B\n1,2,3,4,5\n', true],
    ['Hz,Re,Im\n1,2,x\n2,3,4\n', false],
    ['{"num": [1', false],
  ])('tells whether options can settle %j', (text, isChoice) => {
    const attempt = () => readInput(utf8(text), 'f');
    expect(attempt).toThrow(
      expect.toSatisfy((error) => error instanceof ChoiceNeeded === isChoice),
    );
  });
});

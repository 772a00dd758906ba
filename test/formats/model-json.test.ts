import { describe, expect, it } from 'vitest';
import { modelToJson, parseModel } from '../../src/formats/model-json.ts';
import { systemResponse } from '../../src/lti/sweep.ts';
import { caseJson } from '../support/cases.ts';
import { expectClose, refusal } from './support.ts';

const rewritten = (value) => modelToJson(parseModel(value, 'f'));
const A = [
  [-1, 0],
  [0, -2],
];
const LAG = { num: 1, den: [1, 1] };

describe('parseModel', () => {
  it.each([
    { num: [3, 6], den: [1, 2, 5] },
    { num: [0, 6, 12], den: [2, 4, 10] },
    {
      zeros: -2,
      poles: [
        [-1, 2],
        [-1, -2],
      ],
      gain: 3,
    },
    {
      A: [
        [0, 1],
        [-5, -2],
      ],
      B: [0, 1],
      C: [6, 3],
      D: 0,
      name: 'axis',
      comment: ['a', 'b'],
    },
  ])('reads 3(s + 2)/(s² + 2s + 5) from %j', (value) => {
    const { system, delay } = parseModel(value, 'f');
    // At s = j: (6 + 3j)/(4 + 2j).
    expectClose(systemResponse(system, [1 / (2 * Math.PI)]).values, [1.5, 0]);
    expect([system.Ts, delay]).toEqual([null, null]);
  });

  it('tells a zero delay from none, and a zero sample time from a real one', () => {
    expect(parseModel({ ...LAG, Ts: 0, delay: 0 }, 'f')).toMatchObject({
      system: { Ts: null },
      delay: 0,
    });
    expect(parseModel({ ...LAG, Ts: null, delay: null }, 'f')).toMatchObject({
      system: { Ts: null },
      delay: null,
    });
    expect(rewritten({ ...LAG, Ts: 0.1, delay: 0.2 })).toMatchObject({ Ts: 0.1, delay: 0.2 });
  });

  it.each([
    [
      { A: -1, B: [1, 2], C: 3, D: [4, 5] },
      { A: [[-1]], B: [[1, 2]], C: [[3]], D: [[4, 5]] },
    ],
    [
      { A: -1, B: 3, C: [1, 2], D: [4, 5] },
      { A: [[-1]], B: [[3]], C: [[1], [2]], D: [[4], [5]] },
    ],
    [
      { A, B: A, C: A, D: 0 },
      {
        A,
        B: A,
        C: A,
        D: [
          [0, 0],
          [0, 0],
        ],
      },
    ],
    [
      { A: [], B: [], C: [], D: 2 },
      { A: [], B: [], C: [], D: [[2]] },
    ],
    [
      { A: [], B: [], C: [[], []], D: A },
      { A: [], B: [], C: [], D: A },
    ],
    [
      { num: 4, den: 2 },
      { A: [], B: [], C: [], D: [[2]] },
    ],
  ])('finds the shapes in %j', (value, full) => expect(rewritten(value)).toStrictEqual(full));

  it.each(['two-mass', 'stage-centre'])('writes %s back unchanged', (name) => {
    const value = caseJson(`${name}.model.json`);
    expect(rewritten(value)).toStrictEqual(value);
  });

  it.each([
    [{ ...LAG, dealy: 1 }, /unknown key "dealy": did you mean "delay"/],
    [{ ...LAG, Tss: 1 }, /did you mean "Ts"/],
    [{ numerator: 1, denominator: 1 }, /did you mean "num"/],
    [{ ...LAG, Ts: -1 }, /field Ts: .*seconds/],
    [{ ...LAG, delay: -1 }, /field delay: must be at least 0/],
    [{ ...LAG, gain: 2 }, /"num" and "gain" belong to different forms/],
    [{ A, B: A, C: A }, /field D: is missing/],
    [{ A, B: A, C: A, D: 1 }, /field D: has 1 row, but C has 2 rows/],
    [{ A, B: A, C: A, D: [] }, /field D: has 0 rows, but C has 2 rows/],
    [{ A, B: A, C: A, D: [1, 2, 3, 4] }, /field D: has 4 rows/],
    [{ A: [], B: [], C: [], D: [1, 2] }, /field D: a flat array/],
    [{ A: [1, 2, 3, 4], B: A, C: A, D: 0 }, /field A/],
    [{ A: [[1, 2]], B: 1, C: 1, D: 0 }, /field A: has 2 columns, but A has 1 row/],
    [{ A, B: [1, 2, 3], C: A, D: 0 }, /field B: has 3 rows, but A has 2 rows/],
    [{ A, B: [], C: A, D: 0 }, /field B: has 0 rows/],
    [{ A: [], B: 1, C: [], D: 1 }, /field B: has 1 row, but A is empty/],
    [{ A: [[1, 2], [3]], B: A, C: A, D: 0 }, /row 2 has 1 entry, but row 1 has 2 entries/],
    [
      {
        A: [
          [1, 2],
          [3, null],
        ],
        B: A,
        C: A,
        D: 0,
      },
      /field A\[1\]\[1\]: must be a number, not null/,
    ],
    [{ A: 1, B: new Array(201).fill(1), C: 1, D: 0 }, /at most 200 inputs/],
    [{ num: [1, 0], den: 1 }, /^f: .*more zeros than poles/],
    [{ num: 1, den: 0 }, /^f: .*denominator is zero/],
    [{ num: 1, den: [1e-300, 1e300] }, /overflow/],
    [{ zeros: [], poles: [[-1, 2]], gain: 1 }, /conjugate: list \[-1, -2\]/],
    [{ zeros: [], poles: [[-1, 2, 3]], gain: 1 }, /field poles\[0\]: .*\[re, im\]/],
    [[1, 2], /holds no model/],
  ])('refuses case %#', (value, message) =>
    expect(refusal(() => parseModel(value, 'f'))).toMatch(message),
  );
});

import { describe, expect, it } from 'vitest';
import { checkCertificate } from '../../src/index.ts';
import { example, justAbove, run, unit } from './studies.ts';

const program = (fields) =>
  run({ kind: 'robust-sdp', parameters: [unit('x')], unknowns: ['y'], minimize: 'y', ...fields });

describe.each(['direct', 's-procedure'])('by the method %s', (method) => {
  it.each([
    [0.5, 1.518519],
    [0.75, 1.459016],
    [1, 1.688581],
  ])('thesis 6.6.1 is exact for a = %f', (a, supremum) => {
    const study = example('rational-bound');
    const positive = JSON.parse(JSON.stringify(study.positive).replaceAll('0.75', a));
    const { value, found, certificate } = run({ ...study, positive, method });
    expect(value).toEqual(justAbove(supremum - 1e-6, 1e-4));
    expect(found.value).toBeCloseTo(supremum, 5);
    expect(checkCertificate(certificate)).toMatchObject({ valid: true, value });
  });

  it("finds Chebyshev's best line for a cubic, with two constraints and three unknowns", () => {
    const { value, unknowns } = program({
      ...{ unknowns: ['e', 'p', 'q'], minimize: '1000*e + 1', method },
      positive: [[['e - (x^3 - p*x - q)']], [['e + (x^3 - p*x - q)']]],
    });
    expect(value).toEqual(justAbove(251, 1e-3));
    expect(unknowns.map((unknown) => unknown.value)).toEqual(
      [0.25, 0.75, 0].map((one) => expect.closeTo(one, 3)),
    );
  });

  it('takes a negative denominator, and an unknown inside a fraction', () => {
    expect(program({ positive: [[['(1 - y)/(x - 2) - 1']]], method }).value).toEqual(
      justAbove(4, 1e-4),
    );
  });

  it('proves nothing across a pole', () => {
    // The search cannot see this pole: the fraction is 1 wherever it is defined.
    const positive = [[['y - (x - 0.31)/(x - 0.31)']]];
    expect(program({ positive, method: 'direct', degree: 4 }).status).toBe('not-proven');
    expect(() => program({ positive: [[['y - 1/(x - 1)']]], method })).toThrow(
      /divides by zero on the set/,
    );
  });
});

it.each([
  [[[['y*y - x']]], /"y\*y - x" is not affine in the unknowns/],
  [[[['1/y']]], /not affine/],
  [
    [
      [
        ['y', 'x'],
        [0, 'y'],
      ],
    ],
    /not symmetric/,
  ],
  [[[['y*x - 1']]], /No values of the unknowns meet/],
  [[[['x - y']]], /no lower bound/],
])('refuses %j', (positive, message) => {
  expect(() => program({ positive })).toThrow(message);
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { checkCertificate } from '../../src/index.ts';
import { example, justAbove, justBelow, run, unit } from './studies.ts';

const robust = (fields) => run({ kind: 'robust', ...fields });
const METHODS = ['direct', 's-procedure'];

describe('the helicopter of thesis 6.6.2', () => {
  const helicopter = { ...example('helicopter-box'), rateFactors: undefined };

  it('has a range that falls with the rate, from the frozen limit to that of one Lyapunov matrix', () => {
    const { value, found, rangeByRate, certificate } = run({
      ...helicopter,
      rateFactors: [1000, 1e7],
    });
    expect(found.value).toBeCloseTo(62.43, 2);
    expect(value).toEqual(justBelow(62.43, 0.01));
    const [slow, middle, fast] = rangeByRate.map(({ factor }) => factor);
    expect(slow).toBeGreaterThan(middle);
    expect(middle).toBeGreaterThan(fast);
    expect(fast).toBeCloseTo(22.743, 2);
    expect(checkCertificate(certificate).valid).toBe(true);
  });

  it('has a ball that nearly reaches its first unstable point', () => {
    // NumPy finds (−69.807, 68.699, 29.925) unstable, at a distance of 102.411.
    const { value, found } = run({ ...helicopter, shape: 'ball' });
    expect(found.value).toEqual(justBelow(102.411, 1e-3));
    expect(value).toEqual(justBelow(found.value, 0.01));
  });
});

describe.each(METHODS)('by the method %s', (method) => {
  it.each([1, 1e-9])(
    'bounds the peak of a mass on a spring, with forces in units of %f',
    (force) => {
      const { value, found } = robust({
        system: {
          A: [
            [0, 1],
            ['-k/m', '-400/m'],
          ],
          B: [[0], [`${force}/m`]],
          C: [[1, 0]],
        },
        parameters: [
          { name: 'm', low: 16, high: 24 },
          { name: 'k', low: 4e6, high: 5e6 },
        ],
        ...{ question: 'gain', method },
      });
      const peak = force / (400 * Math.sqrt(4e6 / 24 - 400 ** 2 / (4 * 24 ** 2)));
      expect(found).toEqual({ value: expect.closeTo(peak, 15), point: [24, 4e6] });
      expect(value).toEqual(justAbove(peak, 2e-3));
    },
  );

  it('bounds a gain in discrete time, with an input that a parameter acts on', () => {
    const { value } = robust({
      system: { A: [['0.5 + 0.3*a']], B: [['2 - a']], C: [[1]], D: [['0.1*a']], Ts: 0.01 },
      ...{ parameters: [unit('a')], question: 'gain', method },
    });
    expect(value).toEqual(justAbove(1 / 0.2 + 0.1, 1e-3));
  });

  it('finds the range up to a pole of the expression', () => {
    const { value } = robust({
      system: { A: [['-1/(3 + a)']] },
      parameters: [unit('a')],
      question: 'range',
      method,
    });
    expect(value).toEqual(justBelow(3, 0.01));
  });

  // The triangle ends at a + b = 1, the circle at √2 and the matrix inequality at 1; the box would reach 2.
  it.each([
    [
      {
        vertices: [
          [-1, -1],
          [1, 0],
          [0, 1],
        ],
      },
      1,
    ],
    [{ shape: 'ball' }, Math.SQRT2],
    [{ constraints: [{ zero: 'a^2 + b^2 - 1' }] }, Math.SQRT2],
    [
      {
        constraints: [
          {
            nonNegative: [
              [1, 'a + b'],
              ['a + b', 1],
            ],
          },
        ],
      },
      1,
    ],
  ])('takes the set %j', (set, most) => {
    const study = {
      system: { A: [['a + b - 1.5']], B: [[1]], C: [[1]] },
      parameters: [unit('a'), unit('b')],
      method,
      ...set,
    };
    expect(robust({ ...study, question: 'gain' }).value).toEqual(
      justAbove(1 / (1.5 - most) - 1e-9, 5e-3),
    );
    expect(robust({ ...study, question: 'range' }).value).toEqual(justBelow(1.5 / most, 0.01));
  });

  it.each([null, 0.5])('proves nothing where fast changes destabilize, with Ts = %s', (Ts) => {
    // Each frozen system is stable. Mathieu's equation is not at a = cos 2t, nor are the two shears in turn.
    const A = Ts
      ? [
          [0, '0.75 + 0.75*a'],
          ['0.75 - 0.75*a', 0],
        ]
      : [
          [0, 1],
          ['-1 - 0.5*a', -0.1],
        ];
    const at = (rate) =>
      robust({ system: { A, Ts }, parameters: [unit('a', rate)], method }).status;
    expect([0, 0.02, Ts ? 4 : 2, 'any'].map(at)).toEqual(['ok', 'ok', 'not-proven', 'not-proven']);
  });

  it('never claims a gain that a simulation exceeds, nor a set in which one diverges', () => {
    let proven = 0;
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(0, 0.1, 'any'), (seed, rate) => {
        const random = seededRandom(seed);
        const draw = (rows, columns, size) =>
          range(rows).map(() => range(columns).map(() => size * random.normal()));
        const [A0, A1, B, C] = [draw(2, 2, 0.4), draw(2, 2, 0.2), draw(2, 1, 1), draw(1, 2, 1)];
        const A = A0.map((row, i) => row.map((entry, j) => `${entry} + ${A1[i][j]}*a/(1 + 0.3*a)`));
        const { status, value } = robust({
          system: { A, B, C, Ts: 1 },
          parameters: [unit('a', rate)],
          question: 'gain',
          method,
        });
        if (status !== 'ok') return;
        proven++;
        for (const trial of range(30)) {
          let [x, a, input, output] = [[0, 0], (trial % 3) - 1, 0, 0];
          for (const k of range(300)) {
            const d = Math.cos((Math.PI * Math.floor(trial / 3) * k) / 9);
            [input, output] = [input + d * d, output + (C[0][0] * x[0] + C[0][1] * x[1]) ** 2];
            const share = a / (1 + 0.3 * a);
            x = range(2).map(
              (i) =>
                (A0[i][0] + share * A1[i][0]) * x[0] +
                (A0[i][1] + share * A1[i][1]) * x[1] +
                B[i][0] * d,
            );
            a = Math.max(
              -1,
              Math.min(1, a + (rate === 'any' ? 2 : rate) * Math.sign(random.normal())),
            );
          }
          expect(Math.sqrt(output / input)).toBeLessThan(value);
        }
      }),
      { seed: 9, numRuns: 10 },
    );
    expect(proven).toBeGreaterThan(4);
  });
});

it('names the unstable point that it meets', () => {
  expect(
    robust({ system: { A: [['0.01 - (a - 0.3)^2*50']] }, parameters: [unit('a')] }),
  ).toMatchObject({
    status: 'unstable',
    value: null,
    certificate: null,
    found: { value: expect.closeTo(0.01, 4), point: [expect.closeTo(0.3, 2)] },
  });
});

it.each([
  [{ system: { A: [['b']] } }, /names "b", which is no parameter: choose from a/],
  [{ system: { A: [['process.exit(1)']] } }, /there are no functions/],
  [{ system: { A: [[-1, 0]] } }, /A is 1×2, and must be 1×1/],
  [{ system: { A: [[-1]], B: [[1]] } }, /both B and C/],
  [{ question: 'gain' }, /needs inputs and outputs/],
  [{ question: 'range', rateFactors: [2] }, /none has a "rate"/],
  [{ constraints: [{ nonNegative: 'a - 2' }] }, /No point was found/],
  [{ vertices: [[0.5], [0.5]] }, /enclose no volume/],
  [{ vertices: [[0], [2]] }, /Vertex 2 lies outside the range of a/],
  [{ vary: { mass: 5 } }, /either a "system"/],
  [{ parameters: range(30).map((k) => unit(k ? `p${k}` : 'a')), degree: 8 }, /hopeless/],
])('refuses %j', (fields, message) => {
  expect(() => robust({ system: { A: [['a - 2']] }, parameters: [unit('a')], ...fields })).toThrow(
    message,
  );
});

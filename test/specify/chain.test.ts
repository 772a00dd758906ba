import { describe, expect, it } from 'vitest';
import { logSpaced, range } from '../../src/base/numbers.ts';
import { chainController, chainParameters, withChainParameters } from '../../src/index.ts';
import { add, complex, divide, multiply, polar, scale } from '../../src/linalg/complex.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { bilinearToDiscrete } from '../../src/lti/bilinear.ts';
import { isStable } from '../../src/lti/state-space.ts';
import { prepareSweep } from '../../src/lti/sweep.ts';
import { expandChain } from '../../src/specify/chain/expand.ts';
import { planChain } from '../../src/specify/chain/plan.ts';
import { chainSettingsSchema } from '../../src/specify/chain/schema.ts';
import { chainCandidate } from '../../src/specify/structures/chain.ts';
import { expectMatrix } from '../support/closeness.ts';
import { forSeeds } from '../support/random-matrices.ts';

const siso = { controls: 1, measurements: 1 };
const single = (...blocks) => ({ kind: 'chain', entries: [{ output: 1, input: 1, blocks }] });
const typed = (...types) => types.map((type) => (typeof type === 'string' ? { type } : type));

const ONE = complex(1);
const x = (s, hz) => scale(s, 1 / (2 * Math.PI * hz));
const lag = (s, hz) => add(ONE, x(s, hz));
const q = (s, hz, damping) => add(ONE, multiply(x(s, hz), add(complex(2 * damping), x(s, hz))));
const pi = (s, kp, ki) => add(complex(kp), divide(complex(ki), s));
const notch = { zeroHz: 70, zeroDamping: 0.02, poleHz: 90, poleDamping: 0.4 };

function expectResponse(
  K,
  formula,
  points = [0.3, 20, 70, 900].map((hz) => complex(0, 2 * Math.PI * hz)),
) {
  for (const point of points) {
    const expected = [formula(point)].flat().flatMap(({ re, im }) => [re, im]);
    expectMatrix(Matrix.row(prepareSweep(K)([point])), Matrix.row(expected), 1e-9);
  }
}

describe('the controller of some settings', () => {
  it.each([
    [[{ type: 'gain', gain: -4e7 }], 0, () => complex(-4e7)],
    [[{ type: 'pi', kp: 3, ki: 50 }], 1, (s) => pi(s, 3, 50)],
    [
      [{ type: 'pid', kp: 3, ki: 50, kd: 0.1, derivativeFilterHz: 200 }],
      2,
      (s) => add(pi(s, 3, 50), divide(scale(s, 0.1), lag(s, 200))),
    ],
    [
      [
        { type: 'integrator' },
        { type: 'low-pass-1', hz: 300 },
        { type: 'pid', kp: 3, ki: 50, kd: 0.1 },
      ],
      3,
      (s) => divide(add(pi(s, 3, 50), scale(s, 0.1)), multiply(s, lag(s, 300))),
    ],
    [
      [
        { type: 'gain', gain: 2 },
        { type: 'lead-lag', zeroHz: 10, poleHz: 80 },
        { type: 'low-pass', hz: 400, damping: 0.6 },
      ],
      3,
      (s) => divide(scale(lag(s, 10), 2), multiply(lag(s, 80), q(s, 400, 0.6))),
    ],
    ...['notch', 'inverse-notch'].map((type) => [
      [
        { type: 'gain', gain: 1 },
        { type, ...notch },
      ],
      2,
      (s) => divide(q(s, 70, 0.02), q(s, 90, 0.4)),
    ]),
    [
      [
        { type: 'gain', gain: 1 },
        {
          type: 'free',
          order: 3,
          sections: [
            { poleHz: 50, poleDamping: 2, b0: 1, b1: -0.6, b2: 1 },
            { poleHz: 9, b0: 0, b1: 5 },
          ],
        },
      ],
      3,
      (s) => divide(multiply(q(s, 50, -0.3), scale(x(s, 9), 5)), multiply(q(s, 50, 2), lag(s, 9))),
    ],
    [
      [
        { type: 'gain', gain: 1 },
        { type: 'model', model: { num: [-2, 8], den: [1, 30, 0, 0] } },
      ],
      3,
      (s) => divide(add(scale(s, -2), complex(8)), multiply(multiply(s, s), add(s, complex(30)))),
    ],
  ])('is the product of its blocks: %j', (blocks, order, formula) => {
    const K = chainController(single(...blocks), siso);
    expect(K.A.rows).toBe(order);
    expectResponse(K, formula);
  });

  it.each([
    { type: 'nyquist-zero' },
    { type: 'model', model: { num: [0.5, 0.5], den: [1, 0], Ts: 0.01 } },
  ])('has the factor (z + 1)/2z once it is discrete: %j', (block) => {
    const K = chainController(single({ type: 'gain', gain: 1 }, block), { ...siso, Ts: 0.01 });
    const formula = (z) => divide(add(z, ONE), scale(z, 2));
    expectResponse(bilinearToDiscrete(K, 0.01), formula, [polar(1, 0.2), polar(1, 3)]);
  });

  it.each([
    [2, 2, 2],
    [1, 3, 1],
    [3, 1, 1],
  ])('shares the integrators of a full %i×%i PI', (controls, measurements, order) => {
    const entries = range(controls).flatMap((i) =>
      range(measurements).map((j) => ({
        output: i + 1,
        input: j + 1,
        blocks: [{ type: 'pi', kp: i - j, ki: 9 + i * j }],
      })),
    );
    const K = chainController({ kind: 'chain', entries }, { controls, measurements });
    expect(K.A.rows).toBe(order);
    expectResponse(K, (s) => entries.map(({ blocks: [{ kp, ki }] }) => pi(s, kp, ki)));
  });

  it('lies between its matrices', () => {
    const settings = {
      ...single({ type: 'pi', kp: 3, ki: 50 }),
      actuatorMatrix: { values: [[1], [2]] },
      sensorMatrix: { values: [[5, -7]] },
    };
    const K = chainController(settings, { controls: 2, measurements: 2 });
    expectResponse(K, (s) => [5, -7, 10, -14].map((factor) => scale(pi(s, 3, 50), factor)));
  });
});

describe('names', () => {
  const blocks = typed('pid', 'low-pass', 'notch', 'low-pass-1', 'pi', { type: 'free', order: 1 });
  const settings = expandChain({ kind: 'chain', diagonal: blocks }, siso);

  it('are those of the plain PID, and count blocks of a kind', () => {
    expect(chainParameters(settings).map(({ name, unit }) => `${name} ${unit}`.trim())).toEqual([
      ...['kp u/e', 'ki u/(e·s)', 'kd u·s/e', 'lowPassHz Hz', 'lowPassDamping'],
      ...['notch1.zeroHz Hz', 'notch1.zeroDamping', 'notch1.poleHz Hz', 'notch1.poleDamping'],
      ...['lowPass2Hz Hz', 'pi1.kp', 'pi1.ki 1/s'],
      ...['free1.section1.poleHz Hz', 'free1.section1.b0', 'free1.section1.b1'],
    ]);
  });

  it('carry values into settings that are valid JSON', () => {
    const values = new Map(chainParameters(settings).map(({ name }, k) => [name, k + 1]));
    const saved = chainSettingsSchema.parse(
      JSON.parse(JSON.stringify(withChainParameters(settings, values))),
    );
    expect(chainParameters(saved).map(({ value }) => value)).toEqual([...values.values()]);
    expect(() => withChainParameters(settings, new Map([['kq', 1]]))).toThrow(
      /no parameter "kq".*kp, ki/,
    );
  });
});

it.each([
  [single({ type: 'pi', kp: 1 }), /no value for ki/],
  [single({ type: 'nyquist-zero' }), /no Nyquist frequency/],
  [single({ type: 'pid', derivativeFilter: false }), /low-pass/],
  [single({ type: 'free', order: 3, sections: [{}] }), /2 sections/],
  [single({ type: 'model', model: { num: [1], den: [1, -1] } }), /must be stable/],
  [single({ type: 'model', model: { num: [1], den: [1, 0.5], Ts: 0.1 } }), /sampled at 10 Hz/],
  [{ ...single({ type: 'gain' }), actuatorMatrix: { values: [[1], [2]] } }, /1 row/],
  [
    { kind: 'chain', entries: [{ output: 2, input: 1, blocks: typed('gain') }] },
    /outside the controller/,
  ],
])('refuses %j', (settings, message) => {
  expect(() => chainController(settings, siso)).toThrow(message);
});

describe.each([
  [true, 2],
  [false, 2],
  [false, 3],
])(
  'a structure of every block, with a shared integral %s and %i controls',
  (sharesIntegral, controls) => {
    const points = logSpaced(0.05, 20, 9).map((frequency) => complex(0.01, frequency));
    const model = { type: 'model', model: { zeros: [-3], poles: [-1, -8], gain: 2 } };
    const request = {
      kind: 'chain',
      entries: [
        { output: 1, input: 1, blocks: typed('pid', 'low-pass', 'notch', 'nyquist-zero', 'pi') },
        { output: 2, input: 2, blocks: typed('pid', 'lead-lag', 'inverse-notch', model) },
        { output: 1, input: 2, blocks: typed({ type: 'free', order: 3 }, 'low-pass-1') },
        { output: 2, input: 1, blocks: typed('integrator') },
      ],
      actuatorMatrix: {
        values: [
          [1, 0],
          [0.3, 2],
          [0.5, -1],
        ].slice(0, controls),
        tuned: true,
      },
      sensorMatrix: {
        values: [
          [1, -0.4],
          [0, 1],
        ],
        tuned: true,
      },
    };
    const units = {
      radPerSecond: 4,
      controls: [2, 0.5, 3].slice(0, controls),
      measurements: [0.7, 3],
    };
    const settings = expandChain(request, { controls, measurements: 2 });
    const plan = planChain(
      settings,
      { units, Ts: 0.1, sharesIntegral },
      { bounds: { 'axis1.kd': [0, 9] } },
    );
    const draw = (random) =>
      chainCandidate(
        plan,
        plan.parameters.map(({ value }) => value ?? random.uniform(0.3, 1.5)),
        { slowest: 1e-3, fastest: 1e3, keepsSigns: true },
      );

    it('responds as its realization does', () => {
      forSeeds(
        (random) => {
          const { structure, parameters } = draw(random);
          const expected = prepareSweep(structure.realize(parameters))(points);
          expectMatrix(
            Matrix.row(structure.respond(parameters, points).values),
            Matrix.row(expected),
            1e-10,
          );
        },
        { runs: 5 },
      );
    });

    it('has the gradient of finite differences', () => {
      forSeeds(
        (random) => {
          const { structure, parameters } = draw(random);
          const response = structure.respond(parameters, points);
          const slopes = response.values.map(() => random.normal());
          const moved = (k, step) =>
            structure
              .respond(parameters.with(k, parameters[k] + step), points)
              .values.reduce((sum, value, at) => sum + (at % 2 ? -1 : 1) * slopes[at] * value, 0);
          response.gradient(slopes).forEach((slope, k) => {
            const difference = (moved(k, 1e-4) - moved(k, -1e-4)) / 2e-4;
            expect(Math.abs(slope - difference)).toBeLessThan(1e-5 * (1 + Math.abs(difference)));
          });
        },
        { runs: 3 },
      );
    });
  },
);

it('a chain is stable wherever its parameters lie', () => {
  const diagonal = typed('lead-lag', 'notch', 'inverse-notch', 'low-pass', {
    type: 'free',
    order: 3,
  });
  const units = { radPerSecond: 1, controls: [1], measurements: [1] };
  const plan = planChain(expandChain({ kind: 'chain', diagonal }, siso), {
    units,
    Ts: null,
    sharesIntegral: false,
  });
  const limits = { slowest: 1e-2, fastest: 1e2, keepsSigns: false };
  const { structure, parameters } = chainCandidate(
    plan,
    plan.parameters.map(() => 1),
    limits,
  );
  forSeeds((random) => {
    expect(isStable(structure.realize(parameters.map(() => 3 * random.normal())))).toBe(true);
  });
});

import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { largest, range } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { plantOf } from '../../src/uncertain/purified/plant.ts';
import type { PurifiedSettings } from '../../src/uncertain/purified/settings.ts';
import { runPurified } from '../../src/workflow/uncertain/purified.ts';
import { designed, example, firstOrder, hinf, ofOrder, peak, simulated } from './purified-cases.ts';

const pendulum = example('double-pendulum');
const minimized = { weight: 1 };

describe('a first-order plant', () => {
  // No law acts before d reaches x, and u = −pole·x removes it one step later.
  it.each([0.5, 1, -1, 3])('is deadbeat with the pole %f', (pole) => {
    const { value, standardGains, law, sensitivityPeakDb } = designed(
      firstOrder(pole, [peak('state', minimized)]),
    );
    expect(value).toBeCloseTo(1, 4);
    expect(standardGains[3].achieved).toBeCloseTo(Math.abs(pole), 3);
    // S = 1 − pole / z.
    expect(sensitivityPeakDb).toBeCloseTo(20 * Math.log10(1 + Math.abs(pole)), 2);
    expect(law.feedback.kind).toBe(pole === 0.5 ? 'none' : 'observer');
  });

  // A constant d gives x = 2·(1 + u), so X ≥ 2 − 2·U, and u(t) = −U·d(t − 1) reaches that.
  it.each([peak, hinf])('names the limits that conflict, and how far they must give', (gain) => {
    const limits = [
      gain('state', { atMost: 1.1 }),
      gain('control', { atMost: 0.2 }),
      hinf('state', { atMost: 9 }),
    ];
    const { status, conflict, value, message } = designed(firstOrder(0.5, limits));
    expect([status, value]).toEqual(['conflict', null]);
    expect(conflict?.factor).toBeCloseTo(4 / 3, 3);
    expect(conflict?.limits).toEqual([
      { gain: 0, alone: expect.closeTo(1.6, 3) },
      { gain: 1, alone: expect.closeTo(0.45, 3) },
    ]);
    expect(message).toMatch(/every limit by 1\.334/);
  });

  it('keeps a limit while it minimizes', () => {
    const { value, gains } = designed(
      firstOrder(0.5, [peak('control', minimized), hinf('state', { atMost: 1.5 })]),
    );
    expect(value).toBeCloseTo(0.25, 3);
    expect(gains[1].achieved).toBeLessThanOrEqual(1.5);
  });

  // With d = 1 throughout, x(3) = 7 + 2·u(1) + u(2), and u(0) knows nothing yet.
  it('solves a finite horizon that no stable loop could', () => {
    const gains = [peak('state', minimized), peak('control', { atMost: 1 })];
    const { value, discrete } = designed(
      firstOrder(2, gains, { kind: 'finite-horizon', steps: 3 }),
    );
    expect(value).toBeCloseTo(4, 3);
    expect(discrete).toBeNull();
  });

  it('bounds a tail that is too slow to sum', () => {
    const { gains } = designed(firstOrder(0.99998, [hinf('control', minimized), peak('state')]));
    expect(gains[1].withoutLaw).toBeGreaterThanOrEqual(50_000);
    expect(gains[1].withoutLaw).toBeLessThan(52_000);
  });

  it('takes a band in Hz', () => {
    const { gains } = designed(
      firstOrder(0.5, [hinf('state', { ...minimized, bandHz: [250, 500] })]),
    );
    expect(gains[0].withoutLaw).toBeCloseTo(1 / Math.hypot(1, 0.5), 9);
  });

  it('copes with a disturbance that cannot be measured', () => {
    const plant = {
      A: [
        [0.5, 0],
        [0, 0.5],
      ],
      B: [1, 1],
      R: [1, 0],
      C: [0, 1],
      Ts: 1,
    };
    const gains = [peak('state', minimized), hinf('state', minimized)];
    expect(designed({ ...firstOrder(0.5, gains), plant }).value).toBeCloseTo(4, 5);
  });
});

describe('the grid and the exact inequality agree', () => {
  const R = [
    [0, 0],
    [0, 1],
    [0, 0],
    [-1, 0],
  ];
  it.each([
    ['a low band', { bandHz: [0, 0.2] }, pendulum.plant],
    ['an inner band', { bandHz: [0.1, 0.5] }, pendulum.plant],
    ['a high band', { bandHz: [0.05, 2] }, pendulum.plant],
    ['a singular value', { norm: 'singular-value' }, { ...pendulum.plant, R }],
  ])('on %s', (_, options, plant) => {
    const [grid, exact] = ['grid', 'exact'].map((method) =>
      designed({
        ...pendulum,
        plant,
        law: ofOrder(3),
        gains: [
          hinf('state', { ...minimized, ...options, method }),
          hinf('control', { atMost: 3 }),
        ],
      }),
    );
    expect(Number(exact.value) / Number(grid.value)).toBeCloseTo(1, 3);
    expect([...grid.warnings, ...exact.warnings]).toEqual([]);
  });
});

describe('the closed loop', () => {
  const gains = [
    peak('state', minimized),
    peak('control', { atMost: 4 }),
    peak('state', { from: 'initial-state', weight: 0.05 }),
  ];
  const noisy = {
    ...pendulum.plant,
    R: [
      [0, 0],
      [0, 0],
      [0, 0],
      [-1, 0],
    ],
    D: [
      [0, 0.05],
      [0, 0],
    ],
  };
  const cases: [string, PurifiedSettings][] = [
    ['a given feedback', { ...pendulum, gains }],
    ['an observer and noise', { ...pendulum, plant: noisy, feedback: undefined, gains }],
    [
      'start steps',
      { ...pendulum, gains, law: { kind: 'nearly-time-invariant', order: 3, startSteps: 3 } },
    ],
    ['a finite horizon', { ...pendulum, gains, law: { kind: 'finite-horizon', steps: 10 } }],
  ];

  it.each(cases)('reaches each gain and never exceeds it, with %s', (_, settings) => {
    const result = designed(settings);
    expect([result.status, result.warnings]).toEqual(['ok', []]);
    const random = seededRandom(9);
    const { A, R, B, C, D, Ts } = plantOf(settings).plant;
    const signs = (count: number, size: number): number[] =>
      range(count).map(() => size * Math.sign(random.normal()));
    const rest = signs(4, 0);
    for (const { from, to, achieved, horizon, curves } of result.standardGains) {
      const steps = range((horizon ?? 300) + 1);
      const peakOf = (start: number[], inputs: number[][]): number =>
        largest(
          simulated(settings, result, start, inputs).flatMap((step) => step[to].map(Math.abs)),
        );
      if (curves.kind === 'time') {
        const { initialState, disturbances, response } = curves.worstCase;
        const worst = peakOf(
          initialState,
          steps.map((t) => disturbances.at(t) ?? signs(R.columns, 0)),
        );
        expect(worst).toBeGreaterThan(0.999 * achieved);
        expect(worst).toBeLessThanOrEqual(achieved * (1 + 1e-9));
        expect(largest(response) / worst).toBeCloseTo(1, 3);
        for (let trial = 0; trial < 5; trial++) {
          const size = from === 'disturbance' ? 1 : 0;
          const reached = peakOf(
            signs(4, 1 - size),
            steps.map(() => signs(R.columns, size)),
          );
          expect(reached).toBeLessThanOrEqual(achieved * (1 + 1e-9));
        }
      } else {
        const hz = curves.frequencyHz[curves.gain.indexOf(largest(curves.gain))];
        const amplitudes = range(R.columns).flatMap((input) => {
          const [re, im] = [Math.cos, Math.sin].map((wave) => {
            const inputs = steps.map((t) =>
              range(R.columns).map((j) => (j === input ? wave(2 * Math.PI * hz * Ts * t) : 0)),
            );
            return simulated(settings, result, rest, inputs)[300][to];
          });
          return re.map((value, i) => Math.hypot(value, im[i]));
        });
        expect(largest(amplitudes)).toBeGreaterThan(0.99 * achieved);
        expect(largest(amplitudes)).toBeLessThanOrEqual(achieved * (1 + 1e-7));
      }
    }
    if (!result.discrete || result.law.start.length > 0) return;
    // The exported controller, with r = 0, does what the law does.
    const [a, b, c, d] = (['A', 'B', 'C', 'D'] as const).map((key) =>
      Matrix.from(result.discrete?.[key] ?? []),
    );
    const [start, inputs] = [signs(4, 1), range(60).map(() => signs(R.columns, 1))];
    let [x, held] = [Matrix.column(start), Matrix.zeros(a.rows, 1)];
    simulated(settings, result, start, inputs).forEach(({ control }, t) => {
      const error = C.times(x)
        .plus(D.times(Matrix.column(inputs[t])))
        .negated();
      const u = c.times(held).plus(d.times(error));
      expect(u.get(0, 0)).toBeCloseTo(control[0], 6);
      held = a.times(held).plus(b.times(error));
      x = A.times(x)
        .plus(B.times(u))
        .plus(R.times(Matrix.column(inputs[t])));
    });
  });
});

it('gives a stage the same law in metres and in nanometres', () => {
  const mode = 2 * Math.PI * 300;
  const [metres, nanometres] = [1, 1e9].map((unit) =>
    designed({
      kind: 'purified',
      plant: {
        A: [
          [0, unit, 0, 0],
          [0, 0, 0, 0],
          [0, 0, 0, unit],
          [0, 0, -(mode ** 2) / unit, -0.04 * mode],
        ],
        B: [0, 0.1, 0, 0.05],
        R: [
          [0, 0],
          [0.1, 0],
          [0, 0],
          [0.05, 0],
        ],
        C: [1, 0, 1, 0],
        D: [[0, 1e-8 * unit]],
        Ts: 2e-4,
        continuous: true,
      },
      law: ofOrder(6),
      gains: [
        peak('state', { weight: 1 / unit, toWeights: [1, 0, 0, 0] }),
        hinf('control', { atMost: 2 }),
      ],
    }),
  );
  expect([...metres.warnings, ...nanometres.warnings]).toEqual([]);
  expect(Number(metres.value) / Number(nanometres.value)).toBeCloseTo(1, 4);
});

it('returns a measured law when it is stopped', () => {
  const { status, value, gains, warnings } = runPurified(pendulum, { shouldStop: () => true });
  expect([status, value]).toEqual(['ok', gains[0].achieved]);
  expect(warnings[0]).toMatch(/stopped early/);
});

const usual = firstOrder(0.5, [peak('state', minimized)]);
const twoModes = {
  A: [
    [1, 0],
    [0, 0.5],
  ],
  B: [1, 1],
  R: [1, 1],
  C: [1, 1],
  Ts: 1,
};
it.each<[Partial<PurifiedSettings>, RegExp]>([
  [{ plant: { ...twoModes, R: [[1], [1], [1]] } }, /field R: has 3 rows/],
  [{ plant: { ...twoModes, B: [0, 1] } }, /cannot be moved/],
  [{ plant: { ...twoModes, C: [0, 1] } }, /does not show/],
  [{ plant: { ...usual.plant, A: 1e4, Ts: 1, continuous: true } }, /"Ts" is in seconds/],
  [{ feedback: 1 }, /spectral radius 1\.5/],
  [{ gains: [peak('state')] }, /No gain is minimized/],
  [{ gains: [peak('state', { ...minimized, toWeights: [1, 1] })] }, /has 2 entries/],
  [{ gains: [hinf('state', { ...minimized, bandHz: [0, 600] })] }, /Nyquist frequency of 500 Hz/],
  [{ gains: [hinf('state', { ...minimized, bandHz: [20, 10] })] }, /low below high/],
  [
    { gains: [hinf('state', minimized)], law: { kind: 'finite-horizon', steps: 5 } },
    /no frequency response/,
  ],
  [
    { gains: [hinf('state', { ...minimized, method: 'exact' })], law: ofOrder(80) },
    /"method": "grid"/,
  ],
  [{ law: { kind: 'finite-horizon', steps: 200 } }, /coefficients/],
  [{ plant: { ...usual.plant, A: 0.99999 } }, /shorter "horizon"/],
])('refuses %j', (change, message) => {
  const run = (): unknown => designed({ ...usual, ...change });
  expect(run).toThrow(InputError);
  expect(run).toThrow(message);
});

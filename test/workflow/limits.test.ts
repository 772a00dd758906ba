import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { logSpaced, toDecibels } from '../../src/base/numbers.ts';
import { bandwidth } from '../../src/cli/limits.ts';
import { modelToJson, parseModel } from '../../src/formats/model-json.ts';
import { abs, add, complex, multiply } from '../../src/linalg/complex.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { discretize } from '../../src/lti/discretize.ts';
import { responseEntry } from '../../src/lti/frequency-response.ts';
import { behindHold } from '../../src/lti/held.ts';
import { diagonalOf, feedback, parallel, series } from '../../src/lti/interconnect.ts';
import { withPadeDelay } from '../../src/lti/pade.ts';
import { isStable, poles, withGains } from '../../src/lti/state-space.ts';
import { modelResponse, systemResponse } from '../../src/lti/sweep.ts';
import { loopResponses } from '../../src/verify/loop-responses.ts';
import { parseDesignFile } from '../../src/workflow/design-file.ts';
import { sourcesOf } from '../../src/workflow/design-sources.ts';
import { resultFiles } from '../../src/workflow/result-files.ts';
import { runDesignFile } from '../../src/workflow/run.ts';
import { casePath } from '../support/cases.ts';
import { expectRelative, expectSameResponse } from '../support/closeness.ts';
import { flexibleMass, fourBlockGamma, stageAxis, tf } from '../support/plants.ts';

function run(design, files) {
  const readFile = (name) =>
    name in files
      ? Buffer.from(typeof files[name] === 'string' ? files[name] : JSON.stringify(files[name]))
      : readFileSync(casePath(name));
  return runDesignFile(parseDesignFile({ version: 1, ...design }, 'The design'), { readFile });
}

const pid = (notches = 0) => ({ kind: 'pid', notches });
const mass = (kg, delay = 1e-3) => ({ system: tf([1 / kg], [1, 0, 0]), delay });
const design = (models, settings) =>
  run(
    {
      kind: 'design',
      plants: models.map((model, k) => ({ file: typeof model === 'string' ? model : `${k}.json` })),
      goals: { bandwidthHz: 20 },
      structure: pid(),
      target: { sampleRateHz: 2000 },
      ...settings,
    },
    Object.fromEntries(
      models.flatMap((model, k) =>
        typeof model === 'string' ? [] : [[`${k}.json`, modelToJson(model)]],
      ),
    ),
  );
const systemOf = (json) => parseModel(json, 'The result').system;

/** The sampled loop gain on a fine grid, without the check's machinery. */
function loopGain(model, { discrete }, frequencyHz) {
  const [G, K] = [
    modelResponse(model, frequencyHz),
    systemResponse(systemOf(discrete), frequencyHz),
  ];
  return frequencyHz.map((_, k) => multiply(responseEntry(G, k), responseEntry(K, k)));
}
const sensitivityDb = (L) => -toDecibels(abs(add(complex(1), L)));
const peakDb = (model, result, low = 0.1, high = 1000) =>
  Math.max(...loopGain(model, result, logSpaced(low, high, 8000)).map(sensitivityDb));

describe('hard limits', () => {
  it.each([pid(), { kind: 'fixed-order', order: 3 }])(
    'hold the sensitivity on every case, with %j',
    (structure) => {
      const models = [mass(2), mass(2.6)];
      const result = design(models, { structure, limits: { maxSensitivityDb: 4 } });
      const worst = Math.max(...models.map((model) => peakDb(model, result)));
      expect(result.status).toBe('ok');
      expect(worst).toBeLessThanOrEqual(4);
      expect(worst).toBeGreaterThan(3.97);
      expect(result.limits).toMatchObject([{ kind: 'maxSensitivityDb', limit: 4, met: true }]);
      expect(result.limits[0].reached).toBeCloseTo(worst, 3);
    },
  );

  it('hold margins, without much to spare', () => {
    const result = design([mass(2)], {
      limits: { minPhaseMarginDegrees: 45, minGainMarginDb: 12 },
    });
    expect(result.status).toBe('ok');
    for (const axis of result.margins.axes) {
      expect(axis.phaseMarginDegrees).toBeGreaterThanOrEqual(45);
      expect(Math.min(axis.gainMarginDb, axis.gainReductionMarginDb)).toBeGreaterThanOrEqual(12);
    }
    expect(Math.min(...result.limits.map(({ reached, limit }) => reached / limit))).toBeLessThan(
      1.05,
    );
  });

  it('bound one entry of a coupled plant', () => {
    const mixing = Matrix.from([
      [1, 0.2],
      [0.1, 1],
    ]);
    const system = withGains(
      Matrix.identity(2),
      diagonalOf(mass(2).system, mass(3).system),
      mixing,
    );
    const bounds = [{ response: 'S', entry: [1, 2], points: [{ hz: 5, db: -36 }] }];
    const result = design([{ system, delay: 1e-3 }], { limits: { bounds } });
    const { S } = loopResponses(
      modelResponse({ system, delay: 1e-3 }, [5]),
      systemOf(result.discrete),
    );
    expect(result.status).toBe('ok');
    expect(toDecibels(abs(responseEntry(S, 0, 0, 1)))).toBeCloseTo(-36, 1);
  });

  it('hold a bound between its corners', () => {
    const points = [
      { hz: 0.5, db: -86 },
      { hz: 5, db: -26 },
    ];
    const frequencyHz = logSpaced(0.5, 5, 200);
    const excess = (result) =>
      Math.max(
        ...loopGain(mass(2), result, frequencyHz).map(
          (L, k) => sensitivityDb(L) + 86 - 60 * Math.log10(frequencyHz[k] / 0.5),
        ),
      );
    expect(excess(design([mass(2)]))).toBeGreaterThan(1);
    const limited = excess(design([mass(2)], { limits: { bounds: [{ response: 'S', points }] } }));
    expect(limited).toBeLessThanOrEqual(0);
    expect(limited).toBeGreaterThan(-0.05);
  });

  it('hold a decay rate in the sampled loop', () => {
    const result = design([mass(2, 1.5 / 2000)], { limits: { minDecayRate: 60 } });
    const sampled = series(
      tf([1], [1, 0], 1 / 2000),
      discretize(mass(2).system, 1 / 2000, { method: 'zoh' }),
    );
    const rate =
      -2000 * Math.log(Math.max(...poles(feedback(sampled, systemOf(result.discrete))).map(abs)));
    expect(rate).toBeGreaterThanOrEqual(60);
    expect(rate).toBeLessThan(62);
    expectRelative(result.limits[0].reached, rate, 1e-5);
  });

  it('that cannot be met are named, and nothing is exported', () => {
    // S + T = 1, so both cannot be below a half.
    const bounds = ['S', 'T'].map((response) => ({ response, points: [{ hz: 20, db: -10 }] }));
    const result = design([mass(2)], { limits: { bounds } });
    expect(result.status).toBe('goals-not-met');
    expect(result.message).toMatch(/not met\. Bound [ST]:20=-10: /);
    expect(resultFiles(result)).toEqual([]);
  });

  it.each([
    [
      { structure: { kind: 'full-order' }, limits: { maxSensitivityDb: 6 } },
      /choose --order N or --pid/,
    ],
    [{ limits: { bounds: [{ response: 'S', points: [{ hz: 1001, db: 0 }] }] } }, /Nyquist/],
    [
      { limits: { bounds: [{ response: 'S', entry: [1, 2], points: [{ hz: 1, db: 0 }] }] } },
      /from 1 to 1/,
    ],
    [
      {
        limits: {
          bounds: [
            {
              response: 'S',
              points: [
                { hz: 2, db: 0 },
                { hz: 1, db: 0 },
              ],
            },
          ],
        },
      },
      /rise in frequency/,
    ],
    [{ goals: { bandwidthHz: 'max' } }, /--max-sensitivity/],
    [{ goals: { bandwidthHz: 5, bandwidthRatios: 2 } }, /bandwidthRatios/],
    [{ direct: true }, /0\.json is a model/],
  ])('refuse %j', (settings, message) => {
    expect(() => design([mass(2)], settings)).toThrow(message);
  });
});

describe('a plant behind a hold', () => {
  it('is exact for a part of a sample', () => {
    // 1/(s + a), its input 1.3 samples late: the old command acts for 0.3 of a step, the newer for 0.7.
    const [a, Ts] = [4, 0.1];
    const [whole, late] = [Math.exp(-a * Ts), Math.exp(-a * 0.7 * Ts)];
    const expected = tf([(1 - late) / a, (late - whole) / a], [1, -whole, 0, 0], Ts);
    expectSameResponse(behindHold(tf([1], [1, a]), 1.3 * Ts, Ts), expected, [0.01, 1, 4.9]);
  });

  it('counts a mode above the Nyquist frequency where it folds back', () => {
    const w = 2 * Math.PI * 1700;
    const system = parallel(mass(2).system, tf([-3], [1, 0.002 * w, w * w]));
    const result = design([{ system, delay: null }], {
      structure: pid(1),
      limits: { maxSensitivityDb: 5 },
    });
    const sampled = { system: discretize(system, 1 / 2000, { method: 'zoh' }), delay: 1 / 2000 };
    expect(result).toMatchObject({ status: 'ok', margins: { aliased: false } });
    expect(peakDb(sampled, result, 290, 310)).toBeLessThanOrEqual(5);
    expect(peakDb(sampled, result)).toBeLessThanOrEqual(5);
  });
});

describe('the highest bandwidth', () => {
  const highest = (delay) =>
    design([mass(2, delay)], {
      goals: { bandwidthHz: 'max' },
      limits: { maxSensitivityDb: 6 },
      target: { sampleRateHz: 4 / delay },
    });

  it('keeps the peak, and comes near what the delay allows', () => {
    const slow = highest(2e-3);
    const cautious = design([mass(2, 2e-3)], {
      goals: { bandwidthHz: 16 },
      limits: { maxSensitivityDb: 6 },
    });
    expect(peakDb(mass(2, 2e-3), slow)).toBeLessThanOrEqual(6);
    expect(slow.highestCrossoverHz).toBe(slow.margins.axes[0].crossoverHz);
    expect(slow.highestCrossoverHz).toBeGreaterThan(1.2 * cautious.margins.axes[0].crossoverHz);
    // SciPy's SLSQP finds 53.99 Hz for this structure, by giving up the integrator and ignoring γ.
    expect(slow.highestCrossoverHz).toBeGreaterThan(0.7 * 53.99);
    expect(slow.highestCrossoverHz).toBeLessThan(53.99);
  });

  it('is typed with or without ratios', () => {
    expect(['max', 'max:2,1', '5,6'].map(bandwidth)).toEqual([
      { bandwidthHz: 'max' },
      { bandwidthHz: 'max', bandwidthRatios: [2, 1] },
      { bandwidthHz: [5, 6] },
    ]);
  });
});

describe('direct tuning', () => {
  const isStableOn = (model, { controller }) =>
    isStable(feedback(withPadeDelay(model, 6), systemOf(controller)));

  it.each([
    [{ direct: true }, 'with-fit'],
    [{ noFit: true }, 'without-fit'],
  ])('with %j gives the γ of the true plant, within the noise', (settings, direct) => {
    const result = design(['stage-x.csv'], {
      goals: { bandwidthHz: 150 },
      structure: pid(1),
      target: { sampleRateHz: 5000 },
      ...settings,
    });
    expect(result).toMatchObject({ status: 'ok', direct });
    expect(result.lowerBound === null).toBe(direct === 'without-fit');
    expect(result.remarks.join(' ')).toMatch(/Beyond them/);
    expect(isStableOn(stageAxis(0), result)).toBe(true);
    expectRelative(
      result.gamma,
      fourBlockGamma(stageAxis(0), systemOf(result.controller), 150),
      0.04,
    );
    // The optimum of the true model is 1.94.
    expect(result.gamma).toBeLessThan(2.1);
  });

  it.each([
    ['a flexible mass', flexibleMass(3, 120, 0.03), 15],
    ['three lags of negative gain', tf([-6e6], [1, 620, 62000, 1e6]), 15],
    ['a suspended mass', series(tf([5], [1, 4, 400]), tf([1], [1e-3, 1])), 20],
  ])('needs no fit for %s on few lines', (_, system, bandwidthHz) => {
    const model = { system, delay: 5e-4 };
    const lines = modelResponse(model, logSpaced(0.5, 600, 150));
    const table = [...lines.frequencyHz].map(
      (hz, k) => `${hz},${lines.values[2 * k]},${lines.values[2 * k + 1]}`,
    );
    const result = run(
      {
        kind: 'design',
        plants: [{ file: 'g.csv' }],
        noFit: true,
        goals: { bandwidthHz },
        structure: pid(1),
        target: { sampleRateHz: 4000 },
      },
      { 'g.csv': ['frequency_hz,real,imag', ...table].join('\n') },
    );
    expect(result.status).toBe('ok');
    expect(isStableOn(model, result)).toBe(true);
    expectRelative(
      result.gamma,
      fourBlockGamma(model, systemOf(result.controller), bandwidthHz),
      0.02,
    );
    expect(result.gamma).toBeLessThan(2.6);
  });
});

describe('synth', () => {
  // x' = a·x + w + u and z = (x; u). Under u = −k·x the norm is √(1 + k²)/(k − a), least at k = −1/a.
  const lag = (a) => ({
    A: [[a]],
    B1: [[1]],
    B2: [[1]],
    C1: [[1], [0]],
    C2: [[1]],
    D11: [[0], [0]],
    D12: [[0], [1]],
    D21: [[0]],
  });
  const sampled = { ...lag(0.5), D12: [[0], [3]], Ts: 0.1 };
  const synth = (settings) =>
    run(
      { kind: 'synth', plant: { file: 'a' }, order: 0, ...settings },
      { a: lag(-2), b: lag(-1), sampled },
    );

  it('minimizes the worst of several plants', () => {
    const otherPlants = [{ file: 'b' }];
    const result = synth({ otherPlants });
    expectRelative(result.gamma, Math.SQRT1_2, 1e-4);
    expect(result.cases.map(({ name }) => name)).toEqual(['a', 'b']);
    expectRelative(result.cases[0].gamma, Math.SQRT2 / 3, 1e-2);
    expect(sourcesOf({ kind: 'synth', plant: { file: 'a' }, otherPlants })).toHaveLength(2);
  });

  it('keeps a decay rate', () => {
    const result = synth({ limits: { minDecayRate: 5 } });
    expect(result).toMatchObject({ status: 'ok', limits: [{ met: true }] });
    expectRelative(result.controller.D[0][0], -3, 1e-3);
    expectRelative(result.gamma, Math.sqrt(10) / 5, 1e-3);
  });

  it('keeps a decay rate in discrete time', () => {
    // The pole 0.5 − k must lie within e^(−rate·Ts) of the origin, where k = 2/9 would be best.
    const result = synth({ plant: { file: 'sampled' }, limits: { minDecayRate: 30 } });
    expect(result.status).toBe('ok');
    expectRelative(Math.abs(0.5 + result.controller.D[0][0]), Math.exp(-3), 1e-2);
  });

  it.each([
    [{ otherPlants: [{ file: 'sampled' }] }, /cases of one plant/],
    [{ otherPlants: [{ file: 'b' }], order: 'full' }, /for one plant/],
    [{ limits: { minDecayRate: 1 }, method: 'reduction' }, /cannot keep a decay rate/],
  ])('refuses %j', (settings, message) => {
    expect(() => synth(settings)).toThrow(message);
  });
});

// Monte-Carlo: over repeated experiments, the estimate centres on the plant and scatters as it says.
import { expect, test } from 'vitest';
import { range } from '../../../src/base/numbers.ts';
import { estimateResponse } from '../../../src/identify/estimate/estimate.ts';
import { abs, add, distance, scale } from '../../../src/linalg/complex.ts';
import { responseEntry } from '../../../src/lti/frequency-response.ts';
import {
  coupled,
  mean,
  recordsOf,
  repeated,
  responseOf,
  simulate,
  sines,
  single,
  whiteNoise,
} from './simulation.ts';

const RUNS = 40;
const bandHz = [20, 240];
const K = [[0.3]];
const K2 = [
  [0.3, 0.05],
  [-0.1, 0.2],
];
const period = sines(128, 128, range(31).slice(1)).map((v) => v / 4);
const noisy = (seed, c = 0) => whiteNoise(12_000, 50_000 + 2 * seed + c);

/** By entry: the squared error of the mean over what chance gives, and the scatter over the stated variance. */
function repeatedly(plant, recordsFor, options) {
  const runs = range(RUNS).map(
    (seed) => estimateResponse(recordsFor(seed + 1), { bandHz, ...options }).response,
  );
  const [{ frequencyHz, inputs, outputs }] = runs;
  return range(outputs * inputs).map((entry) => {
    const [i, j] = [Math.floor(entry / inputs), entry % inputs];
    const lines = [...frequencyHz].map((hz, k) => {
      const values = runs.map((run) => responseEntry(run, k, i, j));
      const [centre, truth] = [scale(values.reduce(add), 1 / RUNS), responseOf(plant[i][j], hz)];
      const scatter = (mean(values.map((v) => distance(v, centre) ** 2)) * RUNS) / (RUNS - 1);
      const stated = mean(runs.map((run) => run.variance[k * inputs * outputs + entry]));
      return { bias: distance(centre, truth) ** 2 / (scatter / RUNS), ratio: scatter / stated };
    });
    return { bias: mean(lines.map((l) => l.bias)), ratio: mean(lines.map((l) => l.ratio)) };
  });
}

// Long enough that the window does not blur the resonance.
const welch = { segment: 512 };
const periodic = { period: 128, skip: 1 };
const cases = {
  'Welch, open loop': [
    single,
    (seed) => recordsOf([simulate(single, [noisy(seed)], { noise: 0.3, seed })]),
    welch,
  ],
  'Welch, closed loop': [
    single,
    (seed) => recordsOf([simulate(single, [noisy(seed)], { K, noise: 0.5, seed })], 'duy'),
    welch,
  ],
  'Welch, two inputs at once in closed loop': [
    coupled,
    (seed) =>
      recordsOf(
        [simulate(coupled, [noisy(seed), noisy(seed, 1)], { K: K2, noise: 0.1, seed })],
        'duy',
      ),
    welch,
  ],
  'periods, closed loop, excitation not logged': [
    single,
    (seed) => recordsOf([simulate(single, [repeated(period, 12)], { K, noise: 0.3, seed })]),
    periodic,
  ],
  'two periods in each of two unequal experiments': [
    coupled,
    (seed) =>
      recordsOf(
        [
          [1, 0],
          [1, 3],
        ].map((gains, e) =>
          simulate(
            coupled,
            gains.map((gain) => repeated(period, 3).map((v) => gain * v)),
            { K: K2, noise: 0.02, seed: 2 * seed + e },
          ),
        ),
        'duy',
      ),
    periodic,
  ],
};

test.each(Object.keys(cases))('%s: no bias, and an honest variance', (name) => {
  for (const { bias, ratio } of repeatedly(...cases[name])) {
    expect(bias).toBeLessThan(2);
    expect(ratio).toBeGreaterThan(0.85);
    expect(ratio).toBeLessThan(1.15);
  }
});

test('under feedback the direct estimate is biased where H·S⁻¹ is not', () => {
  const biasFrom = (roles) =>
    repeatedly(
      single,
      (seed) => recordsOf([simulate(single, [noisy(seed)], { K, noise: 1, seed })], roles),
      welch,
    )[0].bias;
  expect(biasFrom('uy')).toBeGreaterThan(100);
  expect(biasFrom('duy')).toBeLessThan(2);
});

test('coherence is the share of the output that the input explains', () => {
  const records = recordsOf([simulate(single, [whiteNoise(400_000, 1)], { noise: 0.3 })]);
  const { frequencyHz, coherence } = estimateResponse(records, welch).response;
  frequencyHz.forEach((hz, k) => {
    const power = abs(responseOf(single[0][0], hz)) ** 2;
    expect(Math.abs(coherence[k] - power / (power + 0.3 ** 2))).toBeLessThan(0.05);
  });
});

import { expect, test } from 'vitest';
import { largest, range, sum } from '../../../src/base/numbers.ts';
import { seededRandom } from '../../../src/base/random.ts';
import { estimateResponse } from '../../../src/identify/estimate/estimate.ts';
import { powerAt, realTransform } from '../../../src/identify/estimate/fourier.ts';
import { designExcitation } from '../../../src/identify/excite/excite.ts';
import { prbs } from '../../../src/identify/excite/prbs.ts';
import {
  coupled,
  errorsOf,
  mean,
  RATE,
  recordsOf,
  repeated,
  simulate,
} from '../estimate/simulation.ts';

const base = { sampleRateHz: RATE, bandHz: [5, 200], amplitude: 2, resolutionHz: 1 };
const dot = (a, b) => sum(a.map((v, n) => v * b[n]));
const powersOf = (x) => {
  const spectrum = realTransform(x.length)(x);
  return range(spectrum.length / 2).map((k) => powerAt(spectrum, k));
};

test('a multisine is flat in its band, empty outside, and has a low crest factor', () => {
  const { waveforms, frequencyHz, crestFactor } = designExcitation({
    ...base,
    signal: 'multisine',
  });
  const [x] = waveforms;
  expect(frequencyHz).toEqual(range(201).slice(5));
  powersOf(x).forEach((power, k, all) =>
    expect(power / all[5]).toBeCloseTo(k >= 5 && k <= 200 ? 1 : 0, 10),
  );
  expect(largest(x.map(Math.abs))).toBe(2);
  expect(crestFactor).toBeCloseTo(2 / Math.sqrt(dot(x, x) / x.length), 10);
  // Random phases give about 3, and a single sine 1.41.
  expect(crestFactor).toBeLessThan(1.6);
});

test('logarithmic lines keep their ratio', () => {
  const settings = { ...base, signal: 'multisine', bandHz: [2, 128], spacing: 'log', lines: 7 };
  expect(designExcitation(settings).frequencyHz).toEqual([2, 4, 8, 16, 32, 64, 128]);
});

test.each(range(15).slice(5))(
  'a PRBS of %d bits has the autocorrelation of a maximal sequence',
  (bits) => {
    const x = prbs(bits, 1, seededRandom(bits));
    let worst = 0;
    for (let lag = 1; 2 * lag < x.length; lag++) {
      let total = 0;
      for (let n = 0, m = lag; n < x.length; n++, m = m + 1 === x.length ? 0 : m + 1)
        total += x[n] * x[m];
      worst = Math.max(worst, Math.abs(total + 1));
    }
    expect([x.length, dot(x, x), worst]).toEqual([2 ** bits - 1, 2 ** bits - 1, 0]);
  },
);

test('noise is half as strong at the edge of its band, and weak beyond', () => {
  const [x] = designExcitation({
    ...base,
    signal: 'noise',
    bandHz: [20, 200],
    duration: 100,
  }).waveforms;
  const powers = powersOf(x);
  const near = (hz) => mean(powers.slice(100 * (hz - 5), 100 * (hz + 5)));
  expect(near(200) / near(80)).toBeCloseTo(0.5, 1);
  expect(near(400) / near(80)).toBeLessThan(0.005);
});

test.each([2, 3, 4, 6])('the experiments for %d channels are orthogonal', (channels) => {
  const { gains } = designExcitation({ ...base, signal: 'prbs', channels });
  expect(largest(gains.flat().map(Math.abs))).toBe(1);
  for (const a of gains)
    for (const b of gains) expect(dot(a, b) / dot(a, a)).toBeCloseTo(a === b ? 1 : 0, 10);
});

test.each([
  ['multisine', 'periodic', 1e-9],
  ['prbs', 'periodic', 1e-9],
  ['noise', 'welch', 0.01],
])('%s → simulation → estimate gives the plant back', (signal, method, tolerance) => {
  const settings = { ...base, signal, channels: 2, seed: 7 };
  const { waveforms, gains, periods } = designExcitation(settings);
  const runs = gains.map((row) =>
    simulate(
      coupled,
      row.map((gain, c) => repeated(waveforms[c % waveforms.length], periods).map((v) => gain * v)),
    ),
  );
  const found = estimateResponse(recordsOf(runs));
  expect(found.method).toBe(method);
  expect(found.response.frequencyHz.at(-1)).toBeGreaterThanOrEqual(200);
  expect(mean(errorsOf(found.response, coupled))).toBeLessThan(tolerance);
  expect(designExcitation(settings).waveforms).toEqual(waveforms);
  expect(designExcitation({ ...settings, seed: 8 }).waveforms[0]).not.toEqual(waveforms[0]);
});

test.each([
  [{ bandHz: [5, 600] }, 'above half the sample rate'],
  [{ bandHz: [5.2, 5.8] }, 'lower --resolution'],
  [{ resolutionHz: 1e-9 }, 'raise --resolution'],
  [{ signal: 'prbs', resolutionHz: 1e-9 }, 'raise --resolution'],
  [{ duration: 0.5 }, 'One period takes 1 s'],
  [{ duration: 5, periods: 5 }, 'not both'],
  [{ signal: 'noise', periods: 5 }, 'give --duration'],
  [{ signal: 'prbs', spacing: 'log' }, 'are for a multisine'],
])('%j is refused', (settings, message) => {
  expect(() => designExcitation({ ...base, signal: 'multisine', ...settings })).toThrow(message);
});

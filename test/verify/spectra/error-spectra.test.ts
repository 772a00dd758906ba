import { describe, expect, it } from 'vitest';
import { largest, logSpaced, range, sum } from '../../../src/base/numbers.ts';
import { seededRandom } from '../../../src/base/random.ts';
import { modelToJson } from '../../../src/formats/model-json.ts';
import { responseToCsv } from '../../../src/formats/response-csv.ts';
import { add, complex, divide, polar } from '../../../src/linalg/complex.ts';
import { Matrix } from '../../../src/linalg/matrix.ts';
import { buildResponse } from '../../../src/lti/frequency-response.ts';
import { staticGain } from '../../../src/lti/state-space.ts';
import { recordSpectrum } from '../../../src/verify/spectra/error-spectrum.ts';
import { errorSpectra } from '../../../src/workflow/error-spectra/error-spectra.ts';
import { disturbedErrors, recordCsv } from '../../support/disturbed-loop.ts';
import { stage3x3, stageX } from '../../support/export-cases.ts';

const loopOf = ({ model, discrete }) => ({ discrete, cases: [{ name: 'stage', model }] });
const run = (settings, loop, files = {}) =>
  errorSpectra(settings, loop, (name) => new TextEncoder().encode(files[name]));
const column = (rows, i): number[] => rows.map((row) => row[i]);
const variance = (values) => sum(values.map((x) => x * x)) / values.length;
const json = (system) => JSON.stringify(modelToJson({ system, delay: null }));
const scaled = (K, by) => ({ ...K, C: K.C.scaled(by), D: K.D.scaled(by) });
const expectWithin = (actual, expected, share) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(share);

/** Coloured noise and a tone that all channels share with alternating signs, and some noise of their own. */
function disturbances(seed, count, channels, Ts) {
  const random = seededRandom(seed);
  let shared = 0;
  return range(count).map((k) => {
    shared = 0.8 * shared + random.normal();
    const tone = Math.sin(2 * Math.PI * 47.3 * k * Ts);
    return range(channels).map((i) => (-1) ** i * (shared + tone) + 0.3 * random.normal());
  });
}

/** G = B/(z − 1) under a static gain, whose loops have closed forms. */
function integrators(B, K) {
  const [Ts, I] = [1e-3, Matrix.identity(B.length)];
  const system = { A: I, B: Matrix.from(B), C: I, D: Matrix.zeros(B.length, B[0].length), Ts };
  const discrete = staticGain(Matrix.from(K), Ts);
  return { model: { system, delay: null }, plant: system, discrete };
}

describe.each([
  ['one axis', stageX()],
  ['3×3', stage3x3()],
  ['2×1', { ...integrators([[1], [0.5]], [[0.2, 0.1]]), isLeaky: true }],
])('the predicted error of %s', (_, given) => {
  const leaky = { ...given.plant, A: given.plant.A.scaled(0.95) };
  const stage = given.isLeaky
    ? { ...given, plant: leaky, model: { system: leaky, delay: null } }
    : given;
  const { plant, discrete } = stage;
  const { Ts } = discrete;

  it.each(['input', 'output'])('has the variance of another, long simulation: %s', (at) => {
    const channels = at === 'input' ? plant.B.columns : plant.C.rows;
    const record = recordCsv(disturbances(1, 50_000, channels, Ts), Ts);
    const found = run({ disturbance: { file: 'd.csv', at } }, loopOf(stage), { 'd.csv': record });
    const errors = disturbedErrors(plant, discrete, at, disturbances(2, 100_000, channels, Ts));
    expect(found.warnings).toEqual([]);
    expect(found.cases[0].predicted).toHaveLength(plant.C.rows);
    found.cases[0].predicted.forEach(({ rms }, i) =>
      expectWithin(rms ** 2, variance(column(errors.slice(1000), i)), 0.05),
    );
  });

  it('follows from the error under an earlier controller, with its peak', () => {
    const earlier = scaled(discrete, 0.7);
    const forces = disturbances(3, 10_000, plant.B.columns, Ts);
    const [before, after] = [earlier, discrete].map((K) =>
      disturbedErrors(plant, K, 'input', forces),
    );
    const kept = after.slice(500, -500);
    const { cases, measuredError } = run(
      {
        disturbance: { file: 'old.csv', at: 'error', controller: { file: 'old.json' } },
        measuredError: { file: 'new.csv' },
      },
      loopOf(stage),
      {
        'old.csv': recordCsv(before, Ts),
        'old.json': json(earlier),
        'new.csv': recordCsv(kept, Ts),
      },
    );
    cases[0].predicted.forEach(({ rms, peak }, i) => {
      const { mean, ...measured } = measuredError.axes[i];
      const errors = column(kept, i).map((value) => value - mean);
      expectWithin(measured.rms ** 2, variance(errors), 1e-6);
      expectWithin(rms ** 2, variance(errors), 0.01);
      expectWithin(peak, largest(errors.map(Math.abs)), 0.01);
    });
  });
});

describe('error spectra', () => {
  const single = integrators([[1]], [[0.2]]);
  const noise = recordCsv(disturbances(4, 2000, 1, 1e-3), 1e-3);

  it('let correlated forces cancel', () => {
    const loop = loopOf(integrators([[1, 1]], [[0.1], [0.1]]));
    const rms = (sign) => {
      const signals = ['d1', `${sign}d1`];
      const settings = { disturbance: { file: 'd.csv', at: 'input', signals } };
      return run(settings, loop, { 'd.csv': noise }).cases[0].predicted[0].rms;
    };
    expect(rms('-')).toBeLessThan(1e-9 * rms(''));
  });

  it('give the H₂ norm for a white force', () => {
    // 1/(z − 0.8) has the power gain 1/(1 − 0.64), over a band of 500 Hz.
    const [{ rms, peak }] = run(undefined, loopOf(single)).cases[0].predicted;
    expectWithin(rms ** 2, 500 / 0.36, 1e-4);
    expect(peak).toBeNull();
  });

  it('take no step from the ends of a record that the loop follows closely', () => {
    const stage = stageX();
    const { Ts } = stage.discrete;
    const floor = range(12_000).map((k) => [Math.sin(2 * Math.PI * 3.3 * k * Ts)]);
    const errors = disturbedErrors(stage.plant, stage.discrete, 'output', floor).slice(2000);
    const [{ peak }] = run({ disturbance: { file: 'd.csv', at: 'output' } }, loopOf(stage), {
      'd.csv': recordCsv(floor.slice(2000), Ts),
    }).cases[0].predicted;
    expectWithin(peak, largest(column(errors, 0).map(Math.abs)), 0.03);
  });

  it.each([250, 4000])('take a record at %d Hz for one axis of two', (rateHz) => {
    const loop = loopOf(
      integrators(
        [
          [1, 0],
          [0, 1],
        ],
        [
          [0.2, 0],
          [0, 0.2],
        ],
      ),
    );
    const tone = range(8000).map((k) => [Math.sin((2 * Math.PI * 50 * k) / rateHz)]);
    const { cases, warnings } = run(
      { disturbance: { file: 'd.csv', at: 'input', axis: 2 } },
      loop,
      {
        'd.csv': recordCsv(tone, 1 / rateHz),
      },
    );
    // |z − 0.8|² at 50 Hz.
    expectWithin(cases[0].predicted[1].rms ** -2, 2 * (1.64 - 1.6 * Math.cos(0.1 * Math.PI)), 1e-3);
    expect(cases[0].predicted[0]).toMatchObject({ rms: 0, peak: 0, medianHz: null });
    expect(warnings).toEqual([expect.stringContaining(`sampled at ${rateHz} Hz`)]);
  });

  it('step up by the power of each tone, and end at the rms', () => {
    const tone = (hz, k) => Math.sin((2 * Math.PI * hz * k) / 1000);
    const samples = Float64Array.from(range(10_000), (k) => 7 + 2 * tone(20, k) + tone(200, k));
    const { rms, medianHz, curve } = recordSpectrum(1, [samples], 1000);
    expectWithin(curve.cumulative[curve.frequencyHz.findIndex((hz) => hz > 90)] ** 2, 2, 1e-3);
    expectWithin(rms ** 2, 2.5, 1e-9);
    expect(curve.cumulative.at(-1)).toBe(rms);
    expect(medianHz).toBeCloseTo(20, 0);
  });

  it('predict nothing for an unstable loop, and warn of a short record', () => {
    const settings = { disturbance: { file: 'd.csv', at: 'input' } };
    const at = (gain) => run(settings, loopOf(integrators([[1]], [[gain]])), { 'd.csv': noise });
    expect(at(2.5).cases[0].predicted).toEqual([]);
    expect(at(0.005).warnings.join()).toMatch(/d\.csv is short/);
  });

  it('tell the input sensitivity from the output one', () => {
    // K·G = 0.2/(z − 0.9), so the input sensitivity is (z − 0.9)/(z − 0.7). It is measured 2 dB high.
    const { plant, discrete } = integrators([[1], [2]], [[0.1, 0.05]]);
    const model = { system: { ...plant, A: plant.A.scaled(0.9) }, delay: null };
    const lines = logSpaced(1, 500, 40);
    const S = buildResponse(lines, 1, 1, (k) => {
      const z = polar(1, 2e-3 * Math.PI * lines[k]);
      return divide(divide(add(z, complex(-0.9)), add(z, complex(-0.7))), complex(10 ** -0.1));
    });
    const on = (side) =>
      run({ measuredSensitivity: { file: 's.csv', side } }, loopOf({ model, discrete }), {
        's.csv': responseToCsv(S),
      }).cases[0].sensitivity;
    const [{ predictedPeak, measuredPeak, largestDifference, largestDistance }] = on('input');
    expect(predictedPeak.db).toBeCloseTo(20 * Math.log10(1.9 / 1.7), 6);
    expect(measuredPeak.db - predictedPeak.db).toBeCloseTo(2, 6);
    expect(largestDifference.db).toBeCloseTo(2, 6);
    expect(largestDistance.gain).toBeCloseTo(((10 ** 0.1 - 1) * 1.9) / 1.7, 6);
    expect(() => on('output')).toThrow(/1×1, and the plant has 2 outputs/);
  });

  it.each([
    [{ at: 'error' }, noise, /--earlier-controller/],
    [{ at: 'input', axis: 2 }, noise, /axis 2, but the plant has 1 input/],
    [{ at: 'input' }, recordCsv(disturbances(1, 300, 2, 1e-3), 1e-3), /2 signals.*-signal/],
    [{ at: 'input' }, recordCsv(disturbances(1, 100, 1, 1e-3), 1e-3), /100 samples/],
    [{ at: 'input' }, noise.replace(/^.*?,/gm, ''), /--disturbance-rate/],
  ])('refuse %o', (settings, text, message) => {
    const disturbance = { file: 'd.csv', ...settings };
    expect(() => run({ disturbance }, loopOf(single), { 'd.csv': text })).toThrow(message);
  });
});

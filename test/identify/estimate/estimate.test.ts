import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/base/errors.ts';
import { largest, range } from '../../../src/base/numbers.ts';
import { parseModel } from '../../../src/formats/model-json.ts';
import { estimateResponse } from '../../../src/identify/estimate/estimate.ts';
import { MOST_LINES } from '../../../src/identify/estimate/excited-lines.ts';
import { findPeriod } from '../../../src/identify/estimate/find-period.ts';
import {
  coupled,
  errorsOf,
  mean,
  RATE,
  recordsOf,
  repeated,
  resonance,
  simulate,
  sines,
  single,
  whiteNoise,
} from './simulation.ts';

const lines = range(61).slice(5);
const period = sines(250, 250, lines);
const periodicRun = (times, options) => simulate(single, [repeated(period, times)], options);
const worst = ({ response }, plant = single) => largest(errorsOf(response, plant));
const gain = (D) => parseModel({ A: [], B: [], C: [], D }, 'K');

describe('finding the period', () => {
  test.each([
    ['exactly two periods', repeated(period, 2), 250],
    ['odd lines only', sines(3000, 600, [1, 3, 5, 7, 11, 31]), 600],
    [
      'a weak line between strong even ones',
      sines(3000, 600, [1]).map((v, n) => v / 5 + Math.sin((n * Math.PI) / 15)),
      600,
    ],
    ['noise and an offset', whiteNoise(5100, 1).map((v, n) => 1e4 + v + period[n % 250]), 250],
    ['white noise', whiteNoise(20_000, 1), undefined],
    [
      'narrow-band noise',
      simulate([[resonance(20, 0.999)]], [whiteNoise(40_000, 1)]).y[0],
      undefined,
    ],
    ['a ramp', new Float64Array(1000).map((_, n) => n), undefined],
  ])('%s', (_, signal, expected) => expect(findPeriod(signal)).toBe(expected));

  test('a generator with a clock of its own', () => {
    const found = estimateResponse(recordsOf([simulate(single, [sines(10_000, 500.37, lines)])]));
    expect(found.blockLength).toBeCloseTo(500.37, 2);
    expect(found.response.frequencyHz).toHaveLength(lines.length);
    expect(worst(found)).toBeLessThan(1e-3);
  });
});

describe('period averaging', () => {
  test('is exact on the excited lines once the transient is dropped', () => {
    const found = estimateResponse(recordsOf([periodicRun(6)]));
    expect(found).toMatchObject({ method: 'periodic', blockLength: 250, averages: 5 });
    expect([...found.response.frequencyHz]).toEqual(lines.map((k) => 4 * k));
    expect(worst(found)).toBeLessThan(1e-10);
    expect(found.remarks.join()).toContain('Periods 2–6 of 6');
    expect(worst(estimateResponse(recordsOf([periodicRun(6)]), { skip: 0 }))).toBeGreaterThan(1e-3);
  });

  test('drops a transient of several periods, and none where there is none', () => {
    const ringing = [[resonance(80, 0.996)]];
    const run = simulate(ringing, [repeated(period, 30)], { noise: 0.05 });
    const found = estimateResponse(recordsOf([run]));
    expect(found.averages).toBeLessThan(27);
    const meanError = ({ response }) => mean(errorsOf(response, ringing));
    expect(meanError(found)).toBeLessThan(0.01);
    expect(meanError(estimateResponse(recordsOf([run]), { skip: 1 }))).toBeGreaterThan(0.01);
    const late = { u: [run.u[0].subarray(5000)], y: [run.y[0].subarray(5000)] };
    expect(estimateResponse(recordsOf([late])).averages).toBe(10);
  });

  test('of two periods with a transient, keeps one and gives no variance', () => {
    const found = estimateResponse(recordsOf([periodicRun(2)]));
    expect(worst(found)).toBeLessThan(1e-10);
    expect(found.response.variance).toBeUndefined();
    expect(found.warnings.join()).toContain('no variance');
  });

  test('leaves out the silence before and after the excitation', () => {
    const u = new Float64Array(3000);
    u.set(repeated(period, 5), 777);
    const found = estimateResponse(recordsOf([simulate(single, [u])]));
    expect(found.averages).toBe(4);
    expect(worst(found)).toBeLessThan(1e-10);
  });

  test('removes a drift without touching the periodic part', () => {
    const { u, y } = periodicRun(6);
    const records = recordsOf([{ u, y: [y[0].map((v, n) => v + 100 + 0.05 * n)] }]);
    expect(worst(estimateResponse(records))).toBeLessThan(1e-9);
    expect(worst(estimateResponse(records, { detrend: 'mean' }))).toBeGreaterThan(0.1);
  });

  test('a single sine gives a single line', () => {
    const found = estimateResponse(recordsOf([simulate(single, [sines(5000, 100, [2])])]));
    expect([...found.response.frequencyHz]).toEqual([20]);
    expect(worst(found)).toBeLessThan(1e-6);
  });

  test('merges neighbours where a period has very many lines', () => {
    const run = simulate(single, [repeated(whiteNoise(2 ** 16, 1), 2)]);
    const found = estimateResponse(recordsOf([run]), { period: 2 ** 16 });
    expect(found.response.frequencyHz.length).toBeLessThanOrEqual(MOST_LINES);
    expect(found.response.frequencyHz[0]).toBe(RATE / 2 ** 16);
    expect(worst(found)).toBeLessThan(1e-3);
  });
});

describe("Welch's method", () => {
  const noise = whiteNoise(20_000, 1);

  test('puts its lines on round frequencies, and ignores a ramp', () => {
    const { u, y } = simulate(single, [noise]);
    const found = estimateResponse(recordsOf([{ u, y: [y[0].map((v, n) => v + n)] }]), {
      bandHz: [10, 300],
    });
    expect(found).toMatchObject({ method: 'welch', blockLength: 1000, averages: 39 });
    expect([...found.response.frequencyHz]).toEqual(range(301).slice(10));
    expect(worst(found)).toBeLessThan(0.02);
  });

  test('is still chosen where a hum outweighs the noise', () => {
    const u = noise.map((v, n) => v + 10 * Math.sin((2 * Math.PI * n) / 20));
    expect(estimateResponse(recordsOf([simulate(single, [u])])).method).toBe('welch');
  });

  test('reports progress, and hands in what it has when stopped', () => {
    const stages = [];
    const found = estimateResponse(recordsOf([simulate(single, [noise])]), {
      onProgress: ({ stage }) => stages.push(stage),
      shouldStop: () => true,
    });
    expect(stages).toContain('Averaging the spectra');
    expect(found.warnings.join()).toContain('cut short, after 3 of 39');
    expect(mean(errorsOf(found.response, single))).toBeLessThan(0.01);
  });
});

describe('closed loop and several inputs', () => {
  const K = [
    [0.3, 0.05],
    [-0.1, 0.2],
  ];
  const d = repeated(period, 6);
  const silence = new Float64Array(d.length);
  const oneAtATime = [
    simulate(coupled, [d, silence], { K }),
    simulate(coupled, [silence, d], { K }),
  ];

  test.each(['du', 'dy', 'uy'])('a known controller completes the signals %s', (roles) => {
    const records = { ...recordsOf(oneAtATime, roles), controller: gain(K) };
    expect(worst(estimateResponse(records), coupled)).toBeLessThan(1e-8);
    const noisy = simulate(coupled, [whiteNoise(60_000, 1), whiteNoise(60_000, 2)], {
      K,
      noise: 0.05,
    });
    const { response } = estimateResponse(
      { ...recordsOf([noisy], roles), controller: gain(K) },
      { segment: 128, bandHz: [20, 200] },
    );
    expect(mean(errorsOf(response, coupled))).toBeLessThan(0.03);
  });

  test('one logged excitation serves one experiment per input', () => {
    const records = { ...recordsOf(oneAtATime), excitations: [{ name: 'd', samples: [d, d] }] };
    expect(worst(estimateResponse(records), coupled)).toBeLessThan(1e-8);
  });

  test('the units of the channels do not matter', () => {
    const units = [1e6, 1e-6];
    const plant = coupled.map((row, i) =>
      row.map(({ a, b }, j) => ({ a, b: b.map((v) => (1e-9 * v * units[i]) / units[j]) })),
    );
    const runs = [1, -1].map((sign) =>
      simulate(plant, [d.map((v) => v * units[0]), d.map((v) => sign * v * units[1])]),
    );
    expect(worst(estimateResponse(recordsOf(runs)), plant)).toBeLessThan(1e-8);
  });
});

describe('refusals', () => {
  const [a, b] = [whiteNoise(4000, 1), whiteNoise(4000, 2)];
  const good = simulate(single, [a]);
  const of = (u, y = good.y) => recordsOf([{ u, y }]);
  test.each(
    [
      [of([a.with(17, NaN)]), {}, 'Sample 18 of u1 is NaN'],
      [of([a.subarray(1)]), {}, 'y1 has 4000 samples and u1 has 3999'],
      [of([a.map(() => 2)]), {}, 'u1 is not excited: it never changes'],
      [of([a, b.map((v) => 1e-6 * v)]), {}, 'u2 is not excited, or does not reach'],
      [of([a], [a.map(() => 0)]), {}, 'The output y1 never changes'],
      [of([a, a.map((v, n) => 2 * v + 1e-3 * b[n])]), {}, 'u1, u2 are not independent'],
      [of([a.subarray(0, 40)], [b.subarray(0, 40)]), {}, '40 samples is too short'],
      [of([a.subarray(0, 0)], [b.subarray(0, 0)]), {}, '0 samples is too short'],
      [of([a]), { segment: 3000 }, 'shorten --segment'],
      [of([a]), { period: 5000 }, 'check --period'],
      [of([a]), { period: 500 }, 'Too few lines of u1 repeat'],
      [of([a]), { method: 'periodic' }, 'No period was found in u1'],
      [of([a]), { method: 'welch', period: 100 }, 'choose one method'],
      [of([a]), { bandHz: [600, 700] }, 'No line lies from 600 to 700 Hz'],
      [recordsOf([periodicRun(3)]), { skip: 3 }, 'lower --skip'],
      [{ ...recordsOf([good], 'du'), controller: gain([[0]]) }, {}, 'The controller is singular'],
      [{ ...recordsOf([good], 'du'), controller: gain([[1, 1]]) }, {}, 'The controller is 1×2'],
      [{ ...recordsOf([good], 'duy'), controller: gain([[1]]) }, {}, 'exactly two of'],
    ].map(([records, options, message]) => [message, records, options]),
  )('%s', (message, records, options) => {
    expect(() => estimateResponse(records, options)).toThrow(InputError);
    expect(() => estimateResponse(records, options)).toThrow(message);
  });
});

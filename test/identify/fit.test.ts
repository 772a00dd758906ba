import { describe, expect, it } from 'vitest';
import { logSpaced, range } from '../../src/base/numbers.ts';
import { fitResponse } from '../../src/identify/fit.ts';
import { abs, complex, conjugate, scale } from '../../src/linalg/complex.ts';
import { responseEntry } from '../../src/lti/frequency-response.ts';
import { poles, stateCount } from '../../src/lti/state-space.ts';
import { modelResponse } from '../../src/lti/sweep.ts';
import { expectRelative } from '../support/closeness.ts';
import {
  antiresonance,
  chain,
  constant,
  delay,
  integrator,
  lag,
  lead,
  linearSpaced,
  measured,
  randomMachine,
  resonance,
  rmsRelativeError,
} from './plants.ts';

const mass = chain(integrator(10), integrator(10));
const coupling = chain(antiresonance(40, 0.02), resonance(55, 0.02));
const twoMass = chain(mass, coupling, delay(8e-4));
const lines = logSpaced(1, 500, 300);
const noisy = (plant, frequencyHz = lines) => measured(plant, frequencyHz, { noise: 0.01 });

const orderOf = (fit) => stateCount(fit.model.system);
const errorOf = (fit, plant, frequencyHz = lines) =>
  rmsRelativeError(modelResponse(fit.model, frequencyHz), measured(plant, frequencyHz));
const saying = (pattern) => expect.stringMatching(pattern);

const kinds = [
  ['a gain', constant(2), 0, 0],
  ['a mass', mass, 2, 2],
  ['two masses', twoMass, 4, 2],
  ['a load behind a spring', chain(mass, resonance(55, 0.02), delay(3e-4)), 4, 2],
  ['a mass with friction', chain(integrator(10), lag(0.5), coupling), 4, 1],
  ['a velocity loop', chain(integrator(10), coupling, lag(200), delay(3e-4)), 4, 1],
  ['a suspension', chain(resonance(4, 0.1), coupling), 4, 0],
  ['a suspension below the band', chain(resonance(0.6, 0.2), coupling), 4, 0],
  ['an accelerometer', chain((hz) => complex(-hz * hz), resonance(20, 0.05)), 2, 0],
  ['four equal lags', chain(lag(5), lag(5), lag(5), lag(5)), 4, 0],
  ['a zero in the right half-plane', chain(integrator(1), lead(-20), lag(20)), 2, 1],
  ['a pair of such zeros', chain(mass, antiresonance(100, -0.05), resonance(140, 0.02)), 4, 2],
  ['a delay of 25 turns', chain(lag(10), delay(0.05)), 1, 0],
];

describe.each(kinds)('%s', (_, plant, order, integrators) => {
  it('is recovered from exact data, far beyond the band too', () => {
    const fit = fitResponse(measured(plant, lines));
    expect([orderOf(fit), fit.integrators]).toEqual([order, integrators]);
    expect(errorOf(fit, plant, logSpaced(0.01, 5000, 200))).toBeLessThan(1e-5);
    const found = poles(fit.model.system);
    expect(found.filter((pole) => abs(pole) === 0)).toHaveLength(integrators);
    expect(found.filter((pole) => pole.re < 0)).toHaveLength(order - integrators);
  });

  it('is recovered from noisy data, without warnings', () => {
    const fit = fitResponse(noisy(plant));
    expect([orderOf(fit), fit.integrators, fit.warnings]).toEqual([order, integrators, []]);
    expect(errorOf(fit, plant)).toBeLessThan(0.004);
    expectRelative(fit.relativeError, 0.01, 0.15);
  });
});

describe('fitResponse', () => {
  it('reports the rigid body, modes and delay in the units of the data', () => {
    const fit = fitResponse(noisy(chain(integrator(10), lag(2), coupling, delay(8e-4))));
    expectRelative(fit.rigidBody.gain, 4 * Math.PI ** 2 * 10 * 2, 0.01);
    expectRelative(fit.rigidBody.frictionHz, 2, 0.01);
    expectRelative(fit.model.delay, 8e-4, 0.01);
    expect(fit.modes).toEqual([{ hz: expect.closeTo(55, 1), damping: expect.closeTo(0.02, 3) }]);
    expect(fit.remarks).toEqual([saying(/friction/), saying(/^Delay/), saying(/^Order 4/)]);
  });

  it.each([
    [1e-9, 1e-2],
    [-1e9, 1e-2],
    [1e-9, 2e4],
    [1e9, 2e4],
  ])('takes a gain of %d at %d times the frequency', (gain, speed) => {
    const plant = chain(constant(gain), (hz) => twoMass(hz / speed));
    const frequencyHz = lines.map((hz) => hz * speed);
    const fit = fitResponse(noisy(plant, frequencyHz));
    expect(errorOf(fit, plant, frequencyHz)).toBeLessThan(0.003);
    expect(fit.warnings).toEqual(gain < 0 ? [saying(/reversed/)] : []);
  });

  it.each([
    [30, logSpaced, 0, 1e-6],
    [30, logSpaced, 0.02, 0.02],
    [50_000, linearSpaced, 0, 1e-6],
    [50_000, linearSpaced, 0.1, 0.005],
  ])('takes %d lines (%o) with noise %d', (count, spaced, noise, tolerance) => {
    const frequencyHz = spaced(1, 500, count);
    const fit = fitResponse(measured(twoMass, frequencyHz, { noise }));
    expect(orderOf(fit)).toBe(4);
    expect(errorOf(fit, twoMass, frequencyHz)).toBeLessThan(tolerance);
  });

  it('keeps a faint, sharp mode when it merges lines', () => {
    const plant = chain(mass, antiresonance(100, 5e-4), resonance(100.3, 5e-4));
    const { modes } = fitResponse(noisy(plant, linearSpaced(1, 500, 20_000)));
    expect(modes).toEqual([{ hz: expect.closeTo(100.3, 2), damping: expect.closeTo(5e-4, 4) }]);
  });

  it('gives the same result twice', () => {
    expect(fitResponse(noisy(twoMass))).toEqual(fitResponse(noisy(twoMass)));
  });

  it.each(range(40))('fits random machine %d to its noise, and stays tame outside', (seed) => {
    const { plant, frequencyHz, noise, order, integrators } = randomMachine(seed);
    const fit = fitResponse(measured(plant, frequencyHz, { noise, seed }));
    // Least squares leaves noise·√(unknowns / 2·lines); a weak pole left out adds to that.
    const statistical = noise * Math.sqrt((order + 1) / frequencyHz.length);
    expect(errorOf(fit, plant, frequencyHz)).toBeLessThan(1e-3 + 4 * statistical);
    expect(orderOf(fit)).toBeLessThanOrEqual(order);
    expect(fit.integrators).toBe(integrators);
    expect(errorOf(fit, plant, [frequencyHz[0] / 100])).toBeLessThan(0.3);
    const top = frequencyHz.at(-1);
    const beyond = modelResponse(fit.model, logSpaced(top, 100 * top, 100));
    const peak = Math.max(...range(100).map((k) => abs(responseEntry(beyond, k))));
    expect(peak).toBeLessThan(3 * Math.max(abs(plant(top)), abs(plant(100 * top))));
  });
});

describe('lines that are left out', () => {
  it('drops 0 Hz and zero values', () => {
    const plant = (hz) => (hz === 0 ? complex(Infinity) : hz === 7 ? complex(0) : twoMass(hz));
    const fit = fitResponse(measured(plant, linearSpaced(0, 200, 201)));
    expect(fit.remarks.slice(0, 2)).toEqual([
      saying(/0 Hz/),
      saying(/1 line with a value of zero/),
    ]);
    expectRelative(fit.bandHz[0], 1, 1e-12);
    expect(errorOf(fit, twoMass)).toBeLessThan(1e-6);
  });

  it('cuts the band where the response sinks into the noise, at both ends', () => {
    // The response meets the floor at 0.2 Hz and at 2 kHz.
    const plant = chain((hz) => complex(0, hz / 20), resonance(20, 0.1));
    const fit = fitResponse(measured(plant, logSpaced(0.01, 40_000, 1000), { floor: 0.01 }));
    expectRelative(fit.bandHz[0], 0.35, 0.5);
    expectRelative(fit.bandHz[1], 1400, 0.5);
    expect(fit.remarks.filter((remark) => /only noise/.test(remark))).toHaveLength(2);
    expect(errorOf(fit, plant)).toBeLessThan(0.01);
  });

  it('drops the first lines of a transform where drift has spoiled them', () => {
    const plant = (hz) => (hz < 2.5 ? complex(0.1, hz) : twoMass(hz));
    const fit = fitResponse(noisy(plant, linearSpaced(1, 300, 300)));
    expectRelative(fit.bandHz[0], 3, 1e-12);
    expect([orderOf(fit), fit.integrators]).toEqual([4, 2]);
  });

  it('does not take hum for modes', () => {
    const plant = (hz) => scale(twoMass(hz), hz % 100 === 0 ? 3 : 1);
    const fit = fitResponse(noisy(plant, linearSpaced(1, 500, 500)));
    expect(orderOf(fit)).toBe(4);
    expect(fit.warnings).toEqual([saying(/5 lone spikes, at 100 Hz/)]);
  });
});

describe('options', () => {
  it.each([0, 1, 2, 3, 4, 5, 12, 100])('returns the %d states asked for', (order) => {
    const fit = fitResponse(noisy(twoMass), { order });
    expect(orderOf(fit)).toBe(order);
    expect(fit.warnings.some((warning) => /poor/.test(warning))).toBe(order < 4);
  });

  it('spends no surplus states on the noise', () => {
    const fit = fitResponse(noisy(twoMass), { order: 12 });
    expect(fit.modes).toHaveLength(1);
    expect(fit.remarks.at(-1)).toMatch(/8 states are idle/);
    expect(errorOf(fit, twoMass, logSpaced(0.01, 2000, 100))).toBeLessThan(0.01);
  });

  it.each([0, 1, 2])('keeps to %d integrators', (integrators) => {
    const fit = fitResponse(noisy(twoMass), { integrators });
    expect(poles(fit.model.system).filter((pole) => abs(pole) === 0)).toHaveLength(integrators);
    expect(errorOf(fit, twoMass)).toBeLessThan(0.003);
  });

  it.each([0, 8e-4])('keeps to a delay of %d s', (seconds) => {
    const fit = fitResponse(noisy(twoMass), { delay: seconds });
    expect(fit.model.delay).toBe(seconds);
    expect(errorOf(fit, twoMass)).toBeLessThan(0.01);
  });

  it('keeps to a band', () => {
    const plant = (hz) => (hz > 200 ? complex(1) : twoMass(hz));
    const fit = fitResponse(measured(plant, linearSpaced(1, 500, 500)), { bandHz: [10, 200] });
    expect(fit.bandHz).toEqual([expect.closeTo(10, 9), expect.closeTo(200, 9)]);
    expect(errorOf(fit, twoMass)).toBeLessThan(1e-6);
  });
});

describe('warnings', () => {
  it.each([
    ['an unstable mode', chain(mass, resonance(50, -0.05)), /unstable/],
    ['a magnetic bearing', chain(lag(-3), lag(3)), /unstable/],
    ['a reversed phase', (hz) => conjugate(twoMass(hz)), /phase may be reversed/],
    ['a mode beyond the band', chain(twoMass, resonance(560, 0.01)), /outside the band, at 5[56]/],
    ['a mode between lines', chain(mass, resonance(110, 5e-4)), /too far apart/],
  ])('names %s, and keeps the poles stable', (_, plant, pattern) => {
    const fit = fitResponse(noisy(plant));
    expect(fit.warnings).toContainEqual(saying(pattern));
    expect(poles(fit.model.system).filter((pole) => pole.re > 0)).toEqual([]);
  });
});

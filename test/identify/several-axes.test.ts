import { describe, expect, it } from 'vitest';
import { logSpaced, range } from '../../src/base/numbers.ts';
import { fitResponse } from '../../src/identify/fit.ts';
import { abs, complex, conjugate } from '../../src/linalg/complex.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { buildResponse, responseEntry } from '../../src/lti/frequency-response.ts';
import { minimalRealization } from '../../src/lti/minimal.ts';
import { poles, stateCount } from '../../src/lti/state-space.ts';
import { modelResponse } from '../../src/lti/sweep.ts';
import { expectRelative } from '../support/closeness.ts';
import { randomMachine, responseOf, rmsMatrixError } from './machines.ts';
import { chain, constant, delay, integrator, lag, linearSpaced, resonance } from './plants.ts';

const lines = logSpaced(1, 500, 300);
const mass = chain(integrator(10), integrator(10));
const mode = (hz, damping = 0.02) => chain(constant((10 / hz) ** 2), resonance(hz, damping));
const term = (plant, seen, driven) => ({ plant, seen, driven });
const modes = [term(mode(60), [0.8, 0.4], [0.7, -0.5]), term(mode(170), [-0.3, 0.9], [0.4, 0.8])];
/** The rigid body's gain matrix is [1 0.2; −0.3 1] times that of its plants. */
const withBodies = (first, second = first) => ({
  terms: [term(first, [1, 0], [1, 0.2]), term(second, [0, 1], [-0.3, 1]), ...modes],
  seconds: 5e-4,
});
const gantry = withBodies(mass);
const noisy = (machine, frequencyHz = lines) => responseOf(machine, frequencyHz, { noise: 0.01 });

const orderOf = (fit) => stateCount(fit.model.system);
const errorOf = (fit, machine, frequencyHz = lines) =>
  rmsMatrixError(modelResponse(fit.model, frequencyHz), responseOf(machine, frequencyHz), machine);
const saying = (pattern) => expect.stringMatching(pattern);
const friction = (hz) => chain(integrator(100 / hz), lag(hz));
const accelerations = (machine) => ({
  terms: machine.terms.map((one) => ({
    ...one,
    plant: chain(one.plant, (hz) => complex(-hz * hz)),
  })),
});

describe.each([
  [
    'a gain',
    { terms: [term(constant(1), [1, 2], [3, 1]), term(constant(1), [0, 1], [0, 1])] },
    0,
    0,
  ],
  ['free masses', gantry, 8, 4],
  ['friction that differs by axis', withBodies(friction(0.8), friction(3)), 8, 2],
  ['friction on one axis', withBodies(friction(2), mass), 8, 3],
  ['a soft suspension', withBodies(mode(2, 0.1), mode(3, 0.2)), 8, 0],
  ['a suspension below the band', withBodies(mode(0.5, 0.2), mode(0.7, 0.2)), 8, 0],
  ['a position and a speed', withBodies(mass, integrator(10)), 7, 3],
  ['no rigid body', { terms: modes }, 4, 0],
  ['accelerometers', accelerations({ terms: modes }), 4, 0],
  ['one mass between two motors', { terms: [term(mass, [1, 1], [1, 1]), ...modes] }, 6, 2],
  ['a repeated mode', { terms: [...gantry.terms, term(mode(60), [-0.4, 0.8], [0.5, 0.7])] }, 10, 4],
  [
    'no coupling at all',
    { terms: [term(mass, [1, 0], [1, 0]), term(mode(60), [0, 1], [0, 1])] },
    4,
    2,
  ],
  [
    'coupling one way',
    { terms: [term(lag(5), [1, 1], [1, 0]), term(lag(40), [0, 1], [0, 1])] },
    2,
    0,
  ],
  [
    'two sensors on one axis',
    { terms: [term(mass, [1, 1], [1]), term(mode(60), [1, -1], [1])] },
    4,
    2,
  ],
])('%s', (_, machine, order, integrators) => {
  it('is recovered from exact data, far beyond the band too', () => {
    const fit = fitResponse(responseOf(machine, lines));
    expect([orderOf(fit), fit.integrators]).toEqual([order, integrators]);
    expect(errorOf(fit, machine, logSpaced(0.01, 2000, 200))).toBeLessThan(1e-3);
    const found = poles(fit.model.system);
    expect(found.filter((pole) => abs(pole) === 0)).toHaveLength(integrators);
    expect(found.filter((pole) => pole.re < 0)).toHaveLength(order - integrators);
    expect(stateCount(minimalRealization(fit.model.system))).toBe(order);
  });

  it('is recovered from noisy data, without warnings', () => {
    const fit = fitResponse(noisy(machine));
    expect([orderOf(fit), fit.integrators, fit.warnings]).toEqual([order, integrators, []]);
    expect(errorOf(fit, machine)).toBeLessThan(0.004);
  });
});

describe('the rigid body', () => {
  it.each([
    ['free', gantry, /4 integrators/],
    ['with friction', withBodies(friction(0.8), friction(3)), /friction poles at 0\.\d+ Hz, [23]/],
    ['suspended', withBodies(mode(2, 0.1), mode(3, 0.2)), /suspension modes at 2 Hz, 3 Hz/],
  ])('has a gain matrix that decouples it: %s', (_, machine, remark) => {
    const fit = fitResponse(noisy({ ...machine, outputUnits: [1e-6, 1], inputUnits: [1, 50] }));
    const gain = Matrix.from([
      [1e-6, 10e-6],
      [-0.3, 50],
    ]).scaled((20 * Math.PI) ** 2);
    fit.rigidBodyGain.flat().forEach((value, at) => expectRelative(value, gain.data[at], 0.02));
    const decoupled = gain.times(Matrix.from(fit.decoupling));
    const shares = decoupled.map((value, i, j) => value / gain.get(i, j)).toRows();
    expect(shares).toEqual(
      [
        [1, 0],
        [0, 1],
      ].map((row) => row.map((share) => expect.closeTo(share, 1.5))),
    );
    expect(fit.remarks).toContainEqual(saying(remark));
  });

  it.each([
    ['there is none', { terms: modes }],
    ['it is singular', { terms: [term(mass, [1, 1], [1, 1]), ...modes] }],
    ['outputs outnumber inputs', { terms: [term(mass, [1, 2], [1])] }],
  ])('gives no decoupling where %s', (_, machine) => {
    expect(fitResponse(noisy(machine)).decoupling).toBeNull();
  });

  it('shares the effort out over spare inputs', () => {
    const { decoupling } = fitResponse(noisy({ terms: [term(mass, [1], [1, 1])] }));
    expect(decoupling).toEqual([[expect.closeTo(0.5, 2)], [expect.closeTo(0.5, 2)]]);
  });
});

describe('the fit of a matrix', () => {
  it('does not depend on the units of the channels', () => {
    const odd = { ...gantry, outputUnits: [3e-9, 7e4], inputUnits: [-1e3, 0.02] };
    const [plain, scaled] = [gantry, odd].map((machine) => fitResponse(noisy(machine)));
    expectRelative(scaled.relativeError, plain.relativeError, 1e-4);
    expectRelative(errorOf(scaled, odd), errorOf(plain, gantry), 0.01);
    expectRelative(plain.relativeError, 0.01, 0.1);
  });

  it('gives the same result twice', () => {
    expect(fitResponse(noisy(gantry))).toEqual(fitResponse(noisy(gantry)));
  });

  it('lists the error at lower orders', () => {
    const fit = fitResponse(noisy(gantry));
    const errorAt = (order) => fit.errorByOrder.find((one) => one.order === order).relativeError;
    expect(errorAt(8)).toBe(fit.relativeError);
    expect(errorAt(6)).toBeGreaterThan(5 * errorAt(8));
    expect(errorAt(4)).toBeGreaterThan(errorAt(6));
  });

  it('gives the Hankel singular values of the stable part', () => {
    // c·b/(1 + s/ω) has the one value ‖c‖·‖b‖/2.
    const machine = { terms: [term(lag(20), [3, 4], [5, 12]), term(mass, [1, 0], [0, 1])] };
    expect(fitResponse(responseOf(machine, lines)).hankelSingularValues).toEqual([
      expect.closeTo(32.5, 3),
    ]);
  });

  it.each([
    [30, logSpaced, 0.01],
    [20_000, linearSpaced, 0.002],
  ])('takes %d lines', (count, spaced, tolerance) => {
    const frequencyHz = spaced(1, 500, count);
    const fit = fitResponse(noisy(gantry, frequencyHz));
    expect(orderOf(fit)).toBe(8);
    expect(errorOf(fit, gantry, frequencyHz)).toBeLessThan(tolerance);
  });

  it('makes up for a channel that lags more than the others', () => {
    const late = (one) => ({
      ...one,
      plant: chain(one.plant, delay(3e-4)),
      driven: [0, one.driven[1]],
    });
    const early = (one) => ({ ...one, driven: [one.driven[0], 0] });
    const machine = { ...gantry, terms: [...gantry.terms.map(early), ...gantry.terms.map(late)] };
    const fit = fitResponse(noisy(machine));
    expect(orderOf(fit)).toBeLessThanOrEqual(10);
    expect(errorOf(fit, machine)).toBeLessThan(0.005);
  });

  it.each(range(14))('fits random machine %d to its noise, and stays tame outside', (seed) => {
    const machine = randomMachine(seed);
    const { frequencyHz, noise, order, integrators } = machine;
    const fit = fitResponse(responseOf(machine, frequencyHz, { noise, seed }));
    expect([orderOf(fit), fit.integrators, fit.warnings]).toEqual([order, integrators, []]);
    expect(errorOf(fit, machine, frequencyHz)).toBeLessThan(1e-3 + 0.3 * noise);
    const top = frequencyHz.at(-1);
    expect(errorOf(fit, machine, [frequencyHz[0] / 100, 2 * top, 5 * top])).toBeLessThan(0.2);
  });
});

describe('options for a matrix', () => {
  it.each([0, 1, 4, 7, 8, 20])('returns the %d states asked for', (order) => {
    const fit = fitResponse(noisy(gantry), { order });
    expect(orderOf(fit)).toBe(order);
    expect(fit.warnings.some((warning) => /poor/.test(warning))).toBe(order < 8);
    expect(fit.integrators).toBe(Math.min(4, order - (order % 2)));
  });

  it.each([0, 1, 2])('keeps to %d integrators on each axis', (integrators) => {
    const fit = fitResponse(noisy(gantry), { integrators });
    expect(poles(fit.model.system).filter((pole) => abs(pole) === 0)).toHaveLength(2 * integrators);
    expect(orderOf(fit)).toBe(8);
    expect(errorOf(fit, gantry)).toBeLessThan(0.004);
  });

  it.each([0, 5e-4])('keeps to a delay of %d s', (seconds) => {
    const fit = fitResponse(noisy(gantry), { delay: seconds });
    expect(fit.model.delay).toBe(seconds);
    expect(errorOf(fit, gantry)).toBeLessThan(0.01);
  });

  const bearing = (hz) => chain(constant(-((10 / hz) ** 2)), lag(hz), lag(-hz));
  describe.each([
    ['magnetic bearings', withBodies(bearing(4), bearing(7)), 2],
    ['flutter', { terms: [...gantry.terms, term(mode(110, -0.03), [0.5, 0.5], [0.6, -0.6])] }, 2],
  ])('%s', (_, machine, unstable) => {
    const unstablePoles = (fit) => poles(fit.model.system).filter((pole) => pole.re > 0);

    it('gets its unstable poles on request', () => {
      const fit = fitResponse(noisy(machine), { allowUnstable: true });
      expect([orderOf(fit), unstablePoles(fit).length]).toEqual([
        2 * machine.terms.length,
        unstable,
      ]);
      expect(errorOf(fit, machine)).toBeLessThan(0.004);
      expect(fit.warnings).toEqual([saying(/model is unstable/)]);
    });

    it('gets a stable model and a hint otherwise', () => {
      const fit = fitResponse(noisy(machine));
      expect(unstablePoles(fit)).toEqual([]);
      expect(fit.warnings).toContainEqual(saying(/--unstable/));
    });
  });

  it('keeps a stable plant stable when it need not', () => {
    const fit = fitResponse(noisy(gantry), { allowUnstable: true });
    expect([orderOf(fit), fit.integrators, fit.warnings]).toEqual([8, 4, []]);
  });

  it('names a reversed phase', () => {
    const response = noisy(gantry);
    const reversed = buildResponse(lines, 2, 2, (...at) =>
      conjugate(responseEntry(response, ...at)),
    );
    expect(fitResponse(reversed).warnings).toContainEqual(saying(/sign of the phase/));
  });
});

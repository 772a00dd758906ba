import { describe, expect, it } from 'vitest';
import { logSpaced } from '../../src/base/numbers.ts';
import { fitResponse } from '../../src/identify/fit.ts';
import { add, complex, divide, multiply, polar, scale } from '../../src/linalg/complex.ts';
import { poles, stateCount } from '../../src/lti/state-space.ts';
import { modelResponse } from '../../src/lti/sweep.ts';
import { expectRelative } from '../support/closeness.ts';
import { responseOf, rmsMatrixError } from './machines.ts';
import {
  antiresonance,
  chain,
  constant,
  delay,
  integrator,
  lag,
  linearSpaced,
  resonance,
} from './plants.ts';

const lines = logSpaced(1, 500, 300);
const mass = chain(integrator(10), integrator(10));
const twoMass = chain(mass, antiresonance(40, 0.02), resonance(55, 0.02), delay(8e-4));
const single = (plant) => ({ terms: [{ plant, seen: [1], driven: [1] }] });
const pair = (first, second) => ({
  terms: [
    { plant: first, seen: [1, 0.3], driven: [1, -0.2] },
    { plant: second, seen: [-0.4, 1], driven: [0.3, 1] },
  ],
});
const noisy = (machine, frequencyHz = lines) => responseOf(machine, frequencyHz, { noise: 0.01 });
const orderOf = (fit) => stateCount(fit.model.system);
const errorOf = (fit, machine, frequencyHz = lines) =>
  rmsMatrixError(modelResponse(fit.model, frequencyHz), responseOf(machine, frequencyHz));
const saying = (pattern) => expect.stringMatching(pattern);

describe('a discrete-time model', () => {
  const RATE = 1000;
  const upToNyquist = linearSpaced(1, 500, 500);
  const polynomial = (coefficients, z) =>
    coefficients.reduce((total, one) => add(multiply(total, z), complex(one)), complex(0));
  const ratio = (numerator, denominator) => (hz) => {
    const z = polar(1, (2 * Math.PI * hz) / RATE);
    return divide(polynomial(numerator, z), polynomial(denominator, z));
  };
  /** Poles at z = e^(s/RATE), for 300 Hz and 2 % damping. */
  const [radius, angle] = [
    Math.exp(-0.02 * 0.6 * Math.PI),
    0.6 * Math.PI * Math.sqrt(1 - 0.02 ** 2),
  ];
  const mode = chain(
    ratio([1, 0.5], [1, -2 * radius * Math.cos(angle), radius ** 2]),
    delay(3 / RATE),
  );
  const heldMass = chain(ratio([0.5, 0.5], [1, -2, 1]), delay(3 / RATE));

  it.each([
    ['one axis', single((hz) => add(heldMass(hz), scale(mode(hz), 0.3)))],
    ['two axes', pair(heldMass, mode)],
  ])('of %s holds up to half the sample rate, with exact integrators', (_, machine) => {
    const fit = fitResponse(noisy(machine, upToNyquist), { sampleRateHz: RATE });
    expect([fit.model.system.Ts, orderOf(fit), fit.warnings]).toEqual([1 / RATE, 4, []]);
    // The plant's own lag of one sample can be counted either way.
    expect([3 / RATE, 4 / RATE]).toContain(fit.model.delay);
    expect(errorOf(fit, machine, upToNyquist)).toBeLessThan(0.003);
    expect(poles(fit.model.system).filter(({ re, im }) => re === 1 && im === 0)).toHaveLength(2);
    expect(fit.modes).toEqual([{ hz: expect.closeTo(300, 0), damping: expect.closeTo(0.02, 3) }]);
    expect(fit.remarks[0]).toMatch(/1 line from half the sample rate up/);
  });

  it('takes a fraction of a sample into its poles and zeros', () => {
    const fit = fitResponse(noisy(single(twoMass)), { sampleRateHz: 3000 });
    expect(fit.model.delay * 3000).toBeCloseTo(Math.round(fit.model.delay * 3000), 9);
    expect(errorOf(fit, single(twoMass))).toBeLessThan(0.01);
    expectRelative(fit.rigidBody.gain, (20 * Math.PI) ** 2, 0.01);
  });

  it('keeps a given delay and order, with idle states that are stable', () => {
    const fit = fitResponse(noisy(single(mode), upToNyquist), {
      sampleRateHz: RATE,
      delay: 0.003,
      order: 5,
    });
    expect([fit.model.delay, orderOf(fit)]).toEqual([0.003, 5]);
    expect(poles(fit.model.system).every(({ re, im }) => Math.hypot(re, im) < 1)).toBe(true);
  });
});

describe('unstable poles on one axis', () => {
  it.each([
    ['a magnetic bearing', chain(constant(-1), lag(-3), lag(3), delay(5e-4)), 2, 1],
    ['an unstable mode', chain(mass, resonance(50, -0.05)), 4, 2],
    ['an unstable lag', chain(constant(-1), lag(-10), resonance(80, 0.05), delay(1e-3)), 3, 1],
    ['a stable plant', twoMass, 4, 0],
  ])('are as many as %s has', (_, plant, order, unstable) => {
    const fit = fitResponse(noisy(single(plant)), { allowUnstable: true });
    expect(orderOf(fit)).toBe(order);
    expect(poles(fit.model.system).filter((pole) => pole.re > 0)).toHaveLength(unstable);
    expect(errorOf(fit, single(plant))).toBeLessThan(0.004);
    expect(fit.warnings).toEqual(unstable > 0 ? [saying(/model is unstable/)] : []);
  });
});

describe.each([
  ['one axis', single(twoMass), 4],
  ['two axes', pair(twoMass, chain(mass, delay(8e-4))), 6],
])('the fit of %s', (_, machine, order) => {
  /** A smooth error, which no scatter gives away, and what the measurement says of each value. */
  function spoiled(isBad, stated) {
    const response = noisy(machine);
    const entries = response.outputs * response.inputs;
    const hzOf = (at) => lines[Math.floor(at / entries)];
    const values = response.values.map((part, i) => (isBad(hzOf(i >> 1)) ? 1.5 * part : part));
    const each = Float64Array.from({ length: values.length / 2 }, (_, at) => {
      const square = values[2 * at] ** 2 + values[2 * at + 1] ** 2;
      if (stated === 'variance') return square * (isBad(hzOf(at)) ? 1 : 1e-4);
      return isBad(hzOf(at)) ? 0.1 : 0.999;
    });
    return { ...response, values, [stated]: each };
  }

  it.each(['variance', 'coherence'])('passes over a band that its %s disowns', (stated) => {
    const response = spoiled((hz) => hz > 100 && hz < 160, stated);
    const fit = fitResponse(response);
    expect(orderOf(fit)).toBe(order);
    expect(errorOf(fit, machine)).toBeLessThan(0.004);
    expect(fit.remarks).toContainEqual(saying(stated));
  });

  it('leaves out incoherent ends', () => {
    const { bandHz } = fitResponse(spoiled((hz) => hz < 1.1 || hz > 250, 'coherence'));
    expectRelative(bandHz[0], 1.1, 0.03);
    expectRelative(bandHz[1], 250, 0.03);
  });

  it('warns of a clear stretch above the lines that it used', () => {
    const { bandHz, warnings } = fitResponse(spoiled((hz) => hz > 20 && hz < 180, 'coherence'));
    expectRelative(bandHz[1], 20, 0.03);
    expect(warnings).toContainEqual(saying(/^Near (29|30).*stands out of the noise/));
  });

  it.each([
    ['variance', 0],
    ['variance', NaN],
    ['coherence', 1],
    ['coherence', NaN],
  ])('falls back on the scatter where the %s is %d throughout', (stated, value) => {
    const response = noisy(machine);
    const fit = fitResponse({
      ...response,
      [stated]: new Float64Array(response.values.length / 2).fill(value),
    });
    expect(fit.model).toEqual(fitResponse(response).model);
  });

  it('reports its progress, and hands in what it has when it is stopped', () => {
    const stages = [];
    const whole = fitResponse(
      noisy(machine),
      {},
      { onProgress: ({ stage }) => stages.push(stage) },
    );
    expect(stages).toContain(`Fitting ${order} states`);
    const stopped = fitResponse(noisy(machine), { order: 3 }, { shouldStop: () => true });
    expect([orderOf(stopped), stopped.warnings[0]]).toEqual([3, saying(/stopped early/)]);
    expect(stopped.relativeError).toBeGreaterThan(whole.relativeError);
  });
});

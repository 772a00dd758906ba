import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { seededRandom } from '../../src/base/random.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { bilinearToDiscrete } from '../../src/lti/bilinear.ts';
import { generalizedPlant, plantBlocks } from '../../src/lti/generalized-plant.ts';
import { isStable, spedUp, stateCount, staticGain, withGains } from '../../src/lti/state-space.ts';
import { kernel } from '../../src/synthesize/methods/lmi/inequalities.ts';
import { synthesize } from '../../src/synthesize/synthesize.ts';
import { expectRelative } from '../support/closeness.ts';
import { gangOfFour, massWithoutNoise, withoutEffortWeight } from '../support/four-block-plants.ts';
import { readCase, tf } from '../support/plants.ts';
import { forSeeds, gaussian, stableSystem } from '../support/random-matrices.ts';

const twoMass = readCase('two-mass.plant.json').plant;
const mass = gangOfFour(tf([1], [1, 0, 0]));
/** Coprime-factor robustness of 1/s², which a lead of order 1 attains. */
const MASS_OPTIMUM = Math.sqrt(4 + 2 * Math.SQRT2);
const byLmi = (plant, options) => synthesize(plant, { order: 'full', method: 'lmi', ...options });
const withD22 = (plant, value) =>
  generalizedPlant({ ...plantBlocks(plant), D22: Matrix.row([value]) }, null);

it('finds the kernel of dependent rows of any size', () => {
  const M = Matrix.from([
    [0, 1e-14, 2e-14, 0],
    [0, 3, 6, 0],
    [0, 0, 1e-15, 1e-15],
  ]);
  const N = kernel(M);
  expect(N.columns).toBe(2);
  expect(Matrix.diagonal([1e14, 1, 1e15]).times(M, N).maxAbs()).toBeLessThan(1e-14);
});

describe('full-order synthesis by LMIs', () => {
  it('gives the closed forms for 1/s and 1/s²', () => {
    expectRelative(byLmi(gangOfFour(tf([1], [1, 0]))).gamma, Math.SQRT2, 2e-5);
    expectRelative(byLmi(mass).gamma, MASS_OPTIMUM, 2e-5);
  });

  it("reaches the two-mass system's optimum in any units, and in discrete time", () => {
    const inOddUnits = withGains(
      Matrix.diagonal([1, 1, 1e-9]),
      spedUp(twoMass.system, 1e3),
      Matrix.diagonal([1, 1, 1e9]),
    );
    for (const system of [twoMass.system, inOddUnits, bilinearToDiscrete(twoMass.system, 0.01)])
      expectRelative(byLmi({ ...twoMass, system }).gamma, 1.77808, 3e-4);
  });

  it('meets the Riccati bound on random unstable plants with D₁₁ and D₂₂', () => {
    forSeeds(
      (random, n) => {
        const system = { ...stableSystem(random, n, 5, 5), A: gaussian(random, n) };
        const { gamma, lowerBound } = byLmi({ system, controls: 2, measurements: 2 });
        expectRelative(gamma, lowerBound, 1e-3);
      },
      { maxSize: 4 },
    );
  });

  it('solves singular plants, and names what they lack', () => {
    const { gamma, remarks } = byLmi(withoutEffortWeight());
    expectRelative(gamma, 0.8, 1e-4);
    expect(remarks[0]).toMatch(/control effort/);
    const noiseless = byLmi(massWithoutNoise());
    // At zero frequency the control must cancel the disturbance, so γ ≥ 1.
    expect(noiseless.gamma).toBeGreaterThan(1);
    expect(noiseless.gamma).toBeLessThan(1.01);
    expect(noiseless.remarks[0]).toMatch(/no sensor noise/);
  });

  it('takes a plant without states, and one with a hidden state', () => {
    const D = Matrix.from([
      [3, 1, 1],
      [2, 0, 0],
      [1, 0, 0],
    ]);
    // Parrott: the larger of the row and the column that u and y do not touch.
    const system = staticGain(D, null);
    expectRelative(byLmi({ system, controls: 1, measurements: 1 }).gamma, 2, 1e-4);
    const A = Matrix.diagonal([0, -3]);
    const hidden = gangOfFour({ A, B: Matrix.column([1, 0]), C: Matrix.row([1, 0]) });
    expectRelative(byLmi(hidden).gamma, Math.SQRT2, 1e-4);
  });
});

describe('cone complementarity', () => {
  const method = 'cone-complementarity';

  it('comes within 1 % of the best known γ of the two-mass system', () => {
    const { gamma, controller, remarks } = synthesize(twoMass, { order: 4, method });
    expect(gamma).toBeLessThan(1.01 * 1.7828);
    expect(stateCount(controller)).toBe(4);
    expect(remarks[0]).toMatch(/bisection had closed/);
  });

  it('finds the optimal lead for a mass, with or without D₂₂', () => {
    for (const plant of [mass, withD22(mass, 0.2)])
      expectRelative(synthesize(plant, { order: 1, method }).gamma, MASS_OPTIMUM, 5e-3);
  });
});

describe('XK iteration', () => {
  it('improves on the reduction that it starts from', () => {
    const plant = withD22(twoMass, 1e-4);
    const start = synthesize(plant, { order: 3, method: 'reduction' }).gamma;
    const seen = [];
    const { gamma } = synthesize(plant, {
      order: 3,
      method: 'xk',
      onProgress: ({ stage, gamma }) => stage.startsWith('XK') && seen.push(gamma),
      shouldStop: () => seen.length > 15,
    });
    expectRelative(seen[0], start, 1e-6);
    expect(gamma).toBeLessThan(0.98 * start);
  });

  it('finds the best static gain for an integrator', () => {
    const plant = gangOfFour(tf([1], [1, 0]));
    expectRelative(synthesize(plant, { order: 0, method: 'xk' }).gamma, Math.SQRT2, 1e-3);
  });
});

describe.each(['cone-complementarity', 'xk'])('the method %s', (method) => {
  it('says so where no controller of the order exists', () => {
    expect(() => synthesize(mass, { order: 0, method })).toThrow(/No controller with 0 states/);
  });

  it('returns a stable controller when stopped, if one is asked for', () => {
    let reports = 0;
    const { controller, remarks } = synthesize(twoMass, {
      ...{ order: 4, method, stable: true },
      onProgress: ({ stage, gamma }) => (reports += Number(/^(XK|Cone)/.test(stage) && gamma > 0)),
      shouldStop: () => reports > 0,
    });
    expect(isStable(controller)).toBe(true);
    expect(remarks[0]).toMatch(/cut short/);
  });
});

it('refuses what a method cannot do', () => {
  const system = stableSystem(seededRandom(1), 72, 2, 2);
  const large = { system, controls: 1, measurements: 1 };
  for (const [plant, options, message] of [
    [mass, { order: 1, method: 'lmi' }, /give --order full/],
    [mass, { order: 'full', method: 'xk' }, /give --order N/],
    [mass, { order: 'full', method: 'lmi', objective: 'h2' }, /H∞ norm only/],
    [mass, { order: 'full', method: 'lmi', otherPlants: [mass] }, /one plant/],
    [mass, { order: 1, method: 'xk', minDecayRate: 0.1 }, /decay rate/],
    [massWithoutNoise(), { order: 1, method: 'xk', objective: 'h2' }, /H∞ norm of one plant/],
    [large, { order: 'full', method: 'lmi' }, /this one has 72/],
  ]) {
    const run = () => synthesize(plant, options);
    expect(run).toThrow(InputError);
    expect(run).toThrow(message);
  }
});

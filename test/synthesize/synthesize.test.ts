import { describe, expect, it } from 'vitest';
import { NoResultError } from '../../src/base/errors.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { bilinearToDiscrete } from '../../src/lti/bilinear.ts';
import { closeLoop, generalizedPlant, plantBlocks } from '../../src/lti/generalized-plant.ts';
import { hinfNorm } from '../../src/lti/hinf-norm.ts';
import { isStable, spedUp, stateCount, withGains } from '../../src/lti/state-space.ts';
import { reduceInClosedLoop } from '../../src/synthesize/closed-loop-reduction.ts';
import { synthesize } from '../../src/synthesize/synthesize.ts';
import { expectRelative } from '../support/closeness.ts';
import { gangOfFour, massWithoutNoise, withoutEffortWeight } from '../support/four-block-plants.ts';
import { readCase, tf } from '../support/plants.ts';
import { forSeeds, gaussian, stableSystem } from '../support/random-matrices.ts';

const plantOf = (name) => readCase(`${name}.plant.json`).plant;

describe('full-order synthesis', () => {
  it.each([
    ['two-mass', 1.77808, 1e-5],
    ['stage-x', 1.94, 5e-5],
    ['stage-y', 1.9459, 5e-5],
    ['stage-z', 2.0453, 5e-5],
    ['stage', 2.0457, 5e-5],
  ])('reaches the optimum of %s, unscaled', (name, optimum, tolerance) => {
    const { gamma, lowerBound } = synthesize(plantOf(name), { order: 'full' });
    expectRelative(gamma, optimum, tolerance);
    expectRelative(lowerBound, optimum, tolerance);
    expect(lowerBound).toBeLessThanOrEqual(gamma);
  });

  it('gives the closed forms of coprime-factor robustness: √2 for 1/s, √(4 + 2√2) for 1/s²', () => {
    expectRelative(
      synthesize(gangOfFour(tf([1], [1, 0])), { order: 'full' }).gamma,
      Math.SQRT2,
      2e-5,
    );
    expectRelative(
      synthesize(gangOfFour(tf([1], [1, 0, 0])), { order: 'full' }).gamma,
      Math.sqrt(4 + 2 * Math.SQRT2),
      2e-5,
    );
  });

  it('meets its own bound on random unstable plants with D₁₁ and D₂₂', () => {
    forSeeds(
      (random, n) => {
        const system = { ...stableSystem(random, n, 5, 5), A: gaussian(random, n) };
        const { gamma, lowerBound } = synthesize(
          { system, controls: 2, measurements: 2 },
          { order: 'full' },
        );
        expectRelative(gamma, lowerBound, 2e-3);
      },
      { maxSize: 7 },
    );
  });

  it('is indifferent to units and to the bilinear map', () => {
    const plant = plantOf('two-mass');
    const inOddUnits = withGains(
      Matrix.diagonal([1, 1, 1e-9]),
      spedUp(plant.system, 1e3),
      Matrix.diagonal([1, 1, 1e9]),
    );
    for (const system of [inOddUnits, bilinearToDiscrete(plant.system, 0.01)]) {
      const { gamma, controller } = synthesize({ ...plant, system }, { order: 'full' });
      expectRelative(gamma, 1.77808, 1e-4);
      expect(controller.Ts).toBe(system.Ts);
    }
  });

  it('solves a plant without an effort weight, and says so', () => {
    const { gamma, lowerBound, remarks } = synthesize(withoutEffortWeight(), { order: 'full' });
    expectRelative(gamma, 0.8, 1e-3);
    expectRelative(lowerBound, 0.8, 1e-12);
    expect(remarks[0]).toMatch(/control effort/);
  });

  it('stabilizes a free mass without sensor noise, and says so', () => {
    const plant = massWithoutNoise();
    const { controller, remarks } = synthesize(plant, { order: 'full' });
    expect(isStable(closeLoop(plant, controller))).toBe(true);
    expect(remarks[0]).toMatch(/no sensor noise/);
  });

  it('names a pole that no controller can move', () => {
    const plant = gangOfFour({
      A: Matrix.diagonal([2 * Math.PI, -1]),
      B: Matrix.column([0, 1]),
      C: Matrix.row([1, 1]),
    });
    expect(() => synthesize(plant, { order: 'full' })).toThrow(/pole at 1 Hz is not stable/);
  });
});

describe('fixed-order synthesis', () => {
  it.each([
    ['two-mass', 3, 1.8301],
    ['two-mass', 4, 1.7828],
    ['stage-x', 2, 2.1009],
    ['stage-y', 2, 2.0242],
    ['stage-z', 3, 2.1985],
  ])(
    'comes within a thousandth of the best known γ of %s at order %i, with a stable controller',
    (name, order, best) => {
      const { gamma, lowerBound, controller } = synthesize(plantOf(name), { order });
      expect(gamma).toBeLessThan(1.001 * best);
      expect(gamma).toBeGreaterThan(lowerBound);
      expect([stateCount(controller), isStable(controller)]).toEqual([order, true]);
    },
  );

  it('finds the best static gain of the fourth-order plant', () => {
    expect(synthesize(plantOf('fourth-order'), { order: 0 }).gamma).toBeLessThan(1.001 * 0.183199);
  });

  it('repeats itself for a seed, and ends early with a usable controller when stopped', () => {
    const plant = plantOf('stage-x');
    expect(synthesize(plant, { order: 2, seed: 7 })).toEqual(
      synthesize(plant, { order: 2, seed: 7 }),
    );
    let isTuning = false;
    const stopped = synthesize(plant, {
      order: 2,
      onProgress: ({ gamma }) => (isTuning ||= gamma > 0),
      shouldStop: () => isTuning,
    });
    expect(stopped.gamma).toBeGreaterThan(2.102);
    expect(isStable(closeLoop(plant, stopped.controller))).toBe(true);
  });

  it('returns an unstable controller where parity interlacing forbids a stable one', () => {
    const { controller, remarks } = synthesize(gangOfFour(tf([1, -1], [1, -1, -2])), { order: 1 });
    expect(isStable(controller)).toBe(false);
    expect(remarks.join()).toMatch(/itself unstable/);
  });

  it('returns none instead when told to be stable, and refuses what contradicts that', () => {
    const plant = gangOfFour(tf([1, -1], [1, -1, -2]));
    expect(() => synthesize(plant, { order: 1, stable: true })).toThrow(
      /No stable controller.*--stable/,
    );
    expect(() => synthesize(plant, { order: 'full', stable: true })).toThrow(
      /cannot be made stable/,
    );
    expect(() => synthesize(plant, { order: 1, stable: true, allowUnstable: true })).toThrow(
      /contradict/,
    );
  });

  it.each([
    [1e3, 1e9, 1e-9],
    [1e-3, 1e-9, 1e-9],
  ])('is indifferent to time by %d, controls by %d and measurements by %d', (time, u, y) => {
    const plant = plantOf('two-mass');
    const system = withGains(
      Matrix.diagonal([1, 1, y]),
      spedUp(plant.system, time),
      Matrix.diagonal([1, 1, u]),
    );
    expectRelative(synthesize({ ...plant, system }, { order: 3 }).gamma, 1.8301, 1e-3);
  });

  it('keeps its γ for a sampled plant with a feedthrough D₂₂', () => {
    const blocks = { ...plantBlocks(plantOf('two-mass')), D22: Matrix.row([1e-3]) };
    const plant = generalizedPlant(blocks, null);
    const sampled = { ...plant, system: bilinearToDiscrete(plant.system, 0.01) };
    expectRelative(synthesize(sampled, { order: 3 }).gamma, 1.8301, 1e-3);
  });

  it('stabilizes first where no start does', () => {
    // With u = −k·y the poles solve s³ + s² + 0.05s + k − 1 = 0: by Routh, stable for 1 < k < 1.05 only.
    const { controller } = synthesize(gangOfFour(tf([1], [1, 1, 0.05, -1])), { order: 0 });
    expectRelative(-controller.D.get(0, 0), 1.025, 0.02);
  });

  it('says so where the order cannot stabilize the plant', () => {
    expect(() => synthesize(gangOfFour(tf([1], [1, 0, 0, 0])), { order: 0 })).toThrow(
      NoResultError,
    );
  });
});

describe('closed-loop reduction', () => {
  it('keeps γ while it drops states that the loop hardly uses', () => {
    const plant = plantOf('stage-z');
    const { controller } = synthesize(plant, { order: 'full' });
    const reduced = reduceInClosedLoop(plant, controller, 16);
    expect(stateCount(reduced)).toBe(16);
    expectRelative(hinfNorm(closeLoop(plant, reduced)).norm, 2.0453, 0.01);
  });

  it('as a method is worse than tuning, but stabilizes', () => {
    const { gamma } = synthesize(plantOf('stage-x'), { order: 2, method: 'reduction' });
    expect(gamma).toBeGreaterThan(2.1009);
    expect(gamma).toBeLessThan(4);
  });
});

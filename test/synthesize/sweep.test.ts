import { describe, expect, it } from 'vitest';
import { closeLoop } from '../../src/lti/generalized-plant.ts';
import { hinfNorm } from '../../src/lti/hinf-norm.ts';
import { isStable, stateCount } from '../../src/lti/state-space.ts';
import { sweepPlant } from '../../src/synthesize/sweep/index.ts';
import { expectRelative } from '../support/closeness.ts';
import { readCase } from '../support/plants.ts';

const { plant } = readCase('two-mass.plant.json');

describe('the order sweep', () => {
  it('falls towards the bound, below plain reduction, with a controller for each order', () => {
    const stages = new Set();
    const onProgress = ({ stage }) => stages.add(stage);
    const { orders, lowerBound, knee } = sweepPlant(plant, [2, 5], { onProgress });
    // The full-order optimum, and the best known values at orders 3 and 4.
    expectRelative(lowerBound, 1.77808, 1e-5);
    expect(orders[1].gamma).toBeLessThan(1.002 * 1.8301);
    expect(orders[2].gamma).toBeLessThan(1.002 * 1.7828);
    expect(knee).toBe(3);
    orders.forEach(({ order, gamma, stabilizedGamma, controller }, k) => {
      expect([stateCount(controller), isStable(controller)]).toEqual([order, true]);
      expectRelative(hinfNorm(closeLoop(plant, controller)).norm, gamma, 1e-9);
      expect(gamma).toBeLessThanOrEqual((1 + 1e-8) * (orders[k - 1]?.gamma ?? Infinity));
      expect(gamma).toBeLessThan(stabilizedGamma ?? Infinity);
      expect(stages).toContain(`Order ${order} of 2 to 5`);
    });
  });

  it('returns what it has when it is cancelled, and still does not rise', () => {
    let isCancelled = false;
    const { orders } = sweepPlant(plant, [3, 9], {
      onProgress: ({ stage }) => (isCancelled ||= stage.startsWith('Order 4')),
      shouldStop: () => isCancelled,
    });
    expect(orders.map(({ controller }) => stateCount(controller))).toEqual([3, 4]);
    expect(orders[1].gamma).toBeLessThanOrEqual((1 + 1e-8) * orders[0].gamma);
  });

  it('marks an order that cannot stabilize', () => {
    const { orders, knee } = sweepPlant(plant, [0, 0], {});
    expect(orders).toMatchObject([{ order: 0, gamma: null, controller: null }]);
    expect(knee).toBeNull();
  });
});

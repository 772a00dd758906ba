import { describe, expect, it } from 'vitest';
import { logSpaced } from '../../src/base/numbers.ts';
import { largestSingularValues } from '../../src/linalg/complex-matrix.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { closeLoop } from '../../src/lti/generalized-plant.ts';
import { h2Norm } from '../../src/lti/gramians.ts';
import { hinfNorm } from '../../src/lti/hinf-norm.ts';
import { parallel } from '../../src/lti/interconnect.ts';
import { amplified, spedUp, staticGain } from '../../src/lti/state-space.ts';
import { systemResponse } from '../../src/lti/sweep.ts';
import { expectRelative } from '../support/closeness.ts';
import { readCase, tf } from '../support/plants.ts';
import { forSeeds, stableSystem } from '../support/random-matrices.ts';

const gains = (system, hz) =>
  largestSingularValues(system.D.rows, system.D.columns, systemResponse(system, hz).values);

describe('the H∞ norm', () => {
  it.each([
    ['no control', [38, 28], 47.5517],
    ['the nominal gain', [0, 0], 0.6],
    ['a peak just above the feedthrough', [1.96071526, 1.11062493], 0.216068],
  ])('of the fourth-order plant with %s', (_, change, expected) => {
    const K = staticGain(Matrix.column([-38 + change[0], -28 + change[1]]), null);
    expectRelative(
      hinfNorm(closeLoop(readCase('fourth-order.plant.json').plant, K)).norm,
      expected,
      3e-6,
    );
  });

  it('finds the sharpest of three resonances', () => {
    const { norm, peakHz } = hinfNorm(
      parallel(tf([1, 0], [1, 2e-4, 0.5]), tf([1, 0], [1, 2e-5, 1]), tf([1, 0], [1, 2e-6, 2])),
    );
    expectRelative(norm, 500000.0001, 1e-9);
    expectRelative(2 * Math.PI * peakHz, 1.41421356, 1e-8);
  });

  it.each([0.6, 0.1, 1e-5])('is 1/(2ζ√(1 − ζ²)) for damping %d, in any units', (damping) => {
    const G = amplified(spedUp(tf([1], [1, 2 * damping, 1]), 1e5), 1e-9);
    expectRelative(hinfNorm(G).norm, 1e-9 / (2 * damping * Math.sqrt(1 - damping ** 2)), 1e-9);
  });

  it.each([null, 0.5])(
    'is reached at its frequency and nowhere exceeded, with sample time %s',
    (Ts) => {
      forSeeds((random, n) => {
        const G = stableSystem(random, n, 2, 3, Ts);
        const { norm, peakHz } = hinfNorm(G);
        expectRelative(gains(G, [Math.min(peakHz, 1e12)])[0], norm, 1e-9);
        expect(Math.max(...gains(G, logSpaced(1e-4, Ts ? 1 : 100, 1500)))).toBeLessThanOrEqual(
          norm * (1 + 1e-8),
        );
      });
    },
  );

  it('handles peaks at the ends, all-pass, static and zero systems', () => {
    expect(hinfNorm(tf([1], [1, 0.5], 0.1))).toEqual({
      norm: expect.closeTo(2, 9),
      peakHz: expect.closeTo(5, 3),
    });
    expectRelative(hinfNorm(tf([3, 1], [1, 1])).norm, 3, 1e-9);
    expectRelative(hinfNorm(tf([1, -2, 5], [1, 2, 5])).norm, 1, 1e-9);
    expect(hinfNorm(staticGain(Matrix.row([3, 4]), null)).norm).toBeCloseTo(5, 12);
    expect(hinfNorm(tf([0], [1, 1])).norm).toBe(0);
  });

  it('is infinite for poles on or beyond the boundary', () => {
    const systems = [
      tf([1], [1, -1]),
      tf([1], [1, 0, 4]),
      tf([1], [1, -1], 1),
      readCase('two-mass.model.json').model.system,
    ];
    for (const G of systems) expect([hinfNorm(G).norm, h2Norm(G)]).toEqual([Infinity, Infinity]);
  });
});

describe('the H2 norm', () => {
  it('is √(ω/(4ζ)) for a second-order low-pass', () => {
    expectRelative(h2Norm(spedUp(tf([1], [1, 0.02, 1]), 1e4)), Math.sqrt(1e4 / 0.04), 1e-11);
  });

  it('sums the squared impulse response in discrete time', () => {
    expectRelative(h2Norm(tf([1, 0], [1, -0.8], 0.1)), 1 / Math.sqrt(1 - 0.64), 1e-12);
  });

  it('is infinite with a continuous feedthrough', () => {
    expect(h2Norm(tf([1, 0], [1, 1]))).toBe(Infinity);
  });
});

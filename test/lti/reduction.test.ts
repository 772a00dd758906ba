import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { sum } from '../../src/base/numbers.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { balancedReduction } from '../../src/lti/balanced-reduction.ts';
import { hinfNorm } from '../../src/lti/hinf-norm.ts';
import { parallel, series, sideBySide, stacked } from '../../src/lti/interconnect.ts';
import { minimalRealization } from '../../src/lti/minimal.ts';
import {
  amplified,
  poles,
  projected,
  spedUp,
  stateCount,
  withGains,
} from '../../src/lti/state-space.ts';
import { expectMatrix, expectRelative, expectSameResponse } from '../support/closeness.ts';
import { readCase, tf } from '../support/plants.ts';
import { forSeeds, orthogonal, stableSystem } from '../support/random-matrices.ts';

describe('minimal realization', () => {
  it.each([
    [1, 1],
    [1e5, 1e-9],
    [1e-3, 1e9],
  ])('leaves four states of a mixed-sensitivity plant, at speed %d and gain %d', (speed, gain) => {
    const [G, W1, W2, W3] = [tf([1], [2, 3]), tf([4], [5, 6]), tf([7], [8, 9]), tf([10], [11, 12])];
    const [zero, one, minusG] = [tf([0], [1]), tf([1], [1]), amplified(G, -1)];
    const entries = stacked(
      sideBySide(W1, series(minusG, W1)),
      sideBySide(zero, W2),
      sideBySide(zero, series(G, W3)),
      sideBySide(one, minusG),
    );
    const P = withGains(
      Matrix.diagonal([1, gain, 1, 1]),
      spedUp(entries, speed),
      Matrix.diagonal([1, gain]),
    );
    const minimal = minimalRealization(P);
    expect(stateCount(minimal)).toBe(4);
    expectSameResponse(minimal, P, [0.01 * speed, speed]);
  });

  it('halves two copies of the stage, and keeps its integrators exact', () => {
    const { system } = readCase('stage-centre.model.json').model;
    expect(minimalRealization(system)).toBe(system);
    const minimal = minimalRealization(parallel(system, system));
    expect(stateCount(minimal)).toBe(26);
    expectSameResponse(minimal, amplified(system, 2), [1, 462, 1400]);
  });

  it.each([null, 1])('removes hidden states in any basis, with sample time %s', (Ts) => {
    forSeeds((random, n) => {
      const [G, unreached, unseen] = [n, 2, 3].map((size) => stableSystem(random, size, 2, 2, Ts));
      const all = parallel(
        G,
        { ...unreached, B: unreached.B.scaled(0) },
        { ...unseen, C: unseen.C.scaled(0) },
      );
      const Q = orthogonal(random, n + 5);
      const minimal = minimalRealization(projected(all, Q.T, Q));
      expect(stateCount(minimal)).toBe(n);
      expectSameResponse(minimal, all, [0.01, 0.3], 1e-7);
    });
  });

  it('cancels one of a repeated pole, but not a near miss', () => {
    expect(stateCount(minimalRealization(tf([1, 1], [1, 3, 3, 1])))).toBe(2);
    expect(stateCount(minimalRealization(tf([1, 1.00001], [1, 3, 2])))).toBe(2);
  });
});

describe('balanced reduction', () => {
  it('gives the Hankel singular values of 1/(s + 1)², (√2 ± 1)/4', () => {
    const [first, second] = balancedReduction(tf([1], [1, 2, 1]), 1).hankelSingularValues;
    expectRelative(first, (Math.SQRT2 + 1) / 4, 1e-12);
    expectRelative(second, (Math.SQRT2 - 1) / 4, 1e-12);
  });

  it.each([
    ['truncate', null],
    ['residualize', null],
    ['truncate', 1],
    ['residualize', 1],
  ])('by "%s" with sample time %s errs within the bounds of thesis lemma 3.1', (method, Ts) => {
    forSeeds(
      (random, order) => {
        const G = stableSystem(random, order + 3, 2, 2, Ts);
        const { system, hankelSingularValues } = balancedReduction(G, order, method);
        const { norm } = hinfNorm(parallel(G, amplified(system, -1)));
        expect(norm).toBeLessThanOrEqual(2.000001 * sum(hankelSingularValues.slice(order)));
        expect(norm).toBeGreaterThanOrEqual(0.999999 * hankelSingularValues[order]);
        if (method === 'truncate') expectMatrix(system.D, G.D);
        else expectSameResponse(system, G, [0], 1e-8);
      },
      { maxSize: 6, runs: 30 },
    );
  });

  it('keeps a rigid body, and refuses to go below it', () => {
    const { system } = readCase('stage-centre.model.json').model;
    const reduced = balancedReduction(system, 12).system;
    expect(poles(reduced).filter(({ re, im }) => Math.hypot(re, im) < 1e-3)).toHaveLength(6);
    expectSameResponse(reduced, system, [10], 1e-5);
    expect(() => balancedReduction(system, 5)).toThrow(InputError);
  });
});

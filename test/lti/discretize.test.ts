import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { range } from '../../src/base/numbers.ts';
import { abs, distance } from '../../src/linalg/complex.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { discretizationMethods, discretize } from '../../src/lti/discretize.ts';
import { responseEntry } from '../../src/lti/frequency-response.ts';
import { series } from '../../src/lti/interconnect.ts';
import { channels, dual, poles, staticGain } from '../../src/lti/state-space.ts';
import { systemResponse } from '../../src/lti/sweep.ts';
import { fromTransferFunction } from '../../src/lti/transfer-function.ts';
import { expectMatrix, expectSameResponse } from '../support/closeness.ts';
import { forSeeds, gaussian, stableSystem } from '../support/random-matrices.ts';

const continuous = (num, den) => fromTransferFunction(num, den, null);
const valueAt = (system, hz) => responseEntry(systemResponse(system, [hz]), 0);
const probes = [0.01, 0.3, 1, 4.9];

const integrating = (random, size) => ({
  A: Matrix.zeros(size),
  B: gaussian(random, size),
  C: gaussian(random, size),
  D: gaussian(random, size),
  Ts: null,
});

describe('discretize', () => {
  // From c2d of Octave 7.3 with control 3.4; SciPy 1.10's cont2discrete agrees on the first three.
  const held = [1, -2.40772693591292, 2.11823854534208, -0.67032004603564];
  it.each([
    [{}, [0.0917086984061243, -0.0695567044417297, -0.0625895137747041, 0.0725907705251255], held],
    [{ method: 'zoh' }, [0.175210203270004, -0.293743719382211, 0.150686766827024], held],
    [
      { method: 'tustin' },
      [0.0878048780487805, -0.0604878048780488, -0.0721951219512194, 0.0760975609756097],
      [1, -2.42439024390244, 2.14146341463415, -0.678048780487806],
    ],
    [
      { method: 'tustin', prewarpHz: 1 },
      [0.0904019741961753, -0.060902972434071, -0.0733027104375209, 0.078002236192725],
      [1, -2.40023496336437, 2.1125869258927, -0.669603803131695],
    ],
  ])('agrees with Octave for %o', (options, num, den) => {
    const discrete = discretize(continuous([2, 3, 40], [1, 4, 30, 50]), 0.1, options);
    expectSameResponse(discrete, fromTransferFunction(num, den, 0.1), probes, 1e-10);
  });

  it('is exact at the prewarp frequency', () => {
    forSeeds((random, order) => {
      const system = stableSystem(random, order, 2, 3);
      const discrete = discretize(system, 0.1, { method: 'tustin', prewarpHz: 3 });
      expectSameResponse(discrete, system, [3], 1e-11);
    });
  });

  describe.each(discretizationMethods)('by %s', (method) => {
    it('keeps integrators exactly at z = 1, and their number', () => {
      forSeeds(
        (random, order) => {
          const size = 1 + (order % 3);
          const system = series(integrating(random, size), stableSystem(random, order, size, size));
          for (const each of [system, dual(system)]) {
            const discrete = discretize(each, 2, { method });
            const atOne = poles(discrete).filter(({ re, im }) => Math.hypot(re - 1, im) < 1e-6);
            expect(atOne.map(({ re }) => re)).toEqual(range(size).map(() => 1));
            expectSameResponse(discrete, each, [1e-7], 1e-4);
          }
        },
        { runs: 20, maxSize: 6 },
      );
    });

    it('keeps a slow pole accurate beside one at a million times the sample rate', () => {
      const [Ts, fast] = [1e-4, 2 * Math.PI * 1e10];
      const stiff = discretize(continuous([fast], [1, fast + 1, fast]), Ts, { method });
      const slowPole = method === 'tustin' ? (2 - Ts) / (2 + Ts) : Math.exp(-Ts);
      expect(Math.max(...poles(stiff).map(({ re }) => re))).toBeCloseTo(slowPole, 14);
      expect(valueAt(stiff, 0).re).toBeCloseTo(1, 10);
    });

    it('passes a static gain through', () => {
      const D = Matrix.from([[1, -2, 0]]);
      const discrete = discretize(staticGain(D, null), 0.1, { method });
      expect(discrete.A.rows).toBe(0);
      expectMatrix(discrete.D, D);
    });
  });

  it.each([
    [0, {}, /positive number of seconds/],
    [NaN, {}, /positive number of seconds/],
    [0.1, { method: 'euler' }, /choose from foh, tustin, zoh, matched/],
    [0.1, { prewarpHz: 1 }, /belongs to the method "tustin"/],
    [0.1, { method: 'tustin', prewarpHz: 5 }, /half the sample rate, 5 Hz/],
    [0.1, { method: 'tustin' }, /sample faster/],
    [100, {}, /sample faster/],
    [100, { method: 'matched' }, /sample faster/],
  ])('refuses Ts = %s with %o', (Ts, options, message) => {
    const run = () => discretize(continuous([1], [1, -20]), Ts, options);
    expect(run).toThrow(InputError);
    expect(run).toThrow(message);
  });
});

describe('matched poles and zeros', () => {
  const matched = (system) => discretize(system, 0.1, { method: 'matched' });
  const [p, q] = [Math.exp(-0.3), Math.exp(-0.2)];

  it.each([
    ['a lag', [1, 2], [1, 3], [0.95321107, -0.95321107 * 0.81873075], [1, -0.74081822]],
    ['a PI', [1, 2], [1, 0], [0.2 / (1 - q), (-0.2 * q) / (1 - q)], [1, -1]],
    ['a high-pass', [1, 0], [1, 3], [(1 - p) / 0.3, (p - 1) / 0.3], [1, -p]],
    ['a free mass', [1], [1, 0, 0], [0.0025, 0.005, 0.0025], [1, -2, 1]],
    ['a far unstable zero', [-1e-6, 1], [1, 3], [(1 - p) / 3], [1, -p]],
  ])('keeps the low-frequency asymptote of %s', (_, num, den, numZ, denZ) => {
    const expected = fromTransferFunction(numZ, denZ, 0.1);
    expectSameResponse(matched(continuous(num, den)), expected, probes, 1e-7);
  });

  it('treats each entry of a MIMO system as it would alone', () => {
    forSeeds(
      (random, order) => {
        const system = series(integrating(random, 2), stableSystem(random, order, 3, 2));
        const whole = systemResponse(matched(system), [0.7]);
        for (const output of range(3)) {
          for (const input of range(2)) {
            const alone = valueAt(matched(channels(system, [output], [input])), 0.7);
            const gap = distance(responseEntry(whole, 0, output, input), alone);
            expect(gap).toBeLessThan(1e-8 * abs(alone));
          }
        }
      },
      { runs: 20, maxSize: 6 },
    );
  });
});

import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { logSpaced } from '../../src/base/numbers.ts';
import { abs, complex, distance } from '../../src/linalg/complex.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { parallel } from '../../src/lti/interconnect.ts';
import { projected, staticGain } from '../../src/lti/state-space.ts';
import { fromTransferFunction } from '../../src/lti/transfer-function.ts';
import { fromZeroPoleGain, toZeroPoleGain } from '../../src/lti/zero-pole-gain.ts';
import { expectRelative, expectSameResponse } from '../support/closeness.ts';
import { randomRoots } from '../support/random-controllers.ts';
import { forSeeds, orthogonal, stableSystem } from '../support/random-matrices.ts';

function expectRoots(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  for (const root of expected) {
    const gap = Math.min(...actual.map((other) => distance(other, root)));
    expect(gap).toBeLessThanOrEqual(tolerance * abs(root));
  }
}

function inRotatedStates(random, system) {
  const Q = orthogonal(random, system.A.rows);
  return projected(system, Q.T, Q);
}

describe('fromZeroPoleGain', () => {
  it('realizes a pair of zeros over real poles', () => {
    const zeros = [complex(-1, 2), complex(-1, -2)];
    const system = fromZeroPoleGain(
      { zeros, poles: [0, -1, -2].map((p) => complex(p)), gain: 3 },
      null,
    );
    expectSameResponse(system, fromTransferFunction([3, 6, 15], [1, 3, 2, 0], null), [0.01, 1, 50]);
  });

  it('realizes a static gain', () => {
    expect(fromZeroPoleGain({ zeros: [], poles: [], gain: -4 }, 0.1).D.toRows()).toEqual([[-4]]);
  });

  it('refuses a lone complex root and a surplus of zeros', () => {
    expect(() => fromZeroPoleGain({ zeros: [], poles: [complex(-1, 2)], gain: 1 }, null)).toThrow(
      /list \[-1, -2\] too/,
    );
    expect(() => fromZeroPoleGain({ zeros: [complex(1)], poles: [], gain: 1 }, null)).toThrow(
      InputError,
    );
  });
});

describe('toZeroPoleGain', () => {
  it('recovers roots that are spread over five decades, at any relative degree', () => {
    forSeeds((random, order) => {
      const factors = {
        zeros: randomRoots(random, Math.floor(random.uniform(0, order + 1)), 0.1, 1e4),
        poles: randomRoots(random, order, 0.1, 1e4),
        gain: 10 ** random.uniform(-9, 9),
      };
      const found = toZeroPoleGain(fromZeroPoleGain(factors, null));
      expectRoots(found.poles, factors.poles, 1e-10);
      expectRoots(found.zeros, factors.zeros, 1e-5);
      expectRelative(found.gain, factors.gain, 1e-6);
    });
  });

  it.each([null, 0.01])('keeps the response of dense systems with Ts = %s', (Ts) => {
    forSeeds(
      (random, order) => {
        const system = stableSystem(random, order, 1, 1, Ts);
        const again = fromZeroPoleGain(toZeroPoleGain(system), Ts);
        expectSameResponse(again, system, logSpaced(0.01, 45, 9));
      },
      { maxSize: 30 },
    );
  });

  it('keeps slow zeros beside a feedthrough at the level of rounding', () => {
    forSeeds((random, order) => {
      const system = { ...stableSystem(random, order), D: Matrix.from([[1e-17]]) };
      const found = toZeroPoleGain(system);
      const exact = toZeroPoleGain({ ...system, D: Matrix.zeros(1) });
      expectRoots(
        found.zeros.filter((zero) => abs(zero) < 1e9),
        exact.zeros,
        1e-7,
      );
    });
  });

  it('sees through rounding: no far zeros, and a rigid body exactly at 0', () => {
    forSeeds((random) => {
      const system = fromTransferFunction([1, 5], [1, 2, 30, 0, 0], null);
      const { zeros, poles, gain } = toZeroPoleGain(inRotatedStates(random, system));
      expectRoots(zeros, [complex(-5)], 1e-9);
      expect(poles.filter((pole) => abs(pole) === 0)).toHaveLength(2);
      expectRelative(gain, 1, 1e-9);
    });
  });

  it('lists a hidden mode as both pole and zero', () => {
    const lag = fromTransferFunction([1], [1, 2], null);
    const { zeros, poles, gain } = toZeroPoleGain(parallel(lag, lag));
    expectRoots(zeros, [complex(-2)], 1e-14);
    expectRoots(poles, [complex(-2), complex(-2)], 1e-14);
    expectRelative(gain, 2, 1e-14);
  });

  it('factors a static gain and a system that passes nothing', () => {
    expect(toZeroPoleGain(staticGain(Matrix.from([[7]]), null))).toEqual({
      zeros: [],
      poles: [],
      gain: 7,
    });
    expect(toZeroPoleGain(fromTransferFunction([0], [1, 2], null))).toMatchObject({
      zeros: [],
      gain: 0,
    });
  });
});

import { describe, expect, it } from 'vitest';
import { Matrix } from '../../src/linalg/matrix.ts';
import { bilinearToDiscrete } from '../../src/lti/bilinear.ts';
import { parallel, series } from '../../src/lti/interconnect.ts';
import { isStable, poles, stateCount } from '../../src/lti/state-space.ts';
import { systemResponse } from '../../src/lti/sweep.ts';
import { reduceModel } from '../../src/synthesize/reduction/reduce-model.ts';
import { loopAround } from '../../src/workflow/reduce-inputs.ts';
import { expectMatrix, expectRelative, expectSameResponse } from '../support/closeness.ts';
import { tf } from '../support/plants.ts';

const G = series(tf([1, 3, 30, 20, 50], [1, 0.8, 17.12, 3.8, 16]), tf([1], [1, 7, 10]));
const [V, W] = [tf([1, 1], [1, 10]), tf([25], [1, 2, 25])];
const sampled = (system) => bilinearToDiscrete(system, 0.2);
const plain = [0.431698156, 0.326542887, 0.108043117, 0.0920802021, 0.0401885848, 0.00505676815];
const oneSided = [0.465525208, 0.343982052, 0.190095548, 0.182081309, 0.0524359131, 0.00569127562];
const twoSided = [
  0.103548073, 0.0743301762, 0.058123523, 0.0499253148, 0.0144478355, 0.00272057039,
];

describe('reduction', () => {
  // Octave 7.3 with control 3.4, btamodred and spamodred: info.hsv, the response at 2 rad/s, and the error.
  // prettier-ignore
  it.each([
    ['truncation', G, { order: 3, truncate: true }, plain, [-0.0422160529, -0.0609992884], 0.185462642],
    ['residualization', G, { order: 3 }, plain, [0.0520130062, -0.0703231217], 0.224769381],
    ['two weights', G, { order: 4, truncate: true, inputWeight: W, outputWeight: V }, twoSided, [-0.0185115126, -0.0788309236], 0.321430881],
    ['one weight', G, { order: 4, inputWeight: W }, oneSided, [0.0634166055, -0.061557493], 0.0749952999],
    ['discrete truncation', sampled(G), { order: 3, truncate: true }, plain, [-0.0255227061, -0.0675920169], 0.181028582],
    ['a discrete weight', sampled(G), { order: 4, inputWeight: sampled(W) }, oneSided, [0.0652557218, -0.0635255007], 0.0749952999],
  ])('agrees with Octave for %s', (_, system, options, values, response, error) => {
    const found = reduceModel(system, options);
    expectMatrix(Matrix.row(found.hankelSingularValues), Matrix.row(values), 1e-8);
    expectMatrix(Matrix.row(systemResponse(found.system, [1 / Math.PI]).values), Matrix.row(response), 1e-7);
    expectRelative(found.error, error, 1e-6);
    expect(found.errorBound === null).toBe('inputWeight' in options);
    expect(found.error).toBeLessThanOrEqual(found.errorBound ?? Infinity);
  });

  it.each([
    ['continuous', (system) => system, 0, tf([1], [1, -0.5])],
    ['discrete', sampled, 1, tf([0.2], [1, -1.1], 0.2)],
  ])(
    'keeps %s integrators exact, and removes unstable modes on request',
    (_, inTime, at, growing) => {
      const mass = tf([2], [1, 0, 0]);
      const system = parallel(inTime(parallel(G, mass)), growing);
      const kept = reduceModel(system, { order: 6 });
      expect(poles(kept.system).filter(({ re, im }) => re === at && im === 0)).toHaveLength(2);
      expect(kept.keptStates).toBe(3);
      expectRelative(kept.error, 0.224769381, 1e-6);
      const removed = reduceModel(system, { order: 8, removeUnstable: true });
      expectSameResponse(removed.system, inTime(parallel(G, mass)), [0.01, 0.3, 2], 1e-7);
      expect(removed).toMatchObject({ removedUnstable: 1, errorBound: null });
      expectRelative(removed.error, 2, 1e-6);
      expect(() => reduceModel(system, { order: 2 })).toThrow(
        /--order 3 at least, or give --remove/,
      );
    },
  );

  it('ranks the states in closed loop as SciPy does, and reduces an unstable controller', () => {
    const input = { kind: 'model', model: { system: tf([3], [1, 1]), delay: null } };
    const K = parallel(tf([4], [1, -0.1]), tf([2], [1]), tf([0.1], [1, 30]), tf([3], [1, 8]));
    const loop = loopAround(K, { name: 'plant', input });
    const { hankelSingularValues, system } = reduceModel(K, { order: 1, loop });
    // The roots of the eigenvalues of P·Q, of the controller's blocks of the sensitivity's Gramians.
    expectMatrix(
      Matrix.row(hankelSingularValues),
      Matrix.row([0.251255756, 0.0254603727, 6.41406745e-5]),
      1e-7,
    );
    expect([stateCount(system), isStable(system)]).toEqual([1, false]);
    const stable = reduceModel(K, { order: 2, loop, removeUnstable: true });
    expect([stateCount(stable.system), stable.removedUnstable]).toEqual([1, 1]);
  });
});

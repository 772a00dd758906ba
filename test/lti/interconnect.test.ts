import { describe, expect, it } from 'vitest';
import { InputError, NumericalError } from '../../src/base/errors.ts';
import { ComplexMatrix } from '../../src/linalg/complex-matrix.ts';
import { arg, complex, subtract } from '../../src/linalg/complex.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { bilinearToContinuous, bilinearToDiscrete } from '../../src/lti/bilinear.ts';
import { responseEntry, responseMatrix } from '../../src/lti/frequency-response.ts';
import { feedback, lowerLft, parallel, series } from '../../src/lti/interconnect.ts';
import { pade } from '../../src/lti/pade.ts';
import { amplified, channels, staticGain } from '../../src/lti/state-space.ts';
import { pointAt, systemResponse } from '../../src/lti/sweep.ts';
import { expectMatrix, expectRelative, expectSameResponse } from '../support/closeness.ts';
import { scalar, stageAxis, tf } from '../support/plants.ts';
import { forSeeds, stableSystem } from '../support/random-matrices.ts';

const HZ = 0.37;
const at = (system) => responseMatrix(systemResponse(system, [HZ]), 0);
const expectComplex = (actual, expected) =>
  expectMatrix(Matrix.row(actual.data), Matrix.row(expected.data), 1e-9);

describe.each([null, 0.1])('with sample time %s', (Ts) => {
  it('the sweep equals C(sI − A)⁻¹B', () => {
    forSeeds((random, n) => {
      const G = stableSystem(random, n, 3, 2, Ts);
      const s = pointAt(2 * Math.PI * HZ, Ts);
      const resolvent = ComplexMatrix.build(n, n, (i, j) =>
        subtract(i === j ? s : complex(0), complex(G.A.get(i, j))),
      );
      const direct = ComplexMatrix.fromReal(G.C).times(
        resolvent.solve(ComplexMatrix.fromReal(G.B)),
      );
      expectComplex(at({ ...G, D: G.D.scaled(0) }), direct);
    });
  });

  it('series and feedback act on the responses as their formulas say', () => {
    forSeeds((random, n) => {
      const [G, K] = [stableSystem(random, n, 3, 2, Ts), stableSystem(random, 2, 2, 3, Ts)];
      expectComplex(at(series(K, G)), at(G).times(at(K)));
      expectComplex(at(feedback(G, K)), at(G).times(at(K)).shifted(1).solve(at(G)));
    });
  });

  it('the lower LFT is P₁₁ + P₁₂K(I − P₂₂K)⁻¹P₂₁, with feedthrough everywhere', () => {
    forSeeds((random, n) => {
      const [P, K] = [stableSystem(random, n, 4, 3, Ts), stableSystem(random, 2, 1, 2, Ts)];
      const [z, y, w, u] = [[0, 1], [2, 3], [0, 1], [2]];
      const inner = feedback(K, amplified(channels(P, y, u), -1));
      expectComplex(
        at(lowerLft(P, K)),
        at(parallel(channels(P, z, w), series(channels(P, y, w), inner, channels(P, z, u)))),
      );
    });
  });
});

it('keeps a rigid body exact at low frequency beside fast modes', () => {
  const { re } = responseEntry(systemResponse(stageAxis(0).system, [1e-3]), 0);
  expectRelative(re, -1 / (22 * (2e-3 * Math.PI) ** 2), 1e-8);
});

it('refuses an ill-posed loop and mixed sample times', () => {
  expect(() => feedback(staticGain(scalar(1), null), staticGain(scalar(-1), null))).toThrow(
    NumericalError,
  );
  expect(() => series(tf([1], [1, 1]), tf([1], [1, 0.5], 0.1))).toThrow(InputError);
});

it('the bilinear map warps frequency by a tangent, and its inverse undoes it', () => {
  forSeeds((random, n) => {
    const G = stableSystem(random, n, 2, 2);
    const sampled = bilinearToDiscrete(G, 0.5);
    expectComplex(
      at(sampled),
      responseMatrix(systemResponse(G, [Math.tan(Math.PI * HZ * 0.5) / (Math.PI * 0.5)]), 0),
    );
    expectSameResponse(bilinearToContinuous(sampled), G, [0.01, 1, 30]);
  });
});

it('Padé approximants have the known coefficients and converge on the delay', () => {
  const T = 250e-6;
  expectSameResponse(pade(T, 2), tf([T * T, -6 * T, 12], [T * T, 6 * T, 12]), [1, 1e3, 1e5]);
  expectRelative(
    arg(responseEntry(systemResponse(pade(T, 8), [1500]), 0)),
    -2 * Math.PI * 1500 * T,
    1e-10,
  );
});

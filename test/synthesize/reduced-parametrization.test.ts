import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.ts';
import { complex } from '../../src/linalg/complex.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { svd } from '../../src/linalg/svd.ts';
import { prepareSweep } from '../../src/lti/sweep.ts';
import {
  familyThrough,
  memberOf,
  wellConditioned,
} from '../../src/synthesize/methods/reduced-parametrization.ts';
import { expectOrthonormal, expectSameResponse } from '../support/closeness.ts';
import { tf } from '../support/plants.ts';
import { stableSystem } from '../support/random-matrices.ts';

const points = [0.1, 0.3, 0.6, 1, 2, 3, 6, 10].map((frequency) => complex(0, frequency));

/** Of the response's derivative by the family's parameters. */
function singularValues(family) {
  const response = (k, step) =>
    Matrix.row(
      prepareSweep(
        memberOf(
          family,
          family.directions.map((_, i) => (i === k ? step : 0)),
        ),
      )(points),
    );
  return svd(
    Matrix.stacked(...family.directions.map((_, k) => response(k, 1e-6).minus(response(k, -1e-6)))),
  ).values;
}

describe('the reduced parametrization', () => {
  it.each([
    ['a static gain', stableSystem(seededRandom(1), 0, 2, 3), 6],
    ['a 2×3 controller', stableSystem(seededRandom(2), 4, 2, 3), 26],
    ['a double pole', tf([1, 3, 5], [1, 2, 1]), 5],
    ['an integrator and an unstable pole', tf([2, 1, 3], [1, 1, -2, 0]), 7],
  ])('passes through %s, and every direction changes the response', (_, K, count) => {
    const family = familyThrough(wellConditioned(K));
    expect(family.directions).toHaveLength(count);
    expectOrthonormal(Matrix.beside(...family.directions.map(({ data }) => Matrix.column(data))));
    expectSameResponse(memberOf(family, new Float64Array(count)), K, [0.01, 0.2, 3]);
    const values = singularValues(family);
    expect(values.at(-1)).toBeGreaterThan(1e-5 * values[0]);
  });

  it('keeps the directions that wake a state which is cut off', () => {
    const [A, B, C, D] = [-1, 0, 0, 2].map((value) => Matrix.from([[value]]));
    expect(familyThrough({ A, B, C, D, Ts: null }).directions).toHaveLength(4);
  });
});

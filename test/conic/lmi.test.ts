import { describe, expect, it } from 'vitest';
import { range, sum } from '../../src/base/numbers.ts';
import { Affine } from '../../src/conic/affine.ts';
import { LmiProblem } from '../../src/conic/lmi.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { symmetricEigen } from '../../src/linalg/symmetric-eigen.ts';
import { expectMatrix, expectRelative } from '../support/closeness.ts';
import { tf } from '../support/plants.ts';
import { forSeeds, gaussian } from '../support/random-matrices.ts';

const constant = (...values) => Matrix.column(values);

describe('the LMI layer', () => {
  it('finds the H∞ norm of a resonance by the bounded real lemma', () => {
    const damping = 0.05;
    const { A, B, C, D } = tf([1], [1, 2 * damping, 1]);
    const lmi = new LmiProblem();
    const [X, gamma] = [lmi.symmetric(2), lmi.scalar()];
    lmi.negative(
      Affine.symmetric([
        [X.times(A).plusTranspose()],
        [X.times(B).T, gamma.timesIdentity(1).negated()],
        [C, D, gamma.timesIdentity(1).negated()],
      ]),
    );
    const { status, value } = lmi.minimize(gamma);
    expect(status).toMatch(/^optimal/);
    expectRelative(value, 1 / (2 * damping * Math.sqrt(1 - damping ** 2)), 1e-7);
  });

  it('gives the largest eigenvalue, with its vector as the multiplier', () => {
    forSeeds(
      (random, size) => {
        const A = gaussian(random, 3 * size + 1).symmetrized();
        const lmi = new LmiProblem();
        const t = lmi.scalar();
        const above = lmi.positive(t.timesIdentity(A.rows).minus(A));
        const { value, multiplierOf } = lmi.minimize(t.plus(constant(5)));
        const { values, vectors } = symmetricEigen(A);
        const top = vectors.pickColumns([A.rows - 1]);
        expect(value).toBeCloseTo(5 + values.at(-1), 6);
        expectMatrix(multiplierOf(above), top.times(top.T), 1e-5);
      },
      { runs: 10 },
    );
  });

  it('solves a linear program with an equality', () => {
    const lmi = new LmiProblem();
    const x = lmi.matrix(3, 1);
    lmi.nonNegative(x);
    lmi.nonNegative(x.negated().plus(constant(0.5, 0.4, 9)));
    const total = lmi.zero(x.inner(constant(1, 1, 1)).minus(constant(1)));
    const { value, evaluate, multiplierOf } = lmi.maximize(x.inner(constant(3, 2, 1)));
    expect(value).toBeCloseTo(2.4, 7);
    expectMatrix(evaluate(x), constant(0.5, 0.4, 0.1), 1e-7);
    expect(multiplierOf(total).get(0, 0)).toBeCloseTo(-1, 6);
  });

  it('finds the distance from a point to a plane by a second-order cone', () => {
    forSeeds(
      (random, size) => {
        const [point, normal] = range(2).map(() => gaussian(random, size + 1, 1));
        const lmi = new LmiProblem();
        const [x, distance] = [lmi.matrix(size + 1, 1), lmi.scalar()];
        lmi.normAtMost(x.minus(point), distance);
        lmi.zero(x.inner(normal).minus(constant(20)));
        const { status, value } = lmi.minimize(distance);
        expect(status).toBe('optimal');
        expectRelative(value, Math.abs(normal.T.times(point).get(0, 0) - 20) / normal.norm(), 1e-7);
      },
      { runs: 20 },
    );
  });

  it('projects onto the semidefinite matrices, with two kinds of cone at once', () => {
    forSeeds(
      (random, size) => {
        const A = gaussian(random, size + 1)
          .symmetrized()
          .shifted(-1);
        const lmi = new LmiProblem();
        const [X, distance] = [lmi.symmetric(A.rows), lmi.scalar()];
        lmi.positive(X);
        lmi.normAtMost(X.minus(A), distance);
        const cut = symmetricEigen(A).values.map((value) => Math.min(0, value) ** 2);
        expect(lmi.minimize(distance).value).toBeCloseTo(Math.sqrt(sum(cut)), 6);
      },
      { runs: 10, maxSize: 8 },
    );
  });

  it('refuses an inequality that is not symmetric', () => {
    const lmi = new LmiProblem();
    expect(() => lmi.positive(lmi.matrix(2, 2))).toThrow(/not symmetric/);
  });
});

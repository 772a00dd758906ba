import { describe, expect, it } from 'vitest';
import { NumericalError } from '../../src/base/errors.ts';
import { rescaled } from '../../src/linalg/balance.ts';
import { solve } from '../../src/linalg/lu.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { solveDiscreteRiccati, solveRiccati } from '../../src/linalg/riccati.ts';
import { eigenvalues, schur } from '../../src/linalg/schur.ts';
import {
  solveDiscreteLyapunov,
  solveLyapunov,
  solveSchurSylvester,
} from '../../src/linalg/sylvester.ts';
import { areStable } from '../../src/lti/state-space.ts';
import { expectMatrix, expectRelative } from '../support/closeness.ts';
import {
  forSeeds,
  gaussian,
  hardKinds,
  stableSystem,
  wideScales,
} from '../support/random-matrices.ts';

const scalar = (value) => Matrix.from([[value]]);
const oscillator = Matrix.from([
  [0, 1],
  [-1, 0],
]);

describe('Sylvester and Lyapunov equations', () => {
  it.each(['dense', 'defective', 'rank-deficient'])(
    'leave small residuals for a %s matrix',
    (kind) => {
      forSeeds((random, n) => {
        const [a, b, c] = [hardKinds[kind](random, n), gaussian(random, 5), gaussian(random, n, 5)];
        const [left, right] = [schur(a), schur(b)];
        const inBases = solveSchurSylvester(left.T, right.T, left.Z.T.times(c, right.Z));
        const x = left.Z.times(inBases, right.Z.T);
        expectMatrix(a.times(x).plus(x.times(b)), c, 1e-13, (a.norm() + b.norm()) * x.norm());
      });
    },
  );

  it('are solved in both kinds of time, whatever the units of the states', () => {
    forSeeds((random, n) => {
      const scales = wideScales(random, n);
      const inUnits = (solver, { A, B }) =>
        solver(
          rescaled(A, scales),
          B.times(B.T).map((value, i, j) => value / (scales[i] * scales[j])),
        ).map((value, i, j) => value * scales[i] * scales[j]);
      const c = stableSystem(random, n, 1, 2);
      const X = inUnits(solveLyapunov, c);
      expectMatrix(c.A.times(X).plus(X.times(c.A.T)), c.B.times(c.B.T).negated(), 1e-9);
      const d = stableSystem(random, n, 1, 2, 1);
      const Y = inUnits(solveDiscreteLyapunov, d);
      expectMatrix(d.A.times(Y, d.A.T).plus(d.B.times(d.B.T)), Y, 1e-10);
    });
  });

  it('are refused for poles on the boundary', () => {
    expect(() => solveLyapunov(oscillator, Matrix.identity(2))).toThrow(NumericalError);
    expect(() => solveDiscreteLyapunov(oscillator, Matrix.identity(2))).toThrow(NumericalError);
  });
});

describe('Riccati equations', () => {
  function randomProblem(random, A) {
    const [B, C, D] = [
      gaussian(random, A.rows, 4),
      gaussian(random, A.rows + 4, A.rows),
      gaussian(random, A.rows + 4, 4),
    ];
    return { A, B, Q: C.T.times(C), R: D.T.times(D), S: C.T.times(D) };
  }

  it.each(['dense', 'defective', 'rank-deficient'])(
    'have stabilizing solutions for a %s matrix',
    (kind) => {
      forSeeds(
        (random, n) => {
          const problem = randomProblem(random, hardKinds[kind](random, n).scaled(0.4));
          const { A, B, Q, R, S } = problem;
          const X = solveRiccati(problem);
          const K = solve(R, B.T.times(X).plus(S.T));
          expectMatrix(A.T.times(X).plus(X.times(A)).plus(Q), K.T.times(R, K), 1e-9);
          expect(areStable(eigenvalues(A.minus(B.times(K))), null)).toBe(true);
          const Y = solveDiscreteRiccati(problem);
          const weight = R.plus(B.T.times(Y, B));
          const L = solve(weight, B.T.times(Y, A).plus(S.T));
          expectMatrix(A.T.times(Y, A).plus(Q).minus(L.T.times(weight, L)), Y, 1e-8);
          expect(areStable(eigenvalues(A.minus(B.times(L))), 1)).toBe(true);
        },
        { maxSize: 8 },
      );
    },
  );

  it.each([1, 1e-9, 1e9])('give the closed form for a double integrator with gain %d', (gain) => {
    const A = oscillator.map((value) => Math.max(0, value));
    const X = solveRiccati({
      A,
      B: Matrix.column([0, gain]),
      Q: Matrix.diagonal([1, 0]),
      R: scalar(1),
    });
    expectRelative(X.get(0, 0), Math.sqrt(2 / gain), 1e-12);
    expectRelative(X.get(0, 1), 1 / gain, 1e-12);
    expectRelative(X.get(1, 1), Math.sqrt(2 / gain ** 3), 1e-12);
  });

  it('are refused without a stabilizing solution', () => {
    expect(() => solveRiccati({ A: scalar(1), B: scalar(0), Q: scalar(1), R: scalar(1) })).toThrow(
      NumericalError,
    );
    expect(() =>
      solveRiccati({ A: scalar(-1), B: scalar(1), Q: scalar(2), R: scalar(-1) }),
    ).toThrow(NumericalError);
  });
});

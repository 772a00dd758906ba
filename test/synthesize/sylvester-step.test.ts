import { describe, expect, it } from 'vitest';
import { range, sum } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { solvePositiveDefinite } from '../../src/linalg/cholesky.ts';
import { inverse, solve } from '../../src/linalg/lu.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { solveRiccati } from '../../src/linalg/riccati.ts';
import { hinfNorm } from '../../src/lti/hinf-norm.ts';
import { boundedRealMatrix, reducedModel } from '../../src/synthesize/methods/sylvester-step.ts';
import { expectMatrix } from '../support/closeness.ts';
import { gaussian, stableSystem } from '../support/random-matrices.ts';

const MU = 0.1;
const trace = (a, b) => sum(a.T.data.map((value, i) => value * b.data[i]));

function pointOf(seed, n, outputs, inputs, slack = 0.5) {
  const random = seededRandom(seed);
  const loop = stableSystem(random, n, outputs, inputs);
  const { A, B, C, D } = loop;
  const gamma = (1 + slack) * hinfNorm(loop).norm;
  const padded = (epsilon) => {
    const Q = C.T.times(C)
      .scaled(1 / gamma)
      .shifted(epsilon);
    const R = D.T.times(D)
      .scaled(1 / gamma)
      .shifted(-gamma);
    return solveRiccati({ A, B, Q, R, S: C.T.times(D).scaled(1 / gamma) });
  };
  const reach = hinfNorm({ ...loop, C: Matrix.identity(n), D: Matrix.zeros(n, inputs) }).norm;
  const changes = range(3).map(() => ({
    A: gaussian(random, n),
    B: gaussian(random, n, inputs),
    C: gaussian(random, outputs, n),
    D: gaussian(random, outputs, inputs),
  }));
  return { gamma, X: padded((0.3 * slack * gamma) / reach ** 2), loop, changes };
}

/** The step of thesis 7.2.3, from the whole Hessian Lᵀ(𝓑⁻¹ ⊗ 𝓑⁻¹)L. */
function kroneckerStep({ gamma, X, loop, changes }, { exact = false, gradientInX = null } = {}) {
  const n = X.rows;
  const W = inverse(boundedRealMatrix(gamma, X, loop));
  const units = range(n).flatMap((i) =>
    range(i + 1).map((j) => X.map((_, r, c) => +((r === i && c === j) || (r === j && c === i)))),
  );
  const byX = (E, system) =>
    boundedRealMatrix(0, E, system).minus(boundedRealMatrix(0, E.scaled(0), system));
  const slopes = [
    Matrix.diagonal(range(W.rows).map((i) => +(i >= n))),
    ...changes.map((change) => boundedRealMatrix(0, X, change)),
    ...units.map((E) => byX(E, loop)),
  ];
  const first = 1 + changes.length;
  const L = Matrix.stacked(...slopes.map((slope) => Matrix.row(slope.data)));
  const q = W.rows;
  const kronecker = Matrix.build(
    q * q,
    q * q,
    (i, j) => W.get(Math.floor(i / q), Math.floor(j / q)) * W.get(i % q, j % q),
  );
  const bilinear = (i, j) =>
    exact && i >= first && j > 0 && j < first
      ? -trace(W, byX(units[i - first], changes[j - 1]))
      : 0;
  const H = L.times(kronecker, L.T).map((value, i, j) => value + bilinear(i, j) + bilinear(j, i));
  const further = (i) => (gradientInX && i >= first ? trace(gradientInX, units[i - first]) : 0);
  const g = slopes.map((slope, i) => (i === 0 ? 1 / MU : further(i)) - trace(W, slope));
  const d = solve(H, Matrix.column(g)).negated();
  return {
    y: d.slice([0, first]),
    X: units.reduce((total, E, i) => total.plus(E, d.data[first + i]), X.scaled(0)),
  };
}

function expectSameStep(point, options = {}, tolerance = 1e-6) {
  const { gradient, hessian, stepInX } = reducedModel(point, MU, options);
  const y = solvePositiveDefinite(hessian, gradient).negated();
  const expected = kroneckerStep(point, options);
  expectMatrix(y, expected.y, tolerance);
  expectMatrix(stepInX(y), expected.X, tolerance);
}

describe('the Newton step through Lyapunov equations', () => {
  it.each([
    [1, 2, 2],
    [4, 1, 1],
    [5, 3, 2],
    [8, 2, 3],
  ])('is that of the Kronecker form, with %i states', (n, outputs, inputs) => {
    expectSameStep(pointOf(n, n, outputs, inputs));
  });

  it('takes the gradient of further terms in X', () => {
    const point = pointOf(2, 5, 2, 2);
    expectSameStep(point, { gradientInX: inverse(point.X).negated() });
  });

  it('holds where X is centred, and the whitened A is skew-symmetric', () => {
    const point = pointOf(3, 4, 2, 2, 0.01);
    const still = Matrix.zeros(4, 1);
    for (let round = 0; round < 80; round++) {
      const dX = reducedModel(point, MU).stepInX(still);
      const value = boundedRealMatrix(point.gamma, point.X, point.loop);
      const moved = solve(
        value,
        boundedRealMatrix(point.gamma, point.X.plus(dX), point.loop).minus(value),
      );
      point.X = point.X.plus(dX, 1 / (1 + Math.sqrt(Math.abs(trace(moved, moved)))));
    }
    expect(reducedModel(point, MU).stepInX(still).norm()).toBeLessThan(1e-9 * point.X.norm());
    expectSameStep(point);
  });

  it('gives the exact Newton step on request', () => {
    const point = pointOf(4, 5, 2, 2);
    const options = { exact: true, gradientInX: inverse(point.X).negated() };
    const { gradient, hessian, stepInX } = reducedModel(point, MU, options);
    const y = solve(hessian, gradient).negated();
    const expected = kroneckerStep(point, options);
    expectMatrix(y, expected.y, 1e-6);
    expectMatrix(stepInX(y), expected.X, 1e-6);
  });
});

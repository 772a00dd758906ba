import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.ts';
import { solve } from '../../src/linalg/lu.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { closeLoop } from '../../src/lti/generalized-plant.ts';
import { hinfNorm } from '../../src/lti/hinf-norm.ts';
import { triangle } from '../../src/sos/gram.ts';
import { satisfied } from '../../src/synthesize/methods/interior-point/analysis.ts';
import {
  gradient,
  inverseSlack,
  lyapunovHessian,
  mixedHessian,
  parameterHessian,
  symmetricFrom,
} from '../../src/synthesize/methods/interior-point/derivatives.ts';
import {
  byCholesky,
  byLyapunovEquations,
} from '../../src/synthesize/methods/interior-point/elimination.ts';
import {
  barrierAt,
  boundedReal,
  changed,
  polesLeftOfLevel,
  stableStates,
} from '../../src/synthesize/methods/interior-point/inequality.ts';
import { packedController } from '../../src/synthesize/methods/reduced-parametrization.ts';
import { expectMatrix } from '../support/closeness.ts';
import { gaussian, stableSystem } from '../support/random-matrices.ts';

const random = seededRandom(3);
const plant = { system: stableSystem(random, 3, 4, 3), controls: 1, measurements: 2 };
const controller = {
  A: Matrix.from([
    [-1, 0.5],
    [-0.3, -2],
  ]),
  B: gaussian(random, 2).scaled(0.05),
  C: gaussian(random, 1, 2).scaled(0.05),
  D: gaussian(random, 1, 2).scaled(0.01),
  Ts: null,
};
const K = packedController(controller);
const loop = closeLoop(plant, controller);
const { norm } = hinfNorm(loop);
const open = boundedReal(plant, 2);
const atK = (one, t) => satisfied(changed(one, K, t));

function analytic(one) {
  const W = inverseSlack(one);
  const lower = lyapunovHessian(one, W);
  const [mixed, own] = [mixedHessian(one, W), parameterHessian(one, W)].map(({ linear, curved }) =>
    linear.plus(curved),
  );
  const { x, p } = gradient(one, W);
  return {
    g: Matrix.stacked(x, p),
    H: Matrix.blocks([
      [lower.map((value, i, j) => (j <= i ? value : lower.get(j, i))), mixed.T],
      [mixed, own],
    ]),
  };
}

it('closes the loop through D22 as the interconnection does', () => {
  const { G } = changed(open, K, 0);
  expectMatrix(
    Matrix.stacked(G.slice([0, 5], [0, 7]), G.slice([7], [0, 7])),
    packedController(loop),
  );
});

it('finds a Lyapunov matrix just above the norm, and none below it', () => {
  expect(atK(open, 1.001 * norm)).toBeDefined();
  expect(atK(open, 0.999 * norm)).toBeUndefined();
});

it.for([
  ['the bounded real lemma', atK(open, 1.5 * norm)],
  ['phase one', atK(polesLeftOfLevel(open), 0.3)],
  ['a stable controller', atK(stableStates(K, [0, 1], 0.1), 0)],
])('has the gradient and Hessian of finite differences for %s', ([, one]) => {
  const { g, H } = analytic(one);
  const unknowns = triangle(one.states);
  // In units of each variable's own curvature, so that every entry counts.
  const units = H.diagonalEntries().map((value) => (value > 1e-12 ? value ** -0.5 : 1));
  const h = 1e-3;
  function at(...moves) {
    const v = Matrix.zeros(g.rows, 1);
    for (const [i, sign] of moves) v.data[i] += sign * h * units[i];
    const dK = new Matrix(K.rows, K.columns, v.data.slice(unknowns, -1));
    return barrierAt(one, symmetricFrom(v, one.states), dK, v.data.at(-1));
  }
  expectMatrix(
    g.map((value, i) => value * units[i]),
    g.map((_, i) => (at([i, 1]) - at([i, -1])) / (2 * h)),
    1e-5,
  );
  expectMatrix(
    H.map((value, i, j) => value * units[i] * units[j]),
    H.map(
      (_, i, j) =>
        (at([i, 1], [j, 1]) - at([i, 1], [j, -1]) - at([i, -1], [j, 1]) + at([i, -1], [j, -1])) /
        (4 * h * h),
    ),
    1e-4,
  );
});

describe('eliminating X', () => {
  const one = atK(open, 1.5 * norm);
  const W = inverseSlack(one);
  const E = Matrix.blocks([
    [0, gaussian(random, K.data.length, 4)],
    [Matrix.identity(1), 0],
  ]);
  const [dense, sylvester] = [byCholesky, byLyapunovEquations].map((eliminate) =>
    eliminate({ one, W, own: parameterHessian(one, W) }, E),
  );

  it.for([
    ['a Cholesky factor', dense],
    ['Lyapunov equations', sylvester],
  ])('by %s gives the Newton step of the whole system', ([, model]) => {
    const { g, H } = analytic(one);
    const unknowns = triangle(one.states);
    const all = Matrix.blockDiagonal(Matrix.identity(unknowns), E);
    const whole = solve(all.T.times(H, all), all.T.times(g)).negated();
    const y = solve(model.hessian, model.gradient).negated();
    expectMatrix(y, whole.slice([unknowns]), 1e-6);
    expectMatrix(model.stepInX(y), symmetricFrom(whole, one.states), 1e-6);
  });

  it('gives one Dikin norm either way', () => {
    expectMatrix(sylvester.metric, dense.metric, 1e-8);
  });
});

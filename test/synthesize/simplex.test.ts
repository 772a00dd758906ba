import { expect, test } from 'vitest';
import { seededRandom } from '../../src/base/random.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { generalizedPlant } from '../../src/lti/generalized-plant.ts';
import { isStable } from '../../src/lti/state-space.ts';
import { fixedOrderCandidate } from '../../src/specify/structures/fixed-order.ts';
import {
  multidirectionalSearch,
  simplexStep,
} from '../../src/synthesize/methods/simplex/multidirectional.ts';
import { normCost } from '../../src/synthesize/methods/simplex/norm-cost.ts';
import { plantPoleLimits } from '../../src/synthesize/scaled-problem.ts';
import { synthesize } from '../../src/synthesize/synthesize.ts';

const plantOf = (blocks) =>
  generalizedPlant(
    Object.fromEntries(Object.entries(blocks).map(([name, rows]) => [name, Matrix.from(rows)])),
    null,
  );

/** ẋ = a·x + w + u, z = (x, u), y = x. With u = −k·x, γ = √(1 + k²)/(k − a). */
const lag = (a) =>
  plantOf({
    ...{ A: [[a]], B1: [[1]], B2: [[1]], C1: [[1], [0]], C2: [[1]] },
    ...{ D11: [[0], [0]], D12: [[0], [1]], D21: [[0]], D22: [[0]] },
  });

/** A mass on a spring, whose position is measured with noise. */
const oscillator = (damping, D22 = 0) =>
  plantOf({
    ...{
      A: [
        [0, 1],
        [-1, -damping],
      ],
      B1: [
        [0, 0],
        [1, 0],
      ],
      B2: [[0], [1]],
    },
    ...{
      C1: [
        [1, 0],
        [0, 0],
      ],
      C2: [[1, 0]],
    },
    ...{
      D11: [
        [0, 0],
        [0, 0],
      ],
      D12: [[0], [1]],
      D21: [[0, 1]],
      D22: [[D22]],
    },
  });

test.for([
  ['expands towards a far minimum', -10, [-2], [[0]]],
  ['reflects onto a near one', -1, [-1], [[0]]],
  ['contracts around one that it has', 0, [0], [[0.5]]],
])('a step %s', ([, minimum, best, others]) => {
  const value = ([x]) => Math.abs(x - minimum);
  const next = simplexStep({ value }, { best: { x: [0], value: value([0]) }, others: [[1]] });
  expect([next.best.x, next.others]).toEqual([best, others]);
});

test('the search passes a kink on which no axis descends, and early rejection does not change its path', () => {
  const terms = ([x, y]) => [x - 1, 1 - x, y + 2, -y - 2].map((term) => 1 + term);
  const run = (bound) => {
    let values = 0;
    const value = (x) => (values++, Math.max(...terms(x)));
    const settings = { random: seededRandom(1), isOver: (best) => best.value < 1 + 1e-5 };
    const best = multidirectionalSearch({ value, bound }, { x: [4, 1], value: 4 }, settings);
    return { best, values };
  };
  const [plain, early] = [run(undefined), run((x) => Math.max(...terms(x).slice(0, 3)))];
  expect(plain.best.x[0]).toBeCloseTo(1, 4);
  expect(plain.best.x[1]).toBeCloseTo(-2, 4);
  expect(early.best).toEqual(plain.best);
  expect(early.values).toBeLessThan(0.7 * plain.values);
});

test('the bound is the norm where it was taken, and below it elsewhere, with D22', () => {
  const one = (value) => Matrix.row([value]);
  const K = { A: one(-2), B: one(1), C: one(0.3), D: one(-0.2), Ts: null };
  const { structure, parameters } = fixedOrderCandidate(K, plantPoleLimits(true));
  const cost = normCost(oscillator(0.3, 0.4), structure);
  const gamma = cost.value(parameters);
  expect(cost.bound(parameters) / gamma).toBeCloseTo(1, 9);
  const random = seededRandom(2);
  for (let trial = 0; trial < 30; trial++) {
    const x = parameters.map((value) => value + 0.2 * random.normal());
    expect(cost.bound(x)).toBeLessThanOrEqual((1 + 1e-8) * cost.value(x));
  }
});

test('it finds the best static gain of a lag, k = 1/2', () => {
  const { gamma, controller } = synthesize(lag(-2), { order: 0, method: 'simplex' });
  expect(gamma).toBeCloseTo(1 / Math.sqrt(5), 4);
  expect(controller.D.get(0, 0)).toBeCloseTo(-0.5, 1);
});

test('it stabilizes a growing oscillation with a stable lead, and says why a gain cannot', () => {
  const { gamma, controller } = synthesize(oscillator(-0.2), {
    order: 1,
    method: 'simplex',
    stable: true,
  });
  expect(gamma).toBeLessThan(Infinity);
  expect(isStable(controller)).toBe(true);
  expect(() => synthesize(oscillator(-0.2), { order: 0, method: 'simplex' })).toThrow(
    /could not move all poles/,
  );
});

test('it refuses the H2 norm', () => {
  expect(() =>
    synthesize(oscillator(0.3), { order: 1, method: 'simplex', objective: 'h2' }),
  ).toThrow(/H∞ norm of one plant/);
});

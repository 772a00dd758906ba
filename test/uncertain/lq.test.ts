import { describe, expect, it } from 'vitest';
import { compileExpression, realAlgebra } from '../../src/base/expression.ts';
import { range, sum } from '../../src/base/numbers.ts';
import { checkCertificate, resultFiles } from '../../src/index.ts';
import { strictC, withFiles } from '../support/compiled-controller.ts';
import { example, justAbove, justBelow, run, unit } from './studies.ts';

const lq = (fields) => run({ kind: 'robust-lq', parameters: [unit('a')], ...fields });
const first = example('robust-lq-1');

describe("the LQ paper's example 1", () => {
  it('has the bound and the cost of the identity', () => {
    expect(run({ ...first, method: 'bound', lyapunovDegree: 2 })).toMatchObject({
      value: expect.closeTo(29.382, 3),
      cost: expect.closeTo(23.5834, 3),
    });
  });

  it.each([
    [0, 5.455, 5.43093],
    [1, 5.4079, 5.40421],
    [2, 5.4059, 5.40356],
  ])(
    "reaches the paper's bound by algorithm 1 at degree %i, and the best known cost by descent",
    (gainDegree, paper, best) => {
      const { value, steps } = run({ ...first, gainDegree, method: 'algorithm-1' });
      expect(value).toBeCloseTo(paper, 3);
      expect(steps).toEqual(steps.toSorted((a, b) => b - a));
      const descent = run({ ...first, gainDegree });
      expect(descent.cost).toBeCloseTo(best, 4);
      expect(descent.value).toEqual(justAbove(descent.cost, 1e-4));
    },
  );

  it.each([0, 2])(
    'exports a gain of degree %i to C, and a simulation of that stays below the bound',
    (gainDegree) => {
      const result = run({ ...first, gainDegree });
      const main = `#include <stdio.h>
#include "gain.h"
int main(void) {
  for (int k = 0; k <= 4; k++) {
    const double a = k / 2.0 - 1, g = a * a - a + 1;
    double cost = 0;
    for (int start = 0; start < 2; start++) {
      double x = start, z = 1 - start;
      for (int step = 0; step < 200; step++) {
        double u[2] = {g * (0.25 * x + 1.25 * z), -g * z}, last = x;
        gain_step(&a, u, u);
        cost += x * x + z * z + u[0] * u[0] + u[1] * u[1];
        x = 0.6 * last - 0.16 * u[0] + 0.2 * u[1];
        z = -0.1 * last + 0.4 * z - 0.04 * u[1];
      }
    }
    printf("%.17g ", cost);
  }
  double far = 7, y[2] = {1, 0};
  gain_step(&far, y, y);
  printf("%.17g", y[0]);
  return 0;
}
`;
      const printed = withFiles(
        [...resultFiles(result), { name: 'main.c', text: main }],
        (execute) => {
          execute('cc', [...strictC, 'main.c', 'gain.c', '-o', 'main']);
          return String(execute('./main')).split(' ').map(Number);
        },
      );
      for (const k of range(5)) {
        const { cost, bound } = result.cuts[0][10 * k];
        expect(printed[k]).toBeCloseTo(cost, 9);
        expect(printed[k]).toBeLessThan(bound);
      }
      expect(printed[5]).toBeCloseTo(
        compileExpression(result.gain[0][0], ['a'], realAlgebra)([1]),
        12,
      );
    },
  );
});

it('reaches the best known cost on the circle of example 2', () => {
  const { value, cost, givenCost, certificate } = run({
    ...example('robust-lq-2'),
    lyapunovDegree: 2,
  });
  expect([cost, givenCost]).toEqual([expect.closeTo(8.45498, 4), expect.closeTo(16.0994, 3)]);
  expect(checkCertificate(certificate).valid).toBe(true);
  expect(value).toBeGreaterThan(cost);
});

it.each([1, 1e-6])(
  'finds the Riccati gain of an unstable plant without a start, with inputs in units of %f',
  (b) => {
    // P = 1 + 4P − 4P²/(1 + P) gives P = 2 + √5.
    const P = 2 + Math.sqrt(5);
    const { value, gainTerms } = lq({
      system: { A: [[2]], B: [[b]] },
      R: [[b * b]],
      weighting: '3*a^2',
    });
    expect(value).toEqual(justAbove(2 * P, 1e-5));
    expect(gainTerms[0].value[0][0] * b).toBeCloseTo((-2 * P) / (1 + P), 5);
  },
);

it('stabilizes by scheduling what no constant gain can', () => {
  const study = {
    system: { A: [['1.5*a + 0.1*b']], B: [['2/(2 + 0.1*a)']] },
    parameters: [unit('a'), unit('b')],
    lyapunovDegree: 2,
  };
  expect(() => lq(study)).toThrow(/No stabilizing gain was found/);
  const { status, gain } = lq({ ...study, gainDegree: 1, scheduledOn: ['a'] });
  expect([status, gain[0][0].includes('b')]).toEqual(['ok', false]);
});

it('closes the gap by the exact formulation', () => {
  // With a constant P, the worse end decides: min over k of 2·(1 + k²)/(1 − max (a + k)²), for a from 0.7 to 1.3.
  const bounds = range(20_000).map((step) => {
    const k = -0.31 - step / 20_000;
    return (2 * (1 + k * k)) / (1 - Math.max((1.3 + k) ** 2, (0.7 + k) ** 2));
  });
  const best = Math.min(...bounds);
  const { value, leastBound } = lq({
    system: { A: [['1 + 0.3*a']], B: [[1]] },
    method: 'exact',
    lyapunovDegree: 0,
  });
  expect(value).toEqual(justAbove(best - 1e-7, 1e-4));
  expect(leastBound).toEqual(justBelow(best, 1e-3));
});

it.each([
  [{}, 4, 4 / 3],
  [{ shape: 'ball' }, Math.PI, Math.PI / 4],
  [
    {
      vertices: [
        [-1, -1],
        [1, -1],
        [1, 1],
      ],
    },
    2,
    2 / 3,
  ],
  [{ constraints: [{ zero: 'a^2 + b^2 - 1' }] }, 2, 4 / 3],
])('integrates over the set %j', (set, volume, moment) => {
  // Nothing is left after one step, so the cost is Q.
  const { cost } = lq({
    system: { A: [[0]], B: [[1]] },
    parameters: [unit('a'), unit('b')],
    Q: [['1 + b^2']],
    gain: [[0]],
    method: 'bound',
    ...set,
  });
  expect(cost).toBeCloseTo(sum([volume, moment]), 6);
});

it('says where a given gain is unstable', () => {
  expect(lq({ system: { A: [['a']], B: [[1]] }, gain: [[0.5]], method: 'bound' })).toMatchObject({
    status: 'unstable',
    message: 'The gain leaves a pole of size 1.5 at a = 1.',
  });
});

it.each([
  [{ R: [[0]] }, /R is not positive definite/],
  [{ Q: [['a']] }, /Q is not positive semidefinite at a = -/],
  [{ weighting: 'a' }, /weighting is negative/],
  [{ gain: [[1, 2]] }, /The gain is 1×2, and must be 1×1/],
  [{ gain: [['a']], gainDegree: 0 }, /higher degree/],
  [{ scheduledOn: ['b'] }, /names b, which is no parameter/],
  [{ method: 'bound' }, /needs a "gain"/],
  [{ method: 'exact', lyapunovDegree: 12 }, /up to 10 coefficients/],
])('refuses %j', (fields, message) => {
  expect(() => lq({ system: { A: [[0.5]], B: [[1]] }, ...fields })).toThrow(message);
});

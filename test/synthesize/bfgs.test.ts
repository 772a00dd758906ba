import { expect, it } from 'vitest';
import { minimize } from '../../src/synthesize/tuner/bfgs.ts';

const rosenbrock = {
  lower: [-Infinity, -Infinity],
  upper: [Infinity, Infinity],
  evaluate: ([x, y]) => ({
    value: (1 - x) ** 2 + 100 * (y - x * x) ** 2,
    gradient: () => [2 * (x - 1) - 400 * x * (y - x * x), 200 * (y - x * x)],
  }),
};
const settings = { maxSteps: 200, tolerance: 1e-14 };

it('tests few of its steps where all are admissible', () => {
  let tests = 0;
  const { x } = minimize({ ...rosenbrock, isAdmissible: () => ++tests > 0 }, [-1.2, 1], settings);
  for (const value of x) expect(value).toBeCloseTo(1, 6);
  expect(tests).toBeLessThan(6);
});

it('takes back the steps that it trusted wrongly, and ends at the edge', () => {
  const { x } = minimize({ ...rosenbrock, isAdmissible: ([x]) => x < 0.5 }, [-1.2, 1], settings);
  expect(x[0]).toBeLessThan(0.5);
  expect(x[0]).toBeGreaterThan(0.49);
});

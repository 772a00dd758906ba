// The figures are those of Ben-Tal, Boyd and Nemirovski (2005), tables 1 and 2.
import { expect, it } from 'vitest';
import { designed, example, hinf, ofOrder, peak } from './purified-cases.ts';

// The lower bounds are the optima on 128 frequencies, found with another solver.
it.each([
  [1, 5.062, 5.206],
  [2, 2.749, 2.795],
  [4, 2.444, 2.449],
  [8, 2.3747, 2.379],
])('meets the supply chain at order %i', (order, low, high) => {
  const { value, lowerBound, gains, warnings } = designed({
    ...example('supply-chain'),
    law: ofOrder(order),
  });
  expect(value).toBeGreaterThan(low);
  expect(value).toBeLessThan(high);
  expect(lowerBound).toBeGreaterThan(0.999 * Number(value));
  expect(gains[0].withoutLaw).toBeCloseTo(23.07, 1);
  expect(warnings).toEqual([]);
});

it('reaches the same supply chain by the exact inequalities', () => {
  const gains = [hinf('state', { weight: 1, method: 'exact' })];
  const { value } = designed({ ...example('supply-chain'), law: ofOrder(2), gains });
  expect(value).toBeGreaterThan(2.749);
  expect(value).toBeLessThan(2.795);
});

it('bounds the double pendulum over all steps', () => {
  const { value, law } = designed(example('double-pendulum'));
  expect(law.feedback.spectralRadius).toBeCloseTo(0.8731, 4);
  expect(value).toBeLessThan(1.836);
  // SciPy's linprog over 300 steps, in orthonormal variables: in the taps themselves it stops at 1.7664.
  expect(value).toBeCloseTo(1.76622, 4);
});

it('tells the gain over 40 steps from the global one', () => {
  const { gains } = designed({
    ...example('double-pendulum'),
    gains: [peak('state', { weight: 1, horizon: 40 })],
  });
  // SciPy's linprog.
  expect(gains[0].achieved).toBeCloseTo(1.738, 3);
  expect(gains[0].allSteps).toBeCloseTo(1.819, 3);
});

it.each([
  ['double-pendulum-step-2', [31.59, 197.75, 1.91, 4.09, 1.82, 2.04], 0.01],
  ['double-pendulum-step-3', [2.58, 0.9, 1.91, 4.17, 1.77, 1.63], 0.05],
])('gives the row of table 2 for %s', { timeout: 180_000 }, (name, row, share) => {
  const { status, gains, standardGains } = designed(example(name));
  expect(status).toBe('ok');
  for (const { achieved, atMost } of gains)
    expect(achieved).toBeLessThanOrEqual(atMost ?? Infinity);
  row.forEach((paper, k) =>
    expect(Math.abs(standardGains[k].achieved / paper - 1)).toBeLessThan(share),
  );
});

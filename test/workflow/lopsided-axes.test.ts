import { expect, test } from 'vitest';
import { Matrix } from '../../src/linalg/matrix.ts';
import { staticGain } from '../../src/lti/state-space.ts';
import { lopsidedness } from '../../src/workflow/lopsided-axes.ts';
import { numericGoals } from '../../src/workflow/numeric-goals.ts';

const of = (...rows) =>
  lopsidedness({ system: staticGain(Matrix.from(rows), null), delay: null }, [10]);

test("outputs in unlike units get weights that undo the units, and inputs' units do not matter", () => {
  // diag(1, 1000) times a symmetric coupling of 0.3.
  const { scale, warning } = of([1, 0.3], [300, 1000]);
  expect(scale).toEqual([1, 0.001]);
  expect(warning).toMatch(/Input 1 moves output 2 300 times/);
  expect(of([1, 300], [0.3, 1000])).toBeUndefined();
});

test('a strong coupling both ways is no matter of units, and one that goes one way is made weak', () => {
  expect(of([1, 2], [2, 1])).toBeUndefined();
  expect(50 * of([1, 0], [50, 1]).scale[1]).toBeLessThanOrEqual(0.105);
});

test('the goals that a search reached hold the scale that it chose', () => {
  const found = [1, 0.01].map((scale) => ({ bandwidthHz: 5, scale }));
  expect(numericGoals({ bandwidthHz: 'max' }, found)).toEqual({
    bandwidthHz: [5, 5],
    scale: [1, 0.01],
  });
});

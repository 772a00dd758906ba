import { expect, test } from 'vitest';
import { problemOf, textOf } from '../../renderer/steps/programs/polynomial-text.ts';

const typed = (constraints, variables = 'x from -1 to 2\ny') => ({
  variables,
  minimize: 'x*y',
  constraints,
});

test('a typed program becomes a problem, and reads back as it was typed', () => {
  const text = typed('[1, x; x, y] >= 0\n(x) - (y) <= (1) - (x)\nx^2 = y');
  const problem = problemOf(text);
  expect(problem.variables).toEqual([{ name: 'x', low: -1, high: 2 }, { name: 'y' }]);
  expect(problem.constraints).toEqual([
    {
      nonNegative: [
        ['1', 'x'],
        ['x', 'y'],
      ],
    },
    { nonPositive: '((x) - (y)) - ((1) - (x))' },
    { zero: '(x^2) - (y)' },
  ]);
  expect(textOf(problem)).toEqual(text);
});

test.each([
  [typed('x < 1'), 'is no constraint'],
  [typed('0 <= x <= 1'), 'is no constraint'],
  [typed('x) + (y <= 1'), 'brackets'],
  [typed('[1, x; x, 1] >= 1'), 'compare the matrix with 0'],
  [typed('', 'x from a to 1'), 'is no variable'],
  [typed('', ''), 'at least one variable'],
])('%j is refused', (text, message) => {
  expect(() => problemOf(text)).toThrow(message);
});

import { expect, it } from 'vitest';
import { compileExpression, realAlgebra } from '../../src/base/expression.ts';

const valueOf = (text) =>
  compileExpression(text, ['x', 'notch1.zeroHz', 'δ'], realAlgebra)([3, 5, 0.5]);

it.each([
  ['-x^2', -9],
  ['2 - x - 1', -2],
  ['12/x/2', 2],
  ['2*-x', -6],
  ['x**2 − 1e-1·notch1.zeroHz', 8.5],
  ['δ^-2 + δ^(-1) + x^0', 7],
  ['(1 + .5)*(x - 1.)', 3],
])('reads %s', (text, value) => expect(valueOf(text)).toBeCloseTo(value, 14));

it.each([
  ['2x', 'an operator'],
  ['1,5*x', 'decimal point'],
  ['x^0.5', 'whole numbers'],
  ['x^2^3', 'an operator'],
  ['sin(x)', 'no functions'],
  ['process.exit(1)', 'no functions'],
  ['constructor', 'no parameter'],
  ['(x', 'ends where'],
  ['', 'ends where'],
  ['1e999', 'too large'],
  [`${'('.repeat(9000)}x${')'.repeat(9000)}`, 'more than'],
])('refuses the bad expression %#', (text, cause) => expect(() => valueOf(text)).toThrow(cause));

import { NumericalError } from '../base/errors.ts';
import type { Matrix } from './matrix.ts';

export function requireFinite(a: Matrix): void {
  if (!a.isFinite()) throw new NumericalError('A matrix holds numbers beyond double precision.');
}

/** Returns the size of a square matrix with finite entries. */
export function squareSize(a: Matrix): number {
  a.requireShape(a.rows, a.rows);
  requireFinite(a);
  return a.rows;
}

// The residuals are relative to the whole solution, so large variables can hide a missed constraint on small ones.
import { range } from '../base/numbers.ts';
import { CONSTANT, type ConicProblem } from './problem.ts';

export interface Violation {
  readonly block: number;
  readonly row: number;
  /** How far the entry is below zero. */
  readonly miss: number;
  /** The miss over one plus the sizes of the entry's own terms. */
  readonly share: number;
}

/** The worst at x of the linear inequalities and the semidefinite blocks' diagonal entries, if any is negative. */
export function worstViolation(
  { blocks }: ConicProblem,
  x: readonly number[],
): Violation | undefined {
  let worst: Violation | undefined;
  for (const [block, { kind, size, entries }] of blocks.entries()) {
    if (kind !== 'linear' && kind !== 'semidefinite') continue;
    const [sums, sizes] = [new Float64Array(size), new Float64Array(size)];
    for (const { variable, row, column, value } of entries) {
      if (row !== column) continue;
      const term = variable === CONSTANT ? value : value * x[variable];
      sums[row] += term;
      sizes[row] += Math.abs(term);
    }
    for (const row of range(size)) {
      const share = -sums[row] / (1 + sizes[row]);
      if (share > (worst?.share ?? 0)) worst = { block, row, miss: -sums[row], share };
    }
  }
  return worst;
}

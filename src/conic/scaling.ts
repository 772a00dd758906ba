// Brings the data to unit size without changing any cone.
import { largest, nearestPowerOfTwo } from '../base/numbers.ts';
import { CONSTANT, lengthOf, type ConeBlock, type ConicProblem } from './problem.ts';

export interface ScaledProblem extends ConicProblem {
  /** The given x over the scaled one. */
  readonly variableUnits: number[];
  /** The same for each number of each block's Z. */
  readonly dualUnits: Float64Array[];
  readonly objectiveUnit: number;
}

const PASSES = 3;

/**
 * Ruiz's equilibration, by the largest entries. A semidefinite block becomes D·F·D, and a second-order one
 * is scaled as a whole. All factors are powers of two, so nothing is rounded.
 */
export function scaledProblem({ cost, blocks }: ConicProblem): ScaledProblem {
  let columns = cost.map(() => 1);
  // A vector's entry is scaled as the diagonal entry of a matrix would be.
  let lines = blocks.map(({ size }) => new Float64Array(size).fill(1));
  for (let pass = 0; pass < PASSES; pass++) {
    const columnPeaks = new Float64Array(cost.length);
    lines = blocks.map(({ kind, size, entries }, k) => {
      const [own, peaks] = [lines[k], new Float64Array(size)];
      for (const { variable, row, column, value } of entries) {
        if (variable === CONSTANT) continue;
        const scaled = Math.abs(value) * columns[variable] * own[row] * own[column];
        if (scaled > peaks[row]) peaks[row] = scaled;
        if (scaled > peaks[column]) peaks[column] = scaled;
        if (scaled > columnPeaks[variable]) columnPeaks[variable] = scaled;
      }
      if (kind === 'second-order') peaks.fill(largest(peaks));
      return own.map((factor, i) => factor * nearestPowerOfTwo(peaks[i] ** -0.25));
    });
    columns = columns.map((factor, j) => factor * nearestPowerOfTwo(columnPeaks[j] ** -0.5));
  }
  let constantPeak = 0;
  blocks.forEach(({ entries }, k) => {
    for (const { variable, row, column, value } of entries)
      if (variable === CONSTANT)
        constantPeak = Math.max(constantPeak, Math.abs(value) * lines[k][row] * lines[k][column]);
  });
  const constantUnit = nearestPowerOfTwo(constantPeak);
  const costUnit = nearestPowerOfTwo(largest(cost.map((value, j) => Math.abs(value) * columns[j])));
  const scaledBlock = (block: ConeBlock, k: number): ConeBlock => ({
    ...block,
    entries: block.entries.map(({ variable, row, column, value }) => {
      const factor = variable === CONSTANT ? 1 / constantUnit : columns[variable];
      return { variable, row, column, value: value * factor * lines[k][row] * lines[k][column] };
    }),
  });
  return {
    cost: cost.map((value, j) => (value * columns[j]) / costUnit),
    blocks: blocks.map(scaledBlock),
    variableUnits: columns.map((factor) => factor * constantUnit),
    dualUnits: blocks.map((block, k) =>
      new Float64Array(lengthOf(block)).map((_, at) => {
        const row = block.kind === 'semidefinite' ? Math.floor(at / block.size) : at;
        return costUnit * lines[k][row] * lines[k][at % block.size];
      }),
    ),
    objectiveUnit: costUnit * constantUnit,
  };
}

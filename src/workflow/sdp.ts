// Runs an `sdp` design file.
import type { Monitor } from '../base/monitor.ts';
import { finiteOrNull, largest } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import type { ConicStatus } from '../conic/settings.ts';
import { bytesNeeded, shapeOf } from '../conic/size.ts';
import { solveConic, type ConicSolution } from '../conic/solve.ts';
import { readSdpa } from '../formats/sdpa.ts';
import type { DesignFileOf } from './design-file.ts';
import { inFile } from './plant-case.ts';

export interface SdpResult extends Omit<
  ConicSolution,
  'value' | 'dualValue' | 'duals' | 'residuals'
> {
  readonly kind: 'sdp';
  /** What the status means. */
  readonly message: string;
  /** `null` where a side is infeasible. Unless the status is optimal, it is only that of the best iterate. */
  readonly value: number | null;
  readonly dualValue: number | null;
  readonly residuals: Record<keyof ConicSolution['residuals'], number | null>;
  /** Of each block, by rows; a diagonal block is one column. */
  readonly duals?: number[][][];
  /** Negative for a diagonal block. */
  readonly blockSizes: number[];
  readonly estimatedBytes: number;
  readonly warnings: string[];
}

const messages: Record<ConicStatus, string> = {
  optimal: 'The optimum was found.',
  'optimal-inaccurate':
    'The optimum was found, but rounding stopped the iteration short of the tolerance: see the residuals.',
  'infeasible-primal': 'No x meets the constraints. The dual matrices prove it.',
  'infeasible-dual':
    'The dual problem is infeasible: along the x given, the constraints only gain room while the cost falls.',
  stalled:
    'The iteration stalled far from an optimum. The problem may have no interior, or be nearly infeasible.',
  'out-of-iterations': 'The iterations ran out: raise --max-iterations.',
  cancelled: 'The solver was stopped before it found the optimum.',
};

export function runSdp(file: DesignFileOf<'sdp'>, bytes: Uint8Array, monitor: Monitor): SdpResult {
  const { problem: source, tolerance, maxIterations } = file;
  const problem = readSdpa(bytes, source.file);
  const estimatedBytes = bytesNeeded(shapeOf(problem));
  const stage = `Solving for ${problem.cost.length} variables, in blocks of up to ${largest(problem.blocks.map(({ size }) => size))} (about ${figure(estimatedBytes / 2 ** 20, 2)} MiB)`;
  monitor.onProgress?.({ stage });
  const { value, dualValue, duals, residuals, ...found } = inFile(source.file, () =>
    solveConic(problem, { tolerance, maxIterations, shouldStop: monitor.shouldStop }),
  );
  const { primal, dual, gap } = residuals;
  return {
    kind: 'sdp',
    ...found,
    message: messages[found.status],
    ...{ value: finiteOrNull(value), dualValue: finiteOrNull(dualValue), estimatedBytes },
    residuals: { primal: finiteOrNull(primal), dual: finiteOrNull(dual), gap: finiteOrNull(gap) },
    ...((file.duals ?? found.status === 'infeasible-primal') && {
      duals: duals.map((Z) => Z.toRows()),
    }),
    blockSizes: problem.blocks.map(({ kind, size }) => (kind === 'linear' ? -size : size)),
    warnings: [],
  };
}

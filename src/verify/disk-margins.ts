// Balanced disk margins: a loop stays stable for every factor (1 + δ/2)/(1 − δ/2) with complex |δ| < α.
// δ closes a loop around S − ½, so by the small-gain theorem α is 1 over the peak of that.
import { largest, range, toDecibels, toDegrees } from '../base/numbers.ts';
import { abs, complex, subtract } from '../linalg/complex.ts';
import type { ComplexMatrix } from '../linalg/complex-matrix.ts';
import { ComplexStack } from '../linalg/complex-stack.ts';
import { muUpperBound } from '../linalg/diagonal-scaling.ts';
import { zoomedPeaks, type CurvePeak } from '../lti/sampled-peaks.ts';
import { matrixAt, type ExaminedLoop, type LoopMatrices, type Side } from './examined-loop.ts';

export interface DiskMargin {
  readonly alpha: number;
  /** The gain alone may rise or fall by this; `null` where there is no limit. */
  readonly gainDb: number | null;
  /** The phase alone may lead or lag by this. */
  readonly phaseDegrees: number;
  /** Where the margin is least. */
  readonly hz: number;
}

/** Every loop varies at once and on its own: at the outputs, at the inputs, or at both. */
export type MultiLoopMargins = Record<Side | 'both', DiskMargin>;

const SEARCH = { count: 8, zooms: 12 };
const COSTLY_SEARCH = { count: 3, zooms: 8 };
/** A frequency whose bound is below this share of the peak needs no better one. */
const FAR_BELOW = 0.8;
/** The costly bound is sought at no more frequencies than this; the quick one stands at the others. */
const MOST_TIGHTENED = 200;

export const diskOf = ({ gain, hz }: CurvePeak): DiskMargin => ({
  alpha: 1 / gain,
  gainDb: gain > 0.5 ? toDecibels((2 * gain + 1) / (2 * gain - 1)) : null,
  phaseDegrees: toDegrees(2 * Math.atan2(1, 2 * gain)),
  hz,
});

/** The loop's matrices on the frequencies of its check. */
export interface Swept {
  readonly frequencyHz: readonly number[];
  readonly matrices: LoopMatrices;
  readonly matricesAt: ExaminedLoop['matricesAt'];
}

function highest(
  gainsAt: (frequencyHz: readonly number[]) => number[],
  frequencyHz: readonly number[],
  gains: readonly number[],
  search = SEARCH,
): CurvePeak {
  const usable = gains.map((gain) => (Number.isFinite(gain) ? gain : 0));
  return zoomedPeaks(gainsAt, frequencyHz, usable, search).at(0) ?? { gain: 0, hz: frequencyHz[0] };
}

/** The peak of |Sᵢᵢ − centre|. */
export function diagonalPeak(
  { frequencyHz, matrices, matricesAt }: Swept,
  side: Side,
  i: number,
  centre: number,
): CurvePeak {
  const gainsOf = ({ [side]: { S } }: LoopMatrices): number[] =>
    range(S.count).map((k) => abs(subtract(matrixAt(S, k).get(i, i), complex(centre))));
  return highest((list) => gainsOf(matricesAt(list)), frequencyHz, gainsOf(matrices));
}

/** The sensitivity of the loop opened at its inputs and at its outputs. */
const openedTwice = ({ G, K, input, output }: LoopMatrices): ComplexStack =>
  ComplexStack.blocks([
    [input.S, K.times(output.S).negated()],
    [G.times(input.S), output.S],
  ]);

function boundAt(stack: ComplexStack, k: number, effort: 'quick' | 'tight'): number {
  const M = matrixAt(stack, k);
  return M.data.every(Number.isFinite) ? muUpperBound(M, effort) : 0;
}

const largestOnDiagonal = (M: ComplexMatrix): number =>
  largest(range(M.rows).map((i) => abs(M.get(i, i))));

/** From an upper bound on μ(S − I/2), so the true margin is no smaller. */
function multiLoopMargin(
  { frequencyHz, matrices, matricesAt }: Swept,
  sensitivityOf: (matrices: LoopMatrices) => ComplexStack,
): DiskMargin {
  const centred = (all: LoopMatrices): ComplexStack => sensitivityOf(all).shifted(complex(-0.5));
  const tightAt = (list: readonly number[]): number[] => {
    const stack = centred(matricesAt(list));
    return list.map((_, k) => boundAt(stack, k, 'tight'));
  };
  const M = centred(matrices);
  // Every entry of the diagonal is a lower bound on μ, and the unscaled gain an upper one.
  const floor =
    FAR_BELOW * largest(range(M.count).map((k) => largestOnDiagonal(matrixAt(M, k)) || 0));
  const gains = M.gains().map((gain, k) => (gain < floor ? gain : boundAt(M, k, 'quick')));
  let peak = 0;
  for (const k of range(M.count)
    .sort((i, j) => gains[j] - gains[i])
    .slice(0, MOST_TIGHTENED)) {
    if (gains[k] <= peak) break;
    gains[k] = muUpperBound(matrixAt(M, k), 'tight');
    peak = Math.max(peak, gains[k]);
  }
  return diskOf(highest(tightAt, frequencyHz, gains, COSTLY_SEARCH));
}

export const multiLoopMargins = (swept: Swept): MultiLoopMargins => ({
  output: multiLoopMargin(swept, ({ output }) => output.S),
  input: multiLoopMargin(swept, ({ input }) => input.S),
  both: multiLoopMargin(swept, openedTwice),
});

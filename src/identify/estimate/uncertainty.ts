// The variance and coherence of each line, from the scatter of the blocks about the estimate.
import { range, sum } from '../../base/numbers.ts';
import { abs } from '../../linalg/complex.ts';
import type { LineEstimate } from './line-estimate.ts';

/** A variance from fewer degrees of freedom is too erratic to weight a fit, so neighbours lend theirs. */
export const FEWEST_FREEDOMS = 8;
/** The chance at which a line's coherence counts as more than luck. */
const CHANCE = 0.01;
const STANDARD_DEVIATIONS = 6;

export interface Line extends LineEstimate {
  readonly hz: number;
  /** Blocks, less the unknowns of one output. */
  readonly freedoms: number;
}

export interface Uncertainty {
  readonly variance: Float64Array;
  readonly coherence: Float64Array;
}

/**
 * Coherence is the share of output i that input j explains, once the other inputs are accounted for: the
 * ordinary coherence for one input, the partial one for several, and that of G itself in closed loop.
 */
export function uncertaintyOf(lines: readonly Line[], overlapFactor: number): Uncertainty {
  const { rows, columns } = lines[0].G;
  const [variance, coherence] = [0, 1].map(() => new Float64Array(lines.length * rows * columns));
  lines.forEach(({ G, noiseGain, freedoms }, point) => {
    const reach = Math.ceil((FEWEST_FREEDOMS / freedoms - 1) / 2);
    const near = lines.slice(Math.max(0, point - reach), point + reach + 1);
    for (const i of range(rows)) {
      const noise = sum(near.map((line) => line.residual[i])) / sum(near.map((n) => n.freedoms));
      for (const j of range(columns)) {
        const at = (point * rows + i) * columns + j;
        const power = abs(G.get(i, j)) ** 2;
        variance[at] = overlapFactor * noise * noiseGain[j];
        coherence[at] = power / (power + freedoms * noise * noiseGain[j]) || 0;
      }
    }
  });
  return { variance, coherence };
}

/**
 * Whether an input shows in any output more than chance would have it: at many lines a little, or at one
 * beyond doubt. Between unrelated signals, coherence exceeds c with probability (1 − c)^freedoms.
 */
export function showsInOutputs(
  lines: readonly Line[],
  { coherence }: Uncertainty,
  input: number,
): boolean {
  const { rows, columns } = lines[0].G;
  const chances = lines.flatMap(({ freedoms }, point) =>
    range(rows).map((i) => (1 - coherence[(point * rows + i) * columns + input]) ** freedoms),
  );
  const expected = CHANCE * chances.length;
  const found = chances.filter((chance) => chance < CHANCE).length;
  return (
    found > expected + STANDARD_DEVIATIONS * Math.sqrt(2 * expected) ||
    chances.some((chance) => chance * chances.length < CHANCE ** 2)
  );
}

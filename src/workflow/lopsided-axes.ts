// Axes whose outputs differ so much in size that a weak coupling looks like a strong one.
import { largest, range, sum } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { abs } from '../linalg/complex.ts';
import { responseEntry } from '../lti/frequency-response.ts';
import type { Model } from '../lti/state-space.ts';
import { systemResponse } from '../lti/sweep.ts';

export interface Lopsidedness {
  /** Weights of the errors under which the couplings are balanced. */
  readonly scale: number[];
  readonly warning: string;
}

/** A coupling below this hardly counts in γ. */
const WEAK = 0.1;
/** Weights are worth changing if they cut the strongest coupling to this share. */
const WORTHWHILE = 0.5;
const MAX_SWEEPS = 30;

/**
 * Nothing unless an input moves another output further than its own, and the outputs' units are the cause.
 * Balances the couplings |Gᵢⱼ/Gⱼⱼ| at the bandwidths by Osborne's iteration. That ends once all are weak, as a
 * coupling that goes one way only has no balance.
 */
export function lopsidedness(
  { system }: Model,
  bandwidthsHz: readonly number[],
): Lopsidedness | undefined {
  const axes = range(system.D.rows);
  const hzOf = (axis: number): number => bandwidthsHz.at(axis) ?? bandwidthsHz[0];
  const response = systemResponse(system, axes.map(hzOf));
  const gain = (i: number, j: number): number => abs(responseEntry(response, j, i, j));
  const scale = axes.map(() => 1);
  const coupling = (i: number, j: number): number =>
    i === j ? 0 : (scale[i] * gain(i, j)) / (scale[j] * gain(j, j));
  const strongest = (): { i: number; j: number; size: number } =>
    axes
      .flatMap((i) => axes.map((j) => ({ i, j, size: coupling(i, j) })))
      .reduce((a, b) => (b.size > a.size ? b : a));
  const before = strongest();
  if (!(before.size > 1 && before.size < Infinity)) return undefined;
  for (let sweep = 0; sweep < MAX_SWEEPS && strongest().size > WEAK; sweep++) {
    for (const i of axes) {
      const [into, from] = [axes.map((j) => coupling(i, j)), axes.map((j) => coupling(j, i))];
      scale[i] *= Math.sqrt((sum(from) + WEAK) / (sum(into) + WEAK));
    }
  }
  if (!(strongest().size < WORTHWHILE * before.size)) return undefined;
  const rounded = scale.map((one) => Number((one / largest(scale)).toPrecision(2)));
  return {
    scale: rounded,
    warning: `Input ${before.j + 1} moves output ${before.i + 1} ${figure(before.size, 3)} times as far as its own. The limit on the sensitivity is in the plant's units, so it counts that coupling in full: give the outputs in units of like size (multiplied by ${rounded.join(', ')}), or decouple the axes (--decouple).`,
  };
}

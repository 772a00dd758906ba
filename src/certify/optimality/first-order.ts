// The first-order test (thesis 7.3.1) on frequencies. The peak gain of T + dT is convex in the step, and
// the controller is stationary exactly if the step 0 minimizes it. No singular value need be simple, nor any
// peak isolated.
import { range } from '../../base/numbers.ts';
import type { ComplexStack } from '../../linalg/complex-stack.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { svd } from '../../linalg/svd.ts';
import { changeOfLoop, combined, type LocalModel } from './local-model.ts';
import { bestCombination, type Combination, type Cut, type CutSearch } from './multipliers.ts';
import { betweenEach, realForm } from './real-form.ts';

/** A sweep over all frequencies costs more than a cut, so it yields up to this many. */
const CUTS_PER_SWEEP = 16;

/** The places of the highest local maxima. */
const summits = (gains: readonly number[]): number[] =>
  range(gains.length)
    .filter((k) => (k === 0 || gains[k] > gains[k - 1]) && !(gains[k] < gains[k + 1]))
    .sort((a, b) => gains[b] - gains[a])
    .slice(0, CUTS_PER_SWEEP);

/** The multipliers over all frequencies. A shorter `reach` gives a shorter step, −reach·gradient. */
export function firstOrder({ family, samples }: LocalModel, search: CutSearch): Combination<Cut> {
  const cutAt = (moved: ComplexStack, place: number): Cut => {
    const [top, T, T12, T21] = [moved, samples.T, samples.T12, samples.T21].map((part) =>
      realForm(part.pick([place])),
    );
    const { U, V } = svd(top);
    const [u, v] = [U.pickColumns([0]), V.pickColumns([0])];
    return {
      slack: Math.max(0, 1 - u.T.times(T, v).data[0]),
      gradient: betweenEach(T12.T.times(u), family.directions, T21.times(v)),
    };
  };
  const highCuts = (step: Matrix): Cut[] => {
    const moved = samples.T.plus(changeOfLoop(samples, combined(family, step)));
    return summits(moved.gains()).map((place) => cutAt(moved, place));
  };
  return bestCombination(family.directions.length, highCuts, search);
}

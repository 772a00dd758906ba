// The first-order test (thesis 7.3.1) on frequencies. The peak gain of T + dT is convex in the step, and
// the controller is stationary exactly if the step 0 minimizes it. No singular value need be simple, nor any
// peak isolated.
import { largest } from '../../base/numbers.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { svd } from '../../linalg/svd.ts';
import { changeOfLoop, combined, type LocalModel } from './local-model.ts';
import { bestCombination, type Combination, type Cut } from './multipliers.ts';
import { betweenEach, realForm } from './real-form.ts';

/** Falls of γ below this share are lost in the norm's own error. */
export const NEGLIGIBLE_FALL = 1e-9;
const ACCURACY = 0.02;

/** The multipliers over all frequencies. A shorter `reach` gives a shorter step, −reach·gradient. */
export function firstOrder(
  { family, samples }: LocalModel,
  reach: number,
  shouldStop?: () => boolean,
): Combination<Cut> {
  const highestCut = (step: Matrix): Cut => {
    const moved = samples.T.plus(changeOfLoop(samples, combined(family, step)));
    const gains = moved.gains();
    const place = [gains.indexOf(largest(gains))];
    const [top, T, T12, T21] = [moved, samples.T, samples.T12, samples.T21].map((part) =>
      realForm(part.pick(place)),
    );
    const { U, V } = svd(top);
    const [u, v] = [U.pickColumns([0]), V.pickColumns([0])];
    return {
      slack: Math.max(0, 1 - u.T.times(T, v).data[0]),
      gradient: betweenEach(T12.T.times(u), family.directions, T21.times(v)),
    };
  };
  const search = { reach, negligible: NEGLIGIBLE_FALL, accuracy: ACCURACY, shouldStop };
  return bestCombination(family.directions.length, highestCut, search);
}

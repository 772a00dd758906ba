// Whether a generalized plant's fixed-order controller is to be stable.
import { InputError } from '../base/errors.ts';
import { isStable, type ContinuousSystem } from '../lti/state-space.ts';
import { polePenalty } from '../specify/structures/pole-limits.ts';
import { realized } from '../specify/structures/structure.ts';
import {
  metered,
  retuneFixedOrder,
  tuneFixedOrder,
  type FixedOrderProblem,
} from './fixed-order.ts';

export interface StabilityOptions {
  /** Takes an unstable fixed-order controller for any gain in γ, not only for a clear one. */
  readonly allowUnstable?: boolean;
  /** Never takes one. */
  readonly stable?: boolean;
}

/** By default a stable controller this near the bound is kept without looking further. */
const NEAR_THE_BOUND = 1.03;
/** And an unstable one must lower γ by this factor. */
export const CLEARLY_BETTER = 0.99;

export function requireStabilityOptions({
  stable,
  allowUnstable,
  order,
}: StabilityOptions & { readonly order?: number | 'full' }): void {
  if (stable && allowUnstable)
    throw new InputError('--stable and --allow-unstable contradict each other: give one of them.');
  if (stable && order === 'full')
    throw new InputError(
      'The full-order optimum cannot be made stable: give --stable with a number for --order.',
    );
}

/**
 * Tunes among the stable controllers, as the problem's limits say, and then among all. The second family
 * has other local minima, so it is worth searching for a stable controller too.
 */
export function tuneStableOrNot(
  given: FixedOrderProblem,
  order: number,
  { stable, allowUnstable }: StabilityOptions,
): ContinuousSystem | undefined {
  const problem = metered(given);
  const first = tuneFixedOrder(problem, order);
  const isGoodEnough =
    first && first.merit <= (allowUnstable ? 1 : NEAR_THE_BOUND) * problem.lowerBound;
  if (order === 0 || isGoodEnough || (first && problem.monitor.shouldStop?.()))
    return first && realized(first);
  const limits = { ...problem.limits, stable: false };
  const second = first
    ? retuneFixedOrder({ ...problem, limits }, order, first)
    : tuneFixedOrder({ ...given, limits }, order);
  if (!second) return first && realized(first);
  const K = realized(second);
  const isWithinLimits = !polePenalty(K.A, problem.limits) && isStable(K);
  const needed = isWithinLimits || allowUnstable ? 1 : CLEARLY_BETTER;
  const isBetter = second.merit < needed * (first?.merit ?? Infinity);
  return isBetter && (isWithinLimits || !stable) ? K : first && realized(first);
}

// When rounded coefficients describe another controller than the design.
import { figure } from '../base/numbers.ts';
import type { DiscreteSystem } from '../lti/state-space.ts';
import { responseGap } from './section-check.ts';

const MOST_LOSS = 0.1;

/** A clause on how far the response is off, where that is more than this share of it. */
export function responseLoss(
  rounded: DiscreteSystem,
  exact: DiscreteSystem,
  most = MOST_LOSS,
): string | undefined {
  const { share, hz } = responseGap(rounded, exact);
  if (share <= most) return undefined;
  return `the response is off by ${figure(100 * share, 2)} % at ${figure(hz, 3)} Hz`;
}

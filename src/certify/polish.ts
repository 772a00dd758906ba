import type { Monitor } from '../base/monitor.ts';
import { seededRandom } from '../base/random.ts';
import { multidirectionalSearch } from '../synthesize/methods/simplex/multidirectional.ts';
import {
  along,
  shareOf,
  withinRegion,
  type Incumbent,
  type Subject,
  type Values,
} from './subject.ts';

interface PolishOptions extends Monitor {
  /** How often γ may be computed. */
  readonly ratings: number;
  /** Cheap, and never above γ. */
  readonly bound?: (values: Values) => number;
}

const BOUNDS_PER_RATING = 10;

/** A local search within the region, so that the gap is the bound's and not the controller's. */
export function polished(
  { problem: { region }, rate }: Subject,
  start: Incumbent,
  { ratings, bound, shouldStop }: PolishOptions,
): Incumbent {
  const valuesAt = (shares: Values): number[] =>
    withinRegion(
      region,
      region.parameters.map(({ low, high }, k) => along(low, high, shares[k])),
    );
  let left = ratings;
  const spending = <Result>(share: number, result: Result): Result => ((left -= share), result);
  const { x, value } = multidirectionalSearch(
    {
      value: (shares) => spending(1, rate(valuesAt(shares)).gamma),
      bound: bound && ((shares) => spending(1 / BOUNDS_PER_RATING, bound(valuesAt(shares)))),
    },
    {
      x: region.parameters.map(({ low, high }, k) => shareOf(low, high, start.values[k])),
      value: start.gamma,
    },
    { random: seededRandom(1), isOver: () => left <= 0 || shouldStop?.() === true },
  );
  return value < start.gamma ? { values: valuesAt(x), gamma: value } : start;
}

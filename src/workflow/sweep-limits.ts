// The orders of a sweep under hard limits. Those of a servo sweep are checked and retuned as a design is.
import type { Monitor } from '../base/monitor.ts';
import { largest, toRadPerSecond } from '../base/numbers.ts';
import { isContinuous, type ContinuousSystem } from '../lti/state-space.ts';
import { stageOf, withIdleState, type OrderRange } from '../synthesize/sweep/climb.ts';
import { usableGamma, type SweptOrder } from '../synthesize/sweep/index.ts';
import { decayReport, type LimitReport } from '../verify/hard-limits.ts';
import { designController, type Design, type DesignSettings } from './design.ts';
import { tightenedDesign } from './limited-design.ts';
import type { PlantCase } from './plant-case.ts';

export interface JudgedOrder extends SweptOrder {
  /** What the controller reaches of each hard limit. */
  readonly limits?: LimitReport[];
}

const judgedBy = (limits: LimitReport[]): Pick<JudgedOrder, 'limits' | 'meetsLimits'> => ({
  meetsLimits: limits.every(({ met }) => met),
  limits,
});

export const judgingDecay =
  (least: number) =>
  ({ decayRate, ...swept }: SweptOrder): JudgedOrder =>
    decayRate === undefined ? swept : { ...swept, ...judgedBy([decayReport(least, decayRate)]) };

const continuousOf = (swept?: SweptOrder): ContinuousSystem | undefined =>
  swept?.controller && isContinuous(swept.controller) ? swept.controller : undefined;

/**
 * Returns the last word on an order. Where the one below keeps the limits and this one is no better, it gets
 * that controller with an idle state: so γ never rises over the orders that keep them.
 */
export function settlingWithinLimits(
  cases: readonly PlantCase[],
  settings: Omit<DesignSettings, 'structure'> & { readonly orders: OrderRange },
  { onProgress, shouldStop, helpers }: Monitor,
): (swept: SweptOrder, below?: JudgedOrder) => JudgedOrder {
  const idleAt = toRadPerSecond(largest(settings.goals.bandwidthHz));
  return (swept, below) => {
    const stage = stageOf(swept.order, settings.orders);
    const monitor: Monitor = {
      ...{ shouldStop, helpers },
      onProgress: ({ gamma, lowerBound }) => onProgress?.({ stage, gamma, lowerBound }),
    };
    const own = { ...settings, structure: { kind: 'fixed-order', order: swept.order } } as const;
    const checked = (controller: ContinuousSystem): Design =>
      designController(cases, { ...own, start: { controller }, search: 'none' }, monitor);
    const judged = ({ gamma, controller, limits = [] }: Design): JudgedOrder =>
      gamma < Infinity
        ? { ...swept, gamma, controller, ...judgedBy(limits) }
        : { ...swept, gamma: null, controller: null };
    const [tuned, lower] = [swept, below].map(continuousOf);
    const found = tuned ? judged(tightenedDesign(cases, own, monitor, checked(tuned))) : swept;
    if (!lower || !below?.meetsLimits || usableGamma(found) < usableGamma(below)) return found;
    // The idle state leaves the response as it is, and with it γ and all that the check found.
    const controller = withIdleState(lower, idleAt, settings.limits?.minDecayRate);
    return { ...swept, gamma: below.gamma, controller, ...judgedBy(below.limits ?? []) };
  };
}

// First whether the limits can hold together, then the best law within them.
import type { Monitor } from '../../base/monitor.ts';
import { dot, range } from '../../base/numbers.ts';
import type { Gain } from './gains.ts';
import type { InnerLoop } from './inner-loop.ts';
import type { LawShape } from './law.ts';
import { measure, optimizerFor, SLACK, type Goal, type Optimum } from './optimizer.ts';

export interface Conflict {
  /** All limits hold once each is multiplied by this. */
  readonly factor: number;
  readonly limits: {
    /** Its place among the gains. */
    readonly gain: number;
    /** What it must become if no other gives way; `null` where that was not found to be enough. */
    readonly alone: number | null;
  }[];
}

export interface Design extends Omit<Optimum, 'pressures'> {
  /** `undecided`: no law was found within the limits, but they were not shown to conflict. */
  readonly outcome: 'met' | 'conflict' | 'undecided';
  readonly conflict: Conflict | null;
}

/** A limit with a smaller share in the stretch takes no part in a conflict. */
const LEAST_PRESSURE = 1e-4;
/** The stretch that leaves room for the lowered limits of the second search. */
const ROOMY = 1 - 3 * SLACK;

export function designLaw(
  loop: InnerLoop,
  shape: LawShape,
  gains: readonly Gain[],
  monitor: Monitor,
): Design {
  const optimize = optimizerFor(loop, shape, gains, monitor);
  function within({
    stage,
    limits,
    weights,
  }: Required<Omit<Goal, 'enough'>>): Optimum & { isMet: boolean } {
    if (limits.every((limit) => limit === null))
      return { ...optimize({ stage, limits, weights }), isMet: true };
    const isMinimized = weights.some((weight) => weight > 0);
    const fitted = optimize({
      stage: 'Meeting the limits',
      limits,
      enough: isMinimized ? ROOMY : 0,
    });
    if (fitted.cost > 1 || !isMinimized) return { ...fitted, isMet: fitted.cost <= 1 };
    const best: Optimum =
      fitted.cost > ROOMY
        ? { ...fitted, status: 'inaccurate', cost: Infinity, lowerBound: null }
        : optimize({ stage, limits, weights });
    if (best.status === 'optimal') return { ...best, isMet: true };
    const cost = dot(
      weights,
      gains.map((gain, g) => (weights[g] > 0 ? measure(loop, fitted.law, gain) : 0)),
    );
    return { ...best, ...(cost < best.cost && { law: fitted.law, cost }), isMet: true };
  }
  const limits = gains.map(({ atMost }) => atMost);
  const { isMet, pressures, ...found } = within({
    stage: 'Minimizing',
    limits,
    weights: gains.map(({ weight }) => weight),
  });
  if (isMet) return { ...found, outcome: 'met', conflict: null };
  if ((found.lowerBound ?? 0) <= 1) return { ...found, outcome: 'undecided', conflict: null };
  const involved = range(gains.length).filter((g) => pressures[g] > LEAST_PRESSURE);
  const eased = involved.map((gain) => {
    if (monitor.shouldStop?.()) return { gain, alone: null };
    const least = within({
      stage: `Easing "${gains[gain].name}"`,
      limits: limits.map((limit, g) => (g === gain ? null : limit)),
      weights: gains.map((_, g) => (g === gain ? 1 : 0)),
    });
    return { gain, alone: least.isMet ? least.cost : null };
  });
  return { ...found, outcome: 'conflict', conflict: { factor: found.cost, limits: eased } };
}

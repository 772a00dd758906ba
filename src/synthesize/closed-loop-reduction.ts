import { attempt } from '../base/errors.ts';
import {
  balancedBy,
  keepLeadingStates,
  type Balanced,
  type ReductionMethod,
} from '../lti/balanced-reduction.ts';
import { closeLoop, type GeneralizedPlant } from '../lti/generalized-plant.ts';
import { controllabilityGramian, observabilityGramian } from '../lti/gramians.ts';
import {
  stateCount,
  type ContinuousSystem,
  type SampleTime,
  type StateSpace,
} from '../lti/state-space.ts';
import { kindOf } from './criteria/index.ts';
import type { Rated } from './full-order/index.ts';
import type { TuningProblem } from './tuner/race.ts';

/** Balances `part` by its block of the Gramians of a whole in which its states begin at `first`. */
export function balancedWithin<Time extends SampleTime>(
  part: StateSpace<Time>,
  whole: StateSpace,
  first: number,
): Balanced<Time> {
  const own = [first, first + stateCount(part)] as const;
  return balancedBy(
    part,
    controllabilityGramian(whole).slice(own, own),
    observabilityGramian(whole).slice(own, own),
  );
}

/**
 * The realization of a stabilizing controller whose states are ranked by their part in the closed loop
 * (thesis 3.1.3). The controller itself may be unstable.
 */
export function balanceInClosedLoop<Time extends SampleTime>(
  plant: GeneralizedPlant<Time>,
  K: StateSpace<Time>,
): StateSpace<Time> {
  return balancedWithin(K, closeLoop(plant, K), stateCount(plant.system)).system;
}

/** Closed-loop balanced reduction to at most `order` states. The result need not stabilize the plant. */
export const reduceInClosedLoop = <Time extends SampleTime>(
  plant: GeneralizedPlant<Time>,
  K: StateSpace<Time>,
  order: number,
  method: ReductionMethod = 'residualize',
): StateSpace<Time> => keepLeadingStates(balanceInClosedLoop(plant, K), order, method);

/** Both reductions of a balanced controller, as far as they exist. */
export const reductions = (balanced: ContinuousSystem, order: number): ContinuousSystem[] =>
  (['residualize', 'truncate'] as const).flatMap(
    (method) => attempt(() => keepLeadingStates(balanced, order, method)) ?? [],
  );

/**
 * The best by the problem's objective of the guides' closed-loop reductions, each as `admit` passes it on.
 * Nothing if none of them stabilizes the plants.
 */
export function bestReduction(
  problem: Pick<TuningProblem, 'plants' | 'aim'> & { readonly guides: readonly ContinuousSystem[] },
  order: number,
  admit: (K: ContinuousSystem) => ContinuousSystem | undefined = (K) => K,
): Rated | undefined {
  const { plants, guides } = problem;
  const objective = problem.aim?.[0] ?? { kind: 'hinf', plants };
  return guides
    .flatMap((K) => attempt(() => reductions(balanceInClosedLoop(plants[0], K), order)) ?? [])
    .flatMap((K) => attempt(() => admit(K)) ?? [])
    .map((K) => ({ controller: K, gamma: kindOf(objective).assess(objective, K).gamma }))
    .filter(({ gamma }) => gamma < Infinity)
    .sort((a, b) => a.gamma - b.gamma)
    .at(0);
}

import { attempt } from '../base/errors.ts';
import { balancedBy, keepLeadingStates, type ReductionMethod } from '../lti/balanced-reduction.ts';
import { closeLoop, type GeneralizedPlant } from '../lti/generalized-plant.ts';
import { controllabilityGramian, observabilityGramian } from '../lti/gramians.ts';
import {
  stateCount,
  type ContinuousSystem,
  type SampleTime,
  type StateSpace,
} from '../lti/state-space.ts';

/**
 * The realization of a stabilizing controller whose states are ranked by their part in the closed loop
 * (thesis 3.1.3). The controller itself may be unstable.
 */
export function balanceInClosedLoop<Time extends SampleTime>(
  plant: GeneralizedPlant<Time>,
  K: StateSpace<Time>,
): StateSpace<Time> {
  const loop = closeLoop(plant, K);
  const own = [stateCount(plant.system)] as const;
  return balancedBy(
    K,
    controllabilityGramian(loop).slice(own, own),
    observabilityGramian(loop).slice(own, own),
  ).system;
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

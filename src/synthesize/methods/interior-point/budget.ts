// Work is counted in multiplications and not timed, so that a slow machine finds the same controller.
import { InputError } from '../../../base/errors.ts';
import { counted } from '../../../base/phrases.ts';
import { disturbanceCount } from '../../../lti/generalized-plant.ts';
import { stateCount } from '../../../lti/state-space.ts';
import type { FixedOrderProblem } from '../../fixed-order.ts';
import { cheapestElimination } from './elimination.ts';

export interface Budget {
  /** Counts a Newton step, unless none is left or the user says stop. */
  readonly takeStep: () => boolean;
  readonly steps: () => number;
  readonly isSpent: () => boolean;
  /** Whether so little is spent that another start is worth trying. */
  readonly isAmple: () => boolean;
}

const WORK = { most: 8e11, ample: 3e10 };
/** What a step costs beside the elimination of X. */
const OVERHEAD = { fixed: 1e7, byStatesCubed: 1000, byEntriesCubed: 30 };
/** About what a path takes. */
const LEAST_STEPS = 100;

/** Refuses a problem whose steps are so costly that no path would come to its end. */
export function budgetOf({ plants: [plant], monitor }: FixedOrderProblem, order: number): Budget {
  const states = stateCount(plant.system) + order;
  const entries = (order + plant.controls) * (order + plant.measurements);
  const each =
    cheapestElimination({ states, disturbances: disturbanceCount(plant) }, entries - order ** 2)
      .work +
    OVERHEAD.fixed +
    OVERHEAD.byStatesCubed * states ** 3 +
    OVERHEAD.byEntriesCubed * entries ** 3;
  if (LEAST_STEPS * each > WORK.most) {
    throw new InputError(
      `With ${counted(states, 'state')} in the loop, ${order} of them the controller's, the method "interior-point" would not finish in minutes: reduce the plant or the order, or leave out --method.`,
    );
  }
  let steps = 0;
  const allows = (work: number): boolean => steps * each < work && !monitor.shouldStop?.();
  return {
    takeStep: () => {
      if (!allows(WORK.most)) return false;
      steps++;
      return true;
    },
    steps: () => steps,
    isSpent: () => !allows(WORK.most),
    isAmple: () => allows(WORK.ample),
  };
}

import type { ContinuousSystem } from '../../lti/state-space.ts';
import { realized } from '../../specify/structures/structure.ts';
import { tuneFixedOrder, type FixedOrderProblem } from '../fixed-order.ts';
import type { Tuned } from '../tuner/descent.ts';
import { stabilizes } from '../tuner/loops.ts';
import { race, ROUGH } from '../tuner/race.ts';
import { withHeldFeedthrough } from './feedthrough.ts';

/** Of the scaled plant. The higher the corner, the more a feedthrough adds to the averaged norm. */
const RISING_CORNERS = [10, 100, 1e3, 1e4];

/**
 * The tuner stabilizes a start with all its parameters, the feedthrough too. Where that is held, more
 * guides are tuned with it free, and priced ever higher until the loop is stable without it.
 */
export function withHeldGuide(problem: FixedOrderProblem, order: number): FixedOrderProblem {
  const objective = problem.aim?.[0];
  if (objective?.kind !== 'h2' || !objective.held) return problem;
  const { plants, held } = objective;
  if (held.controls.maxAbs() === 0 || held.measurements.maxAbs() === 0) return problem;
  const pricedAt = (corner: number): FixedOrderProblem => ({
    ...problem,
    aim: [{ kind: 'h2', plants, corner }],
    lowerBound: 0,
    monitor: { ...problem.monitor, onProgress: undefined },
    onBest: undefined,
  });
  function guideWith(states: number): ContinuousSystem[] {
    let tuned: Tuned | undefined;
    for (const corner of RISING_CORNERS) {
      tuned = tuned
        ? race(pricedAt(corner), [tuned], ROUGH, 'Removing the feedthrough')
        : tuneFixedOrder(pricedAt(corner), states, ROUGH);
      if (!tuned) break;
      const guide = withHeldFeedthrough(realized(tuned), held);
      if (stabilizes(plants, guide)) return [guide];
    }
    return [];
  }
  const guides = [order, order - 1].filter((states) => states > 0).flatMap(guideWith);
  return { ...problem, guides: [...guides, ...problem.guides] };
}

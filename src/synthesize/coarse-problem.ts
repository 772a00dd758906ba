import { attempt } from '../base/errors.ts';
import { balancedReduction } from '../lti/balanced-reduction.ts';
import { splitStable } from '../lti/split.ts';
import { stateCount, type ContinuousSystem } from '../lti/state-space.ts';
import type { FourBlockProblem } from '../specify/four-block.ts';

/** The stable states kept. Models with up to twice as many are quick enough as they are. */
const COARSE_STATES = 30;

const isLarge = (G: ContinuousSystem): boolean => stateCount(G) > 2 * COARSE_STATES;

function coarse(G: ContinuousSystem): ContinuousSystem {
  const order = COARSE_STATES + stateCount(splitStable(G).rest);
  return balancedReduction(G, order, 'truncate').system;
}

/** The problem with only the strongest modes, good enough to tune starts on; nothing if it is small. */
export function coarseProblem(problem: FourBlockProblem): FourBlockProblem | undefined {
  if (!problem.models.some(isLarge)) return undefined;
  return attempt(() => ({
    ...problem,
    models: problem.models.map((G) => (isLarge(G) ? coarse(G) : G)),
  }));
}

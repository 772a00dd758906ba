// The search for a controller of a given order. Starts decide the result, so it draws them from several sources.
import { InputError } from '../base/errors.ts';
import { limits as sizeLimits } from '../base/limits.ts';
import { realized } from '../specify/structures/structure.ts';
import {
  asStarts,
  grown,
  guidedStarts,
  randomStarts,
  variants,
  type FixedOrderProblem,
} from './fixed-order-starts.ts';
import type { Start, Tuned } from './tuner/descent.ts';
import { challenge, race, ROUGH, THOROUGH, type Heat } from './tuner/race.ts';

export type { FixedOrderProblem };

/** Multiples of the optimal γ at which central controllers serve as guides. */
export const GUIDE_SLACKS = [1.02, 1.2, 2];

/**
 * Fresh starts are tried until this much work is done in all, by how far γ is above its bound. The first
 * figure is about a second, so only small problems get any.
 */
const BUDGETS = [
  { above: 1.25, work: 21000 },
  { above: 1.002, work: 5000 },
];
/** A static gain has far fewer local minima, and classical shapes find a servo's: those get this share. */
const SMALL_SHARE = 0.3;
/** Or until so many random waves have ended within `SAME_RESULT` of the best. */
const CONFIRMATIONS = 2;
const SAME_RESULT = 1e-3;
const VARIANTS_EVERY = 4;
const MAX_WAVES = 30;

/** The problem with a count of the work done on it, which goes on from search to search. */
export interface MeteredProblem extends FixedOrderProblem {
  readonly spent: () => number;
}

export function metered(problem: FixedOrderProblem | MeteredProblem): MeteredProblem {
  if ('spent' in problem) return problem;
  let spent = 0;
  return { ...problem, onWork: (work) => (spent += work), spent: () => spent };
}

/** Goes on with waves of random starts and of variants of the best so far, while that is cheap. */
function explore(
  problem: MeteredProblem,
  order: number,
  found: Tuned | undefined,
  budgets = order === 0 || problem.hasShapedGuides ? SMALL_SHARE : 1,
): Tuned | undefined {
  let [best, confirmations] = [found, 0];
  for (let wave = 0; wave < MAX_WAVES && confirmations < CONFIRMATIONS; wave++) {
    const merit = best?.merit ?? Infinity;
    const budget = BUDGETS.find(({ above }) => merit > above * problem.lowerBound)?.work ?? 0;
    if (problem.spent() >= budgets * budget || problem.monitor.shouldStop?.()) break;
    const varied = wave % VARIANTS_EVERY === 0 ? best : undefined;
    const fresh = varied ? variants(problem, varied) : randomStarts(problem, order);
    const rival = challenge(problem, asStarts(problem, fresh), best, 'Trying other starts');
    if (!rival || rival.merit > (1 + SAME_RESULT) * merit) continue;
    // A variant that finds its way back says nothing of other basins.
    confirmations = rival.merit < (1 - SAME_RESULT) * merit ? 0 : confirmations + Number(!varied);
    if (rival.merit < merit) best = rival;
  }
  return best;
}

/** The best controller found with `order` states; nothing if none stabilizes the plants. */
export function tuneFixedOrder(
  given: FixedOrderProblem,
  order: number,
  heats: readonly Heat[] = THOROUGH,
): Tuned | undefined {
  const problem = metered(given);
  const guides = guidedStarts(problem);
  const guided = (states: number): Start[] => asStarts(problem, guides(states));
  // A pole or a pair is only worth adding to a controller that has its lead and roll-off already.
  const lowerOrders =
    heats === THOROUGH ? [order - 1, order - 2].filter((lower) => lower >= 2) : [];
  const lower = lowerOrders.flatMap((states) =>
    problem.monitor.shouldStop?.()
      ? []
      : (race(
          { ...problem, enoughEntrants: 1 },
          guided(states),
          ROUGH,
          'Tuning a lower order to start from',
        ) ?? []),
  );
  const starts = [
    ...guided(order),
    ...lower.flatMap((tuned) => asStarts(problem, grown(problem, tuned, order), true)),
    ...asStarts(problem, randomStarts(problem, order)),
  ];
  const found = race(problem, starts, heats, 'Tuning');
  return heats === THOROUGH ? explore(problem, order, found) : found;
}

/** A second search, in another family than the one where `known` was found. It may end up worse. */
export function retuneFixedOrder(
  problem: MeteredProblem,
  order: number,
  known: Tuned,
): Tuned | undefined {
  const starts = [
    ...asStarts(problem, [realized(known)], true),
    ...asStarts(problem, guidedStarts(problem)(order)),
  ];
  const found = challenge(problem, starts, known, 'Tuning with the poles set free');
  return explore(problem, order, found, 1.5);
}

export function requireOrder(order: number): void {
  if (Number.isInteger(order) && order >= 0 && order <= sizeLimits.controllerOrder) return;
  throw new InputError(
    `The controller's order must be "full" or a whole number from 0 to ${sizeLimits.controllerOrder}, not ${order}.`,
  );
}

// The cone complementarity algorithm (thesis 3.2.1), inside a bisection on γ.
import { sum } from '../../../base/numbers.ts';
import { counted } from '../../../base/phrases.ts';
import { Matrix } from '../../../linalg/matrix.ts';
import type { PlantBlocks } from '../../../lti/generalized-plant.ts';
import { stateCount } from '../../../lti/state-space.ts';
import type { FixedOrderProblem } from '../../fixed-order.ts';
import { requirePlainHinf, type Method } from '../method.ts';
import { balancedSolution, balancedStart, type BalancedSolution } from './coordinates.ts';
import { synthesisLmi } from './inequalities.ts';
import { nearestController } from './reconstruction.ts';
import { LmiSearch, requireSize } from './search.ts';

const MOST_STATES = 50;
const MAX_LEVELS = 16;
const MAX_STEPS = 30;
/** The bisection ends with a bracket this narrow. */
const BRACKET = 2e-3;
/** The first γ over that of a full-order controller, and its growth until a controller is found. */
const FIRST_LEVEL = 1.5;
const GROWTH = 4;
/** Keeps the states that the controller may have from taking X and Y to infinity. */
const KEPT_WEIGHT = 1e-4;
/** Below this, Σ(σ − 1) over the other states counts as zero. */
const RANK_REACHED = 1e-6;
/** A step must lower that sum by this share. */
const LEAST_FALL = 0.01;

/**
 * Step 2 of algorithm 3.3. In states with Xₖ = Yₖ = Σ, the linearized trace(X·Y) weighs the diagonal of
 * X + Y. Only the states beyond `order` count, since rank(X − Y⁻¹) ≤ order (2.28) just when their σ are 1.
 */
function linearizedStep(
  search: LmiSearch,
  plant: PlantBlocks,
  order: number,
  gamma: number,
): BalancedSolution | undefined {
  const { lmi, X, Y } = synthesisLmi(plant, gamma);
  const weights = Matrix.identity(X.rows).map((one, i) => (i < order ? KEPT_WEIGHT * one : one));
  const solved = search.minimize(lmi, X.plus(Y).inner(weights));
  return solved && balancedSolution(plant, solved.evaluate(X), solved.evaluate(Y));
}

/** Algorithm 3.3 at one γ. Returns the γ of the best controller on the way, and the last states. */
function tryLevel(
  search: LmiSearch,
  start: PlantBlocks,
  order: number,
  gamma: number,
): { readonly reached: number; readonly plant: PlantBlocks } {
  let [plant, reached, previous] = [start, Infinity, Infinity];
  for (let step = 0; step < MAX_STEPS && !search.interruption(); step++) {
    const solution = linearizedStep(search, plant, order, gamma);
    if (!solution) break;
    plant = solution.plant;
    const K = nearestController(search, solution, order, gamma);
    if (K) reached = Math.min(reached, search.offer(K));
    const excess = sum(solution.sigma.slice(order).map((value) => value - 1));
    if (reached <= gamma || excess < RANK_REACHED || excess > (1 - LEAST_FALL) * previous) break;
    previous = excess;
  }
  return { reached, plant };
}

/** Offers its controllers to the search until `isEnough`, and says how it ended. */
function bisect(
  search: LmiSearch,
  { plants: [given], guides, lowerBound }: FixedOrderProblem,
  order: number,
  isEnough: () => boolean = () => false,
): string {
  const start = balancedStart(given, guides.at(0));
  let [plant, gamma] = [start.plant, FIRST_LEVEL * start.level];
  let [low, high, levels] = [lowerBound, Infinity, 0];
  const isClosed = (): boolean => high <= (1 + BRACKET) * low;
  while (levels < MAX_LEVELS && !isClosed() && !isEnough() && !search.interruption()) {
    search.report(`Cone complementarity, level ${++levels} of the bisection`);
    const tried = tryLevel(search, plant, Math.min(order, plant.A.rows), gamma);
    // Until there is a controller, each level goes on where the last one ended.
    if (tried.reached < high || high === Infinity) plant = tried.plant;
    high = Math.min(high, tried.reached);
    if (tried.reached > (1 + BRACKET / 4) * gamma) low = gamma;
    gamma = low > 0 ? Math.min(GROWTH * low, Math.sqrt(low * high)) : high / GROWTH;
  }
  const ending = isClosed()
    ? 'the bisection had closed'
    : (search.interruption() ?? 'that is its limit');
  return `Cone complementarity ended after ${counted(levels, 'level')} of γ: ${ending}.`;
}

/** Gives the search a first stabilizing controller, if the plant is small enough and one is found. */
export function stabilizeByCone(
  search: LmiSearch,
  problem: FixedOrderProblem,
  order: number,
): void {
  if (stateCount(problem.plants[0].system) > MOST_STATES) return;
  bisect(search, problem, order, () => search.reached() < Infinity);
}

export const coneComplementarity: Method = (problem, order, options) => {
  requirePlainHinf('cone-complementarity', problem);
  const [given] = problem.plants;
  requireSize('cone-complementarity', stateCount(given.system), MOST_STATES, 'a plant');
  const search = new LmiSearch(given, problem.monitor, options);
  const remarks = [bisect(search, problem, order)];
  return { controller: search.best()?.controller, remarks };
};

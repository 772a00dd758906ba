// Full-order H∞ synthesis by LMIs (thesis 2.3.1). It needs no rank of D₁₂ or D₂₁.
import { attempt } from '../../../base/errors.ts';
import type { Monitor } from '../../../base/monitor.ts';
import { figure } from '../../../base/phrases.ts';
import { keepLeadingStates } from '../../../lti/balanced-reduction.ts';
import { generalizedPlant, plantBlocks, type PlantBlocks } from '../../../lti/generalized-plant.ts';
import { stateCount } from '../../../lti/state-space.ts';
import { findSingularity, regularized, type Singularity } from '../../full-order/assumptions.ts';
import { BACK_OFFS } from '../../full-order/index.ts';
import type { ScaledProblem } from '../../scaled-problem.ts';
import type { MethodOutcome } from '../method.ts';
import {
  balancedSolution,
  balancedStart,
  type BalancedSolution,
  type Start,
} from './coordinates.ts';
import { synthesisLmi } from './inequalities.ts';
import { explicitControllers } from './reconstruction.ts';
import { LmiSearch, requireSize } from './search.ts';

const MOST_STATES = 60;
const GUIDE_SLACK = 1.2;
/**
 * The infimum may need an infinite X or Y, so their mean eigenvalue has a `price`, as a share of γ. The solver
 * stops at a `gap`, which leaves room for a controller inside the inequalities. Each round starts in the states
 * that balance the last one's solution. `size` is that of the weights added to a singular plant, if any are.
 */
const ROUNDS = [
  { price: 1e-4, gap: 1e-2, size: 1e-2 },
  { price: 1e-6, gap: 1e-3, size: 1e-3 },
  { price: 1e-8, gap: 1e-4, size: 1e-4 },
  { price: 1e-10, gap: 1e-5, size: 1e-5 },
  { price: 1e-12, gap: 1e-6, size: 1e-6 },
  { price: 1e-14, gap: 1e-7, size: 1e-7 },
];
/** The rounds end this near the bound, or once they lower γ by less. */
const TOLERANCE = 1e-5;
/** A controller this near the γ of the inequalities has kept their promise. */
const CLOSE = 1e-4;
/** A state whose σ is this near 1 has a nearly infinite pole, and is better made instant. */
const INSTANT_BELOW = 1e-3;

/** Offers the controllers of a solution for γ = `level`, unless a better one is known. */
function reconstruct(search: LmiSearch, solution: BalancedSolution, level: number): void {
  const slow = solution.sigma.filter((value) => value > 1 + INSTANT_BELOW).length;
  for (const backOff of BACK_OFFS) {
    const gamma = (1 + backOff) * level;
    if (search.reached() <= gamma) return;
    for (const K of explicitControllers(solution, gamma)) {
      const reduced =
        slow < stateCount(K) && attempt(() => keepLeadingStates(K, slow, 'residualize'));
      if ((reduced && search.offer(reduced) <= gamma) || search.offer(K) <= gamma) return;
    }
  }
}

/**
 * Minimizes γ ever more closely, for the plant with what `added` gives it in each round. Returns the least γ
 * of the inequalities.
 */
function descend(search: LmiSearch, start: Start, lowerBound: number, added?: Singularity): number {
  let { plant, level } = start;
  let least = Infinity;
  for (const [round, { price, gap, size }] of ROUNDS.entries()) {
    if (search.interruption() || search.reached() <= (1 + TOLERANCE) * lowerBound) break;
    search.report(
      `Solving the inequalities${added ? ' with small added weights' : ''}, round ${round + 1}`,
    );
    const withAdded = (p: PlantBlocks): PlantBlocks =>
      added ? plantBlocks(regularized(generalizedPlant(p, null), added, size)) : p;
    const { lmi, X, Y, gamma } = synthesisLmi(withAdded(plant));
    const cost = (price * level) / Math.max(1, 2 * X.rows);
    const solved = search.minimize(lmi, gamma.plus(X.plus(Y).trace().scaled(cost)), gap);
    const solution = solved && balancedSolution(plant, solved.evaluate(X), solved.evaluate(Y));
    if (!solved || !solution) continue;
    [plant, level] = [solution.plant, solved.evaluate(gamma).get(0, 0)];
    reconstruct(search, { ...solution, plant: withAdded(plant) }, level);
    const isSettled = Math.abs(level - least) <= TOLERANCE * level;
    least = Math.min(least, level);
    if (isSettled) break;
  }
  return least;
}

/** The Riccati solution serves only to choose the first state coordinates and to say when to stop. */
export function fullOrderByLmi(
  { plants: [given], full, lowerBound }: ScaledProblem,
  monitor: Monitor,
): MethodOutcome {
  requireSize('lmi', stateCount(given.system), MOST_STATES, 'a plant');
  const search = new LmiSearch(given, monitor, { allowUnstable: true });
  const start = balancedStart(given, full.suboptimal(GUIDE_SLACK));
  const least = descend(search, start, lowerBound);
  // A singular plant's inequalities say nothing of the gains, which may be too large to compute with.
  const { control, measurement } = findSingularity(given);
  if ((control.feedthrough || measurement.feedthrough) && search.reached() > (1 + CLOSE) * least) {
    descend(search, start, least, {
      control: { ...control, axisWeight: false },
      measurement: { ...measurement, axisWeight: false },
    });
  }
  const interruption = search.interruption();
  const excess = search.reached() / least - 1;
  const remarks = [
    interruption && `The LMI synthesis ended early: ${interruption}.`,
    !interruption &&
      excess > 10 * CLOSE &&
      excess < Infinity &&
      `The inequalities allow a γ that is ${figure(100 * (1 - least / search.reached()), 3)} % lower, but its controller was lost in rounding or is too fast to check.`,
  ].filter((remark) => typeof remark === 'string');
  return { controller: search.best()?.controller, remarks };
}

// XK iteration (thesis 3.2.2): the bounded real lemma (2.19) is an LMI in X for a fixed K, and in K for a fixed X.
import { attempt } from '../../../base/errors.ts';
import { counted } from '../../../base/phrases.ts';
import { Affine } from '../../../conic/affine.ts';
import { LmiProblem } from '../../../conic/lmi.ts';
import {
  closeLoop,
  generalizedPlant,
  plantBlocks,
  type PlantBlocks,
} from '../../../lti/generalized-plant.ts';
import { feedback } from '../../../lti/interconnect.ts';
import {
  projected,
  stateCount,
  staticGain,
  type ContinuousSystem,
} from '../../../lti/state-space.ts';
import { guidedStarts } from '../../fixed-order-starts.ts';
import { requirePlainHinf, type Method } from '../method.ts';
import {
  packedController,
  unpackedController,
  wellConditioned,
} from '../reduced-parametrization.ts';
import { stabilizeByCone } from './cone-complementarity.ts';
import { balancedStart, gramianBasis, inBasis, unitBasis, type Basis } from './coordinates.ts';
import { augmented, boundedReal, closedLoopInequality } from './inequalities.ts';
import { LmiSearch, requireSize } from './search.ts';

const MOST_STATES = 70;
const MAX_STEPS = 200;
/** How far above the controller's γ the X step looks. Each is kept while γ falls. */
const SLACKS = [0.3, 0.1, 0.03, 0.01, 1e-3, 1e-4];
/** A step must lower γ by this share of the slack. */
const LEAST_FALL = 1e-3;
/** On the mean eigenvalue of X in balanced states, where those of the least X are below 1. */
const LARGEST_X = 1e3;
/** The X step needs only a point well inside. */
const ROUGH = 1e-6;

/**
 * Step 2 of algorithm 3.4, as the basis in which X = I. The X of the least γ lies on the boundary and leaves
 * K no room to move, so this is one from the middle of those that prove a somewhat larger γ.
 */
function xStep(search: LmiSearch, loop: ContinuousSystem, gamma: number): Basis | undefined {
  const n = stateCount(loop);
  const balanced = gramianBasis(loop, n);
  const { A, B, C, D } = projected(loop, balanced.left, balanced.right);
  const lmi = new LmiProblem();
  const X = lmi.symmetric(n);
  lmi.negative(boundedReal(X.times(A), X.times(B), C, D, Affine.of(gamma)));
  lmi.positive(X);
  lmi.nonNegative(Affine.of(LARGEST_X * n).minus(X.trace()));
  const solved = search.minimize(lmi, Affine.of(0), ROUGH);
  if (!solved) return undefined;
  const { left, right } = unitBasis(solved.evaluate(X));
  return { left: left.times(balanced.left), right: balanced.right.times(right) };
}

/** Step 3. The variable is the change of the controller, so that the solver's errors are relative to that. */
function kStep(
  search: LmiSearch,
  plant: PlantBlocks,
  from: ContinuousSystem,
  basis: Basis,
): ContinuousSystem | undefined {
  const [order, gain] = [stateCount(from), packedController(from)];
  const lmi = new LmiProblem();
  const [K, gamma] = [lmi.matrix(gain.rows, gain.columns).plus(gain), lmi.scalar()];
  lmi.negative(closedLoopInequality(inBasis(augmented(plant, order), basis), K, gamma));
  const solved = search.minimize(lmi, gamma);
  return solved && wellConditioned(unpackedController(solved.evaluate(K), order));
}

export const xk: Method = (problem, order, options) => {
  requirePlainHinf('xk', problem);
  const [given] = problem.plants;
  requireSize('xk', stateCount(given.system) + order, MOST_STATES, 'a closed loop');
  const search = new LmiSearch(given, problem.monitor, options);
  for (const K of guidedStarts(problem)(order)) search.offerAsItIs(K);
  const remarks: string[] = [];
  if (!search.best()) {
    stabilizeByCone(search, problem, order);
    const source = search.best() ? 'took its start from cone complementarity' : 'found no start';
    remarks.push(`No reduction to this order would do, and XK iteration ${source}.`);
  }
  const start = search.best();
  // The way into thesis 2.2.2, from which `offer` comes back.
  const path = staticGain(plantBlocks(given).D22.negated(), null);
  const first = start && attempt(() => wellConditioned(feedback(start.controller, path)));
  if (!first) return { controller: start?.controller, remarks };
  const { plant } = balancedStart(given, problem.guides.at(0));
  let [K, gamma, steps, stalls] = [first, start.gamma, 0, 0];
  while (steps < MAX_STEPS && stalls < SLACKS.length && !search.interruption()) {
    search.report(`XK iteration, step ${++steps}`);
    const slack = SLACKS[stalls];
    const loop = closeLoop(generalizedPlant(plant, null), K);
    const basis = attempt(() => xStep(search, loop, (1 + slack) * gamma));
    const next = basis && kStep(search, plant, K, basis);
    const reached = next ? search.offer(next) : Infinity;
    if (reached > (1 - LEAST_FALL * slack) * gamma) stalls++;
    if (next && reached < gamma) [K, gamma] = [next, reached];
  }
  const ending =
    search.interruption() ??
    (steps < MAX_STEPS
      ? 'γ no longer fell, which need not be at a local minimum'
      : 'that is its limit');
  return {
    controller: search.best()?.controller,
    remarks: [...remarks, `XK iteration ended after ${counted(steps, 'step')}: ${ending}.`],
  };
};

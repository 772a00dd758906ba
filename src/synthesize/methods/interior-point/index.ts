// The thesis's interior point method (chapter 7) as a synthesis method: which paths it follows, and what it reports.
import { sum } from '../../../base/numbers.ts';
import { counted } from '../../../base/phrases.ts';
import type { Matrix } from '../../../linalg/matrix.ts';
import type { FixedOrderProblem } from '../../fixed-order.ts';
import { CLEARLY_BETTER } from '../../stable-or-not.ts';
import { requirePlainHinf, type Method } from '../method.ts';
import { unpackedController } from '../reduced-parametrization.ts';
import { budgetOf, type Budget } from './budget.ts';
import { formOf, type Form } from './forms.ts';
import {
  descend,
  gammaOf,
  keepsOwnPoles,
  rightmostPole,
  stabilized,
  type Descent,
  type Task,
} from './phases.ts';

/** Of the guided starts, and again of the spare ones. */
const MOST_STARTS = 6;
/** No other start is tried once γ is within this factor of its bound. */
const NEAR_THE_BOUND = 1.005;
/** Nor once two paths have ended within this share of the best. */
const SAME_RESULT = 1e-4;
/** A path that did not converge is begun anew from its end, at most so often. */
const RESTARTS = 2;

/** Those that stabilize by γ, and then the others by their rightmost pole. */
const inOrder = (task: Task, starts: Matrix[]): Matrix[] =>
  starts
    .map((K) => ({ K, gamma: gammaOf(task, K), reach: rightmostPole(task, K) }))
    .sort((a, b) => (a.gamma === b.gamma ? a.reach - b.reach : a.gamma - b.gamma))
    .slice(0, MOST_STARTS)
    .map(({ K }) => K);

/** The best controller on the paths from one start. */
function fromStart(task: Task, start: Matrix, budget: Budget): Descent | undefined {
  const K =
    gammaOf(task, start) < Infinity ? start : stabilized(task, task.form.conditioned(start));
  if (!K) return undefined;
  let found: Descent = { K, gamma: gammaOf(task, K), ending: 'stalled', gap: 1 };
  if (found.gamma === 0) return { ...found, ending: 'converged', gap: 0 };
  for (let k = 0; k <= RESTARTS && found.gamma < Infinity; k++) {
    const end = descend(task, task.form.conditioned(found.K), found.gamma);
    if (!end || (k > 0 && !(end.gamma < found.gamma))) break;
    const hasGained = end.gamma < (1 - SAME_RESULT) * found.gamma;
    found = end;
    if (end.ending === 'converged' || !hasGained || budget.isSpent()) break;
  }
  return found.gamma < Infinity ? found : undefined;
}

function search(problem: FixedOrderProblem, task: Task, budget: Budget): Descent | undefined {
  let best: Descent | undefined;
  for (const starts of [task.form.starts, task.form.spareStarts]) {
    for (const start of inOrder(task, starts?.() ?? [])) {
      const found = fromStart(task, start, budget);
      const isSame =
        found && best && Math.abs(found.gamma - best.gamma) <= SAME_RESULT * best.gamma;
      if (found && found.gamma < (best?.gamma ?? Infinity)) best = found;
      const isSettled =
        best && (isSame || best.gamma <= NEAR_THE_BOUND * problem.lowerBound || !budget.isAmple());
      if (isSettled || budget.isSpent()) return best;
    }
    if (best) return best;
  }
  return undefined;
}

function taskOf(problem: FixedOrderProblem, order: number, form: Form, budget: Budget): Task {
  const { plants, monitor, lowerBound, limits } = problem;
  let least = Infinity;
  return {
    ...{ plant: plants[0], order, form },
    stable: { states: form.settling, decay: limits.slowest },
    shouldStop: () => !budget.takeStep(),
    report: (stage, gamma = Infinity) => {
      least = Math.min(least, gamma);
      monitor.onProgress?.({ stage, gamma: least < Infinity ? least : undefined, lowerBound });
    },
  };
}

function remarkOn(found: Descent | undefined, steps: number, wasStopped: boolean): string {
  const after = `after ${counted(steps, 'Newton step')}`;
  if (!found)
    return `Phase one of the interior point method had not moved all poles into the left half plane ${after}.`;
  const gap = `a barrier gap of ${found.gap.toExponential(0)} of γ`;
  const how = {
    converged: `converged to ${gap}`,
    creeping: `was still gaining a little, at ${gap},`,
    stalled: `was halted by rounding at ${gap}, not necessarily at a local minimum,`,
    stopped: `${wasStopped ? 'was stopped' : 'used up its work'} at ${gap}`,
  }[found.ending];
  return `The interior point method ${how} ${after}.`;
}

export const interiorPoint: Method = (problem, order, options) => {
  requirePlainHinf('interior-point', problem);
  const { stable, allowUnstable, form = 'full' } = options;
  // Each search has its own work, or a free one could leave none to find a stable controller.
  const budgets = [budgetOf(problem, order), budgetOf(problem, order)];
  const family = formOf(form, problem, order);
  const [first, constrained] = budgets.map((budget) => taskOf(problem, order, family, budget));
  // The constraint's own barrier only hinders a search whose result is stable anyway.
  let found = search(problem, { ...first, stable: { ...first.stable, states: [] } }, budgets[0]);
  const mustSettle = stable === true || form === 'pid';
  if (found && (mustSettle || !allowUnstable) && !keepsOwnPoles(constrained, found.K)) {
    const other = search(problem, constrained, budgets[1]);
    if (mustSettle || (other && found.gamma >= CLEARLY_BETTER * other.gamma)) found = other;
  }
  const steps = sum(budgets.map((budget) => budget.steps()));
  return {
    controller: found && unpackedController(found.K, order),
    remarks: [remarkOn(found, steps, problem.monitor.shouldStop?.() === true)],
  };
};

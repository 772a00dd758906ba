// The thesis's "simplex algorithm" (3.4): a search without derivatives, from a reduced full-order controller.
import { InputError } from '../../../base/errors.ts';
import { largest } from '../../../base/numbers.ts';
import { counted } from '../../../base/phrases.ts';
import { stateCount, type ContinuousSystem } from '../../../lti/state-space.ts';
import { realized, type Candidate } from '../../../specify/structures/structure.ts';
import {
  asStarts,
  guidedStarts,
  randomStarts,
  type FixedOrderProblem,
} from '../../fixed-order-starts.ts';
import { assess, loopPoles, stabilizes } from '../../tuner/loops.ts';
import { requirePlainHinf, type Method } from '../method.ts';
import { multidirectionalSearch, type Point, type Vertex } from './multidirectional.ts';
import { normCost } from './norm-cost.ts';

interface Searched {
  readonly controller: ContinuousSystem;
  readonly merit: number;
  readonly remark: string;
}

/** A step tries up to twice as many points as there are parameters, and moves along one edge. */
const MOST_PARAMETERS = 600;
/** Work is counted in bounds on a small controller, so that a slow machine finds the same result. */
const [SEARCH_WORK, STABILIZING_WORK] = [1.5e6, 1e5];
const NEAR_THE_BOUND = 1 + 1e-5;

const polesWork = ({ plants }: FixedOrderProblem, order: number): number =>
  2 + (stateCount(plants[0].system) + order) ** 2 / 100;
const NORM_IN_POLES = 12;

/** Moves the loop's rightmost pole to the left until the loop is stable. */
function stabilized(
  problem: FixedOrderProblem,
  order: number,
  { structure, parameters }: Candidate,
): Candidate | undefined {
  const { plants, monitor, random } = problem;
  let [work, isStable] = [0, false];
  function value(x: Point): number {
    work += polesWork(problem, order);
    const poles = loopPoles(plants, structure.realize(x));
    return poles ? largest(poles.map(({ re }) => re)) : Infinity;
  }
  monitor.onProgress?.({ stage: 'Simplex search for a stable loop' });
  const { x } = multidirectionalSearch(
    { value },
    { x: parameters, value: value(parameters) },
    {
      random,
      onBetter: (best) =>
        (isStable = best.value < 0 && stabilizes(plants, structure.realize(best.x))),
      isOver: () => isStable || work > STABILIZING_WORK || monitor.shouldStop?.() === true,
    },
  );
  return stabilizes(plants, structure.realize(x)) ? { structure, parameters: x } : undefined;
}

/** The reductions that stabilize the plant or can be made to, best first. Random starts only where there are none. */
function* startsOf(problem: FixedOrderProblem, order: number): Generator<Candidate> {
  const { plants, monitor } = problem;
  const ranked = asStarts(problem, guidedStarts(problem)(order))
    .map((start) => ({ start, ...assess(plants, realized(start), true) }))
    .map((one) => ({ ...one, rightmost: largest(one.poles.map(({ re }) => re)) }))
    .sort((a, b) => (a.gamma === b.gamma ? a.rightmost - b.rightmost : a.gamma - b.gamma));
  let isAnyStable = false;
  for (const { start, gamma } of ranked) {
    const stable =
      gamma < Infinity ? start : !monitor.shouldStop?.() && stabilized(problem, order, start);
    if (!stable) continue;
    isAnyStable = true;
    yield stable;
  }
  for (const start of asStarts(problem, randomStarts(problem, order))) {
    if (isAnyStable || monitor.shouldStop?.()) return;
    const stable = stabilized(problem, order, start);
    if (stable) yield stable;
    isAnyStable = stable !== undefined;
  }
}

/** Searches from one start after another, for as long as there is work left. */
function search(problem: FixedOrderProblem, order: number): Searched | undefined {
  const { plants, monitor, random, lowerBound } = problem;
  const [{ controls, measurements }] = plants;
  const boundWork = 1 + ((order + controls) * (order + measurements)) / 20;
  const counts = { starts: 0, values: 0, bounds: 0 };
  let best: Omit<Searched, 'remark'> | undefined;
  function ending(): string | undefined {
    if (best && best.merit <= NEAR_THE_BOUND * lowerBound) return 'reached the lower bound';
    if (monitor.shouldStop?.()) return 'was stopped';
    const work =
      counts.bounds * boundWork + counts.values * NORM_IN_POLES * polesWork(problem, order);
    return work > SEARCH_WORK ? 'used up its work' : undefined;
  }
  for (const { structure, parameters } of startsOf(problem, order)) {
    const cost = normCost(plants[0], structure, counts);
    const onBetter = ({ x, value }: Vertex): void => {
      if (!(value < (best?.merit ?? Infinity))) return;
      best = { controller: structure.realize(x), merit: value };
      monitor.onProgress?.({ stage: 'Simplex search', gamma: value, lowerBound });
    };
    const first = { x: parameters, value: cost.value(parameters) };
    counts.starts++;
    onBetter(first);
    multidirectionalSearch(cost, first, { random, onBetter, isOver: () => ending() !== undefined });
    if (ending()) break;
  }
  return (
    best && {
      ...best,
      remark: `The simplex search ${ending() ?? 'stalled, not necessarily at a local minimum,'} after ${counted(counts.starts, 'start')}, ${counted(counts.values, 'norm')} and ${counted(counts.bounds, 'check')} at earlier peaks.`,
    }
  );
}

export const simplex: Method = (problem, order, { stable, allowUnstable }) => {
  requirePlainHinf('simplex', problem);
  const { plants, limits, monitor } = problem;
  const size = (order + plants[0].controls) * (order + plants[0].measurements);
  if (size > MOST_PARAMETERS) {
    throw new InputError(
      `The method "simplex" takes controllers of up to ${MOST_PARAMETERS} entries, and this one has ${size}: lower the order, or leave out --method.`,
    );
  }
  const first = search(problem, order);
  const goesOn = order > 0 && !stable && (!first || allowUnstable) && !monitor.shouldStop?.();
  const second = goesOn
    ? search({ ...problem, limits: { ...limits, stable: false } }, order)
    : undefined;
  const found = second && second.merit < (first?.merit ?? Infinity) ? second : first;
  return {
    controller: found?.controller,
    remarks: [
      found?.remark ??
        'The simplex search could not move all poles of the loop into the left half plane.',
    ],
  };
};

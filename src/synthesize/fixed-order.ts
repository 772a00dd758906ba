// The search for a controller of a given order. Starts decide the result, so it draws them from several sources.
import { attempt, InputError } from '../base/errors.ts';
import { limits as sizeLimits } from '../base/limits.ts';
import { clamp, range, smallest } from '../base/numbers.ts';
import type { Random } from '../base/random.ts';
import { abs } from '../linalg/complex.ts';
import { Matrix } from '../linalg/matrix.ts';
import { parallel } from '../lti/interconnect.ts';
import { poles, stateCount, staticGain, type ContinuousSystem } from '../lti/state-space.ts';
import { fixedOrderCandidate } from '../specify/structures/fixed-order.ts';
import type { PoleLimits } from '../specify/structures/pole-limits.ts';
import { realized } from '../specify/structures/structure.ts';
import { balanceInClosedLoop, reductions } from './closed-loop-reduction.ts';
import type { Start, Tuned } from './tuner/descent.ts';
import { resonantPeaks, stabilizes } from './tuner/loops.ts';
import { race, ROUGH, THOROUGH, type Heat, type TuningProblem } from './tuner/race.ts';

export interface FixedOrderProblem extends TuningProblem {
  readonly limits: PoleLimits;
  readonly random: Random;
  /** Good controllers of any order that stabilize the first plant; larger ones are reduced. */
  readonly guides: readonly ContinuousSystem[];
}

/** Multiples of the optimal γ at which central controllers serve as guides. */
export const GUIDE_SLACKS = [1.02, 1.2, 2];
const RANDOM_STARTS = 6;
const PEAKS_TRIED = 3;
/** Added poles couple this weakly: enough for a gradient, too little to upset the loop. */
const FAINT = 1e-2;

/** A stable system of one or two states around `frequency`, with random directions. */
function randomSection(
  { plants, random }: FixedOrderProblem,
  size: number,
  frequency: number,
  damping: number,
  coupling: number,
): ContinuousSystem {
  const [outputs, inputs] = [plants[0].controls, plants[0].measurements];
  const A =
    size === 1
      ? Matrix.row([-1])
      : Matrix.from([
          [0, 1],
          [-1, -2 * damping],
        ]);
  return {
    A: A.scaled(frequency),
    B: Matrix.build(size, inputs, () => frequency * coupling * random.normal()),
    C: Matrix.build(outputs, size, () => coupling * random.normal()),
    D: Matrix.zeros(outputs, inputs),
    Ts: null,
  };
}

/** Fills K up to `order` states with sections at frequencies that `place` picks. */
function padded(
  problem: FixedOrderProblem,
  K: ContinuousSystem,
  order: number,
  place: () => number,
  damping = 0.3,
  coupling = FAINT,
): ContinuousSystem {
  const missing = order - stateCount(K);
  const sizes = range(Math.ceil(missing / 2)).map((k) => Math.min(2, missing - 2 * k));
  const { slowest, fastest } = problem.limits;
  return parallel(
    K,
    ...sizes.map((size) =>
      randomSection(problem, size, clamp(place(), slowest, fastest), damping, coupling),
    ),
  );
}

/** Frequencies spread over those of the plant's and the guides' own poles. */
function anywhere({ plants, guides, random, limits }: FixedOrderProblem): () => number {
  const sizes = [plants[0].system, ...guides].flatMap(poles).map(abs);
  const known = [1, ...sizes.filter((size) => size > limits.slowest && size < limits.fastest)];
  return () => known[Math.floor(random.uniform(0, known.length))] * 10 ** random.uniform(-0.5, 0.5);
}

function randomStarts(problem: FixedOrderProblem, order: number): ContinuousSystem[] {
  const { plants, random } = problem;
  return range(RANDOM_STARTS).map((k) => {
    const size = k === 0 ? 0 : 10 ** random.uniform(-2, 0.5);
    const D = Matrix.build(
      plants[0].controls,
      plants[0].measurements,
      () => size * random.normal(),
    );
    return padded(
      problem,
      staticGain(D, null),
      order,
      anywhere(problem),
      0.7,
      Math.max(FAINT, Math.sqrt(size)),
    );
  });
}

/**
 * A tuned controller of lower order, with the new poles where its loop peaks, or at the loop's slowest
 * pole: reduction drops such a slow state first, yet it is what moves a PI zero.
 */
function grown(problem: FixedOrderProblem, lower: Tuned, order: number): ContinuousSystem[] {
  const K = realized(lower);
  const near = (frequency: number, damping: number): ContinuousSystem =>
    padded(problem, K, order, () => frequency * problem.random.uniform(0.97, 1.03), damping);
  return [
    ...resonantPeaks(lower, PEAKS_TRIED).map((frequency) => near(frequency, 0.1)),
    near(smallest(lower.poles.map(abs)), 1),
    padded(problem, K, order, anywhere(problem)),
  ];
}

/** The best controller found with `order` states; nothing if none stabilizes the plants. */
export function tuneFixedOrder(
  problem: FixedOrderProblem,
  order: number,
  heats: readonly Heat[] = THOROUGH,
): Tuned | undefined {
  const [plant] = problem.plants;
  const guides = problem.guides.map(
    (K) => (stabilizes([plant], K) && attempt(() => balanceInClosedLoop(plant, K))) || K,
  );
  const guided = (states: number): ContinuousSystem[] =>
    guides.flatMap((K) =>
      stateCount(K) <= states
        ? padded(problem, K, states, anywhere(problem))
        : reductions(K, states),
    );
  const asStarts = (controllers: ContinuousSystem[], isTuned = false): Start[] =>
    controllers.flatMap(
      (K) => attempt(() => ({ ...fixedOrderCandidate(K, problem.limits), isTuned })) ?? [],
    );
  // A pole or a pair is only worth adding to a controller that has its lead and roll-off already.
  const lowerOrders =
    heats === THOROUGH ? [order - 1, order - 2].filter((lower) => lower >= 2) : [];
  const lower = lowerOrders.flatMap((states) =>
    problem.monitor.shouldStop?.()
      ? []
      : (race(problem, asStarts(guided(states)), ROUGH, 'Tuning a lower order to start from') ??
        []),
  );
  const starts = [
    ...asStarts(guided(order)),
    ...asStarts(
      lower.flatMap((tuned) => grown(problem, tuned, order)),
      true,
    ),
    ...asStarts(randomStarts(problem, order)),
  ];
  return race(problem, starts, heats, 'Tuning');
}

export function requireOrder(order: number): void {
  if (Number.isInteger(order) && order >= 0 && order <= sizeLimits.controllerOrder) return;
  throw new InputError(
    `The controller's order must be "full" or a whole number from 0 to ${sizeLimits.controllerOrder}, not ${order}.`,
  );
}

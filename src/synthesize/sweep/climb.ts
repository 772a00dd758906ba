// γ against the controller's order (thesis figures 9.13 and 9.15), each order tuned on from those below.
import { clamp, range, smallest } from '../../base/numbers.ts';
import { abs } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { parallel } from '../../lti/interconnect.ts';
import { stateCount, type ContinuousSystem } from '../../lti/state-space.ts';
import { realized } from '../../specify/structures/structure.ts';
import { bestReduction } from '../closed-loop-reduction.ts';
import { tuneFixedOrder, type FixedOrderProblem } from '../fixed-order.ts';
import { asStarts, FAINT } from '../fixed-order-starts.ts';
import { withHeldGuide } from '../h2/held-guides.ts';
import { withoutUnstableModes } from '../reduction/modes.ts';
import type { Start, Tuned } from '../tuner/descent.ts';
import { resonantPeaks } from '../tuner/loops.ts';
import { race, ROUGH, THOROUGH } from '../tuner/race.ts';

export interface Climb {
  /** Its guides are the full-order controllers to reduce. */
  readonly problem: FixedOrderProblem;
  readonly lowest: number;
  readonly highest: number;
  /** The states that the implemented controller has beside the tuned ones, and that an order counts. */
  readonly integrators: number;
  /** Further controllers to start from, with at most so many tuned states. */
  readonly shapes?: (states: number) => ContinuousSystem[];
  /** An idle state must die out at least this fast. */
  readonly decayRate?: number;
}

export type OrderRange = readonly [lowest: number, highest: number];

export const stageOf = (order: number, [lowest, highest]: OrderRange): string =>
  `Order ${order} of ${lowest} to ${highest}`;

/** One order's outcome, in the problem's units. */
export interface Rung {
  readonly order: number;
  /** Absent where no stabilizing controller was found. */
  readonly K?: ContinuousSystem;
  /** Of the best closed-loop reduction, as it comes and without its unstable modes. */
  readonly reduced?: number;
  readonly stabilized?: number;
}

/** Tried when adding one state, and two: a pair can notch a resonance, which a real pole cannot. */
const PEAKS_PER_STATE = [1, 6];
const FIRM = 0.2;
/** Around the scaled problem's unit of frequency. */
const SHAKEN_AT = [0.3, 3];
/** This near the bound, more states have nothing to gain. */
const NOTHING_TO_GAIN = 1e-4;
const BEYOND_DECAY = 2;

/** K with more poles near a frequency: a pair, or real ones. With no coupling, its response stays as it is. */
function withPoles(
  { random, limits }: FixedOrderProblem,
  K: ContinuousSystem,
  states: number,
  [frequency, damping, coupling]: readonly [number, number, number],
): ContinuousSystem {
  const size = states - stateCount(K);
  if (size === 0) return K;
  const at = clamp(frequency * random.uniform(0.97, 1.03), limits.slowest, limits.fastest);
  const A =
    size === 2
      ? Matrix.from([
          [-damping, 1],
          [-1, -damping],
        ])
      : Matrix.diagonal(range(size).map((k) => -1 / (k + 1)));
  return parallel(K, {
    A: A.scaled(at),
    B: Matrix.build(size, K.D.columns, () => at * (coupling || FAINT) * random.normal()),
    C: Matrix.build(K.D.rows, size, () => coupling * random.normal()),
    D: K.D.scaled(0),
    Ts: null,
  });
}

/** K with one more state, which no output sees. It dies out at `frequency`, or well within a limit on the decay. */
export const withIdleState = (
  K: ContinuousSystem,
  frequency: number,
  decayRate = 0,
): ContinuousSystem => {
  const at = Math.max(frequency, BEYOND_DECAY * decayRate);
  return parallel(K, {
    A: Matrix.diagonal([-at]),
    B: Matrix.build(1, K.D.columns, () => at * FAINT),
    C: Matrix.zeros(K.D.rows, 1),
    D: K.D.scaled(0),
    Ts: null,
  });
};

/** New poles go where the loop peaks, and at its slowest pole, which is what moves a PI zero. */
const grownFrom = (problem: FixedOrderProblem, lower: Tuned, states: number): ContinuousSystem[] =>
  [
    ...resonantPeaks(lower, PEAKS_PER_STATE.at(states - stateCount(realized(lower)) - 1) ?? 1).map(
      (frequency) => [frequency, 0.1, FAINT] as const,
    ),
    [smallest(lower.poles.map(abs)), 1, FAINT] as const,
  ].map((poles) => withPoles(problem, realized(lower), states, poles));

/** A faint pole starts at a saddle, and can stay there. These start well off it. */
const shaken = (problem: FixedOrderProblem, lower: Tuned, states: number): ContinuousSystem[] =>
  SHAKEN_AT.map((frequency) => withPoles(problem, realized(lower), states, [frequency, 1, FIRM]));

/**
 * Tunes on from the orders below, the nearest first, and from other controllers of at most this order.
 * The kinds race apart at first: those from below lead early on, and would crowd a better basin out.
 */
function tuneOnward(
  problem: FixedOrderProblem,
  states: number,
  below: readonly Tuned[],
  others: readonly ContinuousSystem[],
): Tuned | undefined {
  const finalist = (controllers: readonly ContinuousSystem[], isTuned: boolean): Start[] => {
    const filled = controllers
      .filter((K) => stateCount(K) <= states)
      .map((K) => withPoles(problem, K, states, [1, 0.3, FAINT]));
    const starts = asStarts(problem, filled, isTuned);
    const winner = race(problem, starts, ROUGH, 'Tuning');
    return winner
      ? [{ structure: winner.structure, parameters: winner.parameters, isTuned: true }]
      : [];
  };
  const grown = below.map((lower) => grownFrom(problem, lower, states));
  // A blunt norm shows what a new pair can gain where several equal peaks hide it from a sharp one.
  const loosened = [...grown.slice(1).flat(), ...shaken(problem, below[0], states)];
  const finalists = [
    ...finalist(grown.flat(), true),
    ...finalist(loosened, false),
    ...finalist(others, false),
  ];
  return race(problem, finalists, THOROUGH, 'Tuning');
}

const keepsLimits = ({ limits }: Tuned): boolean => limits.every(({ gamma }) => gamma <= 1);

/** Once the limits are kept, only a lower γ that keeps them too will do. */
const beats = (tuned: Tuned, best: Tuned): boolean =>
  keepsLimits(best)
    ? keepsLimits(tuned) && tuned.merit < best.merit && tuned.gamma < best.gamma
    : keepsLimits(tuned) || tuned.merit < best.merit;

/**
 * Tunes each order in turn. The first to stabilize is searched for afresh. The others start from the two
 * below and from reductions, and keep the controller below, with an idle state, unless they beat it: so γ
 * never rises once the limits are kept. When told to stop, it ends with the order that it is at.
 */
export function* climbOrders(climb: Climb): Generator<Rung> {
  const { problem, lowest, highest, integrators, shapes, decayRate } = climb;
  const { monitor, lowerBound } = problem;
  let K: ContinuousSystem | undefined;
  let best: Tuned | undefined;
  let below: Tuned[] = [];
  for (let order = lowest; order <= highest; order++) {
    if (order > lowest && monitor.shouldStop?.()) break;
    const states = order - integrators;
    const stage = stageOf(order, [lowest, highest]);
    monitor.onProgress?.({ stage, gamma: best?.gamma, lowerBound });
    const staged: FixedOrderProblem = {
      ...problem,
      monitor: {
        ...monitor,
        onProgress: (progress) => monitor.onProgress?.({ ...progress, stage }),
      },
    };
    const reduced = bestReduction(problem, states);
    const stabilized = bestReduction(problem, states, withoutUnstableModes);
    const shaped = (): ContinuousSystem[] => shapes?.(states) ?? [];
    const cut = [reduced, stabilized].flatMap((one) => one?.controller ?? []);
    const afresh = (): Tuned | undefined =>
      tuneFixedOrder(
        withHeldGuide({ ...staged, guides: [...shaped(), ...problem.guides] }, states),
        states,
      );
    const isDone = best !== undefined && best.merit <= (1 + NOTHING_TO_GAIN) * lowerBound;
    const tuned = best
      ? !isDone && tuneOnward(staged, states, below, [...shaped(), ...cut])
      : afresh();
    if (tuned) below = [tuned, ...below.slice(0, 1)];
    if (tuned && (!best || beats(tuned, best))) best = tuned;
    K =
      K && best !== tuned && decayRate
        ? withIdleState(K, 1, decayRate)
        : best && withPoles(problem, realized(best), states, [1, 1, 0]);
    yield { order, K, reduced: reduced?.gamma, stabilized: stabilized?.gamma };
  }
}

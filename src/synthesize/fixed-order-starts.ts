// Controllers from which to tune a fixed order.
import { attempt } from '../base/errors.ts';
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
import type { TuningProblem } from './tuner/race.ts';

export interface FixedOrderProblem extends TuningProblem {
  readonly limits: PoleLimits;
  readonly random: Random;
  /** Good controllers of any order that stabilize the first plant; larger ones are reduced. */
  readonly guides: readonly ContinuousSystem[];
  /** Whether classical loop shapes are among them. */
  readonly hasShapedGuides?: boolean;
}

const RANDOM_STARTS = 6;
const PEAKS_TRIED = 3;
const VARIANTS = 2;
/** A variant's entries change by about this share. */
const SHAKE = 0.5;
/** Added poles couple this weakly: enough for a gradient, too little to upset the loop. */
export const FAINT = 1e-2;

/** Of the sections drawn for a controller that need not be stable, this share is not. */
const UNSTABLE_SHARE = 0.4;

/** A system of one or two states around `frequency`, with random directions. */
function randomSection(
  { plants, random, limits }: FixedOrderProblem,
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
  const isUnstable = !limits.stable && coupling > FAINT && random.uniform() < UNSTABLE_SHARE;
  return {
    A: A.scaled(isUnstable ? -frequency : frequency),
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

export function randomStarts(problem: FixedOrderProblem, order: number): ContinuousSystem[] {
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
export function grown(problem: FixedOrderProblem, lower: Tuned, order: number): ContinuousSystem[] {
  const K = realized(lower);
  const near = (frequency: number, damping: number): ContinuousSystem =>
    padded(problem, K, order, () => frequency * problem.random.uniform(0.97, 1.03), damping);
  return [
    ...resonantPeaks(lower, PEAKS_TRIED).map((frequency) => near(frequency, 0.1)),
    near(smallest(lower.poles.map(abs)), 1),
    padded(problem, K, order, anywhere(problem)),
  ];
}

const readyToReduce = (
  { plants: [plant] }: FixedOrderProblem,
  K: ContinuousSystem,
): ContinuousSystem =>
  (stabilizes([plant], K) && attempt(() => balanceInClosedLoop(plant, K))) || K;

/** The guides, reduced or filled up to any order. */
export function guidedStarts(problem: FixedOrderProblem): (order: number) => ContinuousSystem[] {
  const guides = problem.guides.map((K) => readyToReduce(problem, K));
  return (order) =>
    guides.flatMap((K) =>
      stateCount(K) <= order ? padded(problem, K, order, anywhere(problem)) : reductions(K, order),
    );
}

/** The guides, reduced to a gain and filled up with faint, stable states. */
export const staticStarts = (problem: FixedOrderProblem, order: number): ContinuousSystem[] =>
  guidedStarts(problem)(0).map((K) => padded(problem, K, order, anywhere(problem)));

/** A tuned controller with its gains shaken, and with its least useful states drawn anew: anywhere, or at a peak. */
export function variants(problem: FixedOrderProblem, tuned: Tuned): ContinuousSystem[] {
  const K = realized(tuned);
  const order = stateCount(K);
  const shaken = (M: Matrix): Matrix =>
    M.map((value) => value * (1 + SHAKE * problem.random.normal()));
  const ranked = order > 0 ? readyToReduce(problem, K) : K;
  const peaks = resonantPeaks(tuned, PEAKS_TRIED);
  const atAPeak = (): number =>
    (peaks.at(problem.random.uniform(0, peaks.length)) ?? 1) * problem.random.uniform(0.7, 1.4);
  return [
    ...range(VARIANTS).map(() => ({ ...K, C: shaken(K.C), D: shaken(K.D) })),
    ...[order - 1, order - 2]
      .flatMap((kept) => (kept < 0 ? [] : reductions(ranked, kept).slice(0, 1)))
      .flatMap((kept) =>
        [anywhere(problem), atAPeak].map((place) =>
          padded(problem, kept, order, place, 0.3, 10 * FAINT),
        ),
      ),
  ];
}

/** Those of the controllers that have a place in the problem's family. */
export const asStarts = (
  { limits }: FixedOrderProblem,
  controllers: readonly ContinuousSystem[],
  isTuned = false,
): Start[] =>
  controllers.flatMap((K) => attempt(() => ({ ...fixedOrderCandidate(K, limits), isTuned })) ?? []);

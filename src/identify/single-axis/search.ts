import { attempt } from '../../base/errors.ts';
import { clamp } from '../../base/numbers.ts';
import { integratorsBySlope, leastDelay } from '../asymptotes.ts';
import type { Effort } from '../descend.ts';
import { informationCriterion, MIN_GAIN, type Criterion } from '../information.ts';
import { highest } from '../lines.ts';
import { missingMode, type Problem } from '../problem.ts';
import { realPole } from '../sections.ts';
import { fitNumerator, type Candidate } from './candidate.ts';
import { polesBelowBand, scoreOf } from './criterion.ts';
import {
  otherRigidBodies,
  otherRollOffs,
  smallerShapes,
  withFriction,
  withSection,
} from './moves.ts';
import { refine } from './refine.ts';
import { isProper, leastRollOff, statesOf, type Shape } from './shape.ts';
import { vectorFit } from './vector-fit.ts';

const VECTOR_FIT_STEPS = 4;
const SEARCH_EFFORT: Effort = { steps: 12, tolerance: 3e-3 };
/** How many of the smaller shapes are fitted in full, the most promising first. */
const SHORTLIST = 3;
/** Growth ends after this many useless modes in a row: few where only noise is left. */
const PATIENCE = { atNoise: 1, aboveNoise: 4 };
/** Changes of the delay to try, as phase at the highest line. */
const DELAY_SHIFTS = [-0.7, 0.7, -2, 2];
/** On so few lines the phase slope can mislead, and a second search starts from almost no delay. */
const FEW_LINES = 100;
const DELAY_DRIFT = 0.7;
/** More poles below the band than this only imitate what no stable model can do. */
const MAX_SLOW_POLES = 3;
const MAX_ROUNDS = 4;
const MAX_MOVES = 200;

export interface Search {
  readonly problem: Problem;
  /** Where the delay starts, in seconds. */
  readonly delay: number;
  /** Fixed, or found where undefined. */
  readonly integrators: number | undefined;
  readonly maxStates: number;
  readonly shouldStop: () => boolean;
  /** Is told of every model that the search settles on. */
  readonly onModel: (candidate: Candidate) => void;
}

interface Context extends Search {
  readonly criterion: Criterion;
}

interface Scored extends Candidate {
  readonly score: number;
}

const isAllowed = ({ problem, integrators }: Search, shape: Shape): boolean =>
  isProper(problem, shape) &&
  Math.abs(shape.integrators) <= 2 &&
  (integrators === undefined || Math.max(0, shape.integrators) === integrators);

/** The best model near a shape; none where either is not allowed, or the numbers overflow. */
function settle(context: Context, shape: Shape): Scored | undefined {
  const { problem, criterion } = context;
  if (!isAllowed(context, shape)) return undefined;
  const isTame = (model: Candidate): boolean => polesBelowBand(problem, model) <= MAX_SLOW_POLES;
  return attempt(() => {
    const start = fitNumerator(problem, shape);
    const relocated = vectorFit(problem, start, VECTOR_FIT_STEPS);
    const candidate = refine(problem, isTame(relocated) ? relocated : start, SEARCH_EFFORT);
    if (!isTame(candidate)) return undefined;
    context.onModel(candidate);
    return { ...candidate, score: scoreOf(problem, criterion, candidate) };
  });
}

function bestOf(context: Context, shapes: readonly Shape[]): Scored | undefined {
  return shapes
    .flatMap((shape) => settle(context, shape) ?? [])
    .sort((a, b) => a.score - b.score)
    .at(0);
}

/** The shapes that fit best before their poles are moved. */
function shortlist(context: Context, shapes: readonly Shape[]): Shape[] {
  return shapes
    .filter((shape) => isAllowed(context, shape))
    .map((shape) => ({ shape, cost: fitNumerator(context.problem, shape).cost }))
    .sort((a, b) => a.cost - b.cost)
    .slice(0, SHORTLIST)
    .map(({ shape }) => shape);
}

/** The model with a further mode, or a real pole where only one state is left. */
function enlarged(context: Context, from: Scored): Scored | undefined {
  const { problem, delay, maxStates } = context;
  const mode = missingMode(problem, from.residual);
  const room = maxStates - statesOf(from.shape);
  const shape = withSection(from.shape, room > 1 ? mode : realPole(mode.omega));
  // While modes are missing, the delay drifts off to stand in for their phase.
  const hasDrifted = Math.abs(shape.delay - delay) * highest(problem) > DELAY_DRIFT;
  const restarts = hasDrifted || (shape.delay === 0 && delay > 0);
  return bestOf(context, restarts ? [shape, { ...shape, delay }] : [shape]);
}

function grow(context: Context, start: Scored): Scored {
  let [best, latest] = [start, start];
  for (let useless = 0; statesOf(latest.shape) < context.maxStates; useless++) {
    const patience = context.criterion.isAboveNoise(best.misfit)
      ? PATIENCE.aboveNoise
      : PATIENCE.atNoise;
    if (useless >= patience || context.criterion.isExact(best.cost) || context.shouldStop()) break;
    const next = enlarged(context, latest);
    if (!next) break;
    latest = next;
    if (next.score < best.score - MIN_GAIN) [best, useless] = [next, -1];
  }
  return best;
}

function otherDelays({ problem }: Context, shape: Shape): Shape[] {
  if (problem.isDelayGiven) return [];
  const delays = DELAY_SHIFTS.map((phase) => Math.max(0, shape.delay + phase / highest(problem)));
  return [...new Set(delays)].map((delay) => ({ ...shape, delay }));
}

/** Takes moves of each kind for as long as they lower the score, until no kind does. */
function improve(context: Context, start: Scored): Scored {
  const { problem, maxStates } = context;
  const kinds: ((from: Scored) => Shape[])[] = [
    ({ shape }) => otherRigidBodies(problem, shape),
    ({ shape }) => shortlist(context, smallerShapes(problem, shape)),
    ({ shape }) => otherRollOffs(shape),
    ({ shape }) => otherDelays(context, shape),
  ];
  let best = start;
  for (let move = 0, kind = 0, idle = 0; idle < kinds.length && move < MAX_MOVES; move++) {
    if (context.shouldStop()) break;
    const shapes = kinds[kind](best).filter((shape) => statesOf(shape) <= maxStates);
    const next = bestOf(context, shapes);
    if (next && next.score < best.score - MIN_GAIN) [best, idle] = [next, 0];
    else [kind, idle] = [(kind + 1) % kinds.length, idle + 1];
  }
  return best;
}

function firstShape(search: Search): Shape {
  const { problem, delay, maxStates } = search;
  const integrators = search.integrators ?? Math.min(maxStates, integratorsBySlope(problem));
  const poles = Math.max(0, integrators);
  const rigid = { integrators: poles, sections: [], rollOff: leastRollOff(problem, poles), delay };
  return search.integrators === undefined && integrators > 0 ? withFriction(problem, rigid) : rigid;
}

function scored({ problem, criterion }: Context, shape: Shape): Scored {
  const candidate = fitNumerator(problem, shape);
  return { ...candidate, score: scoreOf(problem, criterion, candidate) };
}

function searchFrom(context: Context, start: Shape): Scored {
  let best = settle(context, start) ?? scored(context, start);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const grown = grow(context, best);
    if (round > 0 && grown === best) break;
    best = improve(context, grown);
    if (best === grown) break;
  }
  return best;
}

/**
 * Chooses the shape by the information criterion: adds modes while they pay, then tries smaller and
 * altered shapes, and repeats. The search is local, so it can end at more states than are needed.
 */
export function chooseShape(search: Search, start = firstShape(search)): Shape {
  const { problem } = search;
  const context = { ...search, criterion: informationCriterion([problem]) };
  const found = [searchFrom(context, start)];
  // While modes are missing, the delay or a stable pair can take the place of an unstable pole.
  if (!problem.isDelayGiven && (problem.omega.length <= FEW_LINES || problem.allowsUnstable)) {
    const afresh = { ...context, delay: leastDelay(problem) };
    found.push(searchFrom(afresh, firstShape(afresh)));
  }
  return found.sort((a, b) => a.score - b.score)[0].shape;
}

/**
 * The best shape found with at most so many states, by shrinking or growing another. It has fewer
 * where further poles would only follow the noise. The integrators stay, as far as they fit in.
 */
export function shapeOfOrder(search: Search, start: Shape, maxStates: number): Shape {
  const { problem } = search;
  const integrators = clamp(start.integrators, 0, maxStates);
  const context = {
    ...search,
    maxStates,
    integrators,
    criterion: informationCriterion([problem], { eager: true }),
  };
  let shape = start;
  while (statesOf(shape) > maxStates) {
    const smaller = bestOf(context, shortlist(context, smallerShapes(problem, shape)));
    shape = smaller?.shape ?? { ...shape, integrators, sections: [], rollOff: 0 };
  }
  return searchFrom(context, shape).shape;
}

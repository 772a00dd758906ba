import { attempt } from '../../base/errors.ts';
import { largest, range } from '../../base/numbers.ts';
import { leastDelay } from '../asymptotes.ts';
import type { Effort } from '../descend.ts';
import { MIN_GAIN, priceOfPoles, riseBeyondBand } from '../information.ts';
import { highest, lowest } from '../lines.ts';
import { totalOrder } from '../sections.ts';
import { fitOutputs, responsesOf, type Candidate, type Modal } from './candidate.ts';
import { lossesWithout } from './equations.ts';
import {
  freedIntegrators,
  furtherTerms,
  halvedPairs,
  joinedFriction,
  otherShapes,
  pinnedPoles,
  withTerms,
} from './moves.ts';
import { refine } from './refine.ts';
import type { PoleSearch } from './shared-poles.ts';
import {
  allPoles,
  integratorsOf,
  statesOf,
  unknownsOf,
  type MatrixProblem,
  type Structure,
} from './terms.ts';

const FIRST_EFFORT: Effort = { steps: 25, tolerance: 3e-3 };
const SEARCH_EFFORT: Effort = { steps: 8, tolerance: 5e-3 };
const SHRINK_EFFORT: Effort = { steps: 2, tolerance: 2e-2 };
/** How many of the structures of one kind are fitted in full, the most promising first. */
const SHORTLIST = 2;
/** Changes of the delay to try, as phase at the highest line. */
const DELAY_SHIFTS = [-0.7, 0.7];
/** What a pole below the band costs, in unknowns, beyond its own. */
const SLOW_POLE_PRICE = 1;
const MAX_MOVES = 200;

export interface Search extends PoleSearch {
  /** Is told of every model that the search settles on. */
  readonly onModel: (candidate: Candidate) => void;
}

export interface Scored extends Candidate {
  readonly score: number;
}

export const riseOf = (problem: MatrixProblem, model: Modal): number =>
  riseBeyondBand(problem.entries, allPoles(model.terms, problem.unit), (omega) =>
    responsesOf(problem, model, omega),
  );

function scored({ problem, criterion }: Search, candidate: Candidate): Scored {
  const poles = allPoles(candidate.terms, problem.unit);
  const slow = poles.filter(({ omega }) => Math.abs(omega) < lowest(problem.entries[0]));
  const surcharge =
    priceOfPoles(poles, riseOf(problem, candidate)) + SLOW_POLE_PRICE * totalOrder(slow);
  return {
    ...candidate,
    score: criterion.score(candidate.cost, unknownsOf(problem, candidate), surcharge),
  };
}

/** Whether the rigid body is as given, and has no more motions than the channels can tell apart. */
function isAllowed({ problem, integrators }: Search, { terms }: Structure): boolean {
  const counts = terms.map(integratorsOf).filter((count) => count > 0);
  if (counts.length > Math.min(problem.outputs, problem.inputs)) return false;
  return (
    integrators === undefined ||
    (largest([0, ...counts]) === integrators && counts.every((count) => count === integrators))
  );
}

const bestFirst = (all: readonly (Scored | undefined)[]): Scored[] =>
  all.filter((one) => one !== undefined).sort((a, b) => a.score - b.score);

/** The structures with only their outputs fitted; none that is not allowed, or whose numbers overflow. */
const quickFits = (search: Search, structures: readonly Structure[]): Scored[] =>
  bestFirst(
    structures
      .filter((structure) => isAllowed(search, structure))
      .map((structure) => attempt(() => scored(search, fitOutputs(search.problem, structure)))),
  );

/** The structures with a term fewer, from the one that is least missed for its unknowns. */
function withoutWeakest(search: Search, from: Candidate, count: number): Structure[] {
  const losses = lossesWithout(
    from.byOutput,
    from.terms.map(({ b }) => b.rows),
  );
  return range(losses.length)
    .sort(
      (s, t) =>
        losses[s] / from.terms[s].denominator.length - losses[t] / from.terms[t].denominator.length,
    )
    .map((t) => withTerms(from, from.terms.toSpliced(t, 1)))
    .filter((structure) => isAllowed(search, structure))
    .slice(0, count);
}

/** Drops terms and pins slow poles for as long as that pays without moving the others. */
function simplified(search: Search, start: Scored): Scored {
  let best = start;
  for (const simpler of [
    (from: Scored) => withoutWeakest(search, from, 1),
    (from: Scored) => pinnedPoles(search.problem, from),
  ]) {
    for (let move = 0; move < MAX_MOVES; move++) {
      const next = quickFits(search, simpler(best)).at(0);
      if (!next || next.score >= best.score) break;
      best = next;
    }
  }
  return best;
}

function settle(search: Search, start: Candidate, effort: Effort): Scored {
  const refined = attempt(() => refine(search.problem, start, effort, search.shouldStop)) ?? start;
  search.onModel(refined);
  return scored(search, refined);
}

/** The model with its weakest term left out, and the rest briefly refined. */
export function shrunk(search: Search, from: Candidate): Scored {
  const smaller = quickFits(search, withoutWeakest(search, from, SHORTLIST)).at(0);
  return settle(
    search,
    smaller ?? fitOutputs(search.problem, withTerms(from, from.terms.slice(0, -1))),
    SHRINK_EFFORT,
  );
}

function movesOf(search: Search): ((from: Scored) => Scored[])[] {
  const { problem, criterion, maxStates } = search;
  const all = (structures: Structure[]): Scored[] => quickFits(search, structures);
  const few = (structures: Structure[], count = SHORTLIST): Scored[] =>
    all(structures).slice(0, count);
  const unlessExact = (from: Scored, starts: () => Scored[]): Scored[] =>
    criterion.isExact(from.cost) ? [] : starts();
  const withDelay = (from: Scored, delay: number): Structure => ({ ...from, delay });
  const movable = (from: Scored): number =>
    problem.isDelayGiven ? from.delay : from.delay || leastDelay(problem.entries[0]);
  return [
    (from) =>
      all(
        [2, 1, 0]
          .filter((rollOff) => rollOff !== from.rollOff && rollOff >= from.rollOff - 1)
          .map((rollOff) => ({ ...from, rollOff, delay: movable(from) })),
      ),
    (from) => all(joinedFriction(problem, from)),
    (from) => few(withoutWeakest(search, from, SHORTLIST)),
    (from) =>
      unlessExact(from, () =>
        few(
          furtherTerms(problem, from, SHORTLIST)
            .map((term) => withTerms(from, [...from.terms, term]))
            .filter(({ terms }) => statesOf(terms) <= maxStates),
        ),
      ),
    (from) =>
      all(otherShapes(problem, from).map((structure) => ({ ...structure, delay: movable(from) }))),
    (from) => few(halvedPairs(problem, from), 1),
    (from) => few(pinnedPoles(problem, from), 1),
    (from) => unlessExact(from, () => all(freedIntegrators(problem, from))),
    (from) => {
      if (problem.isDelayGiven) return [];
      const shifts = criterion.isAboveNoise(from.misfit) ? DELAY_SHIFTS : [];
      const delays = shifts.map((phase) =>
        Math.max(0, from.delay + phase / highest(problem.entries[0])),
      );
      const isSlight = from.delay * highest(problem.entries[0]) < largest(DELAY_SHIFTS);
      return all(
        [...new Set([...delays, ...(isSlight ? [0] : [])])]
          .filter((delay) => delay !== from.delay)
          .map((delay) => withDelay(from, delay)),
      );
    },
  ];
}

/**
 * Refines a structure, shrinks it to the states allowed, and then takes moves of each kind for as long
 * as they lower the score, until no kind does. The search is local: it can end at more states than are needed.
 */
export function chooseStructure(search: Search, start: Structure): Scored {
  const first = simplified(search, scored(search, fitOutputs(search.problem, start)));
  const isTooLarge = ({ terms }: Structure): boolean => statesOf(terms) > search.maxStates;
  let best = simplified(
    search,
    settle(search, first, isTooLarge(first) ? SEARCH_EFFORT : FIRST_EFFORT),
  );
  if (isTooLarge(best)) {
    while (isTooLarge(best)) best = shrunk(search, best);
    best = settle(search, best, FIRST_EFFORT);
  }
  const kinds = movesOf(search);
  for (
    let move = 0, kind = 0, idle = 0;
    idle < kinds.length && move < MAX_MOVES && !search.shouldStop();
    move++
  ) {
    const from = best;
    for (const trial of kinds[kind](from)) {
      const next = simplified(search, settle(search, trial, SEARCH_EFFORT));
      if (next.score < from.score - MIN_GAIN) {
        best = next;
        break;
      }
    }
    [kind, idle] = best === from ? [(kind + 1) % kinds.length, idle + 1] : [kind, 0];
  }
  return best;
}

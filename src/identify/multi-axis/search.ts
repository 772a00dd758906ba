import { sum } from '../../base/numbers.ts';
import { leastDelay } from '../asymptotes.ts';
import type { Effort } from '../descend.ts';
import { informationCriterion, MIN_GAIN } from '../information.ts';
import { highest } from '../lines.ts';
import { fitOutputs } from './candidate.ts';
import {
  freedIntegrators,
  furtherTerms,
  halvedPairs,
  joinedFriction,
  otherShapes,
  pinnedPoles,
  withTerms,
} from './moves.ts';
import {
  quickFits,
  scored,
  settle,
  shrunk,
  simplified,
  withoutWeakest,
  type Scored,
  type Search,
} from './settle.ts';
import { integratorsOf, statesOf, type Structure } from './terms.ts';

const FIRST_EFFORT: Effort = { steps: 25, tolerance: 3e-3 };
const SEARCH_EFFORT: Effort = { steps: 8, tolerance: 5e-3 };
/** How many of the structures of one kind are fitted in full, the most promising first. */
const SHORTLIST = 2;
/** The change of the delay to try either way, as phase at the highest line. */
const DELAY_SHIFT = 0.7;
const MAX_MOVES = 200;

function otherDelays({ problem, criterion }: Search, from: Scored): Structure[] {
  if (problem.isDelayGiven) return [];
  const shift = DELAY_SHIFT / highest(problem.entries[0]);
  const shifted = criterion.isAboveNoise(from.misfit)
    ? [from.delay - shift, from.delay + shift]
    : [];
  const delays = new Set(
    [...shifted, from.delay < shift ? 0 : from.delay].map((delay) => Math.max(0, delay)),
  );
  return [...delays].filter((delay) => delay !== from.delay).map((delay) => ({ ...from, delay }));
}

/** For each kind of move, the starts that are worth refining, the most promising first. */
function movesOf(search: Search): ((from: Scored) => Scored[])[] {
  const { problem, criterion, maxStates } = search;
  const best = (structures: Structure[], count = Infinity): Scored[] =>
    quickFits(search, structures).slice(0, count);
  // A freer structure can hide some delay, so a delay of zero gets another chance with a stricter one.
  const withMovableDelay = (structure: Structure): Structure =>
    problem.isDelayGiven
      ? structure
      : { ...structure, delay: structure.delay || leastDelay(problem.entries[0]) };
  const otherRollOffs = (from: Structure): Structure[] =>
    [2, 1, 0]
      .filter((rollOff) => rollOff > from.rollOff || rollOff === from.rollOff - 1)
      .map((rollOff) => ({ ...from, rollOff }));
  const larger = (from: Scored): Structure[] =>
    furtherTerms(problem, from, SHORTLIST)
      .map((term) => withTerms(from, [...from.terms, term]))
      .filter(({ terms }) => statesOf(terms) <= maxStates);
  return [
    (from) => best(otherRollOffs(from).map(withMovableDelay)),
    (from) => best(joinedFriction(problem, from)),
    (from) => best(withoutWeakest(search, from, SHORTLIST)),
    (from) => (criterion.isExact(from.cost) ? [] : best(larger(from), SHORTLIST)),
    (from) => best(otherShapes(problem, from).map(withMovableDelay)),
    (from) => best(halvedPairs(problem, from), 1),
    (from) => best(pinnedPoles(problem, from), 1),
    (from) => (criterion.isExact(from.cost) ? [] : best(freedIntegrators(problem, from))),
    (from) => best(otherDelays(search, from)),
  ];
}

/** Takes moves of each kind for as long as they lower the score, until no kind does. */
function improved(search: Search, start: Scored): Scored {
  const kinds = movesOf(search);
  let best = start;
  for (let move = 0, kind = 0, idle = 0; idle < kinds.length && move < MAX_MOVES; move++) {
    if (search.shouldStop()) break;
    const from = best;
    for (const trial of kinds[kind](from)) {
      const next = simplified(search, settle(search, trial, SEARCH_EFFORT));
      if (next.score < from.score - MIN_GAIN) best = next;
      if (best === next) break;
    }
    [kind, idle] = best === from ? [(kind + 1) % kinds.length, idle + 1] : [kind, 0];
  }
  return best;
}

function withinStates(search: Search, start: Scored): Scored {
  let best = start;
  while (statesOf(best.terms) > search.maxStates) best = shrunk(search, best);
  return best === start ? best : settle(search, best, FIRST_EFFORT);
}

/**
 * Refines a structure, and then changes it while the information criterion gains. The search is
 * local: it can end at more states than are needed.
 */
export function chooseStructure(search: Search, start: Structure): Scored {
  const first = simplified(search, scored(search, fitOutputs(search.problem, start)));
  return improved(
    search,
    withinStates(search, simplified(search, settle(search, first, FIRST_EFFORT))),
  );
}

/**
 * The best structure found with at most so many states, by shrinking or growing another. It has fewer
 * where further terms would only follow the noise. The integrators stay, as far as they fit in.
 */
export function structureOfOrder(search: Search, start: Scored, maxStates: number): Scored {
  const criterion = informationCriterion(search.problem.entries, { eager: true });
  const bounded = { ...search, criterion, maxStates };
  const within = withinStates(bounded, scored(bounded, start));
  return improved({ ...bounded, allIntegrators: sum(within.terms.map(integratorsOf)) }, within);
}

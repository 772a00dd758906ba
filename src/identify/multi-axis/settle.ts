// Fitting and scoring one structure, and making it smaller.
import { attempt } from '../../base/errors.ts';
import { largest, range, sum } from '../../base/numbers.ts';
import type { Effort } from '../descend.ts';
import { priceOfPoles, riseBeyondBand } from '../information.ts';
import { lowest } from '../lines.ts';
import { totalOrder } from '../sections.ts';
import { fitOutputs, responsesOf, type Candidate, type Modal } from './candidate.ts';
import { lossesWithout } from './equations.ts';
import { pinnedPoles, withTerms } from './moves.ts';
import { rigidTerms } from './realize.ts';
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

const SHRINK_EFFORT: Effort = { steps: 2, tolerance: 2e-2 };
/** What a pole below the band costs, in unknowns, beyond its own. */
const SLOW_POLE_PRICE = 1;

export interface Search extends PoleSearch {
  /** Over all axes; free where undefined. */
  readonly allIntegrators?: number;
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

export function scored({ problem, criterion }: Search, candidate: Candidate): Scored {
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
function isAllowed(
  { problem, integrators, allIntegrators }: Search,
  { terms }: Structure,
): boolean {
  const counts = terms.map(integratorsOf).filter((count) => count > 0);
  if (counts.length > Math.min(problem.outputs, problem.inputs)) return false;
  if (sum(counts) !== (allIntegrators ?? sum(counts))) return false;
  return (
    integrators === undefined ||
    (largest([0, ...counts]) === integrators && counts.every((count) => count === integrators))
  );
}

const bestFirst = (all: readonly (Scored | undefined)[]): Scored[] =>
  all.filter((one) => one !== undefined).sort((a, b) => a.score - b.score);

/** The structures with only their outputs fitted; none that is not allowed, or whose numbers overflow. */
export const quickFits = (search: Search, structures: readonly Structure[]): Scored[] =>
  bestFirst(
    structures
      .filter((structure) => isAllowed(search, structure))
      .map((structure) => attempt(() => scored(search, fitOutputs(search.problem, structure)))),
  );

/** The structures with a term fewer, from the one that is least missed per state. */
export function withoutWeakest(
  search: Search,
  from: Candidate,
  count: number,
  { keepsRigidBody = false } = {},
): Structure[] {
  const { terms } = from;
  const rigid = keepsRigidBody ? rigidTerms(search.problem, terms) : [];
  const losses = lossesWithout(
    from.byOutput,
    terms.map(({ b }) => b.rows),
  ).map((loss, t) => loss / terms[t].denominator.length);
  return range(terms.length)
    .filter((t) => rigid.length === terms.length || !rigid.includes(terms[t]))
    .sort((s, t) => losses[s] - losses[t])
    .slice(0, count)
    .map((t) => withTerms(from, terms.toSpliced(t, 1)));
}

/** Drops terms and pins slow poles for as long as that pays without moving the others. */
export function simplified(search: Search, start: Scored): Scored {
  let best = start;
  for (const simpler of [
    (from: Scored) => withoutWeakest(search, from, 1),
    (from: Scored) => pinnedPoles(search.problem, from),
  ]) {
    for (let move = 0; move < statesOf(start.terms); move++) {
      const next = quickFits(search, simpler(best)).at(0);
      if (!next || next.score >= best.score) break;
      best = next;
    }
  }
  return best;
}

export function settle(search: Search, start: Candidate, effort: Effort): Scored {
  const refined = attempt(() => refine(search.problem, start, effort, search.shouldStop)) ?? start;
  search.onModel(refined);
  return scored(search, refined);
}

/** The model with its weakest term left out, and the rest briefly refined. The rigid body goes last. */
export function shrunk(search: Search, from: Candidate): Scored {
  const [smaller] = withoutWeakest(search, from, 1, { keepsRigidBody: true });
  return settle(search, fitOutputs(search.problem, smaller), SHRINK_EFFORT);
}

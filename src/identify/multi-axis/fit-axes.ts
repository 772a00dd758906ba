import { largest, smallest, sum } from '../../base/numbers.ts';
import { integratorsBySlope, leastDelay, phaseSlopeDelay } from '../asymptotes.ts';
import { mainEntries, type Channels } from '../channels.ts';
import type { Effort } from '../descend.ts';
import {
  BestByOrder,
  MAX_CHOSEN_ORDER,
  withLessNoise,
  type Fitted,
  type Fitter,
} from '../found.ts';
import { informationCriterion } from '../information.ts';
import { highest, lowest } from '../lines.ts';
import { mergeLines } from '../merge.ts';
import { freedomOf, highestOrder } from '../options.ts';
import { isUnstable } from '../sections.ts';
import { fitOutputs, responsesOf, type Candidate, type Modal } from './candidate.ts';
import { lowRankParts } from './low-rank.ts';
import { realize, rigidBodyOf } from './realize.ts';
import { refine } from './refine.ts';
import type { SharedPoles } from './residues.ts';
import { chooseStructure, structureOfOrder } from './search.ts';
import { riseOf, shrunk, type Search } from './settle.ts';
import { findSharedPoles, settlePoles } from './shared-poles.ts';
import {
  allPoles,
  integratorsOf,
  matrixProblem,
  statesOf,
  type Structure,
  type Term,
} from './terms.ts';

/** Beyond `lines` lines, a stage works on merged ones, from about `groups` groups. */
const SEARCH_SIZE = { lines: 400, groups: 40 };
const POLISH_SIZE = { lines: 1500, groups: 300 };
/** Bends that merging may pass over, tried in turn until the lines are few enough. */
const BENDS = [0, 0.01, 0.02, 0.04];
const POLISH_EFFORT: Effort = { steps: 10, tolerance: 1e-3 };
const NOISE_PASSES = 2;
/** The low-rank parts may start with this multiple of the states allowed. */
const SURPLUS = 1.4;
/** Unstable poles fit far better where they leave this share of the misfit. */
const FAR_BETTER = 0.2;

function merged(
  channels: Channels,
  delay: number,
  { lines, groups }: typeof SEARCH_SIZE,
): Channels {
  let { entries } = channels;
  for (const bend of BENDS) {
    if (entries[0].omega.length > lines)
      entries = mergeLines(channels.entries, delay, groups, bend);
  }
  return { ...channels, entries };
}

/** The rigid body and the strongest of the parts that stand out from the misfit. */
function firstStructure(
  { problem, criterion, integrators, maxStates }: Search,
  shared: SharedPoles,
): Structure {
  const { outputs, inputs, entries, isDelayGiven } = problem;
  const parts = lowRankParts(problem, shared, ({ term, strength, rank }) => {
    const count = integratorsOf(term);
    if (count > 0 && integrators !== undefined && count !== integrators) return false;
    return (
      rank === 0 || strength > criterion.worth(shared.misfit, term.b.rows * (outputs + inputs))
    );
  });
  parts.sort(
    (a, b) =>
      integratorsOf(b.term) - integratorsOf(a.term) ||
      Math.sign(a.rank) - Math.sign(b.rank) ||
      b.strength - a.strength,
  );
  const terms: Term[] = [];
  for (const { term } of parts) if (statesOf(terms) < SURPLUS * maxStates) terms.push(term);
  return {
    terms,
    rollOff: 0,
    delay: isDelayGiven ? shared.delay : shared.delay || leastDelay(entries[0]),
  };
}

function seemsUnstable(search: Search, shared: SharedPoles, stable: Candidate): boolean {
  const { isDelayGiven, isWarped, allowsUnstable } = search.problem;
  if (allowsUnstable || !search.criterion.isAboveNoise(stable.misfit)) return false;
  const problem = matrixProblem(
    search.problem,
    { isDelayGiven, isWarped, allowsUnstable: true },
    search.problem.unit,
  );
  const free = settlePoles({ ...search, problem }, shared);
  return (
    free.sections.some(isUnstable) &&
    free.misfit < FAR_BETTER * Math.min(shared.misfit, stable.misfit)
  );
}

/**
 * Fits a response matrix: shared poles by vector fitting, their residues cut to low rank, and then
 * nonlinear least squares on that small model while terms are dropped, added and simplified.
 */
export const fitAxes: Fitter = (first, options, { report, shouldStop }) => {
  const freedom = freedomOf(options);
  const unit = Math.sqrt(lowest(first.entries[0]) * highest(first.entries[0]));
  const maxStates = Math.min(highestOrder(first, options), MAX_CHOSEN_ORDER);
  const bestByOrder = new BestByOrder<Modal>(report);
  const onModel = ({ terms, rollOff, delay, c, cost }: Candidate): void =>
    bestByOrder.offer(statesOf(terms), { terms, rollOff, delay, c }, cost);
  const searchOn = (channels: Channels, delay: number): Search => {
    const problem = matrixProblem(merged(channels, delay, SEARCH_SIZE), freedom, unit);
    const criterion = informationCriterion(problem.entries);
    bestByOrder.forgetCosts();
    return { problem, criterion, integrators: options.integrators, maxStates, shouldStop, onModel };
  };

  report('Finding the shared poles');
  const main = mainEntries(first).map((at) => first.entries[at]);
  const delay = options.delay ?? smallest(main.map(phaseSlopeDelay));
  let search = searchOn(first, delay);
  const slopes = mainEntries(first).map((at) => integratorsBySlope(search.problem.entries[at]));
  const shared = findSharedPoles(search, {
    integrators: options.integrators ?? largest([0, ...slopes]),
    delay,
  });
  let chosen = chooseStructure(search, firstStructure(search, shared));
  const isSuspect = seemsUnstable(search, shared, chosen);

  let measurement = first;
  for (let pass = 0; pass < NOISE_PASSES && !shouldStop(); pass++) {
    const [{ problem }, model] = [search, chosen];
    const next = withLessNoise(measurement, (omega) => responsesOf(problem, model, omega));
    if (!next) break;
    measurement = next;
    search = searchOn(measurement, chosen.delay);
    chosen = chooseStructure(search, chosen);
  }
  const ofOrder =
    options.order === undefined ? chosen : structureOfOrder(search, chosen, options.order);
  // Only for the list of errors by order.
  for (let smaller = ofOrder; smaller.terms.length > 1 && !shouldStop();)
    smaller = shrunk(search, smaller);
  report('Refining the model');
  const problem = matrixProblem(merged(measurement, ofOrder.delay, POLISH_SIZE), freedom, unit);
  const fit = refine(problem, fitOutputs(problem, ofOrder), POLISH_EFFORT, shouldStop);
  const realized = (model: Modal): Fitted<null> => ({
    system: realize(problem, model),
    delay: model.delay,
  });
  return {
    model: realized(fit),
    others: bestByOrder.models().map(realized),
    measurement,
    sections: allPoles(fit.terms, problem.unit),
    integrators: sum(fit.terms.map(integratorsOf)),
    rigid: rigidBodyOf(problem, fit),
    chosenOrder: statesOf(chosen.terms),
    doubts: { seemsUnstable: isSuspect, rise: riseOf(problem, fit) },
  };
};

// The search for a chain's values: from loop shapes, fits to a full-order controller and seeded random
// draws, adding one notch at a time.
import { attempt } from '../../base/errors.ts';
import { largest, range } from '../../base/numbers.ts';
import type { Random } from '../../base/random.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import { completeValues } from '../../specify/chain/controller.ts';
import {
  givenValues,
  type ChainPlan,
  type PlannedEntry,
  type Section,
} from '../../specify/chain/plan.ts';
import {
  chainCandidate,
  type ChainLimits,
  type ChainStructure,
} from '../../specify/structures/chain.ts';
import { withinBounds, type Candidate } from '../../specify/structures/structure.ts';
import { notchPlacings, SHAPES, spareNotch, START_GAINS } from '../classical-starts.ts';
import type { Tuned } from '../tuner/descent.ts';
import { stabilizes } from '../tuner/loops.ts';
import { QUICK, race, ROUGH, THOROUGH, type Heat, type TuningProblem } from '../tuner/race.ts';
import { guideFit, type GuideFit } from './guide-fit.ts';
import type { LoopHint } from './hints.ts';
import { placeNotch, regain, shapeEntry, type Shape } from './shapes.ts';

/**
 * How far to look: everywhere; only downhill from the start; the same but hastily, to follow a slider;
 * or not at all, to rate the start as it is.
 */
export type SearchDepth = 'global' | 'local' | 'quick' | 'none';

export interface ChainProblem extends TuningProblem {
  readonly limits: ChainLimits;
  readonly random: Random;
  /** One for each of the plan's entries. */
  readonly hints: readonly LoopHint[];
  /** A good controller of any order for the first plant. */
  readonly guide: () => ContinuousSystem | undefined;
}

type Values = readonly number[];

const RANDOM_STARTS = 4;
/** Of a random start's parameters around its shape. */
const SCATTER = 0.5;

const CLASSICAL: readonly Shape[] = START_GAINS.flatMap((gain, k) =>
  SHAPES.map(([derivative, integral]) => ({ derivative, integral, gain, isReversed: k > 0 })),
);

export function shaped({ hints }: ChainProblem, plan: ChainPlan, shape = CLASSICAL[0]): number[] {
  const values = givenValues(plan);
  plan.entries.forEach((entry, k) => shapeEntry(plan, entry, values, hints[k], shape));
  return values;
}

function randomStart(problem: ChainProblem, plan: ChainPlan): Candidate<ChainStructure> {
  const { random, limits } = problem;
  const sign = limits.keepsSigns || random.uniform() < 0.5 ? 1 : -1;
  const shape = {
    derivative: 10 ** random.uniform(-1, 1),
    integral: 10 ** random.uniform(-1.3, 0),
    gain: sign * 10 ** random.uniform(-1, 0),
    isReversed: random.uniform() < 0.5,
  };
  const { structure, parameters } = chainCandidate(plan, shaped(problem, plan, shape), limits);
  return withinBounds({
    structure,
    parameters: parameters.map((x) => x + SCATTER * random.normal()),
  });
}

/** The sections that can join a tuned chain without changing it, and that the user has not placed. */
function addable({ parameters }: ChainPlan, { sections }: PlannedEntry): Section[] {
  const firstFree = sections.find(({ form }) => form === 'free-2');
  return sections.filter(
    (section) =>
      (section.form?.endsWith('notch') === true ||
        (section.form === 'free-2' && section !== firstFree)) &&
      Object.values(section.places).every((place) => parameters[place].value === undefined),
  );
}

function withFirstAddable(plan: ChainPlan, count: number): ChainPlan {
  const entries = plan.entries.map((entry) => {
    const later = addable(plan, entry).slice(count);
    return { ...entry, sections: entry.sections.filter((section) => !later.includes(section)) };
  });
  return { ...plan, entries };
}

/** The tuned chains, each with its next section on a mode, on a peak of the loop, or out of the way. */
function grown(
  { hints }: ChainProblem,
  plan: ChainPlan,
  best: Tuned<ChainStructure>,
  count: number,
): Values[] {
  return notchPlacings(best, count)
    .filter((placing) => hints.some(placing))
    .map((placing) => {
      const values = best.structure.read(best.parameters);
      plan.entries.forEach((entry, k) => {
        const section = addable(plan, entry).at(count - 1);
        if (section)
          placeNotch(plan, values, section, placing(hints[k]) ?? spareNotch(hints[k], 0));
      });
      return values;
    });
}

function fitterOf({ plants: [plant], guide, monitor }: ChainProblem): GuideFit | undefined {
  const K = guide();
  return K && stabilizes([plant], K) ? attempt(() => guideFit(plant, K, monitor)) : undefined;
}

/** The best values found from nothing but the plant and the `seeds`. Without seeds, notches join one by one. */
export function searchAfresh(
  problem: ChainProblem,
  plan: ChainPlan,
  heats: readonly Heat[],
  seeds: readonly Values[] = [],
): Tuned<ChainStructure> | undefined {
  const fit = fitterOf(problem);
  const last = largest(plan.entries.map((entry) => addable(plan, entry).length));
  let best: Tuned<ChainStructure> | undefined;
  for (let count = seeds.length > 0 ? last : 0; count <= last; count++) {
    const staged = withFirstAddable(plan, count);
    const candidates = (all: readonly Values[]): Candidate<ChainStructure>[] =>
      all.map((values) => chainCandidate(staged, values, problem.limits));
    const known = candidates(best ? grown(problem, plan, best, count) : seeds);
    const shapes =
      seeds.length > 0 ? [] : candidates(CLASSICAL.map((shape) => shaped(problem, staged, shape)));
    const drawn = range(count === last && seeds.length === 0 ? RANDOM_STARTS : 0).map(() =>
      randomStart(problem, staged),
    );
    const toFit = [...known.slice(0, 1), ...shapes.slice(0, SHAPES.length + 1), ...drawn];
    const fitted = fit && !problem.monitor.shouldStop?.() ? toFit.map(fit) : drawn;
    const stage =
      count === 0 || count === last ? 'Tuning the chain' : `Tuning the chain with filter ${count}`;
    best = race(problem, [...known, ...shapes, ...fitted], count === last ? heats : ROUGH, stage);
  }
  return best;
}

/** The plan with no values but those that it must keep, and its matrices. */
function withoutStartValues(plan: ChainPlan): ChainPlan {
  const inMatrices = [plan.actuatorMatrix ?? [], plan.sensorMatrix ?? []].flat(2);
  const parameters = plan.parameters.map((parameter, k) =>
    parameter.isLocked || inMatrices.includes(k) ? parameter : { ...parameter, value: undefined },
  );
  return { ...plan, parameters };
}

/** The given values, with shapes for the missing ones; and with the gains brought to a crossover that may have moved. */
function givenStarts(problem: ChainProblem, plan: ChainPlan): Values[] {
  if (plan.parameters.some(({ value }) => value === undefined))
    return CLASSICAL.map((shape) => shaped(problem, plan, shape));
  const regained = givenValues(plan);
  plan.entries.forEach((entry, k) => {
    if (entry.output === entry.input)
      regain(plan, entry, regained, problem.hints[k], START_GAINS[0]);
  });
  return [givenValues(plan), regained];
}

/** The values of all the plan's parameters; nothing if none were found that stabilize the plants. */
export function searchChain(
  problem: ChainProblem,
  plan: ChainPlan,
  search: SearchDepth,
  seedsFor: (plan: ChainPlan) => Values[] = () => [],
  onwardHeats = search === 'quick' ? QUICK : THOROUGH,
): number[] | undefined {
  if (search === 'none' || plan.parameters.every(({ isLocked }) => isLocked))
    return completeValues(plan);
  const bare = withoutStartValues(plan);
  const hasStart = plan.parameters.some(({ value }, k) => value !== bare.parameters[k].value);
  const afresh = (): Tuned<ChainStructure> | undefined => {
    const seeds = seedsFor(bare);
    const seeded = seeds.length > 0 ? searchAfresh(problem, bare, THOROUGH, seeds) : undefined;
    return seeded ?? searchAfresh(problem, bare, THOROUGH);
  };
  const onward = (): Tuned<ChainStructure> | undefined =>
    race(
      problem,
      givenStarts(problem, plan).map((values) => chainCandidate(plan, values, problem.limits)),
      onwardHeats,
      'Tuning the chain',
    );
  const best = [
    search === 'global' ? afresh() : undefined,
    hasStart || search !== 'global' ? onward() : undefined,
  ]
    .filter((tuned) => tuned !== undefined)
    .sort((a, b) => a.merit - b.merit)
    .at(0);
  return best?.structure.read(best.parameters);
}

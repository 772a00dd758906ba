import type { Monitor } from '../../base/monitor.ts';
import { clamp, smallest } from '../../base/numbers.ts';
import type { ContinuousPlant } from '../../lti/generalized-plant.ts';
import { stateCount, type ContinuousSystem } from '../../lti/state-space.ts';
import { realized, type Structure } from '../../specify/structures/structure.ts';
import type { Aim } from './aim.ts';
import type { Descent, Rating, Round, Start, Tuned } from './descent.ts';
import { performAll, type Brief, type Job } from './jobs.ts';

export interface TuningProblem {
  /** Cases of one scaled plant, as models. They guide the starts, and stabilize those that need it. */
  readonly plants: readonly ContinuousPlant[];
  /** By default, the worst H∞ norm over the plants. */
  readonly aim?: Aim;
  /** The search ends once it comes this near to a γ that cannot be beaten. */
  readonly lowerBound: number;
  readonly monitor: Monitor;
  /** Hears of each better controller, in all but rough races. */
  readonly onBest?: (controller: ContinuousSystem) => void;
  /** Unstable starts are stabilized only until this many are in the race: that costs more than a heat. */
  readonly enoughEntrants?: number;
  /** Hears of the work done, as `Descent` counts it. */
  readonly onWork?: (work: number) => void;
}

/** The best `entrants` so far each run these rounds. */
export interface Heat {
  readonly entrants: number;
  readonly rounds: readonly Round[];
  /** Only those with a merit below this run. */
  readonly qualifying?: number;
}

const rounds = (maxSteps: number, ...orders: number[]): Round[] =>
  orders.map((p) => ({ p, maxSteps }));

const whileGaining = (worthwhileGain: number, all: Round[]): Round[] =>
  all.map((round) => ({ ...round, worthwhileGain }));

/** Enough to tell the basins apart, or to start a larger structure from. */
export const ROUGH: readonly Heat[] = [
  { entrants: Infinity, rounds: rounds(25, 8, 64) },
  { entrants: 2, rounds: rounds(50, 256) },
];

/** From a controller that was tuned for nearly the same goals, while the user waits on a slider. */
export const QUICK: readonly Heat[] = [{ entrants: 1, rounds: rounds(20, 128, 1024) }];

/** Every start, far enough to see which is best to within a few thousandths. */
const SIFTING: readonly Heat[] = [
  { entrants: Infinity, rounds: rounds(25, 8, 64) },
  { entrants: 4, rounds: whileGaining(2e-2, rounds(80, 256, 1024)) },
];

const FINISH: Heat = {
  entrants: 1,
  rounds: whileGaining(1e-3, rounds(150, 4096, 16384, 65536, 262144)),
};

export const THOROUGH: readonly Heat[] = [...SIFTING, FINISH];

/** The share above the bound at which a search ends: more where the last digits would take minutes. */
const nearEnough = (states: number): number => clamp(1e-5 * (states / 40) ** 4, 1e-5, 1e-2);
const ENOUGH_ENTRANTS = 4;
/** No start is stabilized once another is within this factor of the lower bound. */
const GOOD_START = 2;
/** Beside a good start, one that is this many times worse is not worth a heat. */
const FAR_BEHIND = 10;
/** Entrants whose γ agree to this share are taken to be in the same basin. */
const SAME_BASIN = 1e-5;
/** A challenger goes on only within these factors of the holder: after the first heat, and the second. */
const QUALIFYING = [Infinity, 3, 1.001];

interface Entrant<Kind extends Structure> {
  readonly structure: Kind;
  descent: Descent;
}

const meritOf = ({ descent }: Entrant<Structure>): number => descent.best.merit;
const isStabilizing = (entrant: Entrant<Structure>): boolean => meritOf(entrant) < Infinity;

function enter<Kind extends Structure>(
  { lowerBound, monitor, onWork, enoughEntrants = ENOUGH_ENTRANTS }: TuningProblem,
  brief: Brief,
  starts: readonly Start<Kind>[],
): Entrant<Kind>[] {
  const entrants: Entrant<Kind>[] = [];
  const unstable: Job<Kind>[] = [];
  const ratings = starts.map(({ structure, parameters, isTuned }): Job<Kind> => ({
    structure,
    task: { kind: 'rate', parameters, isTuned },
  }));
  for (const rated of performAll(brief, ratings, monitor)) {
    const { structure, parameters } = starts[rated.index];
    onWork?.(rated.descent.work);
    if (isStabilizing(rated)) entrants.push(rated);
    else unstable.push({ structure, task: { kind: 'stabilize', parameters } });
    // Merely rating a large controller takes a while.
    if (entrants.length > 0 && monitor.shouldStop?.()) return entrants;
  }
  const hasEnough = (): boolean =>
    entrants.length >= enoughEntrants || smallest(entrants.map(meritOf)) < GOOD_START * lowerBound;
  if (hasEnough()) return entrants;
  for (const moved of performAll(brief, unstable, monitor)) {
    onWork?.(moved.descent.work);
    if (isStabilizing(moved)) entrants.push(moved);
    if (hasEnough() || monitor.shouldStop?.()) break;
  }
  return entrants;
}

/**
 * Tunes from all the starts at once, giving more effort to fewer as they part. Returns nothing where no
 * start could be made to stabilize the plants. Outcomes are taken in the order of rank, and those behind
 * an early end are dropped: so it does not matter how far other threads have worked ahead.
 */
export function race<Kind extends Structure>(
  problem: TuningProblem,
  starts: readonly Start<Kind>[],
  heats: readonly Heat[],
  stage: string,
): Tuned<Kind> | undefined {
  const { plants, aim = [{ kind: 'hinf', plants }], lowerBound, monitor } = problem;
  const brief = { plants, aim, goal: (1 + nearEnough(stateCount(plants[0].system))) * lowerBound };
  monitor.onProgress?.({ stage });
  const all = enter(problem, brief, starts);
  if (all.length === 0) return undefined;
  const ranked = (): Entrant<Kind>[] => all.toSorted((a, b) => meritOf(a) - meritOf(b));
  let shown = ranked()[0].descent.best;
  function show(structure: Kind, best: Rating): void {
    const isBetter = best.merit < shown.merit;
    if (isBetter) shown = best;
    monitor.onProgress?.({ stage, gamma: shown.gamma, lowerBound });
    if (isBetter && heats !== ROUGH) problem.onBest?.(structure.realize(best.parameters));
  }
  function isWorthRunning(entrant: Entrant<Kind>): boolean {
    const leading = smallest(all.map(meritOf));
    const isFarBehind =
      leading < GOOD_START * lowerBound && meritOf(entrant) > FAR_BEHIND * leading;
    return leading > brief.goal && !isFarBehind;
  }
  for (const { entrants, rounds, qualifying = Infinity } of heats) {
    const field = ranked()
      .filter(
        (entrant, k, list) => k === 0 || meritOf(entrant) > (1 + SAME_BASIN) * meritOf(list[k - 1]),
      )
      .slice(0, entrants)
      .filter((entrant) => meritOf(entrant) < qualifying && isWorthRunning(entrant));
    const jobs = field.map(({ structure, descent: from }): Job<Kind> => ({
      structure,
      task: { kind: 'descend', from, rounds },
    }));
    for (const { structure, descent, index } of performAll(brief, jobs, monitor, show)) {
      problem.onWork?.(descent.work - field[index].descent.work);
      field[index].descent = descent;
      if (descent.best.merit < shown.merit) show(structure, descent.best);
      if (!field.slice(index + 1).some(isWorthRunning)) break;
    }
  }
  const [{ structure, descent }] = ranked();
  return { ...descent.best, structure };
}

/** A thorough race that drops its entrants as soon as they cannot beat the holder, and reports only what does. */
export function challenge<Kind extends Structure>(
  problem: TuningProblem,
  starts: readonly Start<Kind>[],
  holder: Rating | undefined,
  stage: string,
): Tuned<Kind> | undefined {
  if (!holder) return race(problem, starts, THOROUGH, stage);
  const heats = THOROUGH.map((heat, k) => ({ ...heat, qualifying: QUALIFYING[k] * holder.merit }));
  const { monitor, lowerBound } = problem;
  const onProgress = (): void => monitor.onProgress?.({ stage, gamma: holder.gamma, lowerBound });
  const quiet = { ...problem, onBest: undefined, monitor: { ...monitor, onProgress } };
  const rival = race(quiet, starts, heats, stage);
  if (rival && rival.merit < holder.merit) problem.onBest?.(realized(rival));
  return rival;
}

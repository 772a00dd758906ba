import { attempt } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import type { ContinuousPlant } from '../../lti/generalized-plant.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import { realized, type Structure } from '../../specify/structures/structure.ts';
import type { Aim } from './aim.ts';
import { Descent, type Round, type Start, type Tuned } from './descent.ts';
import { stabilize } from './stabilize.ts';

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
}

/** The best `entrants` so far each run these rounds. */
export interface Heat {
  readonly entrants: number;
  readonly rounds: readonly Round[];
}

const rounds = (maxSteps: number, ...orders: number[]): Round[] =>
  orders.map((p) => ({ p, maxSteps }));

/** Enough to tell the basins apart, or to start a larger structure from. */
export const ROUGH: readonly Heat[] = [
  { entrants: Infinity, rounds: rounds(25, 8, 64) },
  { entrants: 2, rounds: rounds(50, 256) },
];

/** From a controller that was tuned for nearly the same goals, while the user waits on a slider. */
export const QUICK: readonly Heat[] = [{ entrants: 1, rounds: rounds(20, 128, 1024) }];

export const THOROUGH: readonly Heat[] = [
  { entrants: Infinity, rounds: rounds(25, 8, 64) },
  { entrants: 4, rounds: rounds(80, 256, 1024) },
  { entrants: 1, rounds: rounds(150, 4096, 16384, 65536, 262144) },
];

const AT_THE_BOUND = 2e-5;
/** A round is repeated, at most so often, while its grid overlooks a peak. */
const MAX_REPEATS = 2;
/** Unstable starts are stabilized only until this many are in the race: that costs more than a heat. */
const ENOUGH_ENTRANTS = 4;
/** Nor once a start is within this factor of the lower bound. */
const GOOD_START = 2;
/** Beside a good start, one that is this many times worse is not worth a heat. */
const FAR_BEHIND = 10;
/** Entrants whose γ agree to this share are taken to be in the same basin. */
const SAME_BASIN = 1e-5;

function enter<Kind extends Structure>(
  { plants, aim = [{ kind: 'hinf', plants }], lowerBound, monitor }: TuningProblem,
  starts: readonly Start<Kind>[],
): Descent<Kind>[] {
  const descents: Descent<Kind>[] = [];
  for (const start of starts) {
    // Merely rating a large controller takes a while.
    if (descents.some(({ best }) => best.merit < Infinity) && monitor.shouldStop?.()) break;
    descents.push(new Descent(aim, start));
  }
  const entrants = descents.filter(({ best }) => best.merit < Infinity);
  for (const { best: start } of descents.filter((descent) => !entrants.includes(descent))) {
    const hasGoodStart = entrants.some(({ best }) => best.merit < GOOD_START * lowerBound);
    if (hasGoodStart || entrants.length >= ENOUGH_ENTRANTS) break;
    const moved = stabilize(plants, start, monitor);
    if (moved) entrants.push(new Descent(aim, moved));
  }
  return entrants.filter(({ best }) => best.merit < Infinity);
}

/**
 * Tunes from all the starts at once, giving more effort to fewer as they part. Returns nothing where no
 * start could be made to stabilize the plants.
 */
export function race<Kind extends Structure>(
  problem: TuningProblem,
  starts: readonly Start<Kind>[],
  heats: readonly Heat[],
  stage: string,
): Tuned<Kind> | undefined {
  const { lowerBound, monitor } = problem;
  monitor.onProgress?.({ stage });
  const all = enter(problem, starts);
  const ranked = (): Descent<Kind>[] => all.toSorted((a, b) => a.best.merit - b.best.merit);
  const isOver = (): boolean =>
    ranked()[0].best.merit <= (1 + AT_THE_BOUND) * lowerBound || monitor.shouldStop?.() === true;
  for (const heat of heats) {
    const distinct = ranked().filter(
      ({ best }, k, list) => k === 0 || best.merit > (1 + SAME_BASIN) * list[k - 1].best.merit,
    );
    for (const descent of distinct.slice(0, heat.entrants)) {
      const leading = ranked()[0].best.merit;
      if (leading < GOOD_START * lowerBound && descent.best.merit > FAR_BEHIND * leading) break;
      for (const round of heat.rounds) {
        for (let repeat = 0; repeat <= MAX_REPEATS && !isOver(); repeat++) {
          const leader = ranked()[0].best;
          const overlooked = attempt(() => descent.run(round, monitor));
          monitor.onProgress?.({ stage, gamma: ranked()[0].best.gamma, lowerBound });
          if (heats !== ROUGH && ranked()[0].best !== leader)
            problem.onBest?.(realized(descent.best));
          if (!overlooked) break;
        }
      }
    }
  }
  return ranked().at(0)?.best;
}

import { attempt } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import type { ContinuousPlant } from '../../lti/generalized-plant.ts';
import { realized, type Candidate, type Structure } from '../../specify/structures/structure.ts';
import { Descent, type Round, type Tuned } from './descent.ts';
import { stabilizes } from './loops.ts';
import { stabilize } from './stabilize.ts';

export interface TuningProblem {
  /** Cases of one scaled plant; the worst one counts. */
  readonly plants: readonly ContinuousPlant[];
  /** The search ends once it comes this near to a γ that cannot be beaten. */
  readonly lowerBound: number;
  readonly monitor: Monitor;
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

export const THOROUGH: readonly Heat[] = [
  { entrants: Infinity, rounds: rounds(25, 8, 64) },
  { entrants: 4, rounds: rounds(80, 256, 1024) },
  { entrants: 1, rounds: rounds(150, 4096, 16384, 65536, 262144) },
];

const AT_THE_BOUND = 2e-5;
/** A round is repeated, at most so often, while its grid overlooks a peak of this many times 1/p. */
const MAX_REPEATS = 2;
const OVERLOOKED = 2;
/** Unstable starts are stabilized only until this many are in the race: that costs more than a heat. */
const ENOUGH_ENTRANTS = 4;
/** Entrants whose γ agree to this share are taken to be in the same basin. */
const SAME_BASIN = 1e-5;

function enter<Kind extends Structure>(
  { plants, monitor }: TuningProblem,
  starts: readonly Candidate<Kind>[],
): Descent<Kind>[] {
  const stable = starts.filter((start) => stabilizes(plants, realized(start)));
  for (const start of starts.filter((other) => !stable.includes(other))) {
    if (stable.length >= ENOUGH_ENTRANTS) break;
    const moved = stabilize(plants, start, monitor);
    if (moved) stable.push(moved);
  }
  return stable
    .map((start) => new Descent(plants, start))
    .filter(({ best }) => best.gamma < Infinity);
}

/**
 * Tunes from all the starts at once, giving more effort to fewer as they part. Returns nothing where no
 * start could be made to stabilize the plants.
 */
export function race<Kind extends Structure>(
  problem: TuningProblem,
  starts: readonly Candidate<Kind>[],
  heats: readonly Heat[],
  stage: string,
): Tuned<Kind> | undefined {
  const { lowerBound, monitor } = problem;
  monitor.onProgress?.({ stage });
  const all = enter(problem, starts);
  const ranked = (): Descent<Kind>[] => all.toSorted((a, b) => a.best.gamma - b.best.gamma);
  const isOver = (): boolean =>
    ranked()[0].best.gamma <= (1 + AT_THE_BOUND) * lowerBound || monitor.shouldStop?.() === true;
  for (const heat of heats) {
    const distinct = ranked().filter(
      ({ best }, k, list) => k === 0 || best.gamma > (1 + SAME_BASIN) * list[k - 1].best.gamma,
    );
    for (const descent of distinct.slice(0, heat.entrants)) {
      for (const round of heat.rounds) {
        for (let repeat = 0; repeat <= MAX_REPEATS && !isOver(); repeat++) {
          const overlooked = attempt(() => descent.run(round, monitor)) ?? 0;
          monitor.onProgress?.({ stage, gamma: ranked()[0].best.gamma, lowerBound });
          if (overlooked < OVERLOOKED / round.p) break;
        }
      }
    }
  }
  return ranked().at(0)?.best;
}

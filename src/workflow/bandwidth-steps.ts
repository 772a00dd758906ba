// The steps towards the highest crossover: how far each aims, and how hard it is tuned.
import { clamp } from '../base/numbers.ts';
import { THOROUGH, type Heat } from '../synthesize/tuner/race.ts';
import { gammaScale } from '../verify/gamma-scale.ts';
import type { Design } from './design.ts';

export interface Trial {
  readonly design: Design;
  /** The lowest crossover of any case and axis, over the axis's ratio; 0 unless the design is sound. */
  readonly crossoverHz: number;
}

export interface Pace {
  /** How far a step aims beyond the best crossover: at first, and at least. */
  readonly strides: readonly [first: number, least: number];
  readonly heats: readonly Heat[];
}

export const LEAST_STRIDE = 1.015;

/** Its result is only the next step's start, so it needs no sharp norm. The bluntest lets the filters rearrange. */
export const STRIDING: Pace = {
  strides: [1.25, 1.04],
  heats: [
    {
      entrants: 1,
      rounds: [
        { p: 8, maxSteps: 25 },
        { p: 64, maxSteps: 60, worthwhileGain: 1e-2 },
        { p: 256, maxSteps: 80, worthwhileGain: 5e-3 },
        { p: 1024, maxSteps: 80, worthwhileGain: 5e-3 },
      ],
    },
  ],
};

/** Sharp norms take up the room that is left within the limits. */
export const FINISHING: Pace = {
  strides: [1.03, LEAST_STRIDE],
  heats: [
    ...THOROUGH.slice(0, -1),
    { entrants: 1, rounds: [4096, 16384].map((p) => ({ p, maxSteps: 120, worthwhileGain: 3e-3 })) },
  ],
};

/** A step that falls well short raises the stride to this power. */
const STRIDE_POWER = 0.35;
/** A step is to use this share of the room that γ has left, since γ rises ever faster. */
const SHARE_OF_ROOM = 0.45;
/** A step counts once it raises the crossover by this factor. */
const WORTHWHILE = 1.003;
const MAX_STEPS = 40;

export const isBetter = (next: Trial | undefined, best: Trial): next is Trial =>
  next !== undefined && next.crossoverHz > WORTHWHILE * best.crossoverHz;

/** The stride that keeps γ sound, if it goes on rising as it did from `last` to `best`. */
function soundStride(last: Trial, best: Trial): number {
  const { gamma, hinfGamma = gamma, goals, lowerBound, objective } = best.design;
  const rise = Math.log(hinfGamma / (last.design.hinfGamma ?? last.design.gamma));
  const room = Math.log(
    gammaScale(goals, objective === 'h2' ? null : lowerBound).worst / hinfGamma,
  );
  return rise > 0
    ? (best.crossoverHz / last.crossoverHz) ** ((SHARE_OF_ROOM * room) / rise)
    : Infinity;
}

/** Steps on from the best trial so far, until even the least stride falls well short. */
export function climbed(
  from: Trial,
  [first, least]: Pace['strides'],
  stepTo: (hz: number, from: Design) => Trial | undefined,
  shouldStop?: () => boolean,
): Trial {
  let [best, stride] = [from, first];
  for (let step = 0; step < MAX_STEPS && stride >= least && !shouldStop?.(); step++) {
    const last = best;
    const next = stepTo(stride * last.crossoverHz, last.design);
    if (isBetter(next, last)) best = next;
    stride =
      best.crossoverHz < Math.sqrt(stride) * last.crossoverHz
        ? stride > least
          ? Math.max(least, stride ** STRIDE_POWER)
          : 1
        : clamp(soundStride(last, best), LEAST_STRIDE, stride);
  }
  return best;
}

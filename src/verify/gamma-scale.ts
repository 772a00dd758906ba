// What a value of γ says about a design, which depends on the weights.
import type { WeightSettings } from '../specify/weight-settings.ts';

export interface GammaScale {
  /** What a sound design reaches; `null` for the user's own weights, which may be of any size. */
  readonly sound: number | null;
  /** Above this the goals are missed noticeably. */
  readonly demanding: number;
  /** Above this the loop is no longer the one asked for. */
  readonly worst: number;
}

export const FOUR_BLOCK_SCALE = { sound: 2, demanding: 3, worst: 10 } as const;

/** Own weights are judged against the best that any controller does, but a γ of 1 always meets them. */
export function gammaScale(
  goals: readonly WeightSettings[],
  lowerBound: number | null,
): GammaScale {
  const { sound, demanding, worst } = FOUR_BLOCK_SCALE;
  const around = (good: number): Omit<GammaScale, 'sound'> => ({
    demanding: (good * demanding) / sound,
    worst: (good * worst) / sound,
  });
  if (goals.some(({ weights }) => weights))
    return { sound: null, ...around(Math.max(1, lowerBound ?? Infinity)) };
  return goals.some(({ problem }) => problem === 'mixed-sensitivity')
    ? { sound: 1, ...around(1) }
    : FOUR_BLOCK_SCALE;
}

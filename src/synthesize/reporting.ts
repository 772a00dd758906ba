import type { Monitor } from '../base/monitor.ts';

/** γ and its bound are each computed to about this share. */
const ROUNDING = 1e-6;

/** The bound to report. One that a real controller beats was spoilt by rounding, and is withheld. */
export const trustedBound = (bound: number, gamma: number): number | null =>
  bound > 0 && bound <= (1 + ROUNDING) * gamma ? Math.min(bound, gamma) : null;

/** Passes on a scaled plant's progress with γ in the original's units. */
export const inOriginalGamma = (
  { onProgress, shouldStop, helpers }: Monitor,
  gammaUnit: number,
): Monitor => ({
  shouldStop,
  helpers,
  onProgress: ({ stage, gamma, lowerBound }) =>
    onProgress?.({
      stage,
      gamma: gamma && gamma * gammaUnit,
      lowerBound: lowerBound && lowerBound * gammaUnit,
    }),
});

import { clamp } from '../base/numbers.ts';
import {
  highest,
  lowest,
  magnitudeAt,
  spacingAt,
  weighted,
  type NoisyLines,
  type Spectrum,
} from './lines.ts';
import type { Section } from './sections.ts';

/** No line is trusted to better than this share: a machine is not that linear. */
const SYSTEMATIC_ERROR = 0.005;
/** Poles stay within these factors below the lowest line and above the highest. */
const SLOWEST_POLE = 1e-5;
const FASTEST_POLE = 10;
const DAMPING_RANGE = [1e-5, 3] as const;
/** Within the band, damping is doubted below this and below a quarter of the lines' spacing. */
const USUAL_DAMPING = 0.01;
/** Beyond the band, the least undoubted damping grows by this much per e-fold of distance. */
const DAMPING_PER_DISTANCE = 1;
const WELL_DAMPED = 0.5;
/** Too little damping by a factor e weighs as much as a line this many standard deviations off. */
const DOUBT_WEIGHT = 2;

/** The widths, in lines, over which the residual is searched for a missing mode. */
const BUMP_WIDTHS = [2, 5, 13, 35];
const NEW_DAMPING = [0.002, 0.5] as const;

/** What a fit may change. */
export interface Freedom {
  readonly isDelayGiven: boolean;
  readonly allowsUnstable: boolean;
  /** The frequencies are those of a discrete-time fit, in which infinity is half the sample rate. */
  readonly isWarped: boolean;
}

/** The weighted least-squares problem of one channel. */
export interface Problem extends NoisyLines, Freedom {
  readonly weights: Float64Array;
  /** The values times the weights. */
  readonly target: Spectrum;
}

export function weightedProblem(lines: NoisyLines, freedom: Freedom): Problem {
  const weights = lines.size.map(
    (size, k) => 1 / (size * Math.sqrt(lines.noise[k] ** 2 + SYSTEMATIC_ERROR ** 2)),
  );
  return { ...lines, ...freedom, weights, target: weighted(lines.values, weights) };
}

/**
 * The section moved into the range that the lines can speak for. It is made stable by reflection,
 * unless it may be unstable; above the band it never may, for there it would only undo delay.
 */
export function admissible(problem: Problem, { omega, damping }: Section): Section {
  const keepsSign = problem.allowsUnstable && Math.abs(omega) < highest(problem);
  const within = (value: number, low: number, high: number): number =>
    clamp(Math.abs(value), low, high) * (keepsSign && value < 0 ? -1 : 1);
  return {
    omega: within(omega, SLOWEST_POLE * lowest(problem), FASTEST_POLE * highest(problem)),
    damping: damping === null ? null : within(damping, ...DAMPING_RANGE),
  };
}

/**
 * A prior against sharp resonances that no line shows, between the lines or beyond the band: a
 * residual in standard deviations, with its derivative by log damping. It is scaled by the misfit,
 * so data that do determine such a mode overrule it.
 */
export function doubtAbout(
  lines: NoisyLines,
  { omega, damping }: Section,
): { value: number; slope: number } {
  const distance = Math.max(0, Math.log(omega / highest(lines)), Math.log(lowest(lines) / omega));
  const inBand = Math.min(USUAL_DAMPING, spacingAt(lines, omega) / 4);
  const least = Math.min(WELL_DAMPED, inBand + DAMPING_PER_DISTANCE * distance);
  if (damping === null || Math.abs(damping) >= least) return { value: 0, slope: 0 };
  return { value: DOUBT_WEIGHT * Math.log(least / Math.abs(damping)), slope: -DOUBT_WEIGHT };
}

/** A mode where neighbouring lines agree most on the relative error, and as wide as that stretch. */
export function missingMode({ omega, target }: Problem, residual: Spectrum): Section {
  const [re, im] = [new Float64Array(omega.length + 1), new Float64Array(omega.length + 1)];
  for (let k = 0, i = 0; k < omega.length; k++, i += 2) {
    const size = magnitudeAt(target, k) || 1;
    re[k + 1] = re[k] + (residual[i] * target[i] + residual[i + 1] * target[i + 1]) / size;
    im[k + 1] = im[k] + (residual[i + 1] * target[i] - residual[i] * target[i + 1]) / size;
  }
  let [low, high, strongest] = [omega[0], omega[1], 0];
  for (const width of BUMP_WIDTHS) {
    for (let k = 0; k + width <= omega.length; k++) {
      const strength = ((re[k + width] - re[k]) ** 2 + (im[k + width] - im[k]) ** 2) / width;
      if (strength > strongest) [low, high, strongest] = [omega[k], omega[k + width - 1], strength];
    }
  }
  return {
    omega: Math.sqrt(low * high),
    damping: clamp((high - low) / (high + low), ...NEW_DAMPING),
  };
}

import { clamp, sum } from '../base/numbers.ts';
import {
  accumulate,
  highest,
  lowest,
  spacingAt,
  squaredNorm,
  weighted,
  type NoisyLines,
  type Spectrum,
} from './lines.ts';
import { regress } from './regression.ts';
import type { Section } from './sections.ts';
import { basisOf, combination, type Basis, type Rational, type Shape } from './shape.ts';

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

/** A weighted least-squares problem. */
export interface Problem extends NoisyLines {
  readonly weights: Float64Array;
  /** The values times the weights. */
  readonly target: Spectrum;
  readonly isDelayGiven: boolean;
}

/** The best numerator for a shape, and how well it does. */
export interface Candidate extends Rational {
  readonly basis: Basis;
  /** Data minus model, weighted. */
  readonly residual: Spectrum;
  /** The residual's sum of squares. */
  readonly misfit: number;
  /** The misfit, raised by the doubts about the sections. */
  readonly cost: number;
}

export function weightedProblem(lines: NoisyLines, isDelayGiven: boolean): Problem {
  const weights = lines.size.map(
    (size, k) => 1 / (size * Math.sqrt(lines.noise[k] ** 2 + SYSTEMATIC_ERROR ** 2)),
  );
  return { ...lines, weights, target: weighted(lines.values, weights), isDelayGiven };
}

/** The section made stable by reflection, and moved into the range that the lines can speak for. */
export const admissible = (lines: NoisyLines, { omega, damping }: Section): Section => ({
  omega: clamp(Math.abs(omega), SLOWEST_POLE * lowest(lines), FASTEST_POLE * highest(lines)),
  damping: damping === null ? null : clamp(Math.abs(damping), ...DAMPING_RANGE),
});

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
  if (damping === null || damping <= 0 || damping >= least) return { value: 0, slope: 0 };
  return { value: DOUBT_WEIGHT * Math.log(least / damping), slope: -DOUBT_WEIGHT };
}

export function fitNumerator(problem: Problem, shape: Shape): Candidate {
  const { omega, weights, target } = problem;
  const basis = basisOf(shape, omega, weights);
  const coefficients = regress(basis.functions, [target]).coefficients.data;
  const residual = accumulate(target.slice(), -1, combination(basis.functions, coefficients));
  const misfit = squaredNorm(residual);
  const doubt = sum(shape.sections.map((section) => doubtAbout(problem, section).value ** 2));
  const cost = misfit * (1 + doubt / target.length);
  return { shape, coefficients, basis, residual, misfit, cost };
}

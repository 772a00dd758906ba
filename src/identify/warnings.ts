import { attempt } from '../base/errors.ts';
import { counted, figure, toRadPerSecond } from '../base/numbers.ts';
import { hasZeroBelowBand, riseBeyondBand } from './criterion.ts';
import { lowFrequencyGain, modesOf } from './describe.ts';
import { highest, lowest, magnitudeAt, spacingAt } from './lines.ts';
import { missingMode, withSection } from './moves.ts';
import { hzText } from './prepare.ts';
import { fitNumerator, type Candidate, type Problem } from './problem.ts';
import { vectorFit } from './vector-fit.ts';

/** A fit is poor where its rms error beyond the noise exceeds this share. */
const POOR_FIT = 0.1;
/** An error counts as noise up to this many standard deviations. */
const NOISE_DEVIATIONS = 2;
/** Unstable poles are suspected where they cut the misfit to this share of one that matters. */
const UNSTABLE_GAIN = 0.2;
const NOTABLE_MISFIT_PER_LINE = 1;
const UNSTABLE_STEPS = 8;
const LISTED = 5;

const listed = (omegas: readonly number[]): string =>
  omegas.slice(0, LISTED).map(hzText).join(', ') + (omegas.length > LISTED ? ' and more' : '');

function poorFit({ omega, weights, size, noise }: Problem, { residual }: Candidate): string[] {
  let [squares, worst, worstOmega] = [0, 0, 0];
  for (let k = 0; k < omega.length; k++) {
    const error = magnitudeAt(residual, k) / (weights[k] * size[k]);
    const excess = Math.max(0, error ** 2 - (NOISE_DEVIATIONS * noise[k]) ** 2);
    squares += excess;
    if (excess > worst) [worst, worstOmega] = [excess, omega[k]];
  }
  const rms = Math.sqrt(squares / omega.length);
  if (rms < POOR_FIT) return [];
  return [
    `The fit is poor: it misses the data by ${figure(100 * rms, 2)} % rms beyond their noise, most ` +
      `near ${hzText(worstOmega)}. Raise the fit's order, narrow the band, or check the delay and integrators.`,
  ];
}

/** Whether a model that may have unstable poles fits far better, from either delay. */
export function instabilityHint(problem: Problem, fit: Candidate, firstDelay: number): string[] {
  if (fit.misfit < NOTABLE_MISFIT_PER_LINE * problem.omega.length) return [];
  const larger = withSection(fit.shape, missingMode(problem, fit));
  for (const delay of new Set([fit.shape.delay, firstDelay, 0])) {
    const free = attempt(() =>
      vectorFit(problem, fitNumerator(problem, { ...larger, delay }), UNSTABLE_STEPS, {
        keepUnstable: true,
      }),
    );
    if (!free || free.misfit > UNSTABLE_GAIN * fit.misfit) continue;
    const sections = free.shape.sections.map(({ omega, damping }) => ({
      omega: Math.abs(omega),
      damping: damping === null ? null : Math.abs(damping),
    }));
    const reflected = attempt(() => fitNumerator(problem, { ...free.shape, sections }));
    if (!reflected || free.misfit > UNSTABLE_GAIN * reflected.misfit) continue;
    return [
      'The data fit far better with unstable poles, which this model cannot have. The plant may ' +
        'be unstable, the sign of the phase reversed, or the delay too long: do not design on this model before checking.',
    ];
  }
  return [];
}

function doubtfulModes(problem: Problem, { shape }: Candidate): string[] {
  const modes = modesOf(shape).map(({ hz, damping }) => ({ omega: toRadPerSecond(hz), damping }));
  const isInBand = (omega: number): boolean =>
    omega >= lowest(problem) && omega <= highest(problem);
  const narrow = modes
    .filter(({ omega, damping }) => isInBand(omega) && 4 * damping < spacingAt(problem, omega))
    .map(({ omega }) => omega);
  const outside = modes
    .filter(({ omega, damping }) => !isInBand(omega) && damping < 0.1)
    .map(({ omega }) => omega);
  const warnings: string[] = [];
  if (narrow.length > 0) {
    warnings.push(
      `The lines are too far apart to show the top of the resonance at ${listed(narrow)}, so its height is uncertain: measure closer lines there.`,
    );
  }
  if (outside.length > 0) {
    warnings.push(
      `The model has a resonance outside the band, at ${listed(outside)}, inferred from its flank alone: measure there if the loop depends on it.`,
    );
  }
  return warnings;
}

/** What the engineer should know before designing on the model. */
export function warningsAbout(problem: Problem, fit: Candidate, spikes: number[]): string[] {
  const warnings = [...poorFit(problem, fit), ...doubtfulModes(problem, fit)];
  if (spikes.length > 0) {
    warnings.push(
      `The fit all but ignores ${counted(spikes.length, 'lone spike')}, at ${listed(spikes)}. Unless that is hum or a glitch, measure closer lines there: it may be a sharp resonance.`,
    );
  }
  if (lowFrequencyGain(fit) < 0) {
    warnings.push(
      'The gain is negative at low frequency: the sensor or the actuator may be reversed. The model keeps that sign.',
    );
  }
  if (hasZeroBelowBand(problem, fit)) {
    warnings.push(
      `The model has a zero near or below the lowest line, ${hzText(lowest(problem))}, so its gain and sign below that are uncertain: measure lower, or check the number of integrators.`,
    );
  }
  if (riseBeyondBand(problem, fit) > 2) {
    warnings.push(
      `The model's gain rises above the highest line, ${hzText(highest(problem))}, where no data confirm it: measure higher, or lower the fit's order.`,
    );
  }
  return warnings;
}

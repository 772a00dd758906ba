import { median, toRadPerSecond } from '../base/numbers.ts';
import { counted, figure } from '../base/phrases.ts';
import { normByLine, type Channels } from './channels.ts';
import { modesOf } from './describe.ts';
import type { Found } from './found.ts';
import { highest, lowest, spacingAt, type Lines } from './lines.ts';
import { hzText } from './prepare.ts';
import { isUnstable, type Section } from './sections.ts';

/** A fit is poor where its rms error beyond the noise exceeds this share. */
const POOR_FIT = 0.1;
/** An error counts as noise up to this many standard deviations. */
const NOISE_DEVIATIONS = 2;
/** Lines with more noise than this share say nothing of the fit's quality. */
const MOSTLY_NOISE = 0.3;
/** So is one whose error, noise and all, exceeds this share on half of the lines. */
const POOR_MEDIAN = 0.25;
/** A mode beyond the band with less damping than this is worth a warning, as is this rise there. */
const LIGHT_DAMPING = 0.1;
const NOTABLE_RISE = 2;
const LISTED = 5;

const listed = (omegas: readonly number[]): string =>
  omegas.slice(0, LISTED).map(hzText).join(', ') + (omegas.length > LISTED ? ' and more' : '');

function poorFit(channels: Channels, misses: Float64Array): string[] {
  const { omega } = channels.entries[0];
  const sizes = normByLine(channels, ({ size }, k) => size[k]);
  const errors = misses.map((miss, k) => miss / sizes[k]);
  const noise = normByLine(channels, (entry, k) => entry.noise[k] * entry.size[k]).map(
    (deviation, k) => deviation / sizes[k],
  );
  let [squares, worst, worstOmega] = [0, 0, 0];
  for (let k = 0; k < omega.length; k++) {
    if (noise[k] > MOSTLY_NOISE) continue;
    const excess = Math.max(0, errors[k] ** 2 - (NOISE_DEVIATIONS * noise[k]) ** 2);
    squares += excess;
    if (excess > worst) [worst, worstOmega] = [excess, omega[k]];
  }
  const rms = Math.sqrt(squares / omega.length);
  if (rms < POOR_FIT) {
    if (median(errors) < POOR_MEDIAN) return [];
    return [
      `The fit is poor: half of the lines lie more than ${figure(100 * median(errors), 2)} % off the model. ` +
        'The data are noisy or their lines too far apart: measure again, or narrow the band.',
    ];
  }
  return [
    `The fit is poor: it misses the data by ${figure(100 * rms, 2)} % rms beyond their noise, most ` +
      `near ${hzText(worstOmega)}. Raise the fit's order, narrow the band, or check the delay and integrators.`,
  ];
}

function doubtfulModes(lines: Lines, sections: readonly Section[]): string[] {
  const modes = modesOf(sections).map(({ hz, damping }) => ({
    omega: toRadPerSecond(hz),
    damping: Math.abs(damping),
  }));
  const isInBand = (omega: number): boolean => omega >= lowest(lines) && omega <= highest(lines);
  const narrow = modes
    .filter(({ omega, damping }) => isInBand(omega) && 4 * damping < spacingAt(lines, omega))
    .map(({ omega }) => omega);
  const outside = modes
    .filter(({ omega, damping }) => !isInBand(omega) && damping < LIGHT_DAMPING)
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

/** What the engineer should know before designing on the model. `misses` is its error at each line. */
export function warningsAbout(found: Found, misses: Float64Array): string[] {
  const { measurement, sections, doubts } = found;
  const {
    spikes,
    entries: [lines],
  } = measurement;
  const warnings = [...poorFit(measurement, misses), ...doubtfulModes(lines, sections)];
  if (doubts.seemsUnstable) {
    warnings.unshift(
      'The data fit better with unstable poles, which this model does not have. The sign of the phase ' +
        'may be reversed, or the delay too long. If the plant is unstable, fit with --unstable.',
    );
  }
  const unstable = sections.filter(isUnstable).map(({ omega }) => Math.abs(omega));
  if (unstable.length > 0) {
    warnings.push(
      `The model is unstable, with poles at ${listed(unstable)}. Check that the machine is too: a reversed sign of the phase looks the same.`,
    );
  }
  if (spikes.length > 0) {
    warnings.push(
      `The fit all but ignores ${counted(spikes.length, 'lone spike')}, at ${listed(spikes)}. Unless that is hum or a glitch, measure closer lines there: it may be a sharp resonance.`,
    );
  }
  if (doubts.isReversed) {
    warnings.push(
      'The gain is negative at low frequency: the sensor or the actuator may be reversed. The model keeps that sign.',
    );
  }
  if (doubts.hasZeroBelowBand) {
    warnings.push(
      `The model has a zero near or below the lowest line, ${hzText(lowest(lines))}, so its gain and sign below that are uncertain: measure lower, or check the number of integrators.`,
    );
  }
  if (doubts.rise > NOTABLE_RISE) {
    warnings.push(
      `The model's gain rises above the highest line, ${hzText(highest(lines))}, where no data confirm it: measure higher, or lower the fit's order.`,
    );
  }
  return warnings;
}

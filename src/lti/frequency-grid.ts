import { ascending, largest, logSpaced, smallest } from '../base/numbers.ts';
import { abs, type Complex } from '../linalg/complex.ts';

/** Poles with less damping than this are too sharp for the logarithmic points alone. */
const SHARP_DAMPING = 0.25;
/** Poles below this share of the fastest are integrators. */
const AT_ORIGIN = 1e-12;
const SAME_FREQUENCY = 1e-12;

export interface GridDensity {
  readonly perDecade: number;
  /** Points around each resonance, in multiples of its half width. */
  readonly offsets: readonly number[];
}

/** Rising and without repeats. */
export const distinctFrequencies = (frequencies: readonly number[]): number[] =>
  frequencies
    .filter((frequency) => frequency >= 0 && frequency < Infinity)
    .sort(ascending)
    .filter((frequency, k, all) => k === 0 || frequency - all[k - 1] > SAME_FREQUENCY * frequency);

/** Frequencies in rad/s, from zero to well beyond the continuous-time poles, dense at their resonances. */
export function gridAroundPoles(
  poles: readonly Complex[],
  { perDecade, offsets }: GridDensity,
): number[] {
  const fastest = largest([0, ...poles.map(abs)]) || 1;
  const low =
    smallest([fastest, ...poles.map(abs).filter((size) => size > AT_ORIGIN * fastest)]) / 5;
  const high = 5 * fastest;
  const resonant = poles.filter(
    (pole) => pole.im > 0 && Math.abs(pole.re) < SHARP_DAMPING * abs(pole),
  );
  return distinctFrequencies([
    ...[0, low / 8, low / 3, 3 * high, 10 * high, 1000 * high],
    ...logSpaced(low, high, Math.ceil(perDecade * Math.log10(high / low))),
    ...resonant.flatMap((pole) => offsets.map((offset) => pole.im + offset * pole.re)),
  ]);
}

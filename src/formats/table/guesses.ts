import { largest, median, range, smallest } from '../../base/numbers.ts';
import type { Form, MagnitudeUnit, PhaseUnit } from './options.ts';

// What the numbers suggest where the header is silent. Each guess is `undefined` where they fit
// more than one reading, and the caller reports every guess that it uses.

/** No measured gain lies beyond this many dB either way. */
const LARGEST_DECIBELS = 400;
/** A phase column that stays below this shows no dynamics, in either unit. */
const SMALLEST_PHASE = 0.5;
/** One turn, with room for rounding in the file. */
const TURN_IN_RADIANS = 6.3;
const TURN_IN_DEGREES = 360;
/** Unwrapped radians seldom get this far, and degrees nearly always do. */
const CLEARLY_DEGREES = 45;
/** The share of the points that stands for the top of the band, or for "many". */
const TELLING_SHARE = 0.1;
/** A response has rolled off once it is below this share of its peak. */
const ROLLED_OFF = 0.01;

const peakOf = (values: Float64Array): number => largest(values.map(Math.abs));

export function guessMagnitudeUnit(columns: readonly Float64Array[]): MagnitudeUnit | undefined {
  const peak = largest(columns.map(peakOf));
  if (columns.some((values) => smallest(values) < 0)) {
    return peak <= LARGEST_DECIBELS ? 'dB' : undefined;
  }
  // Decibels would not linger between 0 and 1 without ever crossing zero.
  const lingers = (values: Float64Array): boolean =>
    values.filter((value) => value > 0 && value < 1).length > TELLING_SHARE * values.length;
  return peak > LARGEST_DECIBELS || columns.some(lingers) ? 'abs' : undefined;
}

export function guessPhaseUnit(columns: readonly Float64Array[]): PhaseUnit | undefined {
  const peak = largest(columns.map(peakOf));
  if (peak >= CLEARLY_DEGREES) return 'deg';
  return peak <= TURN_IN_RADIANS ? 'rad' : undefined;
}

/** Real and imaginary parts fade together as the gain rolls off; a phase in degrees does not. */
export function guessForm(
  frequency: Float64Array,
  first: Float64Array,
  second: Float64Array,
): Form | undefined {
  const rising = range(frequency.length).sort((a, b) => frequency[a] - frequency[b]);
  const isSigned = smallest(first) < 0;
  const canBeMagnitude = !isSigned || peakOf(first) <= LARGEST_DECIBELS;
  const canBePhase =
    peakOf(second) >= SMALLEST_PHASE && Math.abs(second[rising[0]]) <= 2 * TURN_IN_DEGREES;
  if (!canBeMagnitude || !canBePhase) return 'real-imag';

  const top = rising.slice(-Math.ceil(TELLING_SHARE * rising.length));
  const sizeAtTop = median(top.map((point) => Math.hypot(first[point], second[point])));
  const hasFaded = sizeAtTop < ROLLED_OFF * Math.max(peakOf(first), peakOf(second));
  if (hasFaded) return isSigned ? 'real-imag' : undefined;
  const isInDegrees = peakOf(second) >= CLEARLY_DEGREES && sizeAtTop >= CLEARLY_DEGREES;
  return isInDegrees ? 'magnitude-phase' : undefined;
}

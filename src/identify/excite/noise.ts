import type { Random } from '../../base/random.ts';
import { inverseTransform, lineCount, powerOfTwoFrom } from '../estimate/fourier.ts';

const FILTER_ORDER = 4;

/** Gaussian noise with the spectrum of a Butterworth band-pass, whose edges are in cycles per sample. */
export function filteredNoise(
  length: number,
  [low, high]: readonly number[],
  random: Random,
): Float64Array {
  const size = powerOfTwoFrom(length);
  const spectrum = new Float64Array(2 * lineCount(size));
  const rollOff = (ratio: number): number => 1 / Math.hypot(1, ratio ** FILTER_ORDER);
  for (let k = 1; k < size / 2; k++) {
    const gain = rollOff((low * size) / k) * rollOff(k / (high * size));
    spectrum[2 * k] = gain * random.normal();
    spectrum[2 * k + 1] = gain * random.normal();
  }
  return inverseTransform(size)(spectrum).subarray(0, length);
}

// Which lines of a periodic signal were put there on purpose.
import { largest, range } from '../../base/numbers.ts';
import { meanOf } from './trend.ts';

/** Ratios of power: the least gap between excited lines and the rest, and the floor where there is no gap. */
const CLEAR_GAP = 9;
const FLOOR = 1e-6;
/** Rounding errors lie below this, and gaps among them mean nothing. */
const ROUNDING = 1e-20;
const ABOVE_NOISE = 16;
const NOISE_NEIGHBOURS = 8;
/** A few very strong or very weak lines can stand apart by chance. */
const FEWEST_BESIDE_GAP = 4;
/** Beyond this many lines, neighbours are merged. */
export const MOST_LINES = 16_384;

/** The power in the widest gap of the sorted lines, if that is clear. */
function thresholdOf(power: Float64Array): number {
  const peak = largest(power);
  const sorted = power.map((value) => Math.max(value, ROUNDING * peak)).sort();
  let [threshold, widest] = [FLOOR * peak, CLEAR_GAP];
  for (let k = FEWEST_BESIDE_GAP; k <= sorted.length - FEWEST_BESIDE_GAP; k++) {
    const gap = sorted[k] / sorted[k - 1];
    if (gap > widest) [threshold, widest] = [sorted[k] / Math.sqrt(gap), gap];
  }
  return threshold;
}

/**
 * The lines that stand clear of distortion and of noise, given the power of the mean spectrum and of its
 * error. Zero frequency and the Nyquist frequency carry no phase, and are left out.
 */
export function excitedLines(power: Float64Array, noise: Float64Array, period: number): number[] {
  const end = Math.ceil(period / 2);
  const threshold = thresholdOf(power.subarray(1, end));
  const noiseNear = (k: number): number =>
    meanOf(noise.subarray(Math.max(1, k - NOISE_NEIGHBOURS), k + NOISE_NEIGHBOURS + 1));
  return range(end).filter(
    (k) => k > 0 && power[k] > threshold && power[k] > ABOVE_NOISE * noiseNear(k),
  );
}

/** Groups of neighbours, each as narrow relative to its frequency as `MOST_LINES` allows. */
export function groupedLines(lines: readonly number[]): number[][] {
  let groups = lines.map((line) => [line]);
  for (let width = 1 / MOST_LINES; groups.length > MOST_LINES; width *= Math.SQRT2) {
    groups = [];
    for (const line of lines) {
      const last = groups.at(-1);
      if (last && line <= last[0] * (1 + width)) last.push(line);
      else groups.push([line]);
    }
  }
  return groups;
}

import { largest, range } from '../base/numbers.ts';
import { largestSingularValues } from '../linalg/complex-matrix.ts';
import type { LoopAt, LoopPoint } from './return-difference.ts';

/** Local peaks within this share of the highest are searched, up to this many. */
const CONTENDER = 0.95;
const MAX_CONTENDERS = 8;
const ZOOMS = 16;

function gainsOf(points: readonly LoopPoint[]): number[] {
  const n = points[0].axes.length;
  const matrices = new Float64Array(2 * n * n * points.length);
  points.forEach(({ sensitivity }, k) => matrices.set(sensitivity, 2 * n * n * k));
  return largestSingularValues(n, n, matrices);
}

/** The largest singular value of (I + G·K)⁻¹, by zooming in on the highest peaks among the points. */
export function sensitivityPeak(
  loopAt: LoopAt,
  points: readonly LoopPoint[],
): { gain: number; hz: number } {
  const gains = gainsOf(points);
  const floor = CONTENDER * largest(gains);
  const [before, after] = [
    (k: number) => Math.max(0, k - 1),
    (k: number) => Math.min(points.length - 1, k + 1),
  ];
  const peaks = range(points.length)
    .filter((k) => gains[k] >= Math.max(floor, gains[before(k)], gains[after(k)]))
    .sort((i, j) => gains[j] - gains[i])
    .slice(0, MAX_CONTENDERS)
    .map((k) => ({
      low: points[before(k)].hz,
      hz: points[k].hz,
      high: points[after(k)].hz,
      gain: gains[k],
    }));
  for (let zoom = 0; zoom < ZOOMS; zoom++) {
    const middles = peaks.flatMap(({ low, hz, high }) => [(low + hz) / 2, (hz + high) / 2]);
    const found = gainsOf(loopAt(middles));
    peaks.forEach(({ low, hz, high, gain }, k) => {
      const [left, right] = [2 * k, 2 * k + 1];
      if (found[left] > gain) peaks[k] = { low, hz: middles[left], high: hz, gain: found[left] };
      else if (found[right] > gain) {
        peaks[k] = { low: hz, hz: middles[right], high, gain: found[right] };
      } else peaks[k] = { low: middles[left], hz, high: middles[right], gain };
    });
  }
  const { gain, hz } = peaks.reduce((best, peak) => (peak.gain > best.gain ? peak : best));
  return { gain, hz };
}

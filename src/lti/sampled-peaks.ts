// The peaks of a curve that can be evaluated anywhere, from samples that show them roughly.
import { largest, range } from '../base/numbers.ts';

export interface CurvePeak {
  readonly hz: number;
  readonly gain: number;
}

/** The places of the local maxima, highest first. */
export const localMaxima = (gains: readonly number[]): number[] =>
  range(gains.length)
    .filter((k) => gains[k] > (k > 0 ? gains[k - 1] : 0) && gains[k] >= (gains.at(k + 1) ?? 0))
    .sort((i, j) => gains[j] - gains[i]);

/** Local peaks below this share of the highest sample are taken as sampled. */
const CONTENDER = 0.9;

/** Up to `count` peaks, highest first. The bracket of each that could be the highest is halved `zooms` times. */
export function zoomedPeaks(
  gainsAt: (frequencyHz: readonly number[]) => number[],
  frequencyHz: readonly number[],
  gains: readonly number[],
  { count, zooms }: { count: number; zooms: number },
): CurvePeak[] {
  const peaks = localMaxima(gains)
    .slice(0, count)
    .map((k) => ({
      low: frequencyHz[Math.max(0, k - 1)],
      hz: frequencyHz[k],
      high: frequencyHz[Math.min(gains.length - 1, k + 1)],
      gain: gains[k],
    }));
  const floor = CONTENDER * largest(peaks.map(({ gain }) => gain));
  const contenders = peaks.filter(({ gain }) => gain >= floor);
  for (let zoom = 0; zoom < zooms && contenders.length > 0; zoom++) {
    const middles = contenders.flatMap(({ low, hz, high }) => [(low + hz) / 2, (hz + high) / 2]);
    const found = gainsAt(middles);
    contenders.forEach((peak, k) => {
      const [left, right] = [2 * k, 2 * k + 1];
      if (found[left] > Math.max(peak.gain, found[right]))
        Object.assign(peak, { high: peak.hz, hz: middles[left], gain: found[left] });
      else if (found[right] > peak.gain)
        Object.assign(peak, { low: peak.hz, hz: middles[right], gain: found[right] });
      else Object.assign(peak, { low: middles[left], high: middles[right] });
    });
  }
  return peaks.map(({ hz, gain }) => ({ hz, gain })).sort((a, b) => b.gain - a.gain);
}

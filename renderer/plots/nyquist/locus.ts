import { abs, complex, distance, scale, type Complex } from '../../../src/linalg/complex.ts';
import { responseEntry, type FrequencyResponse } from '../../../src/lti/frequency-response.ts';
import { covers, toFraction } from '../../../src/plot/axis.ts';
import { firstAtLeast } from '../../../src/plot/samples.ts';
import type { Interval } from '../types.ts';

/** Beyond any view. Larger values are pulled in along their direction, so nothing overflows. */
const FARTHEST = 1e9;

const isFinitePoint = (z: Complex): boolean => Number.isFinite(z.re) && Number.isFinite(z.im);

/** The unbroken stretches of a loop within a band. */
export function locusRuns(response: FrequencyResponse, bandHz: Interval): Complex[][] {
  const runs: Complex[][] = [[]];
  response.frequencyHz.forEach((hz, point) => {
    const z = responseEntry(response, point);
    const size = Math.max(Math.abs(z.re), Math.abs(z.im));
    if (!isFinitePoint(z) || !covers(bandHz, hz)) runs.push([]);
    else runs[runs.length - 1].push(size > FARTHEST ? scale(z, FARTHEST / size) : z);
  });
  return runs.filter((run) => run.length > 0);
}

/** The point of the drawn curve at a frequency. */
export function locusAt(response: FrequencyResponse, hz: number): Complex | undefined {
  const { frequencyHz } = response;
  const next = firstAtLeast(frequencyHz, hz);
  const b = responseEntry(response, next);
  if (frequencyHz[next] === hz) return isFinitePoint(b) ? b : undefined;
  const a = responseEntry(response, next - 1);
  const t = toFraction({ scale: 'linear', domain: [frequencyHz[next - 1], frequencyHz[next]] }, hz);
  const z = complex(a.re + t * (b.re - a.re), a.im + t * (b.im - a.im));
  return Number.isFinite(abs(z)) ? z : undefined;
}

/** The frequency at which any of the loops comes closest to `target`. */
export function nearestFrequency(
  responses: readonly FrequencyResponse[],
  target: Complex,
  bandHz: Interval,
): number | undefined {
  let [least, nearest]: [number, number | undefined] = [Infinity, undefined];
  for (const response of responses) {
    for (const [point, hz] of response.frequencyHz.entries()) {
      const apart = distance(responseEntry(response, point), target);
      if (apart < least && covers(bandHz, hz)) [least, nearest] = [apart, hz];
    }
  }
  return nearest;
}

import { largestSingularValues } from '../linalg/complex-matrix.ts';
import { zoomedPeaks, type CurvePeak } from '../lti/sampled-peaks.ts';
import type { LoopAt, LoopPoint } from './return-difference.ts';

const SEARCH = { count: 8, zooms: 16 };

function gainsOf(points: readonly LoopPoint[]): number[] {
  const n = points[0].axes.length;
  const matrices = new Float64Array(2 * n * n * points.length);
  points.forEach(({ sensitivity }, k) => matrices.set(sensitivity, 2 * n * n * k));
  return largestSingularValues(n, n, matrices);
}

/** The largest singular value of (I + G·K)⁻¹, by zooming in on the highest peaks among the points. */
export function sensitivityPeak(loopAt: LoopAt, points: readonly LoopPoint[]): CurvePeak {
  const gainsAt = (frequencyHz: readonly number[]): number[] => gainsOf(loopAt(frequencyHz));
  const frequencyHz = points.map(({ hz }) => hz);
  return zoomedPeaks(gainsAt, frequencyHz, gainsOf(points), SEARCH)[0];
}

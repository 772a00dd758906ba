import { largest, logSpaced, smallest, toHz } from '../base/numbers.ts';
import { abs } from '../linalg/complex.ts';
import { largestSingularValues } from '../linalg/complex-matrix.ts';
import { inContinuousTime } from '../lti/bilinear.ts';
import { mergedGrids, rootGrid } from '../lti/root-grid.ts';
import { poles, type StateSpace } from '../lti/state-space.ts';
import { systemResponse } from '../lti/sweep.ts';

const EVEN_POINTS = 400;
/** The curve reaches this far beyond the slowest and the fastest pole. */
const BEYOND_POLES = 10;

/** A stable system's largest singular value, on a grid that is dense at its resonances. */
export function gainCurve(system: StateSpace): { frequencyHz: number[]; gains: number[] } {
  const { Ts, D } = system;
  const roots = poles(inContinuousTime(system));
  const cornersHz = roots.map((pole) => toHz(abs(pole))).filter((hz) => hz > 0);
  if (cornersHz.length === 0) cornersHz.push(1);
  const [low, high] = [smallest(cornersHz) / BEYOND_POLES, largest(cornersHz) * BEYOND_POLES];
  // A sampled system's grid is laid out in the w-plane, and mapped back to below the Nyquist frequency.
  const frequencyHz = mergedGrids(
    logSpaced(low, high, EVEN_POINTS),
    rootGrid(roots, low, high),
  ).map((hz) => (Ts ? Math.atan(Math.PI * hz * Ts) / (Math.PI * Ts) : hz));
  const { values } = systemResponse(system, frequencyHz);
  return { frequencyHz, gains: largestSingularValues(D.rows, D.columns, values) };
}

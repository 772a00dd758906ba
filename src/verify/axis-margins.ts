import { largest, smallest, toDecibels } from '../base/numbers.ts';
import { abs, complex, distance, type Complex } from '../linalg/complex.ts';
import { gainMarginsOf, phaseMarginsOf, type Margins } from '../lti/margins-crossings.ts';
import type { LoopPoint } from './return-difference.ts';
import type { SampledLoop } from './sampled-loop.ts';

/** The margins of one loop with the others closed. They mean little where the loop is unstable. */
export interface AxisMargins extends Margins {
  /** Where the gain first falls through 0 dB. */
  readonly crossoverHz: number | null;
  /** The phase margin that is smallest in size. A negative one is a margin against phase lead. */
  readonly phaseMarginDegrees: number | null;
  /** How far the gain may rise. */
  readonly gainMarginDb: number | null;
  /** How far the gain may fall, as a positive figure. */
  readonly gainReductionMarginDb: number | null;
}

/** A gain that changes by less than this share over a decade has reached its value at 0 Hz. */
const SETTLED = 0.01;
/** A gain below this share of that at 0.9 times the frequency is the rounding of a zero at z = −1. */
const VANISHED = 1e-9;

/** The gain at 0 Hz, where it is neither zero nor infinite. */
function gainAtZeroHz(loop: SampledLoop, axis: number, lowHz: number): Complex[] {
  const [near, nearer] = loop.at([lowHz / 100, lowHz / 1000]).map(({ axes }) => axes[axis]);
  return distance(near, nearer) < SETTLED * abs(nearer) ? [complex(nearer.re)] : [];
}

export function axisMargins(
  loop: SampledLoop,
  points: readonly LoopPoint[],
  axis: number,
): AxisMargins {
  const evaluate = (frequencyHz: readonly number[]): Complex[] =>
    loop.at(frequencyHz).map(({ axes }) => axes[axis]);
  const start = gainAtZeroHz(loop, axis, points[0].hz);
  const floor = VANISHED * abs(evaluate([0.9 * loop.nyquistHz])[0]);
  const kept = points.filter(
    ({ hz, axes }) => hz < 0.9 * loop.nyquistHz || abs(axes[axis]) >= floor,
  );
  const samples = {
    frequencyHz: [...start.map(() => 0), ...kept.map(({ hz }) => hz)],
    values: [...start, ...kept.map(({ axes }) => axes[axis])],
    evaluate,
    isSmoothAt: (hz: number) => !loop.plant.isMeasuredAt(hz),
    mirrorsAt: [0, loop.nyquistHz],
  };
  const [gainMargins, phaseMargins] = [gainMarginsOf(samples), phaseMarginsOf(samples)];
  // Crossings go down and up by turns.
  const inner = phaseMargins.filter(({ hz }) => hz > 0);
  const firstDownward = abs(points[0].axes[axis]) > 1 ? 0 : 1;
  const degrees = phaseMargins
    .map((margin) => margin.degrees)
    .sort((a, b) => Math.abs(a) - Math.abs(b));
  const factors = gainMargins.map(({ factor }) => factor);
  const finiteDb = (factor: number): number | null =>
    Number.isFinite(factor) ? Math.abs(toDecibels(factor)) : null;
  return {
    gainMargins,
    phaseMargins,
    crossoverHz: firstDownward < inner.length ? inner[firstDownward].hz : null,
    phaseMarginDegrees: degrees.length > 0 ? degrees[0] : null,
    gainMarginDb: finiteDb(smallest(factors.filter((factor) => factor >= 1))),
    gainReductionMarginDb: finiteDb(largest(factors.filter((factor) => factor < 1))),
  };
}

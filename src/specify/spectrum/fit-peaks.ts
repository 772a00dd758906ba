// A magnitude fit by a product of peaks, which is stable and of minimum phase whatever its parameters.
import { clamp, largest, sum, toDecibels } from '../../base/numbers.ts';
import { descend, stepFactor, type Linearized } from '../../identify/descend.ts';
import { Matrix } from '../../linalg/matrix.ts';
import type { Peak } from '../weight-settings.ts';
import type { GainCurve } from './excess.ts';

export interface PeakFit {
  readonly peaks: Peak[];
  /** Between the fit and the curve, once that is cut off at the greatest depth. */
  readonly rmsErrorDb: number;
  readonly worstErrorDb: number;
}

/** (s² + 2·zero·ωs + ω²)/(s² + 2·pole·ωs + ω²). */
interface Section {
  readonly hz: number;
  readonly zero: number;
  readonly pole: number;
}

interface Trial {
  readonly sections: readonly Section[];
  /** The curve less the fit, in dB. */
  readonly misses: number[];
  readonly cost: number;
}

/** Less than this is taken for the scatter of an estimated spectrum. */
export const NOTABLE_DB = 6;
/** A narrower peak would miss a disturbance that drifts. */
const [LEAST_DAMPING, MOST_DAMPING] = [0.005, 1];
const START_DAMPINGS = [LEAST_DAMPING, 0.03, 0.2];
/** A section may fade to this height, but not turn into a notch. */
const LEAST_HEIGHT = 1.01;
const EFFORT = { steps: 40, tolerance: 1e-4 };
const DB_PER_NEPER = 20 / Math.LN10;

/** A section's gain in dB, then its slopes in the logarithms of `hz`, `zero` and `pole`. */
function gainAndSlopes({ hz, zero, pole }: Section, atHz: number): number[] {
  const ratio = atHz / hz;
  const [detuning, mean] = [(ratio - 1 / ratio) / 2, (ratio + 1 / ratio) / 2];
  const [above, below] = [detuning ** 2 + zero ** 2, detuning ** 2 + pole ** 2];
  return [
    Math.log(above / below) / 2,
    detuning * mean * (1 / below - 1 / above),
    zero ** 2 / above,
    -(pole ** 2) / below,
  ].map((nepers) => DB_PER_NEPER * nepers);
}

/**
 * Adds a peak where the fit falls furthest short, then refines all by least squares on the dB, until
 * nothing notable is left or `most` are used. Each point counts by its amplitude, so the tops are met
 * before the skirts. It finds a local minimum.
 */
export function fitPeaks({ frequencyHz, db }: GainCurve, most: number, deepestDb: number): PeakFit {
  const target = db.map((value) => Math.min(value, deepestDb));
  const emphasis = target.map((value) => 10 ** (value / 20));
  const withinLimits = ({ hz, zero, pole }: Section): Section => {
    const damping = clamp(pole, LEAST_DAMPING, MOST_DAMPING);
    return {
      hz: clamp(hz, frequencyHz[0], frequencyHz[frequencyHz.length - 1]),
      zero: damping * clamp(zero / damping, LEAST_HEIGHT, 10 ** (deepestDb / 20)),
      pole: damping,
    };
  };
  const trial = (wanted: readonly Section[]): Trial => {
    const sections = wanted.map(withinLimits);
    const misses = frequencyHz.map(
      (hz, k) => target[k] - sum(sections.map((section) => gainAndSlopes(section, hz)[0])),
    );
    return { sections, misses, cost: sum(misses.map((miss, k) => (emphasis[k] * miss) ** 2)) };
  };
  const linearize = ({ sections, misses, cost }: Trial): Linearized<Trial> => {
    const J = Matrix.from(
      frequencyHz.map((hz, k) =>
        sections.flatMap((one) => gainAndSlopes(one, hz).slice(1)).map((by) => emphasis[k] * by),
      ),
    );
    return {
      curvature: J.T.times(J),
      descent: J.T.times(Matrix.column(misses.map((miss, k) => emphasis[k] * miss))),
      variance: cost / misses.length,
      after: (step) =>
        trial(
          sections.map(({ hz, zero, pole }, i) => ({
            hz: hz * stepFactor(step[3 * i]),
            zero: zero * stepFactor(step[3 * i + 1]),
            pole: pole * stepFactor(step[3 * i + 2]),
          })),
        ),
    };
  };
  let best = trial([]);
  while (best.sections.length < most) {
    const { sections, misses, cost } = best;
    const gap = largest(misses);
    if (gap < Math.min(NOTABLE_DB, deepestDb)) break;
    // A top that was cut off is flat, so the uncut curve tells where its middle is.
    const heights = misses.map((miss, k) => miss - target[k] + db[k]);
    const tops = heights.map((height, k) => (misses[k] > gap / 2 ? height : -Infinity));
    const hz = frequencyHz[tops.indexOf(largest(tops))];
    const [grown] = START_DAMPINGS.map((pole) =>
      descend(trial([...sections, { hz, pole, zero: pole * 10 ** (gap / 20) }]), EFFORT, linearize),
    ).sort((a, b) => a.cost - b.cost);
    if (grown.cost >= cost) break;
    best = grown;
  }
  return {
    peaks: best.sections
      .map(({ hz, zero, pole }) => ({ hz, db: toDecibels(zero / pole), widthHz: 2 * pole * hz }))
      .sort((a, b) => a.hz - b.hz),
    rmsErrorDb: Math.sqrt(sum(best.misses.map((miss) => miss ** 2)) / best.misses.length),
    worstErrorDb: largest(best.misses.map(Math.abs)),
  };
}

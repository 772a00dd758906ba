// What a bound is sought for: a family of controllers in a loop, as the checker reads it and as numbers.
import { attempt } from '../base/errors.ts';
import { clamp, largest, range } from '../base/numbers.ts';
import { seededRandom } from '../base/random.ts';
import { complex, scale, type Complex } from '../linalg/complex.ts';
import { Matrix } from '../linalg/matrix.ts';
import { bilinearToContinuous } from '../lti/bilinear.ts';
import { closeLoop, type GeneralizedPlant } from '../lti/generalized-plant.ts';
import { gainPeaks } from '../lti/hinf-norm.ts';
import { diagonalOf } from '../lti/interconnect.ts';
import {
  areStable,
  isDiscrete,
  poles,
  withScaledStates,
  type StateSpace,
} from '../lti/state-space.ts';
import type { Assessment } from '../synthesize/criteria/criterion.ts';
import type { LoopProblem, ModelPlant, Region } from './checker/certificate.ts';

export type Values = readonly number[];

export interface Subject {
  readonly problem: LoopProblem;
  /** The given controller's values, which need not lie in the region. */
  readonly given: Values;
  /** Peaks and poles are in rad/s. A sampled loop's are those of s = (z − 1)/(z + 1). */
  readonly rate: (values: Values) => Assessment;
}

export interface Incumbent {
  readonly values: Values;
  readonly gamma: number;
}

export const UNSTABLE: Assessment = { gamma: Infinity, peaks: [], poles: [] };

/** Whether the closed loop's matrices are ratios of polynomials in the parameters. */
export const isPolynomial = ({ controller, plants }: LoopProblem): boolean =>
  plants.every((plant) => 'A' in plant) &&
  !controller.flat().some((entry) => /\bs\b/.test(String(entry)));

export function writtenPlant({ system, controls, measurements }: GeneralizedPlant): ModelPlant {
  const [A, B, C, D] = [system.A, system.B, system.C, system.D].map((M) => M.toRows());
  return { A, B, C, D, Ts: system.Ts, controls, measurements };
}

/** With a controller's states added, so that [D, C; B, A] closes it as a static gain. */
export function staticForm(plant: ModelPlant, states: number): GeneralizedPlant {
  const [n, D, { Ts }] = [plant.A.length, Matrix.from(plant.D), plant];
  const sized = (rows: number[][], height: number, width: number): Matrix =>
    Matrix.build(height, width, (i, j) => rows[i][j]);
  const [O, I] = [Matrix.zeros(states), Matrix.identity(states)];
  return {
    system: diagonalOf(
      {
        A: sized(plant.A, n, n),
        B: sized(plant.B, n, D.columns),
        C: sized(plant.C, D.rows, n),
        D,
        Ts,
      },
      { A: O, B: I, C: I, D: O, Ts },
    ),
    controls: plant.controls + states,
    measurements: plant.measurements + states,
  };
}

/** The worst H∞ norm of the loops. */
export function rateLoops(plants: readonly GeneralizedPlant[], K: StateSpace): Assessment {
  const rated = attempt((): Assessment => {
    const loops = plants.map((plant) => {
      const loop = withScaledStates(closeLoop(plant, K));
      return isDiscrete(loop) ? bilinearToContinuous(loop, 1) : { ...loop, Ts: null };
    });
    const own = loops.map(poles);
    if (!own.every((values) => areStable(values, null))) return { ...UNSTABLE, poles: own.flat() };
    const peaks = loops.flatMap((loop, k) => gainPeaks(loop, own[k]));
    const gamma = largest(peaks.map(({ gain }) => gain));
    return { gamma: gamma >= 0 ? gamma : Infinity, peaks, poles: own.flat() };
  });
  return rated ?? UNSTABLE;
}

/** At the pole itself the loop has no response. */
const BESIDE = 1 + 1e-9;

/** Where a loop shows its γ: at its peaks, or at the poles that make it unstable. */
export const tellingPoints = ({ gamma, peaks, poles: all }: Assessment): Complex[] => [
  ...peaks.map(({ radPerSecond }) => complex(0, radPerSecond)),
  ...(gamma < Infinity
    ? []
    : all.flatMap((pole) => (pole.re >= 0 && pole.im >= 0 ? scale(pole, BESIDE) : []))),
];

/** Keeps rounding from putting a point on the ball's surface outside it. */
const INSIDE = 1 - 1e-12;

/** The values, drawn into the region. */
export function withinRegion({ parameters, shape }: Region, values: Values): number[] {
  const inBox = parameters.map(({ low, high }, k) => clamp(values[k], low, high));
  const scaled = parameters.map(({ low, high }, k) => (2 * inBox[k] - low - high) / (high - low));
  const length = Math.hypot(...scaled) / INSIDE;
  if (shape === 'box' || length <= 1) return inBox;
  return parameters.map(
    ({ low, high }, k) => (low + high + ((high - low) * scaled[k]) / length) / 2,
  );
}

/** A range of one sign and of at least this ratio is walked and halved in logarithms. */
const WIDE_RATIO = 2;

export const isLogarithmic = (low: number, high: number): boolean =>
  low * high > 0 && Math.max(high / low, low / high) >= WIDE_RATIO;

/** The value at a share of the way through a range. */
export const along = (low: number, high: number, share: number): number =>
  isLogarithmic(low, high) ? low * (high / low) ** share : low + share * (high - low);

export const shareOf = (low: number, high: number, value: number): number =>
  isLogarithmic(low, high)
    ? Math.log(value / low) / Math.log(high / low)
    : (value - low) / (high - low);

/** The same ones each time. */
export function samplesOf(region: Region, count: number): number[][] {
  const random = seededRandom(1);
  return range(count).map(() =>
    withinRegion(
      region,
      region.parameters.map(({ low, high }) => along(low, high, random.uniform())),
    ),
  );
}

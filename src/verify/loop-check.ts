import { NumericalError } from '../base/errors.ts';
import { range, toDecibels, toHz } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { inputCount, type DiscreteSystem } from '../lti/state-space.ts';
import { axisMargins, type AxisMargins } from './axis-margins.ts';
import type { KnownPlant } from './checked-plant.ts';
import { belowClosedLoopPoles, traceWinding } from './nyquist.ts';
import type { LoopPoint } from './return-difference.ts';
import {
  contoursOf,
  gridOf,
  isBeyondNyquist,
  isUnstablePole,
  sampledLoop,
  type SampledLoop,
} from './sampled-loop.ts';
import { sensitivityPeak } from './sensitivity-peak.ts';
import { aliasedResponse, doubtfulLines, outsideBand, ringingController } from './warnings.ts';

export type { AxisMargins, KnownPlant };

export interface LoopCheck {
  /** Whether every closed-loop pole, hidden or not, is strictly stable. */
  readonly stable: boolean;
  /** Whether the plant above the Nyquist frequency folds back so strongly that `stable` is unsure. */
  readonly aliased: boolean;
  readonly basis: 'measurement' | 'model';
  /** The peak of the largest singular value of (I + G·K)⁻¹. */
  readonly sensitivityPeakDb: number;
  readonly sensitivityPeakHz: number;
  /** One for each plant output. */
  readonly axes: AxisMargins[];
  readonly warnings: string[];
}

/** A check with what it was read from. */
export interface TracedLoop {
  readonly check: LoopCheck;
  readonly loop: SampledLoop;
  /** Close enough to show every turn of det(I + G·K). */
  readonly points: readonly LoopPoint[];
  /** Of the closed loop; `null` where one lies on the unit circle or beyond the contour's reach. */
  readonly unstablePoles: number | null;
}

/** The search for the slowest closed-loop pole starts at this share of the Nyquist frequency. */
const SEARCH_START = 1e-3;

/**
 * Checks the loop u = K·(r − y) up to the Nyquist frequency, on the measurement within its band and on
 * the model outside. No delay is added to the plant's own. The plant is taken to have the model's
 * unstable poles.
 */
export const checkLoop = (plant: KnownPlant, controller: DiscreteSystem): LoopCheck =>
  traceLoop(plant, controller).check;

export function traceLoop(plant: KnownPlant, controller: DiscreteSystem): TracedLoop {
  const loop = sampledLoop(plant, controller);
  const { all, notStable } = contoursOf(loop);
  const startHz = Math.min(SEARCH_START * loop.nyquistHz, loop.plant.knotsHz.at(0) ?? Infinity);
  const settledHz = belowClosedLoopPoles(loop.at, all, startHz);
  const grid = gridOf(loop, settledHz ?? SEARCH_START * startHz);
  // Still lower points serve the margins alone: the determinant may be lost in rounding there.
  const isTraced = (hz: number): boolean => hz >= (settledHz ?? SEARCH_START * startHz);
  const winding = traceWinding(loop.at, notStable, grid.filter(isTraced));
  const points = [...loop.at(grid.filter((hz) => !isTraced(hz))), ...winding.points].filter(
    ({ sensitivity }) => sensitivity.every(Number.isFinite),
  );
  if (points.length < 2) {
    throw new NumericalError(
      'The loop is ill-posed: I + G·K is singular or not finite throughout.',
    );
  }

  const peak = sensitivityPeak(loop.at, points);
  const axes = range(inputCount(controller)).map((axis) => axisMargins(loop, points, axis));
  const unreachable = loop.modelPoles.find(
    (pole) => isUnstablePole(pole, loop) && isBeyondNyquist(pole, loop),
  );
  const aliasing = aliasedResponse(loop);
  const warnings: string[] = [];
  if (settledHz === undefined) {
    warnings.push(
      'The closed loop keeps a pole at 0 Hz, so it drifts: an integrator meets a zero at 0 Hz, or a free body is not held. Remove the integrator or the zero.',
    );
  }
  if (unreachable) {
    warnings.push(
      `The model has an unstable mode at ${figure(toHz(Math.abs(unreachable.im)))} Hz, above the Nyquist frequency: sample faster.`,
    );
  }
  warnings.push(
    ...axes.flatMap(({ crossoverHz }, axis) =>
      outsideBand(
        loop,
        axes.length > 1 ? `The crossover of axis ${axis + 1}` : 'The crossover',
        crossoverHz,
      ),
    ),
    ...outsideBand(loop, 'The sensitivity peak', peak.hz),
    ...doubtfulLines(loop, points),
    ...aliasing,
    ...ringingController(loop),
  );
  const unstablePoles =
    settledHz === undefined || unreachable ? null : (winding.unstablePoles ?? null);
  const check: LoopCheck = {
    stable: unstablePoles === 0,
    aliased: aliasing.length > 0,
    basis: loop.plant.linesHz.some((hz) => hz <= loop.nyquistHz) ? 'measurement' : 'model',
    sensitivityPeakDb: toDecibels(peak.gain),
    sensitivityPeakHz: peak.hz,
    axes,
    warnings,
  };
  return { check, loop, points, unstablePoles };
}

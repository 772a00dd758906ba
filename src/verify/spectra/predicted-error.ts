// The error that a loop will leave of a disturbance.
import { largest, logSpaced, range, sum } from '../../base/numbers.ts';
import { abs, complex } from '../../linalg/complex.ts';
import { buildResponse, responseEntry } from '../../lti/frequency-response.ts';
import { mergedGrids } from '../../lti/root-grid.ts';
import type { DiscreteSystem } from '../../lti/state-space.ts';
import { withAliases } from '../held-plant.ts';
import type { LoopCase } from '../loop.ts';
import { gridOf, sampledLoop } from '../sampled-loop.ts';
import { errorPaths, type Path } from './error-paths.ts';
import { densitySpectrum, recordSpectrum, type ErrorSpectrum } from './error-spectrum.ts';
import { recordFilter } from './filter-record.ts';

export interface TimeRecord {
  readonly sampleRateHz: number;
  /** By experiment, then channel. */
  readonly samples: readonly (readonly Float64Array[])[];
}

/** Added to the plant's input, or to its output; or the error that an earlier controller left of both. */
export type Disturbance = TimeRecord &
  (
    { readonly at: 'input' | 'output' } | { readonly at: 'error'; readonly earlier: DiscreteSystem }
  );

export interface Prediction {
  readonly axes: ErrorSpectrum[];
  /** As `Filtered` has it. */
  readonly unsettled: number;
}

/** The grid for white noise starts at least this far below the sensitivity peak. */
const BELOW_PEAK = 1e-3;
const WHITE_POINTS = 1500;
/** Of the Nyquist frequency. */
const LOWEST_SHARE = 1e-5;

/** Above the Nyquist frequency the loop is taken as open: the path is `gain`·I there. */
const upTo =
  (nyquistHz: number, path: Path, gain: number): Path =>
  (frequencyHz) => {
    const below = path(frequencyHz.map((hz) => Math.min(hz, nyquistHz)));
    return buildResponse(frequencyHz, below.outputs, below.inputs, (k, i, j) =>
      frequencyHz[k] <= nyquistHz * (1 + Number.EPSILON)
        ? responseEntry(below, k, i, j)
        : complex(i === j ? gain : 0),
    );
  };

/** Prepares a record for every case on which the loop is stable. The error's sign is of no account. */
export function errorPredictor(
  disturbance: Disturbance,
  controller: DiscreteSystem,
): (one: LoopCase) => Prediction {
  const { samples, sampleRateHz } = disturbance;
  const filters = samples.map((channels) => recordFilter(channels, sampleRateHz));
  return (one) => {
    const paths = errorPaths(one, controller);
    const path =
      disturbance.at === 'error'
        ? paths.fromErrorUnder(disturbance.earlier)
        : paths[disturbance.at === 'input' ? 'processSensitivity' : 'outputSensitivity'];
    const whole = upTo(0.5 / controller.Ts, path, disturbance.at === 'input' ? 0 : 1);
    const errors = filters.map((filter) => filter(whole));
    return {
      axes: range(controller.D.columns).map((i) =>
        recordSpectrum(
          i + 1,
          errors.map((error) => error.samples[i]),
          sampleRateHz,
        ),
      ),
      unsettled: largest(errors.map(({ unsettled }) => unsettled)),
    };
  };
}

/**
 * The error of a stable loop under independent white forces of 1 per √Hz at the plant's inputs: the H₂
 * norm of each row of S·G, up to the Nyquist frequency. `peakHz` is where the sensitivity peaks, so
 * that the grid is finest where the closed loop rings.
 */
export function whiteForceError(
  one: LoopCase,
  controller: DiscreteSystem,
  peakHz: number,
): ErrorSpectrum[] {
  const loop = sampledLoop(withAliases(one, controller.Ts), controller);
  const { nyquistHz } = loop;
  const lowHz = Math.min(LOWEST_SHARE * nyquistHz, BELOW_PEAK * peakHz || Infinity);
  const nearPeak = logSpaced(1e-6, 0.1, 120).flatMap((by) => [1 - by, 1 + by]);
  const frequencyHz = mergedGrids(
    logSpaced(lowHz, nyquistHz, WHITE_POINTS),
    gridOf(loop, lowHz),
    nearPeak.map((factor) => factor * peakHz),
  ).filter((hz) => hz >= lowHz && hz <= nyquistHz);
  const SG = errorPaths(one, controller).processSensitivity(frequencyHz);
  return range(SG.outputs).map((i) =>
    densitySpectrum(
      i + 1,
      frequencyHz,
      frequencyHz.map((_, k) =>
        sum(range(SG.inputs).map((j) => abs(responseEntry(SG, k, i, j)) ** 2)),
      ),
    ),
  );
}

// A rough model without a search, from the asymptotes of a response and its own peaks. It serves to start
// a controller from and to continue the lines by, never to judge one.
import { clamp, largest, logSpaced, median, range, toHz } from '../base/numbers.ts';
import { Matrix } from '../linalg/matrix.ts';
import { leastSquares } from '../linalg/qr.ts';
import type { FrequencyResponse } from '../lti/frequency-response.ts';
import { series, sideBySide, stacked } from '../lti/interconnect.ts';
import { localMaxima } from '../lti/sampled-peaks.ts';
import {
  staticGain,
  withGains,
  withScaledStates,
  type ContinuousSystem,
  type Model,
} from '../lti/state-space.ts';
import { systemResponse } from '../lti/sweep.ts';
import { fromTransferFunction } from '../lti/transfer-function.ts';
import { integratorsBySlope, phaseSlopeDelay } from './asymptotes.ts';
import { mainEntries } from './channels.ts';
import { highest, lineAt, lowest, withoutDelay, type NoisyLines } from './lines.ts';
import { steadySize } from './noise.ts';
import { checkOptions, type FitOptions } from './options.ts';
import { prepareLines } from './prepare.ts';

export interface Sketch {
  readonly model: Model;
  readonly bandHz: [number, number];
  readonly remarks: string[];
  readonly warnings: string[];
}

interface Resonance {
  readonly omega: number;
  readonly damping: number;
}

const MAX_PEAKS = 6;
/** A peak counts where the noise is below this share of it, and it is less damped than this. */
const [CLEAR, RESONANT_DAMPING] = [0.15, 0.2];
/** The bends of the asymptotes are taken up by lags this factor apart. */
const LAG_SPACING = 5;
const SAMPLED_LINES = 200;
/** The slope of the phase counts the lags as delay too, so these shares of it are tried. */
const DELAY_SHARES = [1, 0.9, 0.75, 0.5, 0.25, 0];

/** The highest peaks above the asymptote, each with the damping that its half-power width gives. */
function peaksOf(lines: NoisyLines, integrators: number): Resonance[] {
  const { omega, noise } = lines;
  const heights = Array.from(steadySize(lines), (size, k) => size * omega[k] ** integrators);
  const halfPower = (top: number, step: number): number => {
    for (let k = top + step; k >= 0 && k < omega.length && heights[k] <= heights[top]; k += step)
      if (heights[k] < Math.SQRT1_2 * heights[top]) return omega[k];
    return NaN;
  };
  return localMaxima(heights)
    .filter((k) => noise[k] < CLEAR)
    .map((k) => ({
      omega: omega[k],
      damping: (halfPower(k, 1) - halfPower(k, -1)) / (2 * omega[k]),
    }))
    .filter(({ damping }) => damping < RESONANT_DAMPING)
    .slice(0, MAX_PEAKS);
}

/** From one input to the terms that its responses are sums of: the rigid body, the same behind lags, and modes. */
function termsOf(
  lines: NoisyLines,
  integrators: number,
  peaks: readonly Resonance[],
): ContinuousSystem {
  const [low, high] = [2 * lowest(lines), 2 * highest(lines)];
  const lags = logSpaced(
    low,
    high,
    1 + Math.ceil(Math.log(high / low) / Math.log(LAG_SPACING)),
  ).map((corner) => fromTransferFunction([corner], [1, corner], null));
  const bent = series(
    ...range(integrators).map(() => fromTransferFunction([low], [1, 0], null)),
    stacked(...(integrators > 0 ? [staticGain(Matrix.identity(1), null)] : []), ...lags),
  );
  const modes = peaks.map(({ omega, damping }) =>
    fromTransferFunction([omega ** 2], [1, 2 * damping * omega, omega ** 2], null),
  );
  return stacked(bent, ...modes);
}

/** The weights of the terms that come nearest to an entry on these lines, and the relative misfit. */
function weighed(
  terms: ContinuousSystem,
  entry: NoisyLines,
  places: readonly number[],
  delay: number,
): { weights: Matrix; misfit: number } {
  const count = terms.D.rows;
  const { values } = systemResponse(
    terms,
    places.map((k) => toHz(entry.omega[k])),
  );
  const data = withoutDelay(entry, delay);
  const sizeAt = (row: number): number =>
    entry.size[places[row >> 1]] * (1 + entry.noise[places[row >> 1]] / CLEAR);
  const A = Matrix.build(
    2 * places.length,
    count,
    (row, j) => values[2 * ((row >> 1) * count + j) + (row & 1)] / sizeAt(row),
  );
  const b = Matrix.build(A.rows, 1, (row) => data[2 * places[row >> 1] + (row & 1)] / sizeAt(row));
  const weights = leastSquares(A, b);
  return { weights: weights.T, misfit: A.times(weights).minus(b).norm() ** 2 };
}

/** The plant is taken to be stable apart from its integrators. Of the options, the order is not used. */
export function sketchResponse(response: FrequencyResponse, options: FitOptions = {}): Sketch {
  checkOptions(options);
  const { measurement, scales, remarks, warnings } = prepareLines(response, {
    bandHz: options.bandHz,
  });
  const { outputs, inputs, entries } = measurement;
  const main = mainEntries(measurement);
  const columns = range(inputs).map((input) => {
    const lines = entries[main.find((at) => at % inputs === input) ?? input];
    const integrators = options.integrators ?? clamp(integratorsBySlope(lines), 0, 2);
    const peaks = peaksOf(lines, integrators);
    const omegas = [
      ...logSpaced(lowest(lines), highest(lines), SAMPLED_LINES),
      ...peaks.map(({ omega }) => omega),
    ];
    const places = [...new Set(omegas.map((omega) => lineAt(lines, omega)))];
    return { lines, places, terms: termsOf(lines, integrators, peaks) };
  });
  const slope = median(columns.map(({ lines }) => phaseSlopeDelay(lines)));
  const delays =
    options.delay === undefined ? DELAY_SHARES.map((share) => share * slope) : [options.delay];
  const misfits = delays.map((delay) =>
    largest(columns.map(({ terms, lines, places }) => weighed(terms, lines, places, delay).misfit)),
  );
  const delay = delays[misfits.reduce((best, misfit, k) => (misfit < misfits[best] ? k : best), 0)];
  const parts = columns.map(({ terms, places }, input) => {
    const rows = range(outputs).map(
      (output) => weighed(terms, entries[output * inputs + input], places, delay).weights,
    );
    return withGains(Matrix.stacked(...rows), terms, Matrix.identity(1));
  });
  const system = withGains(
    Matrix.diagonal(scales.outputs),
    sideBySide(...parts),
    Matrix.diagonal(scales.inputs),
  );
  // The way through rad/s must not cost the band its end lines.
  const nearestLine = (omega: number): number =>
    response.frequencyHz.reduce((best, hz) =>
      Math.abs(hz - toHz(omega)) < Math.abs(best - toHz(omega)) ? hz : best,
    );
  return {
    model: { system: withScaledStates(system), delay },
    bandHz: [nearestLine(lowest(entries[0])), nearestLine(highest(entries[0]))],
    remarks: remarks.filter((remark) => !remark.startsWith('The lines are weighted')),
    warnings,
  };
}

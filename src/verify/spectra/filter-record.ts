// A time record passed through a response that is known only against frequency.
import { largest, range, sum } from '../../base/numbers.ts';
import {
  inverseTransform,
  lineCount,
  powerOfTwoFrom,
  realTransform,
} from '../../identify/estimate/fourier.ts';
import { meanOf, varianceOf } from '../../identify/estimate/trend.ts';
import type { FrequencyResponse } from '../../lti/frequency-response.ts';
import type { Path } from './error-paths.ts';

export interface Filtered {
  /** By output, without the record's two ends. */
  readonly samples: Float64Array[];
  /** The share of the impulse response's energy that outlasts such an end, on the worst output. */
  readonly unsettled: number;
}

/** What went before the record is unknown, so this share of the result is dropped at each end. */
const END_SHARE = 0.05;
/** The response is evaluated at lines this far apart, relatively: a quarter of the width of a mode with 0.05 % damping. */
const KNOT_SPACING = 2.5e-4;

function knotsUpTo(last: number): number[] {
  const knots: number[] = [];
  for (let line = 1; line < last; line += Math.ceil(line * KNOT_SPACING)) knots.push(line);
  return [...knots, last];
}

/** The record less its mean, with a mirror image at each end that fades to zero, as one period. */
function periodic(samples: Float64Array, period: number, fade: number): Float64Array {
  const [mean, count] = [meanOf(samples), samples.length];
  const result = new Float64Array(period);
  for (let n = 0; n < count; n++) result[n] = samples[n] - mean;
  for (let n = 1; n <= fade; n++) {
    const weight = Math.cos((Math.PI * n) / (2 * fade)) ** 2;
    result[period - n] = weight * result[n];
    result[count - 1 + n] = weight * result[count - 1 - n];
  }
  return result;
}

/** One row of H times the inputs' spectra, with H straight between its knots. Line 0 stays zero. */
function rowTimes(
  { values, outputs, inputs }: FrequencyResponse,
  knots: readonly number[],
  row: number,
  spectra: readonly Float64Array[],
): Float64Array {
  const result = new Float64Array(spectra[0].length);
  const size = 2 * outputs * inputs;
  spectra.forEach((x, column) => {
    for (let line = 1, k = 0; 2 * line < x.length; line++) {
      if (line > knots[k + 1]) k++;
      const share = (line - knots[k]) / (knots[k + 1] - knots[k]);
      const at = k * size + 2 * (row * inputs + column);
      const re = values[at] + share * (values[at + size] - values[at]);
      const im = values[at + 1] + share * (values[at + size + 1] - values[at + 1]);
      result[2 * line] += re * x[2 * line] - im * x[2 * line + 1];
      result[2 * line + 1] += re * x[2 * line + 1] + im * x[2 * line];
    }
  });
  return result;
}

/**
 * Prepares a record, by channel, for the steady response of stable paths to it: one Fourier transform
 * of its whole length, times the path. Phases are kept, so correlated channels add as they do in the
 * machine. The result is off where the path rings for longer than the dropped end: see `unsettled`.
 */
export function recordFilter(
  channels: readonly Float64Array[],
  sampleRateHz: number,
): (path: Path) => Filtered {
  const count = channels[0].length;
  const end = Math.ceil(END_SHARE * count);
  const period = powerOfTwoFrom(count + 2 * end);
  const forward = realTransform(period);
  const inverse = inverseTransform(period, forward);
  const spectra = channels.map((samples) => forward(periodic(samples, period, end)).slice());
  const impulses = channels.map((samples) => {
    const height = Math.sqrt(varianceOf(samples));
    return spectra[0].map((_, k) => (k % 2 === 0 ? height : 0));
  });
  const knots = knotsUpTo(lineCount(period) - 1);
  const energy = (samples: Float64Array): number => sum(samples.map((value) => value ** 2));
  return (path) => {
    const H = path(knots.map((line) => (line * sampleRateHz) / period));
    const late = range(H.outputs).map((row) => {
      const spectrum = rowTimes(H, knots, row, impulses);
      // A gap at 0 Hz would show as an offset that never dies out.
      spectrum[0] = spectrum[2];
      const response = inverse(spectrum);
      return energy(response.subarray(end, period - end)) / (energy(response) || 1);
    });
    return {
      samples: range(H.outputs).map((row) =>
        inverse(rowTimes(H, knots, row, spectra)).slice(end, count - end),
      ),
      unsettled: largest(late),
    };
  };
}

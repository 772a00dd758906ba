// The size of an error and where in frequency it comes from (thesis 9.5.1).
import { largest, sum } from '../../base/numbers.ts';
import { powerAt, powerOfTwoFrom, realTransform } from '../../identify/estimate/fourier.ts';
import { meanOf } from '../../identify/estimate/trend.ts';
import { amplitudeDensity } from '../../specify/spectrum/density.ts';

/** In the error's own unit, and about its mean. */
export interface ErrorFigures {
  /** Counted from 1. */
  readonly axis: number;
  /** The standard deviation. */
  readonly rms: number;
  /** The largest absolute value; `null` where there is no record. */
  readonly peak: number | null;
  /** Half of the variance lies below this frequency; `null` where there is none. */
  readonly medianHz: number | null;
}

export interface ErrorCurve {
  readonly frequencyHz: number[];
  /** The root of the one-sided power spectral density, per √Hz. */
  readonly density: number[];
  /** The rms of all that lies up to the frequency: it ends at `rms`. */
  readonly cumulative: number[];
}

export interface ErrorSpectrum extends ErrorFigures {
  readonly curve: ErrorCurve;
}

/** Welch lines are merged into bands of this relative width, which keeps a curve below about 1500 points. */
const BAND_WIDTH = 0.005;

/** The variance up to each line of the periodogram. Without a window, the last is the whole of it (Parseval). */
function runningVariance(records: readonly Float64Array[], period: number): Float64Array {
  const transform = realTransform(period);
  const scale = 1 / (period * sum(records.map(({ length }) => length)));
  const running = new Float64Array(period / 2 + 1);
  for (const samples of records) {
    const padded = new Float64Array(period);
    padded.set(samples);
    const spectrum = transform(padded);
    for (let line = 0, total = 0; line < running.length; line++) {
      total += (line === 0 || 2 * line === period ? 1 : 2) * scale * powerAt(spectrum, line);
      running[line] += total;
    }
  }
  return running;
}

/** Of one axis, from one experiment or more, each less its mean. The density is by Welch's method. */
export function recordSpectrum(
  axis: number,
  experiments: readonly Float64Array[],
  sampleRateHz: number,
): ErrorSpectrum {
  const records = experiments.map((samples) => {
    const mean = meanOf(samples);
    return samples.map((value) => value - mean);
  });
  const period = powerOfTwoFrom(largest(records.map(({ length }) => length)));
  const running = runningVariance(records, period);
  const [variance, stepHz] = [running[period / 2], sampleRateHz / period];
  const { frequencyHz: lines, amplitude } = amplitudeDensity(
    { name: 'error', samples: records },
    sampleRateHz,
  );
  const curve: ErrorCurve = { frequencyHz: [], density: [], cumulative: [] };
  for (let from = 0, to: number; from < lines.length; from = to) {
    to = Math.min(lines.length, from + Math.ceil(BAND_WIDTH * (from + 1)));
    const powers = amplitude.slice(from, to).map((value) => value ** 2);
    const edge = to < lines.length ? (lines[to - 1] + lines[to]) / 2 / stepHz : period / 2;
    curve.frequencyHz.push((lines[from] + lines[to - 1]) / 2);
    curve.density.push(Math.sqrt(sum(powers) / powers.length));
    curve.cumulative.push(Math.sqrt(running[Math.floor(edge)]));
  }
  return {
    axis,
    rms: Math.sqrt(variance),
    peak: largest(records.map((samples) => largest(samples.map(Math.abs)))),
    medianHz: variance > 0 ? stepHz * running.findIndex((part) => part >= variance / 2) : null,
    curve,
  };
}

/** From a power density on a grid that resolves it, by the trapezoidal rule. It is flat below the grid. */
export function densitySpectrum(
  axis: number,
  frequencyHz: number[],
  power: readonly number[],
): ErrorSpectrum {
  let variance = 0;
  const running = frequencyHz.map((hz, k) => {
    variance += k > 0 ? ((power[k] + power[k - 1]) * (hz - frequencyHz[k - 1])) / 2 : power[0] * hz;
    return variance;
  });
  return {
    axis,
    rms: Math.sqrt(variance),
    peak: null,
    medianHz: variance > 0 ? frequencyHz[running.findIndex((part) => part >= variance / 2)] : null,
    curve: { frequencyHz, density: power.map(Math.sqrt), cumulative: running.map(Math.sqrt) },
  };
}

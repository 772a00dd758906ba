import { clamp, median, range } from '../base/numbers.ts';
import {
  magnitudeAt,
  phaseAt,
  wrapped,
  type Lines,
  type NoisyLines,
  type Spectrum,
} from './lines.ts';

/** The noise of a line is judged from this many around it, anew every few lines. */
const WINDOW = 21;
const WINDOW_STEP = 3;
/** The median size of complex Gaussian noise of unit variance. */
const MEDIAN_OF_NOISE = Math.sqrt(Math.LN2);
/** Scatter beyond this share of the response is taken for noise alone. */
export const ONLY_NOISE = 0.6;
/** With up to this many lines, scatter beyond this share is put down to unresolved resonances. */
const COARSE = { lines: 60, noise: 0.1 };
/** Fewer rough lines than this at an end may be resonances that the lines do not resolve. */
const MIN_NOISE_LINES = 15;
/** Noise does not fall with the response in a notch narrower than twice this many lines. */
const NOTCH_LINES = 5;
/** Drift leaks into this many first lines of a Fourier transform; it shows as this much scatter. */
const LEAKY_LINES = 3;
const LEAKAGE = 0.4;
const BIN_TOLERANCE = 0.01;
/** A spike stands this many standard deviations off, and this many times further than its neighbours. */
const SPIKE_DEVIATIONS = 6;
const SPIKE_ISOLATION = 6;
/** Smaller spikes than this share of the response do no harm. */
const MIN_SPIKE = 0.02;
/** Where five lines span more e-folds of frequency than this, an ordinary mode can look like a spike. */
const SPIKE_SPAN = 0.45;

export interface NoiseEstimate {
  readonly lines: NoisyLines;
  /** The frequencies of lone spikes, in rad/s. */
  readonly spikes: readonly number[];
}

/** The logarithm of a response against that of frequency, in which slopes are straight lines. */
interface BodePlot {
  readonly x: Float64Array;
  readonly gain: Float64Array;
  readonly phase: Float64Array;
}

function bodePlot(omega: Float64Array, values: Spectrum): BodePlot {
  return {
    x: omega.map(Math.log),
    gain: omega.map((_, k) => Math.log(magnitudeAt(values, k))),
    phase: omega.map((_, k) => phaseAt(values, k)),
  };
}

/** How far line k lies off the chord from line a to line b, scaled to the noise of one line. */
function offChord({ x, gain, phase }: BodePlot, a: number, k: number, b: number): number {
  const t = (x[k] - x[a]) / (x[b] - x[a]) || 0;
  const re = (1 - t) * (gain[k] - gain[a]) + t * (gain[k] - gain[b]);
  const im = (1 - t) * wrapped(phase[k] - phase[a]) + t * wrapped(phase[k] - phase[b]);
  return Math.sqrt((re * re + im * im) / (1 + t * t + (1 - t) ** 2));
}

/** How far line k stands off the four around it, if at least `least` and they agree; otherwise 0. */
function spikeHeight(plot: BodePlot, k: number, least: number): number {
  const first = clamp(k - 2, 0, plot.x.length - 5);
  const other = (i: number): number => first + i + Number(first + i >= k);
  if (plot.x[first + 4] - plot.x[first] > SPIKE_SPAN) return 0;
  const height = offChord(plot, other(1), k, other(2));
  if (height < least) return 0;
  const [a, b, c, d] = range(4).map(other);
  const beside = Math.max(offChord(plot, a, b, c), offChord(plot, b, c, d));
  return SPIKE_ISOLATION * beside > height ? 0 : height;
}

export function runningMedian(values: Float64Array): Float64Array {
  const result = new Float64Array(values.length);
  const width = Math.min(WINDOW, values.length);
  for (let k = 0; k < values.length; k += WINDOW_STEP) {
    const start = clamp(k + 1 - (width >> 1), 0, values.length - width);
    result.fill(median(values.subarray(start, start + width)), k, k + WINDOW_STEP);
  }
  return result;
}

/** The median of each magnitude and its two neighbours; a weight must not follow its line's noise. */
export function steadySize({ omega, values }: Lines): Float64Array {
  const sizes = omega.map((_, k) => magnitudeAt(values, k));
  return sizes.map((size, k) => {
    if (k === 0 || k === sizes.length - 1) return size;
    return clamp(size, Math.min(sizes[k - 1], sizes[k + 1]), Math.max(sizes[k - 1], sizes[k + 1]));
  });
}

/**
 * Estimates the noise from how far each line lies off the chord between its neighbours, by a running
 * median. `smooth` is the response with what is known of it divided out, at least its delay. A lone
 * spike gets its own height for noise. Features that the lines do not resolve count as noise too,
 * and errors that neighbouring lines share do not.
 */
export function estimateNoise(lines: Lines, smooth: Spectrum): NoiseEstimate {
  const count = lines.omega.length;
  const plot = bodePlot(lines.omega, smooth);
  const scatter = lines.omega.map((_, k) => {
    const inner = clamp(k, 1, count - 2);
    return offChord(plot, inner - 1, inner, inner + 1);
  });
  const size = steadySize(lines);
  const most = count <= COARSE.lines ? COARSE.noise : Infinity;
  const noise = runningMedian(scatter).map((typical, k) => {
    const reach = Math.min(NOTCH_LINES, k, count - 1 - k);
    const rim = Math.min(size[k - reach], size[k + reach]);
    return (
      Math.min(most, typical / MEDIAN_OF_NOISE) *
      (size[k] > 0 ? Math.max(1, Math.sqrt(rim / size[k])) : 1)
    );
  });
  const spikes: number[] = [];
  for (let k = 0; k < count && count > COARSE.lines; k++) {
    const height = spikeHeight(plot, k, Math.max(MIN_SPIKE, SPIKE_DEVIATIONS * noise[k]));
    if (height === 0) continue;
    noise[k] = SPIKE_DEVIATIONS * Math.expm1(height);
    spikes.push(lines.omega[k]);
  }
  return { lines: { ...lines, size, noise }, spikes };
}

/** How many of the first lines of a Fourier transform are far off the trend of those above. */
export function leakyLines({ omega, noise }: NoisyLines, smooth: Spectrum): number {
  if (omega.length < WINDOW) return 0;
  const plot = bodePlot(omega.subarray(0, LEAKY_LINES + 2), smooth);
  const isLeaky = (k: number): boolean => {
    const harmonic = omega[k] / (omega[k + 1] - omega[k]);
    const isFirstBin = Math.abs(harmonic - (k + 1)) < BIN_TOLERANCE;
    const scatter = offChord(plot, k, k + 1, k + 2);
    return isFirstBin && scatter > Math.max(LEAKAGE, SPIKE_DEVIATIONS * noise[k]);
  };
  return range(LEAKY_LINES).findLastIndex(isLeaky) + 1;
}

/** The length of the leading stretch in which lines of pure noise most outnumber the others. */
function leadingNoise(noise: Float64Array): number {
  let [length, best, surplus] = [0, 0, 0];
  for (let k = 0; k < noise.length; k++) {
    surplus += noise[k] > ONLY_NOISE ? 1 : -1;
    if (surplus > best) [length, best] = [k + 1, surplus];
  }
  return length < MIN_NOISE_LINES ? 0 : length;
}

/** The half-open range of lines left when the noise at either end is cut off. It can be empty. */
export function signalRange(noise: Float64Array): [start: number, end: number] {
  // The clearest stretch divides the two ends, so that one's noise cannot outvote the signal.
  let [middle, best, surplus] = [-1, 0, 0];
  for (let k = 0; k < noise.length; k++) {
    surplus = Math.max(0, surplus + (noise[k] > ONLY_NOISE ? -1 : 1));
    if (surplus > best) [middle, best] = [k + 1, surplus];
  }
  if (middle < 0) return [0, 0];
  return [
    leadingNoise(noise.subarray(0, middle)),
    noise.length - leadingNoise(noise.subarray(middle).toReversed()),
  ];
}

/** The middle of the longest run of lines that are more than noise, if it is too long for chance. */
export function clearStretch(noise: Float64Array): number | undefined {
  let [end, longest, run] = [0, 0, 0];
  for (let k = 0; k < noise.length; k++) {
    run = noise[k] > ONLY_NOISE ? 0 : run + 1;
    if (run > longest) [end, longest] = [k, run];
  }
  return longest < 2 * WINDOW ? undefined : end - (longest >> 1);
}

import { ascending } from '../base/numbers.ts';

/** One complex number per line, with real and imaginary parts interleaved. */
export type Spectrum = Float64Array;

/** The measured response of one channel. */
export interface Lines {
  /** In rad/s: positive and rising. */
  readonly omega: Float64Array;
  /** None is zero. */
  readonly values: Spectrum;
}

export interface NoisyLines extends Lines {
  /** The size of the response, free of spikes. */
  readonly size: Float64Array;
  /** The standard deviation of each value, as a share of `size`. */
  readonly noise: Float64Array;
}

export const lowest = ({ omega }: Lines): number => omega[0];
export const highest = ({ omega }: Lines): number => omega[omega.length - 1];

export const magnitudeAt = (values: Spectrum, k: number): number =>
  Math.sqrt(values[2 * k] ** 2 + values[2 * k + 1] ** 2);
export const phaseAt = (values: Spectrum, k: number): number =>
  Math.atan2(values[2 * k + 1], values[2 * k]);

/** The same angle within ±π. */
export const wrapped = (radians: number): number =>
  radians - 2 * Math.PI * Math.round(radians / (2 * Math.PI));

/** The value with half of the total weight on either side. */
export function weightedMedian(values: readonly number[], weights: readonly number[]): number {
  const order = [...values.keys()].sort((i, j) => ascending(values[i], values[j]));
  let remaining = weights.reduce((total, weight) => total + weight, 0) / 2;
  return values[order.find((i) => (remaining -= weights[i]) <= 0) ?? 0];
}

export function squaredNorm(values: Spectrum): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i] * values[i];
  return total;
}

/** a·b, line by line. `out` may be either factor. */
export function product(
  a: Spectrum,
  b: Spectrum,
  out: Spectrum = new Float64Array(a.length),
): Spectrum {
  for (let i = 0; i < a.length; i += 2) {
    const re = a[i] * b[i] - a[i + 1] * b[i + 1];
    out[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    out[i] = re;
  }
  return out;
}

/** a/b, line by line. */
export function quotient(a: Spectrum, b: Spectrum): Spectrum {
  const reciprocal = b.map((part, i) => (i % 2 ? -part : part) / magnitudeAt(b, i >> 1) ** 2);
  return product(a, reciprocal, reciprocal);
}

/** Adds factor·term to `total`, in place. */
export function accumulate(total: Spectrum, factor: number, term: Spectrum): Spectrum {
  for (let i = 0; i < total.length; i++) total[i] += factor * term[i];
  return total;
}

/** Each line times a real factor of its own. */
export function weighted(values: Spectrum, weights: Float64Array): Spectrum {
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = values[i] * weights[i >> 1];
  return result;
}

/** e^(−s·delay) / s^integrators at s = jω. */
export function delayedIntegrators(omega: Float64Array, delay: number, integrators = 0): Spectrum {
  const result = new Float64Array(2 * omega.length);
  for (let k = 0; k < omega.length; k++) {
    // A general power would cost more than the sine and cosine together.
    let size = 1;
    for (let n = integrators; n > 0; n--) size /= omega[k];
    for (let n = integrators; n < 0; n++) size *= omega[k];
    const phase = -omega[k] * delay - (integrators * Math.PI) / 2;
    result[2 * k] = size * Math.cos(phase);
    result[2 * k + 1] = size * Math.sin(phase);
  }
  return result;
}

export const withoutDelay = ({ omega, values }: Lines, delay: number): Spectrum =>
  product(values, delayedIntegrators(omega, -delay));

export const sliceLines = (lines: NoisyLines, start: number, end: number): NoisyLines => ({
  omega: lines.omega.subarray(start, end),
  values: lines.values.subarray(2 * start, 2 * end),
  size: lines.size.subarray(start, end),
  noise: lines.noise.subarray(start, end),
});

/** The index of the first line at or above a frequency; the last line's where there is none. */
export function lineAt({ omega }: Lines, radPerSecond: number): number {
  let [low, high] = [0, omega.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (omega[middle] < radPerSecond) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The gap between the lines around a frequency, as a share of their frequency. */
export function spacingAt(lines: Lines, radPerSecond: number): number {
  const k = Math.max(1, lineAt(lines, radPerSecond));
  return 1 - lines.omega[k - 1] / lines.omega[k];
}

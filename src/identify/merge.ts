import { median, sum } from '../base/numbers.ts';
import { complex, type Complex } from '../linalg/complex.ts';
import { delayedIntegrators, magnitudeAt, product, type NoisyLines } from './lines.ts';

/** No group is wider than this ratio of frequencies. */
const MAX_GROUP_SPAN = 1.15;
const MIN_GROUP_LINES = 5;
/** A group is halved where that lowers χ² by this much; chance does so once in a hundred times. */
const SPLIT_GAIN = { mean: 2, spread: 5 };
/** A group is also halved where its χ² per line exceeds this. */
const SPLIT_MISFIT = 3;
/** Lines with less noise than this are picked, since averaging would add more error than it removes. */
const CLEAN = 1e-3;
/** Between picked lines the response bends by about this share. */
const CLEAN_BEND = 5e-3;

/** The weighted straight line through a group: mean + slope·(ω − centre). */
interface Trend {
  readonly weight: number;
  readonly centre: number;
  /** The second and third central moments of the frequencies. */
  readonly variance: number;
  readonly skew: number;
  readonly mean: Complex;
  readonly slope: Complex;
  readonly misfit: number;
}

function trend({ omega, values }: NoisyLines, w: Float64Array, start: number, end: number): Trend {
  let [weight, centre, re, im] = [0, 0, 0, 0];
  for (let k = start; k < end; k++) {
    weight += w[k];
    centre += w[k] * omega[k];
    re += w[k] * values[2 * k];
    im += w[k] * values[2 * k + 1];
  }
  const mean = complex(re / weight, im / weight);
  centre /= weight;
  let [second, third, alongRe, alongIm, squares] = [0, 0, 0, 0, 0];
  for (let k = start; k < end; k++) {
    const x = omega[k] - centre;
    const offRe = values[2 * k] - mean.re;
    const offIm = values[2 * k + 1] - mean.im;
    second += w[k] * x * x;
    third += w[k] * x * x * x;
    alongRe += w[k] * x * offRe;
    alongIm += w[k] * x * offIm;
    squares += w[k] * (offRe * offRe + offIm * offIm);
  }
  return {
    weight,
    centre,
    variance: second / weight,
    skew: third / weight,
    mean,
    slope: complex(alongRe / second, alongIm / second),
    misfit: squares - (alongRe ** 2 + alongIm ** 2) / second,
  };
}

/** The offsets from the centre of the two points at which a parabola meets its straight-line fit. */
function gaussPoints({ variance, skew }: Trend): number[] {
  const shift = skew / (2 * variance);
  const half = Math.sqrt(shift ** 2 + variance);
  return [shift - half, shift + half];
}

interface Line {
  readonly value: Complex;
  readonly size: number;
  readonly noise: number;
}

function averaged(
  { weight, centre, variance, mean, slope }: Trend,
  omega: number,
  floor: number,
): Line {
  const x = omega - centre;
  const value = complex(mean.re + slope.re * x, mean.im + slope.im * x);
  const deviation = Math.sqrt((1 + x ** 2 / variance) / weight);
  const size = Math.hypot(value.re, value.im, deviation, floor);
  return { value, size, noise: deviation / size };
}

/**
 * Replaces each group of neighbouring lines by two that carry the same information: the values of
 * its straight-line fit at its two Gauss points, where the curvature that the fit misses is zero.
 * It starts from about `groups` groups and halves those that bend by more than their noise, or than
 * the share `leastBend`. All channels keep the same frequencies.
 */
export function mergeLines(
  measured: readonly NoisyLines[],
  delay: number,
  groups: number,
  leastBend = 0,
): NoisyLines[] {
  const { omega } = measured[0];
  const advance = delayedIntegrators(omega, -delay);
  const channels = measured.map((lines) => ({ ...lines, values: product(lines.values, advance) }));
  const weights = channels.map(({ noise, size }) =>
    noise.map(
      (share, k) => 1 / (Math.max(leastBend, share < CLEAN ? CLEAN_BEND : share) * size[k]) ** 2,
    ),
  );
  const splitGain =
    SPLIT_GAIN.mean * channels.length + SPLIT_GAIN.spread * Math.sqrt(channels.length);
  const merged: { omega: number; lines: Line[] }[] = [];

  const trends = (start: number, end: number): Trend[] =>
    channels.map((lines, i) => trend(lines, weights[i], start, end));
  const misfitOf = (all: Trend[]): number => sum(all.map(({ misfit }) => misfit));
  const pick = (k: number): void => {
    const lines = channels.map(({ values, size, noise }) => ({
      value: complex(values[2 * k], values[2 * k + 1]),
      size: size[k],
      noise: noise[k],
    }));
    merged.push({ omega: omega[k], lines });
  };
  const average = (all: Trend[], middle: number): void => {
    const points = all.map((one) => gaussPoints(one).map((x) => one.centre + x));
    // A weak coupling's size is held up by its neighbours in the matrix, and must stay so.
    const floors = channels.map(({ values, size }) =>
      channels.length > 1
        ? Math.sqrt(Math.max(0, size[middle] ** 2 - magnitudeAt(values, middle) ** 2))
        : 0,
    );
    for (const side of [0, 1]) {
      const at = median(points.map((pair) => pair[side]));
      merged.push({ omega: at, lines: all.map((one, i) => averaged(one, at, floors[i])) });
    }
  };
  const merge = (start: number, end: number): void => {
    const count = end - start;
    if (count < MIN_GROUP_LINES) {
      for (let k = start; k < end; k++) pick(k);
      return;
    }
    const middle = (start + end) >> 1;
    const whole = trends(start, end);
    const misfit = misfitOf(whole);
    const halved = misfitOf(trends(start, middle)) + misfitOf(trends(middle, end));
    if (!(misfit - halved < splitGain && misfit < SPLIT_MISFIT * count * channels.length)) {
      merge(start, middle);
      merge(middle, end);
    } else if (channels.every(({ noise }) => median(noise.subarray(start, end)) < CLEAN)) {
      pick(start);
      pick(middle);
    } else average(whole, middle);
  };

  const longest = Math.ceil(omega.length / groups);
  for (let start = 0, end = 0; start < omega.length; start = end) {
    const limit = Math.min(omega.length, start + longest);
    while (end < limit && omega[end] <= MAX_GROUP_SPAN * omega[start]) end++;
    merge(start, end);
  }
  const mergedOmega = Float64Array.from(merged, (line) => line.omega);
  const lag = delayedIntegrators(mergedOmega, delay);
  return channels.map((_, i) => {
    const lines = merged.map((line) => line.lines[i]);
    return {
      omega: mergedOmega,
      values: product(Float64Array.from(lines.flatMap(({ value }) => [value.re, value.im])), lag),
      size: Float64Array.from(lines, (line) => line.size),
      noise: Float64Array.from(lines, (line) => line.noise),
    };
  });
}

import { complex, type Complex } from '../linalg/complex.ts';
import { delayedIntegrators, median, product, withoutDelay, type NoisyLines } from './lines.ts';

/** No group is wider than this ratio of frequencies. */
const MAX_GROUP_SPAN = 1.15;
const MIN_GROUP_LINES = 5;
/** A group is halved where that lowers χ² by this much; chance does so once in a hundred times. */
const SPLIT_GAIN = 7;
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

/**
 * Replaces each group of neighbouring lines by two that carry the same information: the values of
 * its straight-line fit at its two Gauss points, where the curvature that the fit misses is zero.
 * It starts from about `groups` groups and halves those that bend by more than their noise.
 */
export function mergeLines(measured: NoisyLines, delay: number, groups: number): NoisyLines {
  const lines = { ...measured, values: withoutDelay(measured, delay) };
  const { omega, values, size, noise } = lines;
  const w = noise.map((share, k) => ((share < CLEAN ? CLEAN_BEND : share) * size[k]) ** -2);
  const merged: { omega: number; value: Complex; size: number; noise: number }[] = [];

  const pick = (k: number): void => {
    const value = complex(values[2 * k], values[2 * k + 1]);
    merged.push({ omega: omega[k], value, size: size[k], noise: noise[k] });
  };
  const average = ({ weight, centre, variance, skew, mean, slope }: Trend): void => {
    const shift = skew / (2 * variance);
    const half = Math.sqrt(shift ** 2 + variance);
    for (const x of [shift - half, shift + half]) {
      const value = complex(mean.re + slope.re * x, mean.im + slope.im * x);
      const deviation = Math.sqrt((1 + x ** 2 / variance) / weight);
      const steady = Math.hypot(value.re, value.im, deviation);
      merged.push({ omega: centre + x, value, size: steady, noise: deviation / steady });
    }
  };
  const merge = (start: number, end: number): void => {
    const count = end - start;
    if (count < MIN_GROUP_LINES) {
      for (let k = start; k < end; k++) pick(k);
      return;
    }
    const middle = (start + end) >> 1;
    const whole = trend(lines, w, start, end);
    const halved = trend(lines, w, start, middle).misfit + trend(lines, w, middle, end).misfit;
    if (!(whole.misfit - halved < SPLIT_GAIN && whole.misfit < SPLIT_MISFIT * count)) {
      merge(start, middle);
      merge(middle, end);
    } else if (median(noise.subarray(start, end)) < CLEAN) {
      pick(start);
      pick(middle);
    } else average(whole);
  };

  const longest = Math.ceil(omega.length / groups);
  for (let start = 0, end = 0; start < omega.length; start = end) {
    const limit = Math.min(omega.length, start + longest);
    while (end < limit && omega[end] <= MAX_GROUP_SPAN * omega[start]) end++;
    merge(start, end);
  }
  const mergedOmega = Float64Array.from(merged, (line) => line.omega);
  const mergedValues = Float64Array.from(merged.flatMap(({ value }) => [value.re, value.im]));
  return {
    omega: mergedOmega,
    values: product(mergedValues, delayedIntegrators(mergedOmega, delay)),
    size: Float64Array.from(merged, (line) => line.size),
    noise: Float64Array.from(merged, (line) => line.noise),
  };
}

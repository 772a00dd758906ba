// The spectra of single periods, and their mean.
import type { Monitor } from '../../base/monitor.ts';
import { clamp } from '../../base/numbers.ts';
import { lineCount, powerAt, realTransform } from './fourier.ts';
import type { Periods } from './steady-state.ts';
import { detrend } from './trend.ts';

/** In samples. */
const FADE = 8;

/** Writes the spectrum of period `p`, less a drift of `slope` per sample, to `spectrum`. */
export type PeriodTransform = (
  signal: { readonly samples: Float64Array; readonly slope: number },
  periods: Periods,
  p: number,
  spectrum: Float64Array,
) => void;

/** The samples that the transform of a period reads. */
export const samplesRead = (period: number): number =>
  Number.isInteger(period) ? period : Math.ceil(period) + FADE;

const fadeIn = (n: number): number => Math.sin((Math.PI / 2) * clamp(n / FADE, 0, 1)) ** 2;

/**
 * A period that is not whole fades in, and fades out exactly one period later, so that its ends add up to one
 * and the harmonics stay orthogonal. Its phase is that of its true start.
 */
export function periodTransform(period: number): PeriodTransform {
  const length = samplesRead(period);
  const [transform, work] = [realTransform(period, length), new Float64Array(length)];
  const window = length > period ? work.map((_, n) => fadeIn(n) - fadeIn(n - period)) : undefined;
  return ({ samples, slope }, { start }, p, spectrum) => {
    const begin = start + p * period;
    const from = Math.floor(begin);
    detrend(samples.subarray(from, from + length), 'mean', work);
    if (slope !== 0) for (let n = 0; n < length; n++) work[n] -= slope * (n - (length - 1) / 2);
    if (window) for (let n = 0; n < length; n++) work[n] *= window[n];
    spectrum.set(transform(work));
    if (from === begin) return;
    for (let k = 0; k < lineCount(period); k++) {
      const angle = (2 * Math.PI * k * (begin - from)) / period;
      const re = spectrum[2 * k];
      spectrum[2 * k] = re * Math.cos(angle) - spectrum[2 * k + 1] * Math.sin(angle);
      spectrum[2 * k + 1] = re * Math.sin(angle) + spectrum[2 * k + 1] * Math.cos(angle);
    }
  };
}

/** The mean spectrum by Welford's update, and the variance of that mean at each line. */
export function meanSpectrum(
  { period, count }: Periods,
  spectrumOf: (p: number, spectrum: Float64Array) => void,
  shouldStop: Monitor['shouldStop'],
): { mean: Float64Array; noise: Float64Array } {
  const lines = lineCount(period);
  const [mean, step] = [new Float64Array(2 * lines), new Float64Array(2 * lines)];
  const scatter = new Float64Array(lines);
  let taken = 0;
  while (taken < count && !(taken >= 2 && shouldStop?.())) {
    spectrumOf(taken++, step);
    for (let k = 0; k < step.length; k++) {
      step[k] -= mean[k];
      mean[k] += step[k] / taken;
    }
    for (let k = 0; k < lines; k++) scatter[k] += (1 - 1 / taken) * powerAt(step, k);
  }
  return { mean, noise: scatter.map((total) => total / (taken * Math.max(1, taken - 1))) };
}

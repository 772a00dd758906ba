import type { Monitor } from '../../base/monitor.ts';
import { clamp, logSpaced, range } from '../../base/numbers.ts';
import type { Random } from '../../base/random.ts';
import { inverseTransform, lineCount, powerAt, realTransform } from '../estimate/fourier.ts';
import { varianceOf } from '../estimate/trend.ts';
import type { ExciteSettings } from './settings.ts';

const MOST_ROUNDS = 600;
/** Long periods get fewer rounds: at most this many samples in all. */
const SAMPLE_BUDGET = 5e6;
/** The share of the peak at which the signal is clipped, in the first round and the last. */
const CLIPPING = [0.7, 0.95];
const DEFAULT_LOG_LINES = 200;

export function peakOf(samples: Float64Array): number {
  let peak = 0;
  for (let n = 0; n < samples.length; n++) peak = Math.max(peak, Math.abs(samples[n]));
  return peak;
}

export const crestFactor = (samples: Float64Array): number =>
  peakOf(samples) / Math.sqrt(varianceOf(samples));

/** Harmonics from `first` to `last`. Logarithmic ones that round to the same harmonic count once. */
export function chooseLines(
  first: number,
  last: number,
  { spacing, lines }: Pick<ExciteSettings, 'spacing' | 'lines'>,
): number[] {
  const all = last - first + 1;
  const count = Math.min(all, lines ?? (spacing === 'log' ? DEFAULT_LOG_LINES : all));
  const wanted =
    spacing === 'log'
      ? logSpaced(first, last, count)
      : range(count).map((i) => first + (i * (last - first)) / Math.max(1, count - 1));
  return [...new Set(wanted.map(Math.round))];
}

/**
 * One period with equal amplitudes at the lines and nothing elsewhere. From random phases, it lowers the
 * crest factor by clipping the peaks and restoring the amplitudes, over and over, and keeps the best.
 */
export function multisine(
  period: number,
  lines: readonly number[],
  random: Random,
  { shouldStop }: Monitor = {},
): Float64Array {
  const forward = realTransform(period);
  const inverse = inverseTransform(period, forward);
  const spectrum = new Float64Array(2 * lineCount(period));
  for (const k of lines) {
    const phase = random.uniform(0, 2 * Math.PI);
    spectrum.set([Math.cos(phase), Math.sin(phase)], 2 * k);
  }
  let signal = inverse(spectrum);
  let best = signal;
  const rounds = Math.min(MOST_ROUNDS, Math.ceil(SAMPLE_BUDGET / period));
  for (let round = 0; round < rounds && !shouldStop?.(); round++) {
    const level = peakOf(signal) * (CLIPPING[0] + ((CLIPPING[1] - CLIPPING[0]) * round) / rounds);
    const clipped = forward(signal.map((value) => clamp(value, -level, level)));
    for (const k of lines) {
      const size = Math.sqrt(powerAt(clipped, k));
      if (size === 0) continue;
      spectrum[2 * k] = clipped[2 * k] / size;
      spectrum[2 * k + 1] = clipped[2 * k + 1] / size;
    }
    signal = inverse(spectrum);
    if (peakOf(signal) < peakOf(best)) best = signal;
  }
  return best;
}

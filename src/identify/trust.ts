// How far each value can be trusted: by its scatter, and by what the measurement says of itself.
import { clamp, median, range } from '../base/numbers.ts';
import { mainEntries, type Channels } from './channels.ts';
import type { Lines, NoisyLines, Spectrum } from './lines.ts';
import { estimateNoise, ONLY_NOISE, runningMedian } from './noise.ts';

/** Below this coherence a line is only noise, however many averages it has. */
export const INCOHERENT = 0.2;
const MOST_NOISE = { byCoherence: 10, byVariance: 1e6 };
/** Coherence does not tell how often it was averaged: the scatter does, within these bounds. */
const AVERAGING_GAIN = [0.03, 1] as const;
/** From this share of noise up, a line's own size says more of the noise than of the response. */
const ROUGH = 0.15;
/** A coupling is fitted no more closely than one of this share of the entries beside it. */
const WEAK_COUPLING = 0.1;
/** Stands in for zero where a logarithm is taken. */
const ALMOST_ZERO = 1e-30;

export interface StatedLines extends Lines {
  readonly variance?: Float64Array;
  readonly coherence?: Float64Array;
}

export interface Measurement extends Channels<StatedLines & NoisyLines> {
  /** The frequencies of lone spikes, in rad/s. */
  readonly spikes: readonly number[];
}

/** The larger of the scatter and the stated noise. A variance from few periods is often far too small. */
function withStatedNoise(
  { variance, coherence }: StatedLines,
  { noise, size }: NoisyLines,
): Float64Array {
  const unaveraged = coherence?.map((value) =>
    value < 1 ? Math.min(MOST_NOISE.byCoherence, Math.sqrt(1 / Math.max(0, value) - 1)) : 0,
  );
  const ratios = unaveraged?.map((share, k) => noise[k] / share).filter(Number.isFinite);
  const gain = ratios?.length ? clamp(median(ratios), ...AVERAGING_GAIN) : 0;
  return noise.map((scatter, k) => {
    const byCoherence = unaveraged?.[k] ?? 0;
    const stated =
      variance && variance[k] >= 0
        ? Math.min(MOST_NOISE.byVariance, Math.sqrt(variance[k]) / size[k] || 0)
        : gain * byCoherence;
    const isIncoherent = coherence !== undefined && coherence[k] < INCOHERENT;
    return Math.max(scatter, stated, isIncoherent ? Math.max(byCoherence, 2 * ONLY_NOISE) : 0);
  });
}

/**
 * Restates the noise of each entry against a size that is never far below those of its row and
 * column. Otherwise states would be spent on couplings that are too weak to matter, or zero.
 */
function againstNeighbours({ outputs, inputs, entries }: Channels): NoisyLines[] {
  const peaks = (indices: number[]): Float64Array =>
    indices.reduce(
      (peak, at) => peak.map((value, k) => Math.max(value, entries[at].size[k])),
      entries[0].omega.map(() => ALMOST_ZERO),
    );
  const rows = range(outputs).map((i) => peaks(range(inputs).map((j) => i * inputs + j)));
  const columns = range(inputs).map((j) => peaks(range(outputs).map((i) => i * inputs + j)));
  return entries.map((entry, at) => {
    const [row, column] = [rows[Math.floor(at / inputs)], columns[at % inputs]];
    const own = entry.noise.map((share, k) => share * entry.size[k]);
    const steady = runningMedian(own);
    const size = entry.size.map((value, k) =>
      Math.sqrt(value ** 2 + (WEAK_COUPLING * Math.min(row[k], column[k])) ** 2),
    );
    const noise = own.map((deviation, k) => {
      const isTypical = entry.noise[k] > ROUGH && entry.noise[k] < MOST_NOISE.byCoherence / 2;
      return (isTypical ? Math.max(steady[k], deviation / 2) : deviation) / size[k];
    });
    return { ...entry, size, noise };
  });
}

/** Finds the noise of every entry. `smoothOf` gives it with what is known of it divided out. */
export function withNoise(
  channels: Channels<StatedLines>,
  smoothOf: (entry: Lines, at: number) => Spectrum,
): Measurement {
  const estimates = channels.entries.map((entry, at) => {
    const smooth = smoothOf(entry, at).map(
      (part) => (Number.isFinite(part) && part) || ALMOST_ZERO,
    );
    return estimateNoise(entry, smooth);
  });
  const own = estimates.map(({ lines }, at) => ({
    ...lines,
    noise: withStatedNoise(channels.entries[at], lines),
  }));
  const spikes = new Set(mainEntries(channels).flatMap((at) => estimates[at].spikes));
  return {
    ...channels,
    entries: own.length > 1 ? againstNeighbours({ ...channels, entries: own }) : own,
    spikes: [...Float64Array.from(spikes).sort()],
  };
}

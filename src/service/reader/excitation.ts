import { range } from '../../base/numbers.ts';
import {
  lineCount,
  powerAt,
  powerOfTwoFrom,
  realTransform,
} from '../../identify/estimate/fourier.ts';
import type { ExciteResult } from '../../workflow/excite.ts';
import { envelopeOf, type Envelope } from './envelope.ts';

/** Noise is cut into about this many segments, whose spectra are averaged. */
const NOISE_SEGMENTS = 16;
const MOST_SEGMENT_SAMPLES = 2 ** 15;
/** Lines below this share of the strongest are not excited: they hold only rounding. */
const EMPTY_LINE = 1e-5;
/** The first lines are kept one by one, since a logarithmic axis spreads them out. */
const SINGLE_LINES = 1000;

export interface ExcitationPreview extends Omit<ExciteResult, 'waveforms' | 'frequencyHz'> {
  /** In one period, or in all of the noise. */
  readonly samples: number;
  /** Of the first channel, against seconds. */
  readonly waveform: Envelope;
  /** Against Hz: the amplitude of each line of a periodic signal, or noise's density per √Hz. */
  readonly spectrum: Envelope;
}

function lineAmplitudes(period: Float64Array): number[] {
  const spectrum = realTransform(period.length)(period);
  return range(lineCount(period.length)).map(
    (line) =>
      ((2 * line === period.length ? 1 : 2) * Math.sqrt(powerAt(spectrum, line))) / period.length,
  );
}

/** One-sided, from Hann windows side by side. */
function noiseDensity(noise: Float64Array, length: number, sampleRateHz: number): number[] {
  const [transform, segments] = [realTransform(length), Math.floor(noise.length / length)];
  const powers = new Float64Array(lineCount(length));
  for (let start = 0; start + length <= noise.length; start += length) {
    const windowed = noise
      .subarray(start, start + length)
      .map((value, n) => value * Math.sin((Math.PI * n) / length) ** 2);
    const spectrum = transform(windowed);
    powers.forEach((_, line) => (powers[line] += powerAt(spectrum, line)));
  }
  const windowPower = (3 / 8) * length;
  return Array.from(powers, (power) =>
    Math.sqrt((2 * power) / (segments * windowPower * sampleRateHz)),
  );
}

function spectrumOf(samples: Float64Array, { signal, sampleRateHz }: ExciteResult): Envelope {
  const isNoise = signal === 'noise';
  const length = isNoise
    ? Math.min(powerOfTwoFrom(samples.length / NOISE_SEGMENTS), MOST_SEGMENT_SAMPLES)
    : samples.length;
  const sizes = isNoise ? noiseDensity(samples, length, sampleRateHz) : lineAmplitudes(samples);
  const floor = EMPTY_LINE * sizes.reduce((most, size) => Math.max(most, size));
  const excited = range(sizes.length).filter((line) => line > 0 && sizes[line] > floor);
  const rest = excited.slice(SINGLE_LINES);
  const lines = [
    ...excited.slice(0, SINGLE_LINES),
    ...envelopeOf([rest.map((line) => sizes[line])]).x.map((place) => rest[place]),
  ];
  return {
    x: lines.map((line) => (line * sampleRateHz) / length),
    y: lines.map((line) => sizes[line]),
  };
}

export function previewExcitation(result: ExciteResult): ExcitationPreview {
  const { kind, status, value, signal, sampleRateHz, duration, gains, periods } = result;
  const { crestFactor, remarks, warnings } = result;
  const samples = Float64Array.from(result.waveforms[0], (sample) => gains[0][0] * sample);
  const { x, y } = envelopeOf([samples]);
  return {
    ...{ kind, status, value, signal, sampleRateHz, duration, gains, periods },
    ...{ crestFactor, remarks, warnings },
    samples: samples.length,
    waveform: { x: x.map((place) => place / sampleRateHz), y },
    spectrum: spectrumOf(samples, result),
  };
}

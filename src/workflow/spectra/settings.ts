import { z } from 'zod';
import { largest, smallest } from '../../base/numbers.ts';
import { bandSchema } from '../../identify/estimate/settings.ts';
import { axisSchema, DEEPEST_PEAK_DB } from '../../specify/weight-settings.ts';
import { sourceSchema } from '../source.ts';

export const spectrumQuantities = ['psd', 'amplitude', 'db', 'record'] as const;
export const MOST_SPECTRUM_ORDER = 20;

const positive = z.number().positive();

/** A measured error, as a table against frequency or as a time record. What is left out is found. */
export const spectrumSourceSchema = sourceSchema.extend({
  axis: axisSchema,
  /** The column or variable, named as for `estimate`. */
  signal: z.string().min(1).optional(),
  quantity: z.enum(spectrumQuantities).optional(),
  /** Of a record that does not tell it. */
  sampleRateHz: positive.optional(),
  /** A model or response of the sensitivity that was in the loop. */
  sensitivity: sourceSchema.optional(),
  bandHz: bandSchema.optional(),
  /** The most states that the weight gets: two for each peak. */
  order: z.int().min(2).max(MOST_SPECTRUM_ORDER).optional(),
  /** The greatest height of a peak. */
  depthDb: positive.min(1).max(DEEPEST_PEAK_DB).optional(),
  /** The amplitude above which the error is weighted, in place of its running median. */
  level: positive.optional(),
});

export type SpectrumSource = z.output<typeof spectrumSourceSchema>;
type File = z.output<typeof sourceSchema>;

/** Further up, the loop has too little gain to reject anything at a fair price. */
export const usualBand = (bandwidthsHz: readonly number[]): [number, number] => [
  0.01 * smallest(bandwidthsHz),
  3 * largest(bandwidthsHz),
];

export const spectrumFiles = (spectra: readonly SpectrumSource[] = []): File[] =>
  spectra.flatMap((one) => (one.sensitivity ? [one, one.sensitivity] : [one]));

export const renamedSpectra = (
  spectra: readonly SpectrumSource[] | undefined,
  renamed: (file: File) => File,
): SpectrumSource[] | undefined =>
  spectra?.map((one) => ({
    ...one,
    ...renamed(one),
    sensitivity: one.sensitivity && renamed(one.sensitivity),
  }));

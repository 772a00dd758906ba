import { z } from 'zod';
import { bandSchema } from '../estimate/settings.ts';

export const excitationSignals = ['multisine', 'prbs', 'noise'] as const;
export const lineSpacings = ['linear', 'log'] as const;
export const MOST_CHANNELS = 16;

const positive = z.number().positive();

export const exciteSettingsSchema = z.strictObject({
  signal: z.enum(excitationSignals),
  sampleRateHz: positive,
  bandHz: bandSchema,
  /** The peak, which no sample exceeds. */
  amplitude: positive,
  /** The distance between lines, which sets the period. */
  resolutionHz: positive.optional(),
  periods: z.int().positive().optional(),
  /** Seconds per experiment, in place of `periods`. */
  duration: positive.optional(),
  channels: z.int().min(1).max(MOST_CHANNELS).optional(),
  spacing: z.enum(lineSpacings).optional(),
  /** The most lines that a multisine has. */
  lines: z.int().min(2).optional(),
  seed: z
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .optional(),
});

export type ExciteSettings = z.output<typeof exciteSettingsSchema>;

import { z } from 'zod';

export const FREQUENCY_UNITS = ['Hz', 'kHz', 'MHz', 'rad/s'] as const;

/** What the user states about a file. Each field overrides the header and any guess. */
export const tableOptionsSchema = z.strictObject({
  /** Counted from 1: frequency, then real and imaginary part, or magnitude and phase. */
  columns: z
    .array(z.int().min(1))
    .length(3, 'must be three column numbers: the frequency, then the pair of values')
    .refine((columns) => new Set(columns).size === columns.length, 'must be different columns')
    .optional(),
  form: z.enum(['real-imag', 'magnitude-phase']).optional(),
  frequencyUnit: z.enum(FREQUENCY_UNITS).optional(),
  magnitudeUnit: z.enum(['dB', 'abs']).optional(),
  phaseUnit: z.enum(['deg', 'rad']).optional(),
  decimalMark: z.enum(['.', ',']).optional(),
  /** Of a file with several: the object, array, record, sheet or actuator. */
  variable: z.string().min(1).optional(),
  /** The frequencies of a complex array. */
  frequencyVariable: z.string().min(1).optional(),
  /** Output and input, counted from 1. */
  entry: z.array(z.int().min(1)).length(2, 'must be an output and an input, as in 1,2').optional(),
});

export type TableOptions = z.output<typeof tableOptionsSchema>;
export type Form = NonNullable<TableOptions['form']>;
export type FrequencyUnit = NonNullable<TableOptions['frequencyUnit']>;
export type MagnitudeUnit = NonNullable<TableOptions['magnitudeUnit']>;
export type PhaseUnit = NonNullable<TableOptions['phaseUnit']>;
export type DecimalMark = NonNullable<TableOptions['decimalMark']>;

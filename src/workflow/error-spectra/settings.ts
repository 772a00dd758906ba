import { z } from 'zod';
import { bandSchema } from '../../identify/estimate/settings.ts';
import { axisSchema } from '../../specify/weight-settings.ts';
import { sourceSchema } from '../source.ts';

export const disturbancePlaces = ['input', 'output', 'error'] as const;
export const sensitivitySides = ['output', 'input'] as const;

const record = sourceSchema.extend({
  /** Named as for `estimate`, one channel or several each. Left out, they are all but the time. */
  signals: z.array(z.string().min(1)).min(1).optional(),
  /** Of a record that does not tell it. */
  sampleRateHz: z.number().positive().optional(),
  /** Of a single signal in a loop with several. */
  axis: axisSchema,
});

export const errorSpectraSchema = z.strictObject({
  /** Without one, the error is predicted for white forces. */
  disturbance: record
    .extend({
      at: z.enum(disturbancePlaces),
      /** The one under which an `error` was recorded. */
      controller: sourceSchema.optional(),
    })
    .optional(),
  measuredError: record.optional(),
  measuredSensitivity: sourceSchema
    .extend({
      side: z.enum(sensitivitySides).optional(),
      axis: axisSchema,
      bandHz: bandSchema.optional(),
    })
    .optional(),
});

export type ErrorSpectraSettings = z.output<typeof errorSpectraSchema>;
export type RecordSettings = z.output<typeof record>;
export type DisturbanceSettings = NonNullable<ErrorSpectraSettings['disturbance']>;
export type SensitivitySettings = NonNullable<ErrorSpectraSettings['measuredSensitivity']>;
type File = z.output<typeof sourceSchema>;

export const errorSpectraFiles = ({
  disturbance,
  measuredError,
  measuredSensitivity,
}: ErrorSpectraSettings = {}): File[] =>
  [disturbance, disturbance?.controller, measuredError, measuredSensitivity].filter(
    (one) => one !== undefined,
  );

export function renamedErrorSpectra(
  settings: ErrorSpectraSettings | undefined,
  rename: (file: string) => string,
): ErrorSpectraSettings | undefined {
  if (!settings) return undefined;
  const renamed = <One extends File>(one: One | undefined): One | undefined =>
    one && { ...one, file: rename(one.file) };
  const disturbance = renamed(settings.disturbance);
  return {
    disturbance: disturbance && { ...disturbance, controller: renamed(disturbance.controller) },
    measuredError: renamed(settings.measuredError),
    measuredSensitivity: renamed(settings.measuredSensitivity),
  };
}

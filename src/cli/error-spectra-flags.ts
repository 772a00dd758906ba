// The flags that predict the error from a disturbance, and compare with measurements.
import { Option, type Command } from 'commander';
import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { validated } from '../formats/json.ts';
import {
  disturbancePlaces,
  errorSpectraSchema,
  sensitivitySides,
  type ErrorSpectraSettings,
} from '../workflow/error-spectra/settings.ts';
import { chosen } from './flags.ts';
import { band, positive, repeatable, wholeNumber } from './parsers.ts';

export interface ErrorSpectraFlags {
  readonly disturbance?: string;
  readonly disturbanceAt?: string;
  readonly disturbanceSignal?: string[];
  readonly disturbanceRate?: number;
  readonly disturbanceAxis?: number;
  readonly earlierController?: string;
  readonly measuredError?: string;
  readonly measuredErrorSignal?: string[];
  readonly measuredErrorRate?: number;
  readonly measuredErrorAxis?: number;
  readonly sensitivity?: string;
  readonly sensitivitySide?: string;
  readonly sensitivityAxis?: number;
  readonly sensitivityBand?: [number, number];
}

const axis = wholeNumber(1, limits.channels);

function fileWith(flag: string, file: string | undefined, details: object): object | undefined {
  if (file !== undefined) return { file, ...details };
  if (!chosen(details)) return undefined;
  throw new InputError(`The flags that go with ${flag} need its file: give ${flag} FILE.`);
}

export function errorSpectraSettings(flags: ErrorSpectraFlags): ErrorSpectraSettings | undefined {
  const controller =
    flags.earlierController === undefined ? undefined : { file: flags.earlierController };
  const at = flags.disturbanceAt ?? (controller && 'error');
  if (flags.disturbance !== undefined && !at) {
    throw new InputError(
      `Say where ${flags.disturbance} acts: give --disturbance-at input for a force, or output, or name the --earlier-controller under which it was the error.`,
    );
  }
  const settings = {
    disturbance: fileWith('--disturbance', flags.disturbance, {
      at,
      controller,
      signals: flags.disturbanceSignal,
      sampleRateHz: flags.disturbanceRate,
      axis: flags.disturbanceAxis,
    }),
    measuredError: fileWith('--measured-error', flags.measuredError, {
      signals: flags.measuredErrorSignal,
      sampleRateHz: flags.measuredErrorRate,
      axis: flags.measuredErrorAxis,
    }),
    measuredSensitivity: fileWith('--sensitivity', flags.sensitivity, {
      side: flags.sensitivitySide,
      axis: flags.sensitivityAxis,
      bandHz: flags.sensitivityBand,
    }),
  };
  return Object.values(settings).some(Boolean)
    ? validated(errorSpectraSchema, settings, 'The flags')
    : undefined;
}

const addRecordFlags = (command: Command, flag: string): Command =>
  command
    .option(
      `${flag}-signal <name>`,
      'its column or variable, such as 1e-9*x (repeatable; default: all but the time)',
      repeatable(String),
    )
    .option(`${flag}-rate <hz>`, 'its sample rate, if it has no times', positive)
    .option(`${flag}-axis <n>`, 'the axis of a single signal', axis);

export function addErrorSpectraFlags(command: Command): Command {
  command
    .optionsGroup('Error spectrum:')
    .option(
      '--disturbance <file>',
      'a time record to predict the error from (default: white force)',
    )
    .addOption(
      new Option(
        '--disturbance-at <place>',
        "the plant's input or output, or the error of an earlier loop",
      ).choices(disturbancePlaces),
    )
    .option('--earlier-controller <file>', 'the controller under which that error was recorded');
  addRecordFlags(command, '--disturbance').option(
    '--measured-error <file>',
    'a time record of the error under this controller, to compare with',
  );
  return addRecordFlags(command, '--measured-error')
    .optionsGroup('Measured sensitivity:')
    .option('--sensitivity <file>', 'a response to lay over the predicted sensitivity')
    .addOption(
      new Option('--sensitivity-side <side>', 'where it was measured (default: output)').choices(
        sensitivitySides,
      ),
    )
    .option('--sensitivity-axis <n>', 'the axis of a single diagonal entry', axis)
    .option('--sensitivity-band <low,high>', 'compare only these lines, in Hz', band);
}

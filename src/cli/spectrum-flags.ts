// The flags of `design` that take a weight from a measured error.
import { Option, type Command } from 'commander';
import { InputError } from '../base/errors.ts';
import { validated } from '../formats/json.ts';
import {
  MOST_SPECTRUM_ORDER,
  spectrumQuantities,
  spectrumSourceSchema,
  type SpectrumSource,
} from '../workflow/spectra/settings.ts';
import { chosen } from './flags.ts';
import { band, positive, repeatable, wholeNumber } from './parsers.ts';
import { onAxis } from './weight-flags.ts';

export interface SpectrumFlags {
  readonly spectrum?: string[];
  readonly spectrumSignal?: string;
  readonly spectrumQuantity?: SpectrumSource['quantity'];
  readonly spectrumRate?: number;
  readonly spectrumSensitivity?: string;
  readonly spectrumBand?: [number, number];
  readonly spectrumOrder?: number;
  readonly spectrumDepth?: number;
  readonly spectrumLevel?: number;
}

export function spectrumSources(flags: SpectrumFlags): SpectrumSource[] | undefined {
  const shared = {
    signal: flags.spectrumSignal,
    quantity: flags.spectrumQuantity,
    sampleRateHz: flags.spectrumRate,
    sensitivity:
      flags.spectrumSensitivity === undefined ? undefined : { file: flags.spectrumSensitivity },
    bandHz: flags.spectrumBand,
    order: flags.spectrumOrder,
    depthDb: flags.spectrumDepth,
    level: flags.spectrumLevel,
  };
  if (!flags.spectrum && chosen(shared))
    throw new InputError('The --spectrum-… flags need a measured error: give --spectrum FILE.');
  return flags.spectrum?.map((text) => {
    const { axis, rest } = onAxis(text);
    return validated(spectrumSourceSchema, { file: rest, axis, ...shared }, '--spectrum');
  });
}

export function addSpectrumFlags(command: Command): Command {
  return command
    .optionsGroup('A weight from a measured error:')
    .option(
      '--spectrum <file>',
      'its spectrum or time record: what stands out becomes peaks (repeatable, with axis2=)',
      repeatable(String),
    )
    .option('--spectrum-signal <name>', 'its column or variable (default: one per axis)')
    .addOption(
      new Option('--spectrum-quantity <kind>', 'what that holds (default: by its name)').choices(
        spectrumQuantities,
      ),
    )
    .option('--spectrum-rate <hz>', 'the sample rate of a record without times', positive)
    .option('--spectrum-sensitivity <file>', 'the response or model of S while it was measured')
    .option('--spectrum-band <low,high>', 'in Hz (default: 0.01 to 3 times the bandwidth)', band)
    .option(
      '--spectrum-order <n>',
      "the weight's states at most, two for each peak (default: 6)",
      wholeNumber(2, MOST_SPECTRUM_ORDER),
    )
    .option('--spectrum-depth <db>', 'the height of a peak at most (default: 20)', positive)
    .option(
      '--spectrum-level <amplitude>',
      'weight what lies above this (default: the running median)',
      positive,
    );
}

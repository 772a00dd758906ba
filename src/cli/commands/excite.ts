import { Argument, Option, type Command } from 'commander';
import {
  excitationSignals,
  lineSpacings,
  MOST_CHANNELS,
  type ExciteSettings,
} from '../../identify/excite/settings.ts';
import { DESIGN_FILE_VERSION, type DesignFile } from '../../workflow/design-file.ts';
import { execute } from '../execute.ts';
import { addOutputFlags, type OutputFlags } from '../flags.ts';
import { band, positive, wholeNumber } from '../parsers.ts';

interface ExciteFlags extends ExciteSettings, OutputFlags {
  readonly sampleRate: number;
  readonly band: [number, number];
  readonly resolution?: number;
}

function designOf(signal: ExciteSettings['signal'], flags: ExciteFlags): DesignFile {
  const { amplitude, periods, duration, channels, spacing, lines, seed } = flags;
  return {
    version: DESIGN_FILE_VERSION,
    kind: 'excite',
    ...{ signal, sampleRateHz: flags.sampleRate, bandHz: flags.band, amplitude },
    ...{ resolutionHz: flags.resolution, periods, duration, channels, spacing, lines, seed },
  };
}

export function addExcite(program: Command): void {
  const command = program
    .command('excite')
    .description('Write the excitation for an experiment, as CSV')
    .addArgument(new Argument('<signal>', 'the kind of signal').choices(excitationSignals))
    .optionsGroup('Signal:')
    .requiredOption('--sample-rate <hz>', 'at which it is played', positive)
    .requiredOption('--band <low,high>', 'the frequencies to excite, in Hz', band)
    .requiredOption('--amplitude <peak>', 'which no sample exceeds', positive)
    .option('--resolution <hz>', 'the distance between lines, which sets the period', positive)
    .option('--periods <n>', 'of a multisine or PRBS (default: 10)', wholeNumber(1, 1e6))
    .option('--duration <seconds>', 'of each experiment, in place of --periods', positive)
    .option(
      '--channels <n>',
      'the inputs to excite at once (default: 1)',
      wholeNumber(1, MOST_CHANNELS),
    )
    .addOption(
      new Option('--spacing <kind>', "of a multisine's lines (default: linear)").choices(
        lineSpacings,
      ),
    )
    .option('--lines <n>', 'the most lines that a multisine has', wholeNumber(2, 1e6))
    .option(
      '--seed <n>',
      'the same seed gives the same signal (default: 1)',
      wholeNumber(0, 2 ** 32 - 1),
    )
    .action((signal: ExciteSettings['signal'], flags: ExciteFlags) =>
      execute(designOf(signal, flags), flags),
    );
  addOutputFlags(command, 'excitation.csv');
}

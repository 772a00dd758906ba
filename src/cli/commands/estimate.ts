import { Option, type Command } from 'commander';
import type { TableOptions } from '../../formats/table/options.ts';
import {
  detrendings,
  estimateMethods,
  LONGEST_BLOCK,
  SHORTEST_BLOCK,
} from '../../identify/estimate/settings.ts';
import {
  DESIGN_FILE_VERSION,
  parseDesignFile,
  type DesignFile,
} from '../../workflow/design-file.ts';
import { timeUnits, type EstimateSettings } from '../../workflow/records/settings.ts';
import { execute } from '../execute.ts';
import { addOutputFlags, tableOptions, type OutputFlags } from '../flags.ts';
import { band, positive, repeatable, wholeNumber } from '../parsers.ts';

interface EstimateFlags extends EstimateSettings, OutputFlags, Pick<TableOptions, 'decimalMark'> {
  readonly sampleRate?: number | string;
  readonly band?: [number, number];
  readonly controller?: string;
}

const repeated = repeatable(String);
const numberOrVariable = (text: string): number | string =>
  /^[+-]?[\d.]/.test(text) ? positive(text) : text;

function designOf(files: string[], flags: EstimateFlags): DesignFile {
  const { input, output, excitation, sampleTime, time, timeUnit } = flags;
  const { method, segment, period, skip, detrend } = flags;
  const design = {
    version: DESIGN_FILE_VERSION,
    kind: 'estimate',
    records: files.map((file) => ({ file, table: tableOptions(flags) })),
    controller: flags.controller === undefined ? undefined : { file: flags.controller },
    ...{ input, output, excitation, sampleRateHz: flags.sampleRate, sampleTime, time, timeUnit },
    ...{ method, segment, period, skip, bandHz: flags.band, detrend },
  };
  return parseDesignFile(design, 'The command line');
}

export function addEstimate(program: Command): void {
  const command = program
    .command('estimate')
    .description(
      'Estimate a frequency response, with its coherence and variance, from time records',
    )
    .argument('<records...>', 'files that hold the same names are several experiments')
    .optionsGroup(
      'Signals, such as u, -theta, y(:,2) or FILE:name (repeat a flag for more channels):',
    )
    .option('--input <signal>', 'what the plant receives (default: u)', repeated)
    .option(
      '--output <signal>',
      'what it puts out, or -e for the error r − y (default: y)',
      repeated,
    )
    .option('--excitation <signal>', 'what was injected into a closed loop', repeated)
    .option(
      '--controller <model>',
      'K in input = excitation − K·output, in place of one of the three',
    )
    .addOption(new Option('--decimal-mark <mark>', 'of a text file').choices(['.', ',']))
    .optionsGroup('Time (from the records unless given):')
    .option('--sample-rate <hz|variable>', 'samples per second', numberOrVariable)
    .option('--sample-time <seconds|variable>', 'the time between samples', numberOrVariable)
    .option('--time <signal>', 'the time stamps')
    .addOption(new Option('--time-unit <unit>', 'of --time').choices(timeUnits))
    .optionsGroup('Averaging (found from the records unless given):')
    .addOption(
      new Option('--method <name>', 'welch for noise, periodic for a multisine or PRBS').choices(
        estimateMethods,
      ),
    )
    .option(
      '--segment <samples>',
      "the length of Welch's segments",
      wholeNumber(SHORTEST_BLOCK, LONGEST_BLOCK),
    )
    .option('--period <samples>', 'the period of the excitation', positive)
    .option('--skip <n>', 'the periods or segments to drop at the start', wholeNumber(0, 1e9))
    .option('--band <low,high>', 'the lines to keep, in Hz', band)
    .addOption(
      new Option('--detrend <kind>', 'what to remove from the signals').choices(detrendings),
    )
    .action((files: string[], flags: EstimateFlags) => execute(designOf(files, flags), flags));
  addOutputFlags(command, 'response.csv');
}

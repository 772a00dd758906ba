// The groups of flags that several commands share.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { limits } from '../base/limits.ts';
import { validated } from '../formats/json.ts';
import { tableOptionsSchema, type TableOptions } from '../formats/table/options.ts';
import type { FitOptions } from '../identify/fit.ts';
import { MOST_BY_DEFAULT, MOST_THREADS } from '../workflow/threads/index.ts';
import { positive, nonNegative, wholeNumber, listOf, band } from './parsers.ts';

/** The fields that are set, or nothing if none is: a design file holds only what the user chose. */
export function chosen<Fields extends object>(fields: Fields): Fields | undefined {
  return Object.values(fields).some((value) => value !== undefined) ? fields : undefined;
}

export function addTableFlags(command: Command): Command {
  return command
    .optionsGroup('Reading the file (found from its contents unless given):')
    .option('--variable <name>', 'the object, array, record or sheet to take')
    .option('--frequency-variable <name>', 'the frequencies of a complex array')
    .option(
      '--entry <output,input>',
      'one entry of a response matrix, counted from 1',
      listOf(wholeNumber(1, limits.channels)),
    )
    .option(
      '--columns <f,a,b>',
      'the columns of the frequency and of the pair, counted from 1',
      listOf(wholeNumber(1, 1e6)),
    )
    .addOption(
      new Option('--form <form>', 'what the pair holds').choices(['real-imag', 'magnitude-phase']),
    )
    .addOption(
      new Option('--frequency-unit <unit>', 'of the frequency column').choices([
        'Hz',
        'kHz',
        'MHz',
        'rad/s',
      ]),
    )
    .addOption(new Option('--magnitude-unit <unit>', 'of the magnitude').choices(['dB', 'abs']))
    .addOption(new Option('--phase-unit <unit>', 'of the phase').choices(['deg', 'rad']))
    .addOption(new Option('--decimal-mark <mark>', 'of the numbers').choices(['.', ',']));
}

export const tableOptions = (flags: TableOptions): TableOptions | undefined =>
  chosen(validated(tableOptionsSchema.strip(), flags, 'The flags'));

export interface FitFlags {
  readonly delay?: number;
  readonly integrators?: FitOptions['integrators'];
  readonly band?: [number, number];
  readonly unstable?: boolean;
  readonly discrete?: number;
}

/** `--order` is the fit's own only where the model is the result; only there can it be discrete. */
export function addFitFlags(command: Command, orderFlag: string): Command {
  command
    .optionsGroup('Fitting (found from the data unless given):')
    .option(
      `${orderFlag} <n>`,
      "the model's states, rigid body included",
      wholeNumber(0, limits.fitOrder),
    )
    .option('--delay <seconds>', 'the delay in the response', nonNegative)
    .option(
      '--integrators <n>',
      'the rigid body of each axis: 2 for a free mass, 1 with friction or for a speed loop, 0 for none',
      wholeNumber(0, 2),
    )
    .option('--band <low,high>', 'the lines to use, in Hz', band)
    .option('--unstable', 'allow unstable poles, as of a magnetic bearing');
  return orderFlag === '--order'
    ? command.option('--discrete <hz>', 'fit a discrete-time model at this sample rate', positive)
    : command;
}

export const fitOptions = (
  { delay, integrators, band: bandHz, unstable: allowUnstable, discrete: sampleRateHz }: FitFlags,
  order?: number,
): (FitOptions & { bandHz?: [number, number] }) | undefined =>
  chosen({ order, delay, integrators, bandHz, allowUnstable, sampleRateHz });

export interface SearchFlags {
  readonly seed?: number;
  readonly timeLimit?: number;
  readonly threads?: number;
}

export function addSearchFlags(
  command: Command,
  timeLimitHelp = 'stop by then with the best controller so far',
): Command {
  return command
    .optionsGroup('Search:')
    .option(
      '--seed <n>',
      'for the random starts; the same seed gives the same result (default: 1)',
      wholeNumber(0, 2 ** 32 - 1),
    )
    .option('--time-limit <seconds>', timeLimitHelp, positive)
    .option(
      '--threads <n>',
      `for a long search; the result is the same with any number (default: the cores, up to ${MOST_BY_DEFAULT})`,
      wholeNumber(1, MOST_THREADS),
    );
}

export interface OutputFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly out?: string;
}

/** An unset shell variable must not mean the working folder. */
function folderName(text: string): string {
  if (text !== '') return text;
  throw new InvalidArgumentError('Name a folder, or "." for this one.');
}

export function addOutputFlags(command: Command, written?: string): Command {
  command.optionsGroup('Output:');
  if (written)
    command.option(
      '--out <folder>',
      `write ${written}, and the design file that repeats the run`,
      folderName,
    );
  return command
    .option('--json', 'print one JSON document in place of the summary')
    .option('--quiet', 'show no progress');
}

// The flags that choose export targets and describe the signals.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { exportSettingsSchema, targetNames, type ExportSettings } from '../export/settings.ts';
import { validated } from '../formats/json.ts';
import { anyNumber, listOf, positive } from './parsers.ts';

export interface ExportFlags {
  readonly target?: ExportSettings['targets'];
  readonly precision?: ExportSettings['precision'];
  readonly wordLength?: string;
  readonly commandLimit?: [number, number][];
  readonly errorRange?: number[];
  readonly commandRange?: number[];
  readonly name?: string;
  readonly errorName?: string[];
  readonly commandName?: string[];
  readonly errorUnit?: string[];
  readonly commandUnit?: string[];
}

function targets(text: string, earlier: ExportSettings['targets'] = []): ExportSettings['targets'] {
  const names = text.split(',').map((name) => name.trim().toLowerCase());
  const known = targetNames.filter((name) => names.includes(name));
  if (!names.every((name) => name === 'all' || known.some((one) => one === name)))
    throw new InvalidArgumentError(`Choose from ${targetNames.join(', ')}, or all.`);
  return earlier === 'all' || names.includes('all') ? 'all' : [...earlier, ...known];
}

export function commandLimit(text: string): [number, number] {
  const ends = text.split(':');
  if (ends.length === 1) return [-positive(text), positive(text)];
  const [low, high] = ends.map(anyNumber);
  if (ends.length === 2 && low < high) return [low, high];
  throw new InvalidArgumentError('Give a size, such as 10, or LOW:HIGH, such as 0:10.');
}

export const addExportFlags = (command: Command): Command =>
  command
    .optionsGroup('Export (a list has one entry for all signals, or one for each):')
    .option('--target <name,…|all>', `${targetNames.join(', ')} (default: c)`, targets)
    .addOption(
      new Option('--precision <type>', 'of c and st (default: double)').choices([
        'double',
        'float',
      ]),
    )
    .addOption(new Option('--word-length <bits>', 'of fixed (default: 32)').choices(['16', '32']))
    .option(
      '--command-limit <size|low:high,…>',
      'limit the commands, with anti-windup',
      listOf(commandLimit),
    )
    .option('--error-range <size,…>', 'the largest errors, which scale fixed', listOf(positive))
    .option(
      '--command-range <size,…>',
      'the largest commands (default: the limits)',
      listOf(positive),
    )
    .option('--name <text>', 'for the comments, and as the prefix of identifiers')
    .option('--error-name <text,…>', 'for the comments and tables', listOf(String))
    .option('--command-name <text,…>', 'likewise', listOf(String))
    .option(
      '--error-unit <text,…>',
      "the plant's own, such as m: nothing is converted",
      listOf(String),
    )
    .option('--command-unit <text,…>', 'likewise', listOf(String));

/** Nothing where no such flag was given. */
export function exportSettings(flags: ExportFlags): ExportSettings | undefined {
  const settings = {
    targets: flags.target,
    precision: flags.precision,
    wordLength: flags.wordLength && Number(flags.wordLength),
    commandLimits: flags.commandLimit,
    errorRange: flags.errorRange,
    commandRange: flags.commandRange,
    name: flags.name,
    errorNames: flags.errorName,
    commandNames: flags.commandName,
    errorUnits: flags.errorUnit,
    commandUnits: flags.commandUnit,
  };
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  return given.length > 0
    ? validated(exportSettingsSchema, Object.fromEntries(given), 'The flags')
    : undefined;
}

import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { DESIGN_FILE_VERSION, type DesignFile } from '../../workflow/design-file.ts';
import { numericGoals } from '../../workflow/numeric-goals.ts';
import { execute } from '../execute.ts';
import {
  addFitFlags,
  addOutputFlags,
  addSearchFlags,
  addTableFlags,
  fitOptions,
  tableOptions,
} from '../flags.ts';
import { listOf, positive, wholeNumber } from '../parsers.ts';
import { addLimitFlags, steeringFields, type LimitFlags } from '../limits.ts';
import { designFileOf, type DesignFlags } from './design.ts';

interface SweepFlags extends DesignFlags, Omit<LimitFlags, 'bandwidth'> {
  readonly orders: [number, number];
  readonly allowUnstable?: boolean;
}

const EXAMPLES = `
Examples:
  loopwright sweep axis.csv --bandwidth 150 --sample-rate 5000 --orders 2..8 --out sweep
  loopwright design axis.csv --bandwidth 150 --sample-rate 5000 --order 3 --start sweep/controller-3.json
  loopwright sweep axis.csv --bandwidth 150 --sample-rate 5000 --orders 3..6 --max-sensitivity 5
  loopwright sweep plant.json --orders 0..6 --min-decay 0.1`;

function orderRange(text: string): [number, number] {
  const ends = /^(\d+)\.\.(\d+)$/.exec(text)?.slice(1).map(wholeNumber(0, limits.controllerOrder));
  if (ends && ends[0] <= ends[1]) return [ends[0], ends[1]];
  throw new InvalidArgumentError('Give LOW..HIGH, the lower order first, such as 2..8.');
}

/** The flags of `design` that set its problem, as against its structure or its export. */
const setsTheProblem = ({ helpGroupHeading, long }: Option): boolean =>
  /^(Goals|Weights|A weight)/.test(helpGroupHeading ?? '') ||
  long === '--sample-rate' ||
  long === '--extra-delay';

/** A generalized plant needs none of the shared flags, and a sweep has no bandwidth `max`. */
function forSweep(option: Option): Option {
  if (option.long !== '--bandwidth')
    return (Object.create(option) as Option).makeOptionMandatory(false);
  return new Option('--bandwidth <hz>', 'the crossover to aim for')
    .argParser(listOf(positive))
    .helpGroup(option.helpGroupHeading ?? '');
}

function sweepFileOf(files: string[], flags: SweepFlags, given: readonly string[]): DesignFile {
  const { orders, objective, allowUnstable, seed, timeLimit } = flags;
  const missing = ['--bandwidth', '--sample-rate'].filter((flag) => !given.includes(flag));
  if (given.length > 0 && missing.length > 0) {
    throw new InputError(
      `With ${given[0]}, give ${missing.join(' and ')} too. A generalized plant takes none of these.`,
    );
  }
  const design = given.length > 0 ? designFileOf(files, { ...flags, order: orders[0] }) : undefined;
  return {
    version: DESIGN_FILE_VERSION,
    kind: 'sweep',
    plants: files.map((file) => ({ file, table: tableOptions(flags) })),
    fit: fitOptions(flags, flags.fitOrder),
    goals: design && numericGoals(design.goals),
    target: design?.target,
    spectra: design?.spectra,
    ...steeringFields(flags),
    ...{ orders, objective, allowUnstable, seed, timeLimit },
  };
}

/** After `design`, whose flags it shares. */
export function addSweep(program: Command): void {
  const shared =
    program.commands.find((one) => one.name() === 'design')?.options.filter(setsTheProblem) ?? [];
  const command = program
    .command('sweep')
    .description('Tune each order in a range, to see how many states the controller needs')
    .argument('<file...>', 'a generalized plant; or, with goals, responses or models as for design')
    .optionsGroup('Orders:')
    .requiredOption(
      '--orders <low..high>',
      "the controller's states, integrators included",
      orderRange,
    )
    .option('--allow-unstable', 'for a generalized plant: let the controllers be unstable')
    .addHelpText('after', EXAMPLES)
    .action((files: string[], flags: SweepFlags) => {
      const given = shared
        .filter((option) => option.long !== '--objective' && option.attributeName() in flags)
        .map(({ long = '' }) => long);
      return execute(sweepFileOf(files, flags, given), flags);
    });
  for (const option of shared) command.addOption(forSweep(option));
  addLimitFlags(command);
  addOutputFlags(
    addSearchFlags(addTableFlags(addFitFlags(command, '--fit-order'))),
    "sweep.csv and each order's controller",
  );
}

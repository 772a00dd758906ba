import { Option, type Command } from 'commander';
import { limits } from '../../base/limits.ts';
import { DESIGN_FILE_VERSION, type DesignFile, type Source } from '../../workflow/design-file.ts';
import { reductionMethods, type ReduceSettings } from '../../workflow/order-settings.ts';
import { execute } from '../execute.ts';
import { addOutputFlags, type OutputFlags } from '../flags.ts';
import { wholeNumber } from '../parsers.ts';

interface ReduceFlags extends ReduceSettings, OutputFlags {
  readonly plant?: string;
  readonly inputWeight?: string;
  readonly outputWeight?: string;
}

const EXAMPLES = `
Examples:
  loopwright reduce model.json --order 8 --out small
  loopwright reduce controller.json --order 6 --plant plant.json --remove-unstable`;

const source = (file?: string): Source | undefined => (file === undefined ? undefined : { file });

function designOf(file: string, flags: ReduceFlags): DesignFile {
  const { order, method, truncate, removeUnstable } = flags;
  return {
    version: DESIGN_FILE_VERSION,
    kind: 'reduce',
    model: { file },
    ...{ order, method, truncate, removeUnstable },
    plant: source(flags.plant),
    inputWeight: source(flags.inputWeight),
    outputWeight: source(flags.outputWeight),
  };
}

export function addReduce(program: Command): void {
  const command = program
    .command('reduce')
    .description('Reduce the order of a model or a controller, keeping its integrators exact')
    .argument('<model>', 'continuous or discrete')
    .optionsGroup('Reduction:')
    .requiredOption(
      '--order <n>',
      'the states to keep, integrators included',
      wholeNumber(0, limits.states),
    )
    .addOption(
      new Option(
        '--method <name>',
        '(default: weighted with a weight, closed-loop with a plant, else balanced)',
      ).choices(reductionMethods),
    )
    .option('--truncate', 'keep the gain at high frequency, in place of the steady-state gain')
    .option('--input-weight <file>', 'a stable model: the error counts where its gain is high')
    .option('--output-weight <file>', 'the same, behind the model')
    .option('--plant <file>', 'a generalized plant with u = K y, or a model with u = K (r − y)')
    .option('--remove-unstable', 'leave out the modes that grow, which may leave fewer states')
    .addHelpText('after', EXAMPLES)
    .action((file: string, flags: ReduceFlags) => execute(designOf(file, flags), flags));
  addOutputFlags(command, 'reduced.json');
}

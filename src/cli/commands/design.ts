import { Option, type Command } from 'commander';
import { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import type { TableOptions } from '../../formats/table/options.ts';
import { discretizationMethods, type DiscretizationMethod } from '../../lti/discretize.ts';
import type { ServoStructure } from '../../synthesize/servo-controller.ts';
import { DESIGN_FILE_VERSION, type DesignFileOf } from '../../workflow/design-file.ts';
import { execute } from '../execute.ts';
import {
  addFitFlags,
  addOutputFlags,
  addSearchFlags,
  addTableFlags,
  controllerOrder,
  fitOptions,
  listOf,
  nonNegative,
  positive,
  tableOptions,
  wholeNumber,
  type FitFlags,
  type OutputFlags,
  type SearchFlags,
} from '../flags.ts';
import { objectiveOption, type ObjectiveFlags } from '../objective.ts';
import { addStartFlags, startOf, type StartFlags } from '../start.ts';
import { addWeightFlags, weightSettings, type WeightFlags } from '../weight-flags.ts';

export interface DesignFlags
  extends
    WeightFlags,
    ObjectiveFlags,
    TableOptions,
    FitFlags,
    StartFlags,
    SearchFlags,
    OutputFlags {
  readonly bandwidth: number[];
  readonly integrator?: number[];
  readonly rollOff?: number[];
  readonly rollOffOrder?: (1 | 2)[];
  readonly scale?: number[];
  readonly order?: number | 'full';
  readonly pid?: boolean;
  readonly notches?: number;
  readonly sampleRate: number;
  readonly discretization?: DiscretizationMethod;
  readonly prewarp?: number;
  readonly extraDelay?: number;
  readonly fitOrder?: number;
}

const EXAMPLES = `
Examples:
  loopwright design axis.csv --bandwidth 20 --pid --notches 1 --sample-rate 2500 --out axis
  loopwright design stage.json --bandwidth 150,150,80 --order 11 --sample-rate 5000`;

function structureOf({ order, pid, notches = 0 }: DesignFlags): ServoStructure {
  if (pid) return { kind: 'pid', notches };
  if (order === undefined)
    throw new InputError(
      "Choose the controller's structure: --pid (with --notches N), --order N or --order full.",
    );
  return order === 'full' ? { kind: 'full-order' } : { kind: 'fixed-order', order };
}

export const designFileOf = (files: string[], flags: DesignFlags): DesignFileOf<'design'> => ({
  version: DESIGN_FILE_VERSION,
  kind: 'design',
  plants: files.map((file) => ({ file, table: tableOptions(flags) })),
  fit: fitOptions(flags, flags.fitOrder),
  goals: {
    bandwidthHz: flags.bandwidth,
    integratorHz: flags.integrator,
    rollOffHz: flags.rollOff,
    rollOffOrder: flags.rollOffOrder,
    scale: flags.scale,
    ...weightSettings(flags),
  },
  objective: flags.objective,
  structure: structureOf(flags),
  target: {
    sampleRateHz: flags.sampleRate,
    discretization: flags.discretization,
    prewarpHz: flags.prewarp,
    extraDelay: flags.extraDelay,
  },
  start: startOf(flags, flags.pid === true),
  search: flags.search,
  seed: flags.seed,
  timeLimit: flags.timeLimit,
});

export function addDesign(program: Command): void {
  const command = program
    .command('design')
    .description('Go from a measured response or a model to a checked controller and its C code')
    .argument('<file...>', 'response tables or models; several are cases of one plant')
    .optionsGroup('Goals (one value, or one per axis separated by commas):')
    .requiredOption('--bandwidth <hz>', 'the crossover to aim for', listOf(positive))
    .option(
      '--integrator <hz>',
      'integral action up to here (default: bandwidth / 5); 0 for none',
      listOf(nonNegative),
    )
    .option(
      '--roll-off <hz>',
      'the controller rolls off from here (default: bandwidth × 5)',
      listOf(positive),
    )
    .option('--roll-off-order <1|2>', 'how steeply (default: 1)', listOf(wholeNumber(1, 2)))
    .option(
      '--scale <d>',
      "the weight of an axis's error against the others' (default: 1)",
      listOf(positive),
    )
    .addOption(objectiveOption())
    .optionsGroup('Structure (choose --pid or --order):')
    .addOption(new Option('--pid', 'a PID and a second-order low-pass per axis').conflicts('order'))
    .addOption(
      new Option('--notches <n>', 'notches for each PID (default: 0)')
        .argParser(wholeNumber(0, limits.notches))
        .conflicts('order'),
    )
    .option(
      '--order <n|full>',
      'any controller with this many states, integrators included',
      controllerOrder,
    )
    .optionsGroup('Real-time target:')
    .requiredOption('--sample-rate <hz>', 'at which the controller runs', positive)
    .addOption(
      new Option(
        '--discretization <method>',
        '(default: foh, or tustin for a sampled model)',
      ).choices(discretizationMethods),
    )
    .option('--prewarp <hz>', 'where tustin is to be exact', positive)
    .option(
      '--extra-delay <seconds>',
      'hold and computing delay that the plant lacks (default: 1.5 samples for a model that states no delay, else 0)',
      nonNegative,
    )
    .addHelpText('after', EXAMPLES)
    .action((files: string[], flags: DesignFlags) => execute(designFileOf(files, flags), flags));
  addWeightFlags(command);
  addOutputFlags(
    addSearchFlags(addTableFlags(addFitFlags(addStartFlags(command), '--fit-order'))),
    'controller.c, controller.h and the models',
  );
}

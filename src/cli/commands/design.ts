import { Option, type Command } from 'commander';
import { limits } from '../../base/limits.ts';
import type { TableOptions } from '../../formats/table/options.ts';
import { fixedOrderMethods } from '../../synthesize/methods/descriptions.ts';
import { DESIGN_FILE_VERSION, type DesignFileOf } from '../../workflow/design-file.ts';
import { execute } from '../execute.ts';
import { addExportFlags, exportSettings, type ExportFlags } from '../export-flags.ts';
import {
  addFitFlags,
  addOutputFlags,
  addSearchFlags,
  addTableFlags,
  fitOptions,
  tableOptions,
  type FitFlags,
  type OutputFlags,
  type SearchFlags,
} from '../flags.ts';
import { controllerOrder, listOf, nonNegative, positive, wholeNumber } from '../parsers.ts';
import { addLimitFlags, bandwidth, withLimits, type LimitFlags } from '../limits.ts';
import { addSamplingFlags, type SamplingFlags } from '../loop-flags.ts';
import { addMethodHelp, methodOption } from '../methods.ts';
import { objectiveOption, type ObjectiveFlags } from '../objective.ts';
import { addSpectrumFlags, spectrumSources, type SpectrumFlags } from '../spectrum-flags.ts';
import { addStartFlags } from '../start.ts';
import { addChainFlags, designStructure, type StructureFlags } from '../structure-flags.ts';
import { addWeightFlags, weightSettings, type WeightFlags } from '../weight-flags.ts';

export interface DesignFlags
  extends
    WeightFlags,
    SpectrumFlags,
    ObjectiveFlags,
    TableOptions,
    FitFlags,
    StructureFlags,
    SamplingFlags,
    ExportFlags,
    SearchFlags,
    OutputFlags {
  readonly bandwidth: number[];
  readonly integrator?: number[];
  readonly rollOff?: number[];
  readonly rollOffOrder?: (1 | 2)[];
  readonly scale?: number[];
  readonly sampleRate: number;
  readonly fitOrder?: number;
  readonly writePlant?: boolean;
}

const STRUCTURE = 'Structure (choose --pid, --order, --chain or --structure):';
const EXAMPLES = `
Examples:
  loopwright design axis.csv --bandwidth 20 --pid --notches 1 --sample-rate 2500 --out axis
  loopwright design stage.json --bandwidth 150,150,80 --order 11 --sample-rate 5000`;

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
  spectra: spectrumSources(flags),
  writePlant: flags.writePlant,
  objective: flags.objective,
  ...designStructure(flags),
  target: {
    sampleRateHz: flags.sampleRate,
    discretization: flags.discretization,
    prewarpHz: flags.prewarp,
    extraDelay: flags.extraDelay,
  },
  export: exportSettings(flags) ?? (flags.out === undefined ? undefined : {}),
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
    .requiredOption(
      '--bandwidth <hz|max>',
      'the crossover to aim for; max finds the highest that keeps --max-sensitivity, and max:2,2,1 keeps the axes in that ratio',
      bandwidth,
    )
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
    .optionsGroup(STRUCTURE)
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
    .addOption(methodOption(fixedOrderMethods))
    .optionsGroup('Real-time target:')
    .requiredOption('--sample-rate <hz>', 'at which the controller runs', positive)
    .action((files: string[], flags: Omit<DesignFlags, 'bandwidth'> & LimitFlags) =>
      execute(withLimits(designFileOf(files, { ...flags, bandwidth: [] }), flags), flags),
    );
  addMethodHelp(command, fixedOrderMethods).addHelpText('after', EXAMPLES);
  addChainFlags(addSamplingFlags(command), STRUCTURE);
  addExportFlags(addLimitFlags(command));
  addSpectrumFlags(addWeightFlags(command));
  addOutputFlags(
    addSearchFlags(addTableFlags(addFitFlags(addStartFlags(command), '--fit-order'))),
    'controller.c, controller.h, any other --target and the models',
  ).option('--write-plant', 'add the generalized plant, for synth, to --out and --json');
}

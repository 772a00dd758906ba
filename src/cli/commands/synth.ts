import { Option, type Command } from 'commander';
import { controllerForms, type ControllerForm } from '../../synthesize/methods/method.ts';
import { synthesisMethods, type SynthesisMethod } from '../../synthesize/synthesize.ts';
import { DESIGN_FILE_VERSION } from '../../workflow/design-file.ts';
import { execute } from '../execute.ts';
import { addOutputFlags, addSearchFlags, type OutputFlags, type SearchFlags } from '../flags.ts';
import { controllerOrder } from '../parsers.ts';
import { minDecayOption } from '../limits.ts';
import { addMethodHelp, methodOption } from '../methods.ts';
import { objectiveOption, type ObjectiveFlags } from '../objective.ts';
import { addStartFlags } from '../start.ts';
import { addChainFlags, synthStructure, type StructureFlags } from '../structure-flags.ts';

interface SynthFlags extends StructureFlags, ObjectiveFlags, SearchFlags, OutputFlags {
  readonly method?: SynthesisMethod;
  readonly form?: ControllerForm;
  readonly allowUnstable?: boolean;
  readonly minDecay?: number;
  readonly stable?: boolean;
}

export function addSynth(program: Command): void {
  const command = program
    .command('synth')
    .description('Find an H∞ or H2 controller, u = K y, for a generalized plant')
    .argument(
      '<plant...>',
      'JSON with A, B1, B2, C1, C2, D11, D12, D21 and optionally D22 and Ts; several are cases of one plant',
    )
    .optionsGroup('Controller:')
    .option('--order <n|full>', "the controller's states; full gives the optimum", controllerOrder)
    .addOption(methodOption(synthesisMethods))
    .addOption(
      new Option(
        '--form <name>',
        'for --method interior-point: every entry free, one loop for each control, or a PID in each loop (default: full)',
      ).choices(controllerForms),
    )
    .addOption(objectiveOption())
    .option(
      '--stable',
      'never return an unstable controller (default: only where it lowers γ by over 1 %)',
    )
    .option('--allow-unstable', 'return an unstable fixed-order controller for any gain in γ')
    .addOption(minDecayOption())
    .action(([file, ...others]: string[], flags: SynthFlags) => {
      const { order, method, allowUnstable, seed, timeLimit } = flags;
      return execute(
        {
          version: DESIGN_FILE_VERSION,
          kind: 'synth',
          plant: { file },
          otherPlants: others.length > 0 ? others.map((other) => ({ file: other })) : undefined,
          limits: flags.minDecay ? { minDecayRate: flags.minDecay } : undefined,
          order,
          ...synthStructure(flags),
          objective: flags.objective,
          method,
          form: flags.form,
          allowUnstable,
          stable: flags.stable,
          seed,
          timeLimit,
        },
        flags,
      );
    });
  addMethodHelp(command, synthesisMethods);
  addStartFlags(addChainFlags(command, 'Controller:'));
  addOutputFlags(addSearchFlags(command), 'controller.json');
}

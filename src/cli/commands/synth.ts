import { Option, type Command } from 'commander';
import { synthesisMethods, type SynthesisMethod } from '../../synthesize/synthesize.ts';
import { DESIGN_FILE_VERSION } from '../../workflow/design-file.ts';
import { execute } from '../execute.ts';
import {
  addOutputFlags,
  addSearchFlags,
  controllerOrder,
  type OutputFlags,
  type SearchFlags,
} from '../flags.ts';
import { objectiveOption, type ObjectiveFlags } from '../objective.ts';

interface SynthFlags extends ObjectiveFlags, SearchFlags, OutputFlags {
  readonly order: number | 'full';
  readonly method?: SynthesisMethod;
  readonly allowUnstable?: boolean;
}

export function addSynth(program: Command): void {
  const command = program
    .command('synth')
    .description('Find an H∞ or H2 controller, u = K y, for a generalized plant')
    .argument('<plant>', 'JSON with A, B1, B2, C1, C2, D11, D12, D21 and optionally D22 and Ts')
    .optionsGroup('Controller:')
    .requiredOption(
      '--order <n|full>',
      "the controller's states; full gives the optimum",
      controllerOrder,
    )
    .addOption(
      new Option(
        '--method <name>',
        'for a fixed order: optimize it, or only reduce the full-order one (default: tune)',
      ).choices(synthesisMethods),
    )
    .addOption(objectiveOption())
    .option('--allow-unstable', 'let a fixed-order controller be unstable where that lowers γ')
    .action((file: string, flags: SynthFlags) => {
      const { order, method, allowUnstable, seed, timeLimit } = flags;
      return execute(
        {
          version: DESIGN_FILE_VERSION,
          kind: 'synth',
          plant: { file },
          order,
          objective: flags.objective,
          method,
          allowUnstable,
          seed,
          timeLimit,
        },
        flags,
      );
    });
  addOutputFlags(addSearchFlags(command), 'controller.json');
}

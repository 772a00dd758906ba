import type { Command } from 'commander';
import { limits } from '../../base/limits.ts';
import { synthesisMethods, type SynthesisMethod } from '../../synthesize/synthesize.ts';
import { DESIGN_FILE_VERSION } from '../../workflow/design-file.ts';
import { execute } from '../execute.ts';
import { addOutputFlags, addSearchFlags, type OutputFlags, type SearchFlags } from '../flags.ts';
import { wholeNumber } from '../parsers.ts';
import { addMethodHelp, methodList } from '../methods.ts';

interface CompareFlags extends SearchFlags, OutputFlags {
  readonly order: number;
  readonly method?: SynthesisMethod[];
  readonly stable?: boolean;
  readonly allowUnstable?: boolean;
}

const EXAMPLES = `
Examples:
  loopwright compare plant.json --order 4 --time-limit 60 --out comparison
  loopwright compare plant.json --order 2 --method tune,reduction,simplex`;

export function addCompare(program: Command): void {
  const command = program
    .command('compare')
    .description('Run several H∞ synthesis methods on one generalized plant, and list γ and time')
    .argument('<plant>', 'a generalized plant, as for synth')
    .optionsGroup('Controller:')
    .requiredOption(
      '--order <n>',
      "the controller's states",
      wholeNumber(0, limits.controllerOrder),
    )
    .option('--method <name,…>', 'those to run, in this order (default: all)', methodList)
    .option('--stable', 'never take an unstable fixed-order controller')
    .option('--allow-unstable', 'take an unstable fixed-order controller for any gain in γ')
    .action((file: string, flags: CompareFlags) => {
      const { order, method: methods, stable, allowUnstable, seed, timeLimit } = flags;
      return execute(
        {
          version: DESIGN_FILE_VERSION,
          kind: 'compare',
          plant: { file },
          ...{ order, methods, stable, allowUnstable, seed, timeLimit },
        },
        flags,
      );
    });
  addMethodHelp(command, synthesisMethods).addHelpText('after', EXAMPLES);
  addOutputFlags(
    addSearchFlags(command, 'for each method, which then hands in its best controller so far'),
    "comparison.csv and each method's controller",
  );
}

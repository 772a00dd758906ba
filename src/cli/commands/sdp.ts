import type { Command } from 'commander';
import { conicSettingsSchema, usualSettings } from '../../conic/settings.ts';
import { validated } from '../../formats/json.ts';
import { DESIGN_FILE_VERSION } from '../../workflow/design-file.ts';
import { execute } from '../execute.ts';
import { addOutputFlags, type OutputFlags } from '../flags.ts';
import { anyNumber, positive } from '../parsers.ts';

interface SdpFlags extends OutputFlags {
  readonly tolerance?: number;
  readonly maxIterations?: number;
  readonly timeLimit?: number;
  readonly duals?: boolean;
}

export function addSdp(program: Command): void {
  const command = program
    .command('sdp')
    .description('Solve a semidefinite program')
    .argument('<file.dat-s>', "in SDPA's sparse format")
    .optionsGroup('Solver:')
    .option(
      '--tolerance <share>',
      `on the gap and the residuals (default: ${usualSettings.tolerance})`,
      positive,
    )
    .option('--max-iterations <n>', `(default: ${usualSettings.maxIterations})`, anyNumber)
    .option('--time-limit <seconds>', 'stop by then, after the iteration under way', positive)
    .option('--duals', 'add the dual matrices to --json and --out')
    .action((file: string, flags: SdpFlags) =>
      execute(
        {
          version: DESIGN_FILE_VERSION,
          kind: 'sdp',
          problem: { file },
          ...validated(conicSettingsSchema.strip(), flags, 'The flags'),
          duals: flags.duals,
          timeLimit: flags.timeLimit,
        },
        flags,
      ),
    );
  addOutputFlags(command, 'result.json');
}

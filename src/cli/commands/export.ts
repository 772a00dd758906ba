import type { Command } from 'commander';
import { execute } from '../execute.ts';
import { addExportFlags, exportSettings, type ExportFlags } from '../export-flags.ts';
import { addOutputFlags, type OutputFlags } from '../flags.ts';
import { addLoopArguments, designExport, loopFields, type LoopFlags } from '../loop-flags.ts';

const EXAMPLES = `
Examples:
  loopwright export axis --target all --command-limit 10 --out axis
  loopwright export filter.json --sample-rate 48000 --target cmsis --out filter`;

export function addExport(program: Command): void {
  const command = program
    .command('export')
    .description('Write a controller for a real-time target, and recheck its rounded coefficients')
    .addHelpText('after', EXAMPLES)
    .action((controller: string, plants: string[], flags: LoopFlags & ExportFlags & OutputFlags) =>
      execute(
        {
          ...loopFields(controller, plants, flags),
          kind: 'export',
          export: { ...designExport(controller), ...exportSettings(flags) },
        },
        flags,
      ),
    );
  addOutputFlags(addLoopArguments(addExportFlags(command)), "the targets' files");
}

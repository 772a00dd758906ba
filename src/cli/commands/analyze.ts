import type { Command } from 'commander';
import type { TableOptions } from '../../formats/table/options.ts';
import { DESIGN_FILE_VERSION } from '../../workflow/design-file.ts';
import { execute } from '../execute.ts';
import { addOutputFlags, addTableFlags, tableOptions, type OutputFlags } from '../flags.ts';

export function addAnalyze(program: Command): void {
  const command = program
    .command('analyze')
    .description("Give a model's stability and norms, and all its margins as a loop gain")
    .argument('<file>', 'a model, or a response table for its margins alone')
    .action((file: string, flags: TableOptions & OutputFlags) => {
      return execute(
        {
          version: DESIGN_FILE_VERSION,
          kind: 'analyze',
          plant: { file, table: tableOptions(flags) },
        },
        flags,
      );
    });
  addOutputFlags(addTableFlags(command));
}

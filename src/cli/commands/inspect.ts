import type { Command } from 'commander';
import { readInput } from '../../formats/input.ts';
import type { TableOptions } from '../../formats/table/options.ts';
import { readBytes } from '../../workflow/disk.ts';
import { inspect } from '../../workflow/inspect.ts';
import { addOutputFlags, addTableFlags, tableOptions, type OutputFlags } from '../flags.ts';
import { inspectionSummary } from '../summaries.ts';
import { printJson, printLines } from '../terminal.ts';

export function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('Show how a file is read')
    .argument('<file>', 'a response table, a model or a generalized plant')
    .action((file: string, flags: TableOptions & OutputFlags) => {
      const found = inspect(readInput(readBytes(file), file, tableOptions(flags)));
      if (flags.json) printJson({ status: 'ok', ...found });
      else printLines(inspectionSummary(found));
    });
  addOutputFlags(addTableFlags(command));
}

import type { Command } from 'commander';
import { readInput } from '../../formats/input.ts';
import { prepareReaders, readDataFile } from '../../formats/read-data-file.ts';
import { HoldsNoResponse } from '../../formats/refusals.ts';
import type { TableOptions } from '../../formats/table/options.ts';
import { readBytes } from '../../workflow/disk.ts';
import { inspect, inspectVariables, type Inspection } from '../../workflow/inspect.ts';
import { addOutputFlags, addTableFlags, tableOptions, type OutputFlags } from '../flags.ts';
import { inspectionSummary } from '../inspection-summary.ts';
import { printJson, printLines } from '../terminal.ts';

interface InspectFlags extends TableOptions, OutputFlags {
  readonly list?: boolean;
}

async function inspectFile(file: string, flags: InspectFlags): Promise<Inspection> {
  const [bytes, options] = [readBytes(file), tableOptions(flags)];
  await prepareReaders(bytes);
  try {
    if (!flags.list) return inspect(readInput(bytes, file, options));
  } catch (error) {
    if (!(error instanceof HoldsNoResponse)) throw error;
  }
  return inspectVariables(readDataFile(bytes, file, options));
}

export function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('Show how a file is read')
    .argument('<file>', 'a response, time records, a model or a generalized plant')
    .option('--list', 'list all its variables')
    .action(async (file: string, flags: InspectFlags) => {
      const found = await inspectFile(file, flags);
      if (flags.json) printJson({ status: 'ok', ...found });
      else printLines(inspectionSummary(found));
    });
  addOutputFlags(addTableFlags(command));
}

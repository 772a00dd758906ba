import type { Command } from 'commander';
import type { TableOptions } from '../../formats/table/options.ts';
import { DESIGN_FILE_VERSION } from '../../workflow/design-file.ts';
import { execute } from '../execute.ts';
import {
  addFitFlags,
  addOutputFlags,
  addTableFlags,
  fitOptions,
  tableOptions,
  type FitFlags,
  type OutputFlags,
} from '../flags.ts';

export function addFit(program: Command): void {
  const command = program
    .command('fit')
    .description('Fit a model to a measured response, with its rigid body and delay')
    .argument('<file>', 'a response table')
    .action((file: string, flags: TableOptions & FitFlags & OutputFlags & { order?: number }) => {
      const plant = { file, table: tableOptions(flags) };
      return execute(
        { version: DESIGN_FILE_VERSION, kind: 'fit', plant, fit: fitOptions(flags, flags.order) },
        flags,
      );
    });
  addOutputFlags(addTableFlags(addFitFlags(command, '--order')), 'model.json');
}

import type { Command } from 'commander';
import {
  addErrorSpectraFlags,
  errorSpectraSettings,
  type ErrorSpectraFlags,
} from '../error-spectra-flags.ts';
import { execute } from '../execute.ts';
import { addExportFlags, exportSettings, type ExportFlags } from '../export-flags.ts';
import { addOutputFlags, type OutputFlags } from '../flags.ts';
import { addLoopArguments, designAt, loopFields, type LoopFlags } from '../loop-flags.ts';
import { addTimeFlags, timeSettings, type TimeFlags } from '../time-flags.ts';

type Flags = LoopFlags & ExportFlags & TimeFlags & ErrorSpectraFlags & OutputFlags;

const EXAMPLES = `
The flags of the simulation and of the error spectra are for the report.

Examples:
  loopwright export axis --target all --command-limit 10 --out axis
  loopwright export filter.json --sample-rate 48000 --target cmsis --out filter`;

export function addExport(program: Command): void {
  const command = program
    .command('export')
    .description('Write a controller for a real-time target, and recheck its rounded coefficients')
    .addHelpText('after', EXAMPLES)
    .action((controller: string, plants: string[], flags: Flags) => {
      const design = designAt(controller);
      return execute(
        {
          ...loopFields(controller, plants, flags),
          kind: 'export',
          export: { ...design?.export, ...exportSettings(flags) },
          time: timeSettings({ ...flags, commandLimit: undefined }) ?? design?.time,
          errorSpectra: errorSpectraSettings(flags) ?? design?.errorSpectra,
        },
        flags,
      );
    });
  addErrorSpectraFlags(addTimeFlags(addLoopArguments(addExportFlags(command))));
  addOutputFlags(command, "the targets' files");
}

import type { Command } from 'commander';
import { InputError } from '../../base/errors.ts';
import {
  addErrorSpectraFlags,
  errorSpectraSettings,
  type ErrorSpectraFlags,
} from '../error-spectra-flags.ts';
import { execute } from '../execute.ts';
import { addOutputFlags, type OutputFlags } from '../flags.ts';
import { addLoopArguments, loopFields, type LoopFlags } from '../loop-flags.ts';
import { addSimulatedLimit, addTimeFlags, timeSettings, type TimeFlags } from '../time-flags.ts';

type Flags = LoopFlags & TimeFlags & ErrorSpectraFlags & OutputFlags;

const EXAMPLES = `
Examples:
  loopwright verify axis
  loopwright verify axis --move 0.01,0.2,10,2000 --command-limit 40 --settling-band 1e-7
  loopwright verify axis --disturbance floor.csv --disturbance-at output --measured-error still.csv
  loopwright verify axis/discrete.json hot.csv cold.csv`;

export function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .description('Show what the sampled loop will do: margins, responses in time, and spectra')
    .addHelpText('after', EXAMPLES)
    .action((controller: string, plants: string[], flags: Flags) => {
      const fields = loopFields(controller, plants, flags);
      if (fields.plants.length === 0)
        throw new InputError(`Name a plant for ${controller}: a response or a model.`);
      const settings = { time: timeSettings(flags), errorSpectra: errorSpectraSettings(flags) };
      return execute({ ...fields, ...settings, kind: 'verify' }, flags);
    });
  addErrorSpectraFlags(addSimulatedLimit(addTimeFlags(addLoopArguments(command))));
  addOutputFlags(command, 'the tables');
}

import type { Command } from 'commander';
import { InputError } from '../../base/errors.ts';
import { execute } from '../execute.ts';
import { addOutputFlags, type OutputFlags } from '../flags.ts';
import { addLoopArguments, loopFields, type LoopFlags } from '../loop-flags.ts';
import { addTimeFlags, timeSettings, type TimeFlags } from '../time-flags.ts';

const EXAMPLES = `
Examples:
  loopwright verify axis
  loopwright verify axis --move 0.01,0.2,10,2000 --command-limit 40 --settling-band 1e-7
  loopwright verify axis/discrete.json hot.csv cold.csv`;

export function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .description('Show what the sampled loop will do: margins, responses in time, and spectra')
    .addHelpText('after', EXAMPLES)
    .action((controller: string, plants: string[], flags: LoopFlags & TimeFlags & OutputFlags) => {
      const fields = loopFields(controller, plants, flags);
      if (fields.plants.length === 0)
        throw new InputError(`Name a plant for ${controller}: a response or a model.`);
      return execute({ ...fields, kind: 'verify', time: timeSettings(flags) }, flags);
    });
  addOutputFlags(addTimeFlags(addLoopArguments(command)), 'the tables');
}

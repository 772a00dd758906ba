import type { Command } from 'commander';
import { InputError } from '../../base/errors.ts';
import { execute } from '../execute.ts';
import { addOutputFlags, type OutputFlags } from '../flags.ts';
import { addLoopArguments, loopFields, type LoopFlags } from '../loop-flags.ts';

const EXAMPLES = `
Examples:
  loopwright verify axis
  loopwright verify axis/discrete.json hot.csv cold.csv`;

export function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .description('Show what the sampled loop will do: margins, responses in time, and spectra')
    .addHelpText('after', EXAMPLES)
    .action((controller: string, plants: string[], flags: LoopFlags & OutputFlags) => {
      const fields = loopFields(controller, plants, flags);
      if (fields.plants.length === 0)
        throw new InputError(`Name a plant for ${controller}: a response or a model.`);
      return execute({ ...fields, kind: 'verify' }, flags);
    });
  addOutputFlags(addLoopArguments(command), 'the tables');
}

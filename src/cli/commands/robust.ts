import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../../base/errors.ts';
import { loopTransfers } from '../../uncertain/analysis/settings.ts';
import type { Variation } from '../../uncertain/model/settings.ts';
import { parseDesignFile, type DesignFileOf } from '../../workflow/design-file.ts';
import { execute } from '../execute.ts';
import { addOutputFlags, type OutputFlags } from '../flags.ts';
import { positive } from '../parsers.ts';
import { addLoopArguments, loopFields, type LoopFlags } from '../loop-flags.ts';

interface Flags extends LoopFlags, OutputFlags, Pick<Variation, 'mass' | 'gain'> {
  readonly mode?: Variation['modes'];
  readonly ball?: boolean;
  readonly range?: boolean;
  readonly worst?: DesignFileOf<'robust'>['transfer'];
  readonly timeLimit?: number;
}

const EXAMPLES = `
Examples:
  loopwright robust axis --mass 20 --mode 462:5 --out axis-robust
  loopwright robust axis --mass 20 --mode 462:5 --worst sensitivity
  loopwright robust axis --mass 20 --range

Typed matrices, rates and other sets go in a design file: see "loopwright run".`;

function percent(text: string): number {
  const value = positive(text.replace(/\s*%$/, ''));
  if (value < 100) return value;
  throw new InvalidArgumentError('Give a percentage below 100.');
}

function mode(text: string, earlier: Variation['modes'] = []): Variation['modes'] {
  const parts = text.split(':');
  if (parts.length !== 2)
    throw new InvalidArgumentError('Give a frequency in Hz and a percentage, such as 462:5.');
  return [...earlier, { hz: positive(parts[0]), percent: percent(parts[1]) }];
}

export function addRobust(program: Command): void {
  const command = program
    .command('robust')
    .description('Prove a loop stable for an uncertain mass, gain and mode frequencies')
    .addHelpText('after', EXAMPLES)
    .optionsGroup('What is uncertain, in percent either way:')
    .option('--mass <percent>', 'the mass of the rigid body', percent)
    .option('--gain <percent>', 'the gain of the whole plant', percent)
    .option(
      '--mode <hz:percent>',
      'the frequency of the resonance nearest to this; may be repeated',
      mode,
    )
    .option('--ball', 'not all at their ends at once: the ball that touches the ranges')
    .optionsGroup('Question (default: is it stable throughout?):')
    .addOption(
      new Option('--range', 'the largest multiple of the ranges that is proven stable').conflicts(
        'worst',
      ),
    )
    .addOption(new Option('--worst <transfer>', 'bound the peak of this').choices(loopTransfers))
    .option('--time-limit <seconds>', 'stop then, with what is proven so far', positive)
    .action((controller: string, plants: string[], flags: Flags) => {
      const { version, fit, target, ...files } = loopFields(controller, plants, flags);
      if (flags.fit === false)
        throw new InputError('Only a model can be varied: leave out --no-fit.');
      if (files.plants.length !== 1)
        throw new InputError(`Name one plant for ${controller} to vary: a response or a model.`);
      const file = {
        ...{ version, controller: files.controller, plants: files.plants, fit, target },
        kind: 'robust',
        vary: { mass: flags.mass, gain: flags.gain, modes: flags.mode },
        shape: flags.ball ? 'ball' : undefined,
        question: flags.range ? 'range' : flags.worst && 'gain',
        transfer: flags.worst,
        timeLimit: flags.timeLimit,
      };
      return execute(parseDesignFile(file, 'The command'), flags);
    });
  addOutputFlags(addLoopArguments(command), 'the certificate');
}

// The flags that choose synthesis methods, and their help.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { describeMethod } from '../synthesize/methods/descriptions.ts';
import { synthesisMethods, type SynthesisMethod } from '../synthesize/synthesize.ts';
import { gathered } from './parsers.ts';

export const methodOption = (names: readonly SynthesisMethod[]): Option =>
  new Option(
    '--method <name>',
    'how --order is reached; see Methods below (default: tune)',
  ).choices(names);

export const methodList = gathered((text): SynthesisMethod => {
  const method = synthesisMethods.find((name) => name === text.trim());
  if (method) return method;
  throw new InvalidArgumentError(
    `"${text}" is no method. Choose from ${synthesisMethods.join(', ')}.`,
  );
});

export function addMethodHelp(command: Command, names: readonly SynthesisMethod[]): Command {
  const width = Math.max(...names.map((name) => name.length));
  const lines = names.map((name) => `  ${name.padEnd(width)}  ${describeMethod(name).summary}`);
  return command.addHelpText('after', ['', 'Methods:', ...lines].join('\n'));
}

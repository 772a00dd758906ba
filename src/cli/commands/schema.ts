import type { Command } from 'commander';
import { editorSchema } from '../../workflow/editor-schema/index.ts';

export function addSchema(program: Command): void {
  program
    .command('schema')
    .description('Print the JSON Schema of design files, for completion in an editor')
    .addHelpText(
      'after',
      `
Example:
  loopwright schema > design.schema.json
Then begin a design file beside it with "$schema": "./design.schema.json".`,
    )
    .action(() => {
      // Escapes pass unharmed through a Windows shell's redirection, whatever its code page.
      const escaped = (character: string): string =>
        `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
      console.log(JSON.stringify(editorSchema(), null, 2).replace(/[^\n -~]/g, escaped));
    });
}

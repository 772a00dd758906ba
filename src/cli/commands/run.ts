import { dirname, isAbsolute, join } from 'node:path';
import type { Command } from 'commander';
import { parseJson } from '../../formats/json.ts';
import { decodeText } from '../../formats/text.ts';
import { parseDesignFile, withRenamedFiles } from '../../workflow/design-file.ts';
import { readBytes } from '../../workflow/disk.ts';
import { execute } from '../execute.ts';
import { addOutputFlags, addSearchFlags, type OutputFlags, type SearchFlags } from '../flags.ts';

export function addRun(program: Command): void {
  const command = program
    .command('run')
    .description('Run a design file of any kind, such as the one that --out writes')
    .argument('<design.json>', 'the files that it names are relative to it')
    .action((path: string, flags: SearchFlags & OutputFlags) => {
      const saved = parseDesignFile(parseJson(decodeText(readBytes(path), path), path), path);
      const design = withRenamedFiles(saved, (file) =>
        isAbsolute(file) ? file : join(dirname(path), file),
      );
      const searches = design.kind === 'design' || design.kind === 'synth';
      execute(
        searches
          ? {
              ...design,
              seed: flags.seed ?? design.seed,
              timeLimit: flags.timeLimit ?? design.timeLimit,
            }
          : design,
        flags,
        path,
      );
    });
  addOutputFlags(addSearchFlags(command), "the run's files");
}

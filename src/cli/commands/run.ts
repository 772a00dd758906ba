import type { Command } from 'commander';
import { InputError } from '../../base/errors.ts';
import type { DesignFile, DesignFileOf } from '../../workflow/design-file.ts';
import { readDesignFile } from '../design-files.ts';
import { execute, isDesignFileOf } from '../execute.ts';
import { addOutputFlags, addSearchFlags, type OutputFlags, type SearchFlags } from '../flags.ts';

const TIMED_KINDS = [
  'design',
  'synth',
  'sweep',
  'compare',
  'optimality',
  'sdp',
  'certify',
  'polynomial',
  'robust',
  'robust-sdp',
  'robust-lq',
  'purified',
] as const;

const isTimed = (design: DesignFile): design is DesignFileOf<(typeof TIMED_KINDS)[number]> =>
  TIMED_KINDS.some((kind) => kind === design.kind);

function withSearchFlags(
  design: DesignFile,
  flags: SearchFlags & OutputFlags,
  path: string,
): DesignFile {
  if (!isTimed(design)) return design;
  const isSeeded =
    design.kind === 'design' ||
    design.kind === 'synth' ||
    design.kind === 'sweep' ||
    design.kind === 'compare';
  const ownSeed = isSeeded ? design.seed : flags.seed;
  const { seed = ownSeed, timeLimit = design.timeLimit, out } = flags;
  const isChanged = seed !== ownSeed || timeLimit !== design.timeLimit;
  if (isChanged && out !== undefined && isDesignFileOf(out, path)) {
    throw new InputError(
      `With --seed or --time-limit, ${path} would no longer repeat the files beside it: set "seed" or "timeLimit" in it, or choose another folder for --out.`,
    );
  }
  return isSeeded ? { ...design, seed, timeLimit } : { ...design, timeLimit };
}

export function addRun(program: Command): void {
  const command = program
    .command('run')
    .description('Run a design file of any kind, such as the one that --out writes')
    .argument('<design.json>', 'the files that it names are relative to it')
    .action((path: string, flags: SearchFlags & OutputFlags) => {
      const design = readDesignFile(path);
      return execute(withSearchFlags(design, flags, path), flags, path);
    });
  addOutputFlags(addSearchFlags(command), "the run's files");
}

import { join } from 'node:path';
import { prepareReaders } from '../formats/read-data-file.ts';
import { runArchive } from '../workflow/archive.ts';
import type { DesignFile } from '../workflow/design-file.ts';
import { sourcesOf } from '../workflow/design-sources.ts';
import { isSameFile, readBytes, requireWritableFolder } from '../workflow/disk.ts';
import { isAnswer } from '../workflow/outcome.ts';
import type { RunResult } from '../workflow/results.ts';
import { runDesignFile } from '../workflow/run.ts';
import { searchThreads } from '../workflow/threads/index.ts';
import { watchForCtrlC } from '../workflow/threads/interruption.ts';
import type { OutputFlags, SearchFlags } from './flags.ts';
import { leftoverWarnings, save } from './out-folder.ts';
import { runSummary } from './summaries.ts';
import { printable, printJson, printLines, progressDisplay } from './terminal.ts';

const STOPPING = '\nStopping with the best result so far. Press Ctrl-C again to end at once.\n';

export const isDesignFileOf = (folder: string, path: string): boolean =>
  isSameFile(join(folder, 'design.json'), path);

/** Runs a design file on the search threads, with its progress on standard error. Ctrl-C cuts a search short. */
export function runInTerminal(
  design: DesignFile,
  readFile: (file: string) => Uint8Array,
  { quiet, threads }: OutputFlags & SearchFlags,
): RunResult {
  const progress = progressDisplay();
  const { helpers, close } = searchThreads(threads);
  const interruption = watchForCtrlC(STOPPING);
  try {
    return runDesignFile(design, {
      readFile,
      helpers,
      shouldStop: interruption.shouldStop,
      onProgress: quiet ? undefined : progress.show,
    });
  } finally {
    close();
    interruption.close();
    progress.clear();
  }
}

/** Runs a design file whose paths are relative to the working folder, and reports the result. */
export async function execute(
  design: DesignFile,
  { json, quiet, out, threads }: OutputFlags & SearchFlags,
  designPath?: string,
): Promise<void> {
  if (out !== undefined) requireWritableFolder(out);
  // Each file is read once, so that the archived copy is the one that was used.
  const read = new Map<string, Uint8Array>();
  const readFile = (file: string): Uint8Array => {
    const bytes = read.get(file) ?? readBytes(file);
    read.set(file, bytes);
    return bytes;
  };
  for (const { file } of sourcesOf(design)) await prepareReaders(readFile(file));
  const run = runInTerminal(design, readFile, { quiet, threads });
  const archive =
    out !== undefined && isAnswer(run) ? runArchive(design, run, readFile) : undefined;
  if (out !== undefined && archive) save(out, archive, read, designPath);
  const written = [...(archive?.keys() ?? [])];
  const leftovers =
    out === undefined ? [] : leftoverWarnings(out, written, [...read.keys()], design);
  const result = { ...run, warnings: [...run.warnings, ...leftovers] };
  if (json) printJson({ ...result, files: written });
  else
    printLines([
      ...runSummary(result),
      ...(archive ? ['', `Wrote to ${out ?? ''}: ${written.join(', ')}`] : []),
    ]);
  if (isAnswer(result)) return;
  console.error(
    printable(
      `loopwright: ${('message' in result && result.message) || result.status}${out === undefined ? '' : ' Nothing was written.'}`,
    ),
  );
  process.exitCode = 1;
}

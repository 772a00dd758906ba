import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../base/errors.ts';
import { prepareReaders } from '../formats/read-data-file.ts';
import { EXPORT_FILES, RUN_FILES, runArchive } from '../workflow/archive.ts';
import { CERTIFICATE_FILE, CERTIFY_FILES } from '../workflow/certify/files.ts';
import type { DesignFile } from '../workflow/design-file.ts';
import { sourcesOf } from '../workflow/design-sources.ts';
import { isSameFile, readBytes, requireWritableFolder, writeTogether } from '../workflow/disk.ts';
import { isAnswer } from '../workflow/outcome.ts';
import type { RunResult } from '../workflow/results.ts';
import { runDesignFile } from '../workflow/run.ts';
import { searchThreads } from '../workflow/threads/index.ts';
import type { OutputFlags, SearchFlags } from './flags.ts';
import { runSummary } from './summaries.ts';
import { printable, printJson, printLines, progressDisplay } from './terminal.ts';

export const isDesignFileOf = (folder: string, path: string): boolean =>
  isSameFile(join(folder, 'design.json'), path);

/** Writes the archive, but never over a file that the run was read from. */
function save(
  folder: string,
  archive: Map<string, string | Uint8Array>,
  inputs: ReadonlyMap<string, Uint8Array>,
  designPath?: string,
): void {
  for (const [name, contents] of archive) {
    const path = join(folder, name);
    const input = [...inputs.keys()].find((file) => isSameFile(path, file));
    if (input === undefined) continue;
    if (contents !== inputs.get(input)) {
      throw new InputError(
        `Writing ${path} would overwrite the input ${input}: choose another folder for --out.`,
      );
    }
    archive.delete(name);
  }
  for (const name of archive.keys())
    if (designPath && isSameFile(join(folder, name), designPath)) archive.delete(name);
  writeTogether(folder, archive);
}

/** Older files beside a newer result are easily taken for part of it. */
function leftoverWarnings(
  folder: string,
  written: readonly string[],
  inputs: readonly string[],
  { kind }: DesignFile,
): string[] {
  const narrower: Partial<Record<DesignFile['kind'], string[]>> = {
    verify: [],
    export: EXPORT_FILES,
    optimality: ['improved.json'],
    certify: CERTIFY_FILES,
    robust: [CERTIFICATE_FILE],
  };
  const related = narrower[kind] ?? RUN_FILES;
  const older = related.toSorted().filter((name) => {
    const path = join(folder, name);
    return (
      existsSync(path) && !written.includes(name) && !inputs.some((file) => isSameFile(path, file))
    );
  });
  return older.length > 0
    ? [`${folder} still holds ${older.join(', ')} from before this run.`]
    : [];
}

/** Runs a design file on the search threads, with its progress on standard error. */
export function runInTerminal(
  design: DesignFile,
  readFile: (file: string) => Uint8Array,
  { quiet, threads }: OutputFlags & SearchFlags,
): RunResult {
  const progress = progressDisplay();
  const { helpers, close } = searchThreads(threads);
  try {
    return runDesignFile(design, {
      readFile,
      helpers,
      onProgress: quiet ? undefined : progress.show,
    });
  } finally {
    close();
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
  if (out !== undefined && archive) save(out, new Map(archive), read, designPath);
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

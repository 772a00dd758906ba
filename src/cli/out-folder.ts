// Writing a run's files to the folder that `--out` names.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../base/errors.ts';
import { EXPORT_FILES, RUN_FILES } from '../workflow/archive.ts';
import { CERTIFICATE_FILE, CERTIFY_FILES } from '../workflow/certify/files.ts';
import type { DesignFile } from '../workflow/design-file.ts';
import { isSameFile, writeTogether } from '../workflow/disk.ts';

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Holds off the signals that would end the process in the middle of a write. The command ends soon after. */
export function uninterrupted<T>(write: () => T): T {
  const ignore = (): void => undefined;
  for (const signal of ENDING_SIGNALS) process.on(signal, ignore);
  try {
    return write();
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, ignore);
  }
}

/** Writes the archive, but never over a file that the run was read from. */
export function save(
  folder: string,
  files: ReadonlyMap<string, string | Uint8Array>,
  inputs: ReadonlyMap<string, Uint8Array> = new Map(),
  designPath?: string,
): void {
  const archive = new Map(files);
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
  uninterrupted(() => writeTogether(folder, archive));
}

/** Older files beside a newer result are easily taken for part of it. */
export function leftoverWarnings(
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

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const projectPath = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Runs the built command. Strings are split into words, and arrays are taken as they are. */
export function loopwright(...parts) {
  const words = parts.flatMap((part) => (Array.isArray(part) ? part : part.split(' ')));
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [projectPath('dist/cli/main.js'), ...words],
    { encoding: 'utf8', maxBuffer: 2 ** 28 },
  );
  return {
    status,
    stdout,
    stderr,
    json: words.includes('--json') ? JSON.parse(stdout) : undefined,
  };
}

/** A folder, with a space and an accent in its name, that is removed when the test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'loopwright tést-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

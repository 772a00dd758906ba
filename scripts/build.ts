// Builds the library, the renderer and the shell aside and then swaps them in as dist/, so that no
// removed module lingers there and a failed build leaves the last good one.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { buildShell } from './build-shell.ts';
import { bundleCommandLine } from './bundle-command-line.ts';

function buildLibrary(outDir: string): void {
  const compiler = fileURLToPath(import.meta.resolve('typescript/bin/tsc'));
  const { status } = spawnSync(
    process.execPath,
    [compiler, '-p', 'tsconfig.build.json', '--outDir', outDir],
    { stdio: 'inherit' },
  );
  if (status !== 0) throw new Error('The library did not compile.');
}

mkdirSync('out', { recursive: true });
const staging = mkdtempSync(resolve('out/build-'));
try {
  const fresh = join(staging, 'dist');
  buildLibrary(fresh);
  await bundleCommandLine(fresh);
  chmodSync(join(fresh, 'cli/main.js'), 0o755);
  await build({
    logLevel: 'warn',
    build: { outDir: join(fresh, 'renderer'), license: { fileName: 'bundled-licenses.md' } },
  });
  await buildShell(join(fresh, 'electron'));
  if (existsSync('dist')) renameSync('dist', join(staging, 'previous'));
  renameSync(fresh, 'dist');
} finally {
  rmSync(staging, { recursive: true, force: true });
}

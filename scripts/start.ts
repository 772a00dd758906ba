// `npm start`: Electron where it can run, and otherwise the same app in a browser.
import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { electronPackage, hasDisplay, installedElectron } from './electron-binary.ts';

const DOWNLOAD_MILLISECONDS = 180_000;

/** Electron's package fetches its binary on first use. One failed attempt is taken as the answer. */
function downloadElectron(): boolean {
  console.error('Downloading Electron, which happens only once…');
  spawnSync(process.execPath, [join(electronPackage, 'install.js')], {
    stdio: 'ignore',
    timeout: DOWNLOAD_MILLISECONDS,
  });
  return installedElectron() !== undefined;
}

function obstacle(): string | undefined {
  if (!hasDisplay()) return 'There is no display for a window';
  if (process.getuid?.() === 0) return 'Electron does not run as root with its sandbox on';
  if (installedElectron() || downloadElectron()) return undefined;
  return "Electron's binary could not be downloaded (`npx install-electron` shows why)";
}

/** Forge's own command, which ends with the app and gives its exit status. */
function runElectron(projects: string[]): boolean {
  const forge = join(electronPackage, '../@electron-forge/cli/dist/electron-forge.js');
  const { status, signal } = spawnSync(process.execPath, [forge, 'start', '--', ...projects], {
    stdio: 'inherit',
  });
  return status === 0 || signal !== null;
}

async function serve(reason: string, words: string[]): Promise<void> {
  console.error(`${reason}, so Loopwright runs in the browser instead.`);
  process.argv.splice(2, Infinity, 'serve', ...(hasDisplay() ? ['--open'] : []), ...words);
  await import(new URL('../dist/cli/main.js', import.meta.url).href);
}

// npm runs scripts from the package's folder, but a path is meant from where the user stands.
const { tokens } = parseArgs({
  options: { port: { type: 'string' } },
  strict: false,
  tokens: true,
});
const words = process.argv.slice(2);
const projects: string[] = [];
for (const { kind, index } of tokens) {
  if (kind !== 'positional') continue;
  words[index] = resolve(process.env.INIT_CWD ?? '', words[index]);
  projects.push(words[index]);
}

const reason = obstacle();
if (reason !== undefined) await serve(reason, words);
else if (!runElectron(projects)) await serve('Electron failed', words);

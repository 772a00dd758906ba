import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { extractAll } from '@electron/asar';
import { FuseState, FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import forge from '../../forge.config.ts';
import { temporaryFolder } from '../support/command-line.ts';
import { startServe } from '../support/serve.ts';
import { designExample } from './design-example.ts';
import { packageApp } from './package-app.ts';

// Outside the project, so that a missing module cannot be found in its node_modules.
const folder = mkdtempSync(join(tmpdir(), 'loopwright-package-'));
const copy = join(folder, 'copy');
let packaged;
beforeAll(async () => {
  packaged = await packageApp(folder);
  extractAll(join(packaged, 'resources/app.asar'), copy);
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const serveCopy = async () => {
  const server = await startServe(temporaryFolder(), [], join(copy, 'dist/cli/main.js'));
  onTestFinished(() => server.stop());
  return server;
};

describe('the packaged files', () => {
  it('are enough for the service, the solver, WebAssembly and SQLite', async () => {
    const { runs, path } = await designExample((await serveCopy()).call);
    expect(runs.map(({ status }) => status)).toEqual(['ok', 'ok']);
    expect(readFileSync(path, 'latin1')).toMatch(/^SQLite format 3/);
  });

  it('hold the page with all that it links to', async () => {
    const { url } = await serveCopy();
    const html = await (await fetch(url)).text();
    const links = [...html.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, link]) => link);
    expect(links).toContainEqual(expect.stringMatching(/\.js$/));
    for (const link of links) expect((await fetch(new URL(link, url))).status, link).toBe(200);
  });

  it('hold the shell with all that it imports', () => {
    // A second instance loads every module, and then only quits.
    const electron = `
      export const app = { setPath() {}, requestSingleInstanceLock: () => false, quit: () => console.log('quit') };
      export let BrowserWindow, Menu, dialog, ipcMain, protocol, screen, session, utilityProcess;`;
    const url = `data:text/javascript,${encodeURIComponent(electron)}`;
    const { main } = JSON.parse(readFileSync(join(copy, 'package.json'), 'utf8'));
    const script = `
      require('node:module').registerHooks({
        resolve: (name, context, next) => next(name === 'electron' ? "${url}" : name, context),
      });
      import('./${main}');`;
    const env = { ...process.env, LOOPWRIGHT_HOME: temporaryFolder() };
    expect(
      execFileSync(process.execPath, ['--input-type=commonjs', '-e', script], {
        cwd: copy,
        env,
        encoding: 'utf8',
      }),
    ).toBe('quit\n');
    for (const file of ['dist/electron/preload.cjs', 'resources/icons/icon.png'])
      expect(existsSync(join(copy, file)), file).toBe(true);
  });

  it('leave out sources and development tools, and keep native modules outside the archive', () => {
    expect(readdirSync(copy).sort()).toEqual([
      'LICENSE',
      'dist',
      'node_modules',
      'package.json',
      'resources',
    ]);
    for (const name of ['electron', 'typescript', 'react', '.cache'])
      expect(readdirSync(join(copy, 'node_modules'))).not.toContain(name);
    const binaries = 'resources/app.asar.unpacked/node_modules/better-sqlite3/prebuilds';
    expect(readdirSync(join(packaged, binaries))).toContain('linux-x64.node');
  });

  it('come with a binary that cannot be run as Node', async () => {
    const binary = join(packaged, forge.packagerConfig.executableName);
    expect(await getCurrentFuseWire(binary)).toMatchObject({
      [FuseV1Options.RunAsNode]: FuseState.DISABLE,
      [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: FuseState.DISABLE,
      [FuseV1Options.EnableNodeCliInspectArguments]: FuseState.DISABLE,
      [FuseV1Options.OnlyLoadAppFromAsar]: FuseState.ENABLE,
    });
  });
});

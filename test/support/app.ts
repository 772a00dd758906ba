// Starts the built app, in Chromium against `loopwright serve` or under Electron, for one journey.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { _electron } from 'playwright-core';
import { hasDisplay, installedElectron } from '../../scripts/electron-binary.ts';
import { launchBrowser } from './browser.ts';
import { projectPath } from './command-line.ts';
import { startServe } from './serve.ts';

const chosenShell = process.env.LOOPWRIGHT_SHELL ?? 'browser';

/** The shells of this run, for `describe.each`. `npm run test:electron` chooses Electron. */
export const shells = [chosenShell];

async function inBrowser({ home, project, viewport, watch }) {
  const server = await startServe(home, project ? [project] : []);
  let browser;
  const stop = async (signal) => {
    await browser?.close();
    await server.stop(signal);
  };
  try {
    browser = await launchBrowser();
    const page = await (await browser.newContext({ viewport })).newPage();
    await watch(page);
    await page.goto(server.url);
    return {
      page,
      url: server.url,
      call: server.call,
      stop,
      answerDialogs: async () => undefined,
      async download(start) {
        const [download] = await Promise.all([page.waitForEvent('download'), start()]);
        const path = join(home, 'downloads', download.suggestedFilename());
        await download.saveAs(path);
        return path;
      },
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function inElectron({ home, project, viewport, watch }) {
  // Tests never download Electron.
  if (!installedElectron()) throw new Error('Electron is missing: run `npx install-electron`.');
  if (!hasDisplay())
    throw new Error('Electron needs a display: put `xvfb-run` before the command.');
  // Left to find the binary itself, Playwright holds the app back until it is attached.
  const electron = await _electron.launch({
    // No final backslash: on Windows it would escape the quote that Playwright puts after it.
    args: [resolve(projectPath('')), ...(project ? [project] : [])],
    // The app turns the sandbox on, and Playwright would pass --no-sandbox against it.
    chromiumSandbox: true,
    env: { ...process.env, LOOPWRIGHT_HOME: home },
  });
  const page = await electron.firstWindow();
  await watch(page);
  await page.waitForURL(/^app:/);
  await page.setViewportSize(viewport);
  return {
    page,
    call: (name, input) =>
      page.evaluate((words) => window.loopwright.call(...words), [name, input]),
    async stop(signal) {
      if (signal === 'SIGKILL') {
        await Promise.all([electron.waitForEvent('close'), electron.process().kill(signal)]);
      } else await electron.close();
    },
    answerDialogs: (path) =>
      electron.evaluate(({ dialog }, path) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
        dialog.showSaveDialog = async () => ({ canceled: false, filePath: path });
      }, path),
    async download(start) {
      const pending = await electron.evaluateHandle(
        ({ session }, folder) => ({
          path: new Promise((done) =>
            session.defaultSession.once('will-download', (_event, item) => {
              item.setSavePath(`${folder}/${item.getFilename()}`);
              item.once('done', () => done(item.getSavePath()));
            }),
          ),
        }),
        home,
      );
      await start();
      return pending.evaluate(({ path }) => path);
    },
  };
}

/**
 * Gives an app with:
 * - `page`, Playwright's page, which is a new one after a restart;
 * - `home`, a fresh folder for the recent list and new projects;
 * - `problems`, the page's uncaught errors and console errors, policy violations among them;
 * - `call(name, input)`, a command sent straight to the service;
 * - `answerDialogs(path)`, the answer to native dialogs from now on (a browser has none);
 * - `download(start)`, the path of the file that `start` makes the page save;
 * - `restart({ signal, project })`, which stops all of it and starts it in the same home;
 * - `close()`, which also removes the home.
 */
export async function launchApp({
  shell = chosenShell,
  project = undefined,
  viewport = { width: 1280, height: 800 },
  colorScheme = 'light',
} = {}) {
  const home = mkdtempSync(join(tmpdir(), 'loopwright tést-'));
  const problems = [];
  async function watch(page) {
    page.on('pageerror', (error) => problems.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    await page.emulateMedia({ colorScheme });
  }
  const launch = shell === 'electron' ? inElectron : inBrowser;
  const app = {
    ...(await launch({ home, project, viewport, watch })),
    shell,
    home,
    problems,
    async restart({ signal = 'SIGTERM', project = undefined } = {}) {
      await app.stop(signal);
      Object.assign(app, await launch({ home, project, viewport, watch }));
      return app.page;
    },
    async close() {
      await app.stop();
      rmSync(home, { recursive: true, force: true });
    },
  };
  return app;
}

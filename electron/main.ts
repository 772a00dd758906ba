// The main process: one window on one service.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, dialog, session, type BrowserWindow } from 'electron';
import { defaultFolders } from '../src/service/folders.ts';
import type { ShellAction } from '../src/service/protocol.ts';
import { createService, type Service } from '../src/service/service.ts';
import { channels } from './channels.ts';
import { followState } from './follow-state.ts';
import { confineContents, confineSession } from './guards.ts';
import { connectWindow } from './ipc.ts';
import { PAGE_URL, registerPageScheme, servePage } from './page-protocol.ts';
import { projectArgument } from './project-path.ts';
import { launchSolver } from './solver-launcher.ts';
import { bringForward, createWindow } from './window.ts';

const folders = defaultFolders();
let isQuitting = false;

function send(window: BrowserWindow, action: ShellAction): void {
  window.webContents.send(channels.action, action);
}

function fail(error: unknown): void {
  // Closing the window while it loads is no failure.
  if (isQuitting) return;
  dialog.showErrorBox('Loopwright cannot go on', String(error));
  app.quit();
}

/** Electron does not wait for a promise, so the exit is held back until the project is closed. */
function closeAtQuit(service: Service): void {
  app.once('will-quit', (event) => {
    event.preventDefault();
    service.close().then(
      () => app.exit(0),
      () => app.exit(1),
    );
  });
}

async function openWindow(): Promise<BrowserWindow> {
  await app.whenReady();
  confineSession(session.defaultSession);
  servePage();
  const service = createService({ ...folders, launchSolver });
  closeAtQuit(service);
  const window = createWindow();
  connectWindow(window, service);
  await followState(window, service, (action) => send(window, action));
  await window.loadURL(PAGE_URL);
  return window;
}

function start(): void {
  registerPageScheme();
  app.enableSandbox();
  app.setAboutPanelOptions({ applicationName: app.name, applicationVersion: app.getVersion() });
  app.on('web-contents-created', (_event, contents) => confineContents(contents));
  app.on('before-quit', () => (isQuitting = true));
  app.on('window-all-closed', () => app.quit());

  // Not awaited: Electron becomes ready only after this module has finished.
  const opened = openWindow().catch(fail);
  function present(path: string | undefined): void {
    void opened.then((window) => {
      if (!window || window.isDestroyed()) return;
      bringForward(window);
      if (path !== undefined) send(window, { kind: 'open-path', path });
    });
  }

  // A double-clicked project comes as an event on macOS, and on a command line elsewhere.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    present(path);
  });
  app.on('second-instance', (_event, argv, folder) => present(projectArgument(argv, folder)));
  present(projectArgument(process.argv, process.cwd()));
}

// Chromium's profile, and with it the single-instance lock, goes where the service's data go.
const profile = join(folders.dataFolder, 'window');
mkdirSync(profile, { recursive: true });
app.setPath('userData', profile);

if (app.requestSingleInstanceLock()) start();
else app.quit();

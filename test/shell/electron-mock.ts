// The part of Electron that the main process uses. `npm run typecheck` holds each member to
// Electron's own declarations.
import { EventEmitter } from 'node:events';
import type * as Electron from 'electron';
import { vi } from 'vitest';

const emitter =
  <Real>() =>
  <Members extends Partial<Real>>(
    members: Members & Record<Exclude<keyof Members, keyof Real>, never>,
  ) =>
    Object.assign(new EventEmitter(), members as Members);

const fakeContents = () =>
  emitter<Electron.WebContents>()({
    send: vi.fn<Electron.WebContents['send']>(),
    undo: vi.fn<Electron.WebContents['undo']>(),
    redo: vi.fn<Electron.WebContents['redo']>(),
    reload: vi.fn<Electron.WebContents['reload']>(),
    isDestroyed: vi.fn<Electron.WebContents['isDestroyed']>(() => false),
    setWindowOpenHandler: vi.fn<Electron.WebContents['setWindowOpenHandler']>(),
  });

const fakeWindow = () =>
  emitter<Electron.BrowserWindow>()({
    loadURL: vi.fn<Electron.BrowserWindow['loadURL']>(async () => undefined),
    show: vi.fn<Electron.BrowserWindow['show']>(),
    focus: vi.fn<Electron.BrowserWindow['focus']>(),
    restore: vi.fn<Electron.BrowserWindow['restore']>(),
    isMinimized: vi.fn<Electron.BrowserWindow['isMinimized']>(() => false),
    isDestroyed: vi.fn<Electron.BrowserWindow['isDestroyed']>(() => false),
    setTitle: vi.fn<Electron.BrowserWindow['setTitle']>(),
    setRepresentedFilename: vi.fn<Electron.BrowserWindow['setRepresentedFilename']>(),
  });

export function mockElectron(documents: string) {
  let isReady = false;
  let resolveReady = (): void => undefined;
  const ready = new Promise<void>((resolve) => (resolveReady = resolve));
  /** Electron throws for several calls that come on the wrong side of `ready`. */
  function requireReady(wanted: boolean): void {
    if (isReady !== wanted) throw new Error(`This call needs ready to be ${wanted}.`);
  }

  const app = emitter<Electron.App>()({
    name: 'Loopwright',
    isPackaged: true,
    whenReady: () => ready,
    getVersion: () => '1.2.3',
    getPath: () => documents,
    setPath: vi.fn<Electron.App['setPath']>(() => requireReady(false)),
    enableSandbox: vi.fn<Electron.App['enableSandbox']>(() => requireReady(false)),
    requestSingleInstanceLock: vi.fn<Electron.App['requestSingleInstanceLock']>(() => true),
    setAboutPanelOptions: vi.fn<Electron.App['setAboutPanelOptions']>(),
    addRecentDocument: vi.fn<Electron.App['addRecentDocument']>(),
    quit: vi.fn<Electron.App['quit']>(),
    exit: vi.fn<Electron.App['exit']>(),
  });
  const window = Object.assign(fakeWindow(), { webContents: fakeContents() });
  const defaultSession = emitter<Electron.Session>()({
    setPermissionRequestHandler: vi.fn<Electron.Session['setPermissionRequestHandler']>(),
    setPermissionCheckHandler: vi.fn<Electron.Session['setPermissionCheckHandler']>(),
    setSpellCheckerEnabled: vi.fn<Electron.Session['setSpellCheckerEnabled']>(),
  });

  const electron = {
    app,
    BrowserWindow: vi.fn(function (options: Electron.BrowserWindowConstructorOptions) {
      requireReady(true);
      app.emit('web-contents-created', {}, window.webContents);
      return Object.assign(window, { options });
    }),
    Menu: {
      buildFromTemplate: vi.fn<typeof Electron.Menu.buildFromTemplate>(),
      setApplicationMenu: vi.fn<typeof Electron.Menu.setApplicationMenu>(),
    } satisfies Partial<typeof Electron.Menu>,
    dialog: {
      showOpenDialog: vi.fn<Electron.Dialog['showOpenDialog']>(),
      showSaveDialog: vi.fn<Electron.Dialog['showSaveDialog']>(),
      showMessageBox: vi.fn<Electron.Dialog['showMessageBox']>(),
      showErrorBox: vi.fn<Electron.Dialog['showErrorBox']>(),
    } satisfies Partial<Record<keyof Electron.Dialog, unknown>>,
    ipcMain: { handle: vi.fn<Electron.IpcMain['handle']>() } satisfies Partial<Electron.IpcMain>,
    protocol: {
      registerSchemesAsPrivileged: vi.fn<Electron.Protocol['registerSchemesAsPrivileged']>(() =>
        requireReady(false),
      ),
      handle: vi.fn<Electron.Protocol['handle']>(() => requireReady(true)),
    } satisfies Partial<Electron.Protocol>,
    screen: {
      getPrimaryDisplay() {
        requireReady(true);
        return { workAreaSize: { width: 1280, height: 760 } } as Electron.Display;
      },
    } satisfies Partial<Electron.Screen>,
    session: {
      get defaultSession() {
        requireReady(true);
        return defaultSession;
      },
    },
    utilityProcess: {
      fork: vi.fn<typeof Electron.utilityProcess.fork>(),
    } satisfies Partial<typeof Electron.utilityProcess>,
  } satisfies Partial<Record<keyof typeof Electron, unknown>>;

  function becomeReady(): void {
    isReady = true;
    resolveReady();
  }
  return { electron, window, defaultSession, becomeReady };
}

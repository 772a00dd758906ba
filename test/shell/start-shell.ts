import { onTestFinished, vi } from 'vitest';
import { temporaryFolder } from '../support/command-line.ts';
import { mockElectron } from './electron-mock.ts';
import { forkUtility } from './utility-process.ts';

export const patiently = { timeout: 30_000 };

/** Runs electron/main.ts on the mock and the real service. `early` acts before Electron is ready. */
export async function startShell({
  platform = 'linux',
  argv = [],
  isFirstInstance = true,
  early = undefined,
} = {}) {
  const home = temporaryFolder();
  const mock = mockElectron(home);
  const { electron, window } = mock;
  const { app, ipcMain, Menu } = electron;
  const page = window.webContents;
  app.requestSingleInstanceLock.mockReturnValue(isFirstInstance);
  electron.utilityProcess.fork.mockImplementation(forkUtility);

  const real = { platform: process.platform, argv: process.argv };
  const pretend = (values) =>
    Object.entries(values).forEach(([key, value]) =>
      Object.defineProperty(process, key, { value }),
    );
  const quit = async () => {
    if (app.emit('will-quit', { preventDefault: vi.fn() }))
      await vi.waitUntil(() => app.exit.mock.calls.length, patiently);
  };
  onTestFinished(async () => {
    pretend(real);
    vi.unstubAllEnvs();
    await quit();
  });

  vi.stubEnv('LOOPWRIGHT_HOME', home);
  vi.resetModules();
  vi.doMock('electron', () => electron);
  // SQLite picks its binary by the platform, so it is loaded before another is pretended.
  const { default: Database } = await import('better-sqlite3');
  new Database(':memory:').close();
  pretend({ platform, argv: ['loopwright', ...argv] });
  await import('../../electron/main.ts');
  early?.(electron);
  mock.becomeReady();
  if (isFirstInstance) await vi.waitUntil(() => window.focus.mock.calls.length, patiently);

  const ownPage = { sender: page, senderFrame: { parent: null, origin: 'app://loopwright' } };
  const invoke = async (channel, argument, from = {}) =>
    ipcMain.handle.mock.calls.find(([name]) => name === channel)[1](
      { ...ownPage, ...from },
      argument,
    );
  const sent = (channel) =>
    page.send.mock.calls.filter(([name]) => name === channel).map(([, value]) => value);
  const flatten = (items) => items.flatMap((item) => [item, ...flatten(item.submenu ?? [])]);
  const menuItems = () => flatten(Menu.buildFromTemplate.mock.lastCall[0]);
  return {
    ...electron,
    ...mock,
    home,
    page,
    quit,
    invoke,
    sent,
    menuItems,
    menuItem: (label) => menuItems().find((item) => item.label === label),
    call: async (name, input) => JSON.parse(await invoke('call', JSON.stringify({ name, input }))),
  };
}

import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, vi } from 'vitest';
import { channels } from '../../electron/channels.ts';
import { stepNames } from '../../src/service/protocol.ts';
import { designExample } from './design-example.ts';
import { patiently, startShell } from './start-shell.ts';

describe('the service under the shell', () => {
  it('solves in a utility process, tells the window, and closes before the exit', async () => {
    const { app, call, sent, utilityProcess, quit } = await startShell();
    const project = await designExample(call);
    expect(project.runs.map(({ status }) => status)).toEqual(['ok', 'ok']);
    const kinds = sent(channels.event).map((text) => JSON.parse(text).kind);
    expect(new Set(kinds)).toEqual(new Set(['state', 'progress', 'finished']));
    const solver = utilityProcess.fork.mock.results[0].value;
    expect((await call('getState')).value.solverPid).toBe(solver.pid);

    const exited = vi.fn();
    solver.on('exit', exited);
    app.emit('window-all-closed');
    expect(app.quit).toHaveBeenCalledOnce();
    await quit();
    expect(app.exit).toHaveBeenCalledExactlyOnceWith(0);
    expect(readdirSync(dirname(project.path))).toEqual(['Linear axis.loopwright']);
    await vi.waitFor(() => expect(exited).toHaveBeenCalled(), patiently);
  });

  it('offers to reload a window that has crashed', async () => {
    const { page, dialog } = await startShell();
    dialog.showMessageBox.mockResolvedValue({ response: 0, checkboxChecked: false });
    page.emit('render-process-gone', {}, { reason: 'oom' });
    await vi.waitFor(() => expect(page.reload).toHaveBeenCalledOnce(), patiently);
  });
});

describe('the menus', () => {
  it.each(['linux', 'win32', 'darwin'])('reach every action on %s', async (platform) => {
    const { menuItems, sent } = await startShell({ platform });
    const items = menuItems().filter(({ click }) => click);
    items.forEach(({ click }) => click());
    expect(sent(channels.action).map(({ kind, step }) => step ?? kind)).toEqual([
      ...['new-project', 'open-project', 'import', 'save-copy', 'close-project', 'undo', 'redo'],
      ...[...stepNames, 'toggle-theme', 'solve', 'cancel'],
    ]);
    expect(new Set(items.map(({ accelerator }) => accelerator)).size).toBe(items.length);
    const roles = menuItems().map(({ role }) => role);
    expect(roles).toContain(platform === 'darwin' ? 'appMenu' : 'quit');
    expect(roles).not.toContain('toggleDevTools');
  });

  it('follow the project, as does the title', async () => {
    const { call, menuItem, sent, window, Menu } = await startShell();
    const enabled = (...labels) => labels.map((label) => menuItem(label).enabled);
    expect(enabled('Solve', 'Open Recent', 'Undo')).toEqual([false, false, true]);

    await call('newProject', { name: 'X & Y' });
    expect(enabled('Solve', 'Open Recent', 'Cancel')).toEqual([true, true, false]);
    expect(window.setTitle).toHaveBeenLastCalledWith('X & Y – Loopwright');
    menuItem('X && Y').click();
    const { path } = (await call('getState')).value.project;
    expect(sent(channels.action)).toEqual([{ kind: 'open-path', path }]);

    const edit = (notes) => call('editWorkspace', { changes: { notes }, label: 'Edit the notes' });
    await edit('one');
    expect(menuItem('Undo: Edit the notes')).toBeDefined();
    Menu.setApplicationMenu.mockClear();
    await edit('two');
    expect(Menu.setApplicationMenu).not.toHaveBeenCalled();

    await call('closeProject');
    expect(enabled('Solve')).toEqual([false]);
    expect(window.setTitle).toHaveBeenLastCalledWith('Loopwright');
  });

  it("add an opened project to the system's recent documents", async () => {
    const { call, app, window } = await startShell({ platform: 'darwin' });
    await call('newProject', { name: 'Axis' });
    const { path } = (await call('getState')).value.project;
    expect(app.addRecentDocument).toHaveBeenCalledExactlyOnceWith(path);
    expect(window.setRepresentedFilename).toHaveBeenCalledExactlyOnceWith(path);
  });
});

describe('a project from the system', () => {
  const path = resolve('tést axis.LOOPWRIGHT');

  it.each([
    ['a relative path', { argv: ['--log=a.loopwright', '.', 'tést axis.LOOPWRIGHT'] }],
    ['a file URL', { argv: [pathToFileURL(path).href] }],
    [
      'an early event',
      { early: ({ app }) => app.emit('open-file', { preventDefault() {} }, path) },
    ],
  ])('opens from %s once the page has loaded', async (_name, options) => {
    const { sent, page, window } = await startShell(options);
    expect(sent(channels.action)).toEqual([{ kind: 'open-path', path }]);
    expect(page.send).toHaveBeenCalledAfter(window.loadURL);
  });

  it('goes from a second instance to the first', async () => {
    const { app, window, sent, home } = await startShell();
    window.isMinimized.mockReturnValue(true);
    app.emit('second-instance', {}, ['loopwright', 'a.loopwright', '--switch'], home);
    await expect
      .poll(() => sent(channels.action), patiently)
      .toEqual([{ kind: 'open-path', path: join(home, 'a.loopwright') }]);
    expect(window.restore).toHaveBeenCalledOnce();
  });

  it('gets no window in the second instance', async () => {
    const { app, BrowserWindow } = await startShell({ isFirstInstance: false });
    expect(app.quit).toHaveBeenCalledOnce();
    expect(BrowserWindow).not.toHaveBeenCalled();
  });
});

describe('the dialogs', () => {
  it('give the chosen path, or null', async () => {
    const { dialog, invoke } = await startShell();
    dialog.showOpenDialog.mockResolvedValueOnce({ canceled: false, filePaths: ['/a.loopwright'] });
    dialog.showOpenDialog.mockResolvedValueOnce({ canceled: true, filePaths: [] });
    dialog.showSaveDialog.mockResolvedValueOnce({ canceled: true, filePath: '' });
    expect(await invoke(channels.chooseProjectToOpen)).toBe('/a.loopwright');
    expect(await invoke(channels.chooseFolder)).toBeNull();
    expect(await invoke(channels.chooseProjectToSave, 'Axis')).toBeNull();
  });

  it('ask again where adding the extension would replace a file', async () => {
    const { dialog, invoke, home } = await startShell();
    writeFileSync(join(home, 'old.loopwright'), '');
    for (const name of ['old', 'new'])
      dialog.showSaveDialog.mockResolvedValueOnce({ canceled: false, filePath: join(home, name) });
    expect(await invoke(channels.chooseProjectToSave, 'X/Y')).toBe(join(home, 'new.loopwright'));
    expect(dialog.showSaveDialog.mock.calls.map(([, { defaultPath }]) => defaultPath)).toEqual([
      join(home, 'X-Y.loopwright'),
      join(home, 'old.loopwright'),
    ]);
  });
});

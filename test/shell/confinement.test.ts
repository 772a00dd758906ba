import { describe, expect, it, vi } from 'vitest';
import { channels } from '../../electron/channels.ts';
import { securityHeaders } from '../../src/service/http/page.ts';
import { startShell } from './start-shell.ts';

function isPrevented(emitter, name, fields = {}, ...rest) {
  const event = { ...fields, preventDefault: vi.fn() };
  emitter.emit(name, event, ...rest);
  return event.preventDefault.mock.calls.length > 0;
}

describe("the shell's confinement", () => {
  it('loads its own page in a sandboxed window without Node', async () => {
    const { app, window } = await startShell();
    expect(app.enableSandbox).toHaveBeenCalled();
    expect(window.options.webPreferences).toEqual({
      preload: expect.stringMatching(/preload\.cjs$/),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    });
    expect(window.loadURL).toHaveBeenCalledExactlyOnceWith('app://loopwright/');
  });

  it('serves the built page under the policy of the server, and nothing else', async () => {
    const { protocol } = await startShell();
    const [scheme, answer] = protocol.handle.mock.lastCall;
    expect(protocol.registerSchemesAsPrivileged.mock.lastCall[0]).toEqual([
      { scheme, privileges: { standard: true, secure: true, supportFetchAPI: true } },
    ]);
    const response = await answer({ url: 'app://loopwright/' });
    expect(await response.text()).toMatch(/<!doctype html>/i);
    expect(response.headers.get('Content-Security-Policy')).toBe(
      securityHeaders['Content-Security-Policy'],
    );
    for (const url of [
      'app://other/',
      'app://loopwright/../index.js',
      'app://loopwright/..%2findex.js',
    ])
      expect((await answer({ url })).status).toBe(404);
  });

  it('allows no navigation, window or webview', async () => {
    const { page } = await startShell();
    for (const url of ['https://foreign.test/', 'file:///dropped.csv', 'app://loopwright/a.svg'])
      expect(isPrevented(page, 'will-navigate', { url })).toBe(true);
    expect(isPrevented(page, 'will-navigate', { url: 'app://loopwright/' })).toBe(false);
    expect(isPrevented(page, 'will-attach-webview')).toBe(true);
    expect(page.setWindowOpenHandler.mock.lastCall[0]({})).toEqual({ action: 'deny' });
  });

  it("grants no permission, and downloads only the page's blobs", async () => {
    const { defaultSession, page } = await startShell();
    const answer = vi.fn();
    defaultSession.setPermissionRequestHandler.mock.lastCall[0](page, 'media', answer);
    expect(answer).toHaveBeenCalledExactlyOnceWith(false);
    expect(defaultSession.setPermissionCheckHandler.mock.lastCall[0](page, 'usb')).toBe(false);
    const isRefused = (url) =>
      isPrevented(defaultSession, 'will-download', {}, { getURL: () => url });
    expect(isRefused('blob:app://loopwright/1234')).toBe(false);
    expect(isRefused('https://foreign.test/a.exe')).toBe(true);
  });

  it('answers no other sender on any channel', async () => {
    const { ipcMain, invoke } = await startShell();
    const handled = ipcMain.handle.mock.calls.map(([channel]) => channel);
    expect([...handled, channels.event, channels.action].sort()).toEqual(
      Object.values(channels).sort(),
    );
    for (const channel of handled) {
      for (const from of [
        { sender: {} },
        { senderFrame: null },
        { senderFrame: { parent: {}, origin: 'app://loopwright' } },
        { senderFrame: { parent: null, origin: 'https://foreign.test' } },
      ])
        await expect(invoke(channel, 'undo', from)).rejects.toThrow('only its own page');
    }
  });

  it('lets the page undo and redo text, and call no other method', async () => {
    const { invoke, page } = await startShell();
    await invoke(channels.editText, 'redo');
    expect(page.redo).toHaveBeenCalledOnce();
    await expect(invoke(channels.editText, 'reload')).rejects.toThrow();
    expect(page.reload).not.toHaveBeenCalled();
  });
});

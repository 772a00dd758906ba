// The main process's half of the DesktopBridge.
import { ipcMain, type BrowserWindow } from 'electron';
import { z } from 'zod';
import { parseCall } from '../src/service/http/read-call.ts';
import type { Transport } from '../src/service/protocol.ts';
import { channels } from './channels.ts';
import { chooseFolder, chooseProjectToOpen, chooseProjectToSave } from './dialogs.ts';
import { isFromPage } from './guards.ts';

export function connectWindow(window: BrowserWindow, service: Transport): void {
  const page = window.webContents;

  function handle(channel: string, answer: (argument: unknown) => unknown): void {
    ipcMain.handle(channel, (event, argument: unknown) => {
      if (!isFromPage(event, page)) throw new Error('Loopwright answers only its own page.');
      return answer(argument);
    });
  }

  handle(channels.call, async (text) => {
    const { name, input } = parseCall(z.string().parse(text));
    return JSON.stringify(await service.call(name, input));
  });
  handle(channels.editText, (edit) => page[z.enum(['undo', 'redo']).parse(edit)]());
  handle(channels.chooseProjectToOpen, () => chooseProjectToOpen(window));
  handle(channels.chooseProjectToSave, (name) =>
    chooseProjectToSave(window, z.string().parse(name)),
  );
  handle(channels.chooseFolder, () => chooseFolder(window));

  service.subscribe((event) => {
    if (!page.isDestroyed()) page.send(channels.event, JSON.stringify(event));
  });
}

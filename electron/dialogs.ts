import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { app, dialog, type BrowserWindow, type OpenDialogOptions } from 'electron';
import { PROJECT_EXTENSION } from '../src/service/protocol.ts';
import { isProjectPath } from './project-path.ts';

const projectFilter = { name: 'Loopwright project', extensions: [PROJECT_EXTENSION] };

async function chooseExisting(
  window: BrowserWindow,
  options: OpenDialogOptions,
): Promise<string | null> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, options);
  return canceled ? null : filePaths[0];
}

export const chooseProjectToOpen = (window: BrowserWindow): Promise<string | null> =>
  chooseExisting(window, { filters: [projectFilter], properties: ['openFile'] });

export const chooseFolder = (window: BrowserWindow): Promise<string | null> =>
  chooseExisting(window, { properties: ['openDirectory', 'createDirectory'] });

const withExtension = (path: string): string =>
  isProjectPath(path) ? path : `${path}.${PROJECT_EXTENSION}`;

export async function chooseProjectToSave(
  window: BrowserWindow,
  suggestedName: string,
): Promise<string | null> {
  const name = withExtension(suggestedName.replace(/[\\/:*?"<>|\p{Cc}]/gu, '-'));
  let defaultPath = join(app.getPath('documents'), name);
  for (;;) {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath,
      filters: [projectFilter],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled) return null;
    const path = withExtension(filePath);
    if (path === filePath || !existsSync(path)) return path;
    // Linux adds no extension, so the user has not yet been asked about replacing this file.
    defaultPath = path;
  }
}

import { fileURLToPath } from 'node:url';
import { app, BrowserWindow, dialog, screen } from 'electron';

const besideShell = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

async function offerReload(window: BrowserWindow): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: 'The window stopped unexpectedly.',
    detail: 'Your edits are saved.',
    buttons: ['Reload', 'Quit'],
    cancelId: 1,
  });
  if (response === 0) window.webContents.reload();
  else app.quit();
}

export function createWindow(): BrowserWindow {
  const room = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    width: Math.min(1440, room.width),
    height: Math.min(900, room.height),
    minWidth: Math.min(960, room.width),
    minHeight: Math.min(600, room.height),
    // Shown once painted, so that it never flashes in the wrong theme.
    show: false,
    // Windows and macOS take the icon from the package.
    ...(process.platform === 'linux' && { icon: besideShell('../../resources/icons/icon.png') }),
    webPreferences: {
      preload: besideShell('preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.once('ready-to-show', () => window.show());
  // The title follows the project, not the page.
  window.on('page-title-updated', (event) => event.preventDefault());
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit') void offerReload(window);
  });
  return window;
}

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}

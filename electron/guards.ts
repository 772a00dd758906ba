import type { IpcMainInvokeEvent, Session, WebContents } from 'electron';
import { PAGE_ORIGIN, PAGE_URL } from './page-protocol.ts';

/** The page may reload itself, and go nowhere else. */
export function confineContents(contents: WebContents): void {
  contents.on('will-navigate', (event) => {
    if (event.url !== PAGE_URL) event.preventDefault();
  });
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
}

export function confineSession(session: Session): void {
  session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.setPermissionCheckHandler(() => false);
  // The spell checker would fetch dictionaries from the network.
  session.setSpellCheckerEnabled(false);
  // A saved plot is a download of the page's own blob, for which Electron asks where to put it.
  session.on('will-download', (event, item) => {
    if (!item.getURL().startsWith(`blob:${PAGE_URL}`)) event.preventDefault();
  });
}

export function isFromPage(
  { sender, senderFrame }: IpcMainInvokeEvent,
  page: WebContents,
): boolean {
  return sender === page && senderFrame?.parent === null && senderFrame.origin === PAGE_ORIGIN;
}

// Keeps the menus, the title and the system's recent documents in step with the service.
import { isDeepStrictEqual } from 'node:util';
import { app, Menu, type BrowserWindow } from 'electron';
import type { AppState } from '../src/service/events.ts';
import type { ShellAction, Transport } from '../src/service/protocol.ts';
import { menuTemplate, type MenuState } from './menu.ts';

const menuState = ({ project, recent, jobs }: AppState): MenuState => ({
  hasProject: project !== null,
  isSolving: jobs.length > 0,
  undoLabel: project?.undoLabel,
  redoLabel: project?.redoLabel,
  recent: recent.map(({ path, name, isMissing }) => ({ path, name, isMissing })),
});

export async function followState(
  window: BrowserWindow,
  service: Transport,
  send: (action: ShellAction) => void,
): Promise<void> {
  let shownMenu: MenuState | undefined;
  let shownPath: string | undefined;

  function show(state: AppState): void {
    if (window.isDestroyed()) return;
    const menu = menuState(state);
    // Replacing the menu closes it under the user's hand, so it is replaced only for a change.
    if (!isDeepStrictEqual(menu, shownMenu))
      Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(menu, send)));
    shownMenu = menu;

    const { project } = state;
    window.setTitle(project ? `${project.name} – ${app.name}` : app.name);
    if (project?.path === shownPath) return;
    shownPath = project?.path;
    if (process.platform === 'darwin') window.setRepresentedFilename(shownPath ?? '');
    if (project && process.platform !== 'linux') app.addRecentDocument(project.path);
  }

  service.subscribe((event) => {
    if (event.kind === 'state') show(event.state);
  });
  const reply = await service.call('getState', undefined);
  if (reply.ok) show(reply.value as AppState);
}

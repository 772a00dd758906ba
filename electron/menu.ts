import { app, type MenuItemConstructorOptions as Item } from 'electron';
import type { RecentProject } from '../src/service/events.ts';
import {
  numberedSteps,
  stepLetters,
  stepNames,
  type ShellAction,
  type StepName,
} from '../src/service/protocol.ts';

/** The part of the service's state that the menus show. */
export interface MenuState {
  readonly hasProject: boolean;
  readonly isSolving: boolean;
  readonly undoLabel?: string | null;
  readonly redoLabel?: string | null;
  readonly recent: readonly Omit<RecentProject, 'openedAt'>[];
}

type PlainAction = Exclude<ShellAction['kind'], 'go' | 'open-path'>;

const separator: Item = { type: 'separator' };

/** A lone ampersand would mark an access key. */
const literal = (text: string): string => text.replaceAll('&', '&&');

export function menuTemplate(
  { hasProject, isSolving, undoLabel, redoLabel, recent }: MenuState,
  send: (action: ShellAction) => void,
): Item[] {
  const isMac = process.platform === 'darwin';
  const item = (label: string, kind: PlainAction, accelerator: string, enabled = true): Item => ({
    label,
    accelerator,
    enabled,
    click: () => send({ kind }),
  });
  const named = (verb: string, edit?: string | null): string =>
    edit ? `${verb}: ${literal(edit)}` : verb;

  const file: Item[] = [
    item('New Project…', 'new-project', 'CmdOrCtrl+N'),
    item('Open Project…', 'open-project', 'CmdOrCtrl+O'),
    {
      label: 'Open Recent',
      enabled: recent.length > 0,
      submenu: recent.map(({ path, name, isMissing }) => ({
        enabled: !isMissing,
        label: literal(name),
        toolTip: path,
        click: () => send({ kind: 'open-path', path }),
      })),
    },
    separator,
    item('Import Data…', 'import', 'CmdOrCtrl+I', hasProject),
    item('Save a Copy…', 'save-copy', 'CmdOrCtrl+Shift+S', hasProject),
    item('Close Project', 'close-project', 'CmdOrCtrl+W', hasProject),
    ...(isMac ? [] : [separator, { role: 'quit' } as const]),
  ];
  const edit: Item[] = [
    // Never disabled, since they also serve text fields.
    item(named('Undo', undoLabel), 'undo', 'CmdOrCtrl+Z'),
    item(
      named('Redo', redoLabel),
      'redo',
      process.platform === 'win32' ? 'Ctrl+Y' : 'CmdOrCtrl+Shift+Z',
    ),
    separator,
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    { role: 'selectAll' },
  ];
  const view: Item[] = [
    ...stepNames.map((step) => ({
      label: step[0].toUpperCase() + step.slice(1),
      accelerator: acceleratorOf(step),
      enabled: hasProject,
      click: () => send({ kind: 'go', step }),
    })),
    separator,
    item('Switch Theme', 'toggle-theme', 'CmdOrCtrl+Shift+L'),
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    { role: 'togglefullscreen' },
    ...(app.isPackaged ? [] : [separator, { role: 'toggleDevTools' } as const]),
  ];
  const design: Item[] = [
    item('Solve', 'solve', 'CmdOrCtrl+Enter', hasProject),
    item('Cancel', 'cancel', 'CmdOrCtrl+.', isSolving),
  ];

  const menus: Item[] = [
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&View', submenu: view },
    { label: '&Design', submenu: design },
  ];
  return isMac
    ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }]
    : [...menus, { label: '&Help', submenu: [{ role: 'about' }] }];
}

function acceleratorOf(step: StepName): string {
  const letter = stepLetters[step];
  return letter ? `CmdOrCtrl+Shift+${letter}` : `CmdOrCtrl+${numberedSteps.indexOf(step) + 1}`;
}

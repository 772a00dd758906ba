import {
  numberedSteps,
  stepLetters,
  stepNames,
  type ShellAction,
} from '../../src/service/protocol.ts';
import { isDialogOpen } from '../dialogs/dialog.tsx';
import { desktop } from '../transport/index.ts';
import { perform, type PlainAction } from './actions.ts';

interface Shortcut {
  readonly label: string;
  readonly key: string;
  readonly shift?: boolean;
  /** A browser keeps Ctrl with this key to itself, so there it goes with Alt. */
  readonly isReserved?: boolean;
}

/** The same as the native menus have. */
export const shortcuts: Record<PlainAction, Shortcut> = {
  'new-project': { label: 'New project', key: 'N', isReserved: true },
  'open-project': { label: 'Open a project', key: 'O' },
  import: { label: 'Import data', key: 'I' },
  'save-copy': { label: 'Save a copy', key: 'S', shift: true },
  'close-project': { label: 'Close the project', key: 'W', isReserved: true },
  undo: { label: 'Undo', key: 'Z' },
  redo: { label: 'Redo', key: 'Z', shift: true },
  solve: { label: 'Tune the controller', key: 'Enter' },
  cancel: { label: 'Stop the solver', key: '.' },
  'toggle-theme': { label: 'Switch theme', key: 'L', shift: true },
};

export const plainActions = Object.keys(shortcuts) as PlainAction[];
export const COMMAND_KEY = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';

export function keysOf(action: PlainAction): string {
  const { key, shift, isReserved } = shortcuts[action];
  return [isReserved && !desktop ? 'Alt' : COMMAND_KEY, ...(shift ? ['Shift'] : []), key].join('+');
}

function actionOf(event: KeyboardEvent): ShellAction | undefined {
  const isCommand = event.ctrlKey || event.metaKey;
  if (isCommand === event.altKey) return undefined;
  // On macOS, Alt changes the character.
  const key = (event.altKey ? event.code.replace('Key', '') : event.key).toUpperCase();
  const step =
    numberedSteps.find((_, place) => event.code === `Digit${place + 1}`) ??
    stepNames.find((name) => event.shiftKey && stepLetters[name] === key);
  if (isCommand && step) return { kind: 'go', step };
  if (isCommand && key === 'Y') return { kind: 'redo' };
  const kind = plainActions.find((name) => {
    const { key: wanted, shift = false, isReserved = false } = shortcuts[name];
    return wanted.toUpperCase() === key && shift === event.shiftKey && (isCommand || isReserved);
  });
  return kind && { kind };
}

function onKeyDown(event: KeyboardEvent): void {
  const action = actionOf(event);
  if (!action || isDialogOpen()) return;
  const isTyping =
    event.target instanceof Element && event.target.matches('input[type=text], textarea');
  if (isTyping && (action.kind === 'undo' || action.kind === 'redo' || event.altKey)) return;
  event.preventDefault();
  perform(action);
}

/** Under Electron the menus own the keys. */
export function listenForActions(): void {
  if (desktop) desktop.onAction((action) => isDialogOpen() || perform(action));
  else window.addEventListener('keydown', onKeyDown);
}

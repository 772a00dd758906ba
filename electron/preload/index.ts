// The page's half of the DesktopBridge. It runs in the sandbox, built into one CommonJS file.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { ServiceEvent } from '../../src/service/events.ts';
import type { DesktopBridge, Reply, ShellAction } from '../../src/service/protocol.ts';
import { channels } from '../channels.ts';
import { historyKey, isTyping } from './history-keys.ts';

const actionListeners = new Set<(action: ShellAction) => void>();
const waitingActions: ShellAction[] = [];

function deliver(action: ShellAction): void {
  if (actionListeners.size === 0) waitingActions.push(action);
  for (const listener of actionListeners) listener(action);
}

ipcRenderer.on(channels.action, (_event, action: ShellAction) => {
  if ((action.kind === 'undo' || action.kind === 'redo') && isTyping())
    void ipcRenderer.invoke(channels.editText, action.kind);
  else deliver(action);
});

// Left alone, Chromium spends these keys on text typed earlier, and the menu never sees them.
window.addEventListener(
  'keydown',
  (event) => {
    const kind = historyKey(event);
    if (kind === undefined || isTyping()) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    deliver({ kind });
  },
  { capture: true },
);

const choose = (channel: string, suggestedName?: string): Promise<string | null> =>
  ipcRenderer.invoke(channel, suggestedName) as Promise<string | null>;

const bridge: DesktopBridge = {
  async call(name, input) {
    try {
      const text: unknown = await ipcRenderer.invoke(
        channels.call,
        JSON.stringify({ name, input }),
      );
      return JSON.parse(text as string) as Reply;
    } catch (error) {
      const message = `Loopwright itself is at fault, please report this: ${String(error)}`;
      return { ok: false, kind: 'failure', message };
    }
  },
  subscribe(listener) {
    // Electron's own event stays here: it would hand the page `ipcRenderer`.
    const receive = (_event: unknown, text: string): void =>
      listener(JSON.parse(text) as ServiceEvent);
    ipcRenderer.on(channels.event, receive);
    return () => {
      ipcRenderer.removeListener(channels.event, receive);
    };
  },
  chooseProjectToOpen: () => choose(channels.chooseProjectToOpen),
  chooseProjectToSave: (suggestedName) => choose(channels.chooseProjectToSave, suggestedName),
  chooseFolder: () => choose(channels.chooseFolder),
  pathOf: (file) => webUtils.getPathForFile(file as File),
  onAction(listener) {
    actionListeners.add(listener);
    for (const action of waitingActions.splice(0)) listener(action);
    return () => {
      actionListeners.delete(listener);
    };
  },
};

contextBridge.exposeInMainWorld('loopwright', bridge);

// What the menus, the shortcuts and the frame's buttons do.
import type { ShellAction } from '../../src/service/protocol.ts';
import { chooseProjectName, chooseProjectToOpen, chooseProjectToSave } from '../dialogs/choose.tsx';
import { act } from '../state/act.ts';
import { useAppState } from '../state/app-state.ts';
import { chooseFiles } from '../state/importing.ts';
import { goTo, leaveField, useNavigation } from '../state/navigation.ts';
import { solve } from '../state/solving.ts';
import { toggleTheme } from '../state/theme.ts';
import { notify } from '../state/toasts.ts';
import { desktop } from '../transport/index.ts';

export type PlainAction = Exclude<ShellAction['kind'], 'go' | 'open-path'>;

const inProject = (run: (name: string) => unknown) => (): unknown => {
  const { project } = useAppState.getState();
  return project && run(project.name);
};

export const actions: Record<PlainAction, () => unknown> = {
  async 'new-project'() {
    const name = await chooseProjectName();
    if (name !== null) await act('newProject', { name });
  },
  async 'open-project'() {
    const path = await chooseProjectToOpen();
    if (path !== null) await act('openProject', { path });
  },
  'save-copy': inProject(async (name) => {
    const path = await chooseProjectToSave(`${name} copy`);
    // A native dialog has asked before replacing a file.
    const saved = path && (await act('saveCopy', { path, replace: desktop !== undefined }));
    if (saved) notify('success', `Saved a copy as ${saved}.`);
  }),
  'close-project': inProject(() => act('closeProject', {})),
  import: () => chooseFiles(),
  undo: inProject(() => act('undo', {})),
  redo: inProject(() => act('redo', {})),
  solve: inProject(() => {
    if (useNavigation.getState().step !== 'goals') goTo('controller');
    return solve({ search: 'global' });
  }),
  cancel: () => act('cancel', {}),
  'toggle-theme': toggleTheme,
};

export function perform(action: ShellAction): void {
  leaveField();
  if (action.kind === 'go') goTo(action.step);
  else if (action.kind === 'open-path') void act('openProject', { path: action.path });
  else actions[action.kind]();
}

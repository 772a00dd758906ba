// Questions about names and paths: native dialogs under Electron, and our own in a browser.
import { desktop } from '../transport/index.ts';
import { ask } from './dialog.tsx';
import { FolderDialog, type FolderQuestion } from './folder-dialog.tsx';
import { NameDialog } from './name-dialog.tsx';

type Chosen = Promise<string | null>;

const browse = (question: FolderQuestion): Chosen =>
  ask<string>((answer) => <FolderDialog {...question} answer={answer} />);

export const chooseProjectName = (): Chosen =>
  ask<string>((answer) => <NameDialog answer={answer} />);

export const chooseProjectToOpen = (): Chosen =>
  desktop?.chooseProjectToOpen() ?? browse({ title: 'Open a project', submitLabel: 'Open' });

export const chooseProjectToSave = (suggested: string): Chosen =>
  desktop?.chooseProjectToSave(suggested) ??
  browse({ title: 'Save a copy', submitLabel: 'Save', name: { label: 'Name', suggested } });

export const chooseFolder = (title: string, suggested: string): Chosen =>
  desktop?.chooseFolder() ??
  browse({
    title,
    submitLabel: 'Save',
    name: { label: 'Subfolder', suggested, hint: 'Leave it empty to save in the folder itself.' },
  });

import { limits } from '../../src/base/limits.ts';
import { PROJECT_EXTENSION } from '../../src/service/protocol.ts';
import { act } from './act.ts';
import { useAppState } from './app-state.ts';
import { goTo, showPlant } from './navigation.ts';
import { dismissToasts, notify } from './toasts.ts';

const LONGEST_NAME = 100;

export const isProjectFile = ({ name }: File): boolean =>
  name.toLowerCase().endsWith(`.${PROJECT_EXTENSION}`);

function base64Of(file: File): Promise<string | undefined> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () =>
      resolve(
        typeof reader.result === 'string' ? (reader.result.split(',').at(1) ?? '') : undefined,
      );
    reader.readAsDataURL(file);
  });
}

async function importFile(file: File, replaces?: number): Promise<void> {
  const { name } = file;
  if (file.size > limits.fileBytes) {
    notify(
      'danger',
      `${name} is larger than ${limits.fileBytes / 2 ** 20} MB: export fewer lines.`,
    );
    return;
  }
  const base64 = await base64Of(file);
  if (base64 === undefined) {
    notify('danger', `${name} could not be read. If it is a folder, drop the files in it.`);
    return;
  }
  if (!useAppState.getState().project) {
    const stem = name.replace(/\.[^.]*$/, '').trim() || 'Untitled';
    if ((await act('newProject', { name: stem.slice(0, LONGEST_NAME) })) === undefined) return;
  }
  goTo('data');
  const place = await act('importFile', { name, base64, replaces });
  if (place !== undefined) showPlant(place);
}

/** Each file becomes a case of the plant. With no project open, one is named after the first. */
export async function importFiles(files: readonly File[], replaces?: number): Promise<void> {
  dismissToasts();
  for (const file of files) await importFile(file, replaces);
}

export const FILE_INPUT_ID = 'import-files';

/** `replaces` is the case that the chosen file takes the place of. */
export function chooseFiles(replaces?: number): void {
  const input = document.getElementById(FILE_INPUT_ID);
  if (!(input instanceof HTMLInputElement)) return;
  input.multiple = replaces === undefined;
  input.onchange = () => {
    void importFiles([...(input.files ?? [])], replaces);
    // Otherwise the same file could not be chosen twice.
    input.value = '';
  };
  input.click();
}

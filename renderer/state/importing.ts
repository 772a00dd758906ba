import { create } from 'zustand';
import { limits } from '../../src/base/limits.ts';
import type { ImportTarget } from '../../src/service/commands/importing.ts';
import type { CommandInput } from '../../src/service/commands/index.ts';
import { PROJECT_EXTENSION } from '../../src/service/protocol.ts';
import { inTurn, newGesture } from './act.ts';
import { useAppState } from './app-state.ts';
import { call, messageOf } from './call.ts';
import { goTo, showPlant } from './navigation.ts';
import { dismissToasts, notify } from './toasts.ts';

/** Neither the window nor the service pauses noticeably over a piece of this size. */
const PIECE_BYTES = 4 * 2 ** 20;

/** How far a file has been sent or read, while that goes on. */
export const useFileProgress = create<{ sending?: string; reading?: string | null }>(() => ({}));

export const isProjectFile = ({ name }: File): boolean =>
  name.toLowerCase().endsWith(`.${PROJECT_EXTENSION}`);

function base64Of(file: File, offset: number): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onloadend = () => {
      if (typeof reader.result === 'string') resolve(reader.result.split(',').at(1) ?? '');
      else
        reject(
          new Error(`${file.name} could not be read. If it is a folder, drop the files in it.`),
        );
    };
    reader.readAsDataURL(file.slice(offset, offset + PIECE_BYTES));
  });
}

/** `finish` takes the last piece. */
async function send<Reply>(
  file: File,
  finish: (last: CommandInput<'storeFile'>) => Promise<Reply>,
): Promise<Reply> {
  const [{ name, size }, upload] = [file, crypto.randomUUID()];
  if (size > limits.fileBytes)
    throw new Error(`${name} is larger than ${limits.fileBytes / 2 ** 20} MB: export fewer lines.`);
  try {
    for (let offset = 0; ; offset += PIECE_BYTES) {
      const isLast = offset + PIECE_BYTES >= size;
      const share = isLast ? '' : `: ${Math.round((100 * offset) / size)} %`;
      useFileProgress.setState({ sending: `Importing ${name}${share}` });
      const piece = { upload, offset, base64: await base64Of(file, offset) };
      if (isLast) return await finish({ ...piece, name });
      await call('sendPiece', piece);
    }
  } finally {
    useFileProgress.setState({ sending: undefined });
  }
}

/**
 * Each file becomes a case of the plant, except that time records together are one. With no project open, one
 * is named after the first file. One undo takes back all of them. Generalized plants together are the cases
 * of one, and with `joins` further cases of the project's.
 */
export async function importFiles(
  files: readonly File[],
  given?: ImportTarget,
  joins = false,
): Promise<void> {
  dismissToasts();
  const gesture = newGesture();
  const places: number[] = [];
  const refusals: string[] = [];
  let target = given;
  for (const file of files) {
    const place = await inTurn(() =>
      send(file, (last) => call('importFile', { ...last, target, gesture, joins })).catch(
        (error: unknown) => void refusals.push(messageOf(error)),
      ),
    );
    if (place === null) {
      goTo('synthesis');
      joins = true;
    }
    if (typeof place !== 'number') continue;
    places.push(place);
    goTo('data');
    showPlant(places[0]);
    if (!target && useAppState.getState().project?.workspace.plants[place].recording)
      target = { place, as: 'companion' };
  }
  // Only now, since a new project begins without messages.
  if (refusals.length > 0) notify('danger', refusals.join(' '));
}

export const FILE_INPUT_ID = 'import-files';

function choose(multiple: boolean, take: (files: File[]) => Promise<void>): void {
  const input = document.getElementById(FILE_INPUT_ID);
  if (!(input instanceof HTMLInputElement)) return;
  input.multiple = multiple;
  input.onchange = () => {
    void take([...(input.files ?? [])]);
    // Otherwise the same file could not be chosen twice.
    input.value = '';
  };
  input.click();
}

export const chooseFiles = (target?: ImportTarget): void =>
  choose(target === undefined || target.as === 'records', (files) => importFiles(files, target));

export const chooseGeneralizedCases = (): void =>
  choose(true, (files) => importFiles(files, undefined, true));

/** For a file that is no case of the plant. `use` gets its name in the project. */
export const chooseFileToStore = (use: (file: string) => unknown): void =>
  choose(false, async (files) => {
    for (const file of files) {
      const stored = await inTurn(() => send(file, (last) => call('storeFile', last)));
      if (stored !== undefined) await use(stored);
    }
  });

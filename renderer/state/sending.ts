// Files on their way from the user to the project.
import { create } from 'zustand';
import { limits } from '../../src/base/limits.ts';
import type { CommandInput } from '../../src/service/commands/index.ts';
import { inTurn } from './act.ts';
import { call } from './call.ts';

/** Neither the window nor the service pauses noticeably over a piece of this size. */
const PIECE_BYTES = 4 * 2 ** 20;

/** How far a file has been sent or read, while that goes on. */
export const useFileProgress = create<{ sending?: string; reading?: string | null }>(() => ({}));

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
export async function send<Reply>(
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

/** For a file that is no case of the plant. Returns its name in the project, unless it was refused. */
export const storeFile = (file: File): Promise<string | undefined> =>
  inTurn(() => send(file, (last) => call('storeFile', last)));

export const FILE_INPUT_ID = 'import-files';

export function pickFiles(multiple: boolean, take: (files: File[]) => unknown): void {
  const input = document.getElementById(FILE_INPUT_ID);
  if (!(input instanceof HTMLInputElement)) return;
  input.multiple = multiple;
  input.onchange = () => {
    take([...(input.files ?? [])]);
    // Otherwise the same file could not be chosen twice.
    input.value = '';
  };
  input.click();
}

/** `use` gets the file's name in the project. */
export const chooseFileToStore = (use: (file: string) => unknown): void =>
  pickFiles(false, async (files) => {
    for (const file of files) {
      const stored = await storeFile(file);
      if (stored !== undefined) await use(stored);
    }
  });

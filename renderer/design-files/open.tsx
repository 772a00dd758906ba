// A design file of any kind, run as `loopwright run` would. A browser tells no paths, so its files are chosen too.
import { isJsonObject } from '../../src/formats/respelling.ts';
import { decodeText } from '../../src/formats/text.ts';
import { LONGEST_PROJECT_NAME } from '../../src/service/protocol.ts';
import { designFileSchema } from '../../src/workflow/design-file.ts';
import { ask } from '../dialogs/dialog.tsx';
import { act } from '../state/act.ts';
import { useAppState } from '../state/app-state.ts';
import { awaitInHistory } from '../state/awaited.ts';
import { pickFiles, storeFile } from '../state/sending.ts';
import { dismissToasts } from '../state/toasts.ts';
import { DesignFileDialog, type Chosen } from './design-file-dialog.tsx';

/** A larger JSON file is data, and not worth reading twice. */
const LARGEST_DESIGN_BYTES = 4 * 2 ** 20;

const kinds: readonly unknown[] = designFileSchema.options.map(({ shape }) => shape.kind.value);

async function isDesignFile(file: File): Promise<boolean> {
  if (!/\.json$/i.test(file.name) || file.size > LARGEST_DESIGN_BYTES) return false;
  try {
    const json: unknown = JSON.parse(
      decodeText(new Uint8Array(await file.arrayBuffer()), file.name),
    );
    return isJsonObject(json) && 'version' in json && kinds.includes(json.kind);
  } catch {
    // The import names the cause.
    return false;
  }
}

export async function findDesignFile(files: readonly File[]): Promise<File | undefined> {
  for (const file of files) if (await isDesignFile(file)) return file;
  return undefined;
}

/** With no project open, one is named after the design file. */
export async function openDesignFile(design: File, beside: readonly File[]): Promise<void> {
  const name =
    design.name
      .replace(/(\.design)?\.json$/i, '')
      .slice(0, LONGEST_PROJECT_NAME)
      .trim() || 'Untitled';
  if (!useAppState.getState().project && (await act('newProject', { name })) === undefined) return;
  const file = await storeFile(design);
  const about = file === undefined ? undefined : await act('describeDesignFile', { file });
  if (file === undefined || !about) return;
  const chosen = await ask<Chosen>((answer) => (
    <DesignFileDialog name={design.name} {...{ about, beside, answer }} />
  ));
  if (!chosen) return;
  const files: [string, string][] = [];
  for (const [named, one] of chosen) {
    const stored = await storeFile(one);
    if (stored === undefined) return;
    files.push([named, stored]);
  }
  awaitInHistory(await act('runDesignFile', { file, files }));
}

export const chooseDesignFile = (): void =>
  pickFiles(true, async (files) => {
    dismissToasts();
    const design = (await findDesignFile(files)) ?? files.at(0);
    if (design) await openDesignFile(design, files);
  });

import { counted } from '../../src/base/phrases.ts';
import type { Saved } from '../../src/service/commands/destination.ts';
import { notify } from '../state/toasts.ts';
import { confirm } from './dialog.tsx';

/** Runs a command that writes files, and asks before it replaces any. */
export async function saveInFolder(
  save: (replace: boolean) => Promise<Saved | undefined>,
): Promise<void> {
  let saved = await save(false);
  if (saved && saved.inTheWay.length > 0) {
    const text = `${saved.folder} already has ${saved.inTheWay.join(', ')}.`;
    if (!(await confirm('Replace these files?', [text], 'Replace'))) return;
    saved = await save(true);
  }
  if (saved)
    notify('success', `Saved ${counted(saved.written.length, 'file')} in ${saved.folder}.`);
}

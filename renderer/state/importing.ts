import type { ImportTarget } from '../../src/service/commands/importing.ts';
import { findDesignFile, openDesignFile } from '../design-files/open.tsx';
import { messageOf } from '../ui/message-of.ts';
import { inTurn, newGesture } from './act.ts';
import { useAppState } from './app-state.ts';
import { call } from './call.ts';
import { goTo, showPlant } from './navigation.ts';
import { pickFiles, send } from './sending.ts';
import { dismissToasts, notify } from './toasts.ts';

/**
 * Each file becomes a case of the plant, except that time records together are one. With no project open, one
 * is named after the first file. One undo takes back all of them. Generalized plants together are the cases
 * of one, and with `joins` further cases of the project's. A design file takes the others as its own.
 */
export async function importFiles(
  files: readonly File[],
  given?: ImportTarget,
  joins = false,
): Promise<void> {
  dismissToasts();
  const design = !given && (await findDesignFile(files));
  if (design) return openDesignFile(design, files);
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

export const chooseFiles = (target?: ImportTarget): void =>
  pickFiles(target === undefined || target.as === 'records', (files) => importFiles(files, target));

export const chooseGeneralizedCases = (): void =>
  pickFiles(true, (files) => importFiles(files, undefined, true));

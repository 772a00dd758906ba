// The draft outlives its screen, so that a look at another step loses nothing.
import { create } from 'zustand';
import { useAppState } from '../../../state/app-state.ts';
import { importFiles } from '../../../state/importing.ts';
import { showTool, useNavigation } from '../../../state/navigation.ts';
import { notify } from '../../../state/toasts.ts';
import { emptyDraft, type Draft } from './draft.ts';

/** The case is known by its file, since an undo may move it while the model is being typed. */
interface Purpose {
  readonly as: 'replacement' | 'controller';
  readonly caseFile: string;
}

export const useEditor = create<{ draft: Draft; purpose?: Purpose }>(() => ({ draft: emptyDraft }));

/** Without a purpose, the model becomes a new case. */
export function openEditor(draft = emptyDraft, purpose?: Purpose): void {
  useEditor.setState({ draft, purpose });
  showTool('model-editor');
}

export const changeDraft = (changes: Partial<Draft>): void =>
  useEditor.setState(({ draft }) => ({ draft: { ...draft, ...changes } }));

export async function saveModel(text: string): Promise<void> {
  const { draft, purpose } = useEditor.getState();
  const plants = useAppState.getState().project?.workspace.plants ?? [];
  const inView = useNavigation.getState().plant;
  const isMeant = (plant?: { file: string }): boolean => plant?.file === purpose?.caseFile;
  const place = isMeant(plants.at(inView)) ? inView : plants.findIndex(isMeant);
  if (purpose?.as === 'controller' && place < 0) {
    notify(
      'danger',
      'The records that this controller is for are no longer a case: bring them back first.',
    );
    return;
  }
  const file = new File([text], `${draft.name.trim() || emptyDraft.name}.json`);
  await importFiles([file], purpose && place >= 0 ? { place, as: purpose.as } : undefined);
}

// What can be done with a typed study. Each builds on the form as it is once the edits before it are saved.
import type { UncertainDesign, UncertainKind } from '../../../src/project/uncertain.ts';
import { chooseFolder } from '../../dialogs/choose.tsx';
import { saveInFolder } from '../../dialogs/save-in-folder.ts';
import { act, edit, inTurn } from '../../state/act.ts';
import { useAppState } from '../../state/app-state.ts';
import { call } from '../../state/call.ts';
import { resource } from '../../state/resource.ts';
import { beginStudy } from '../../studies/studies.ts';
import type { Form } from './form/field.ts';
import { designOf, formOf } from './form/form.ts';

export const studyExamples = resource((nothing: Record<string, never>) =>
  call('listStudyExamples', nothing),
);

export const changeForm = (
  label: string,
  kind: UncertainKind,
  change: (form: Form) => Form,
  gesture?: string,
): Promise<boolean> =>
  edit(
    label,
    ({ workspace: { studyForms } }) => ({
      studyForms: { ...studyForms, [kind]: change(studyForms[kind] ?? {}) },
    }),
    gesture,
  );

/** One undo brings back what was typed before. */
export const loadStudy = (label: string, design: UncertainDesign): Promise<boolean> =>
  changeForm(label, design.kind, () => formOf(design));

const typedDesign = (kind: UncertainKind): UncertainDesign =>
  designOf(kind, useAppState.getState().project?.workspace.studyForms[kind] ?? {});

/** Returns whether it was accepted. */
export async function runStudy(kind: UncertainKind): Promise<boolean> {
  beginStudy();
  return (await act('runStudy', () => ({ design: typedDesign(kind) }))) !== undefined;
}

export async function saveStudy(kind: UncertainKind, suggestedFolder: string): Promise<void> {
  const design = await inTurn(() => Promise.resolve(typedDesign(kind)));
  if (!design) return;
  const folder = await chooseFolder('Save the design file', suggestedFolder);
  if (folder !== null)
    await saveInFolder((replace) => act('saveStudy', { design, folder, replace }));
}

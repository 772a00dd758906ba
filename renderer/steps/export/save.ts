import type { ProjectOverview } from '../../../src/project/overview.ts';
import { chooseFolder } from '../../dialogs/choose.tsx';
import { confirm } from '../../dialogs/dialog.tsx';
import { saveInFolder } from '../../dialogs/save-in-folder.ts';
import { currentRun } from '../../loop/standing.ts';
import { act, inTurn } from '../../state/act.ts';
import { useAppState } from '../../state/app-state.ts';
import type { Design } from '../../state/resources.ts';
import { notify } from '../../state/toasts.ts';
import { describeMargin, missedMargins } from '../verify/margins.ts';
import { exportChecks, exportRequest } from './settings.ts';

/** Why this controller may not be saved now, if it may not. */
export function reasonNotToSave(
  project: ProjectOverview,
  { runId }: Design,
  isTuning: boolean,
): string | undefined {
  const run = currentRun(project);
  if (isTuning || run?.id !== runId) return 'Wait for the check to finish.';
  if (run.stale.length > 0) return 'Retune first: this controller is out of date.';
  if (run.status !== 'ok') return 'This controller did not pass the loop check.';
  return project.workspace.target === null ? 'Confirm the sample rate first.' : undefined;
}

export async function saveDesign(
  { name, workspace }: ProjectOverview,
  design: Design,
): Promise<void> {
  const { runId, result } = design;
  const request = exportRequest(runId, workspace);
  const checked = await inTurn(() => exportChecks.get(request));
  if (!checked) return;
  if (checked.outcome?.refusal) {
    notify('danger', `Nothing was saved. ${checked.outcome.refusal}`);
    return;
  }
  const missed = missedMargins(result, workspace.requirements).map((margin) =>
    describeMargin(margin, result.goals.length),
  );
  const doubts = [
    ...(missed.length > 0 ? [`It misses your requirements: ${missed.join(', ')}.`] : []),
    ...result.warnings,
    ...(checked.outcome?.warnings ?? []),
  ];
  if (doubts.length > 0 && !(await confirm('Save this controller anyway?', doubts, 'Save anyway')))
    return;

  const folder = await chooseFolder('Save the controller', `${name} controller`);
  if (folder === null) return;
  // The workspace may have moved on while a dialog was open.
  const { project } = useAppState.getState();
  const reason = project && reasonNotToSave(project, design, false);
  if (reason) {
    notify('danger', `Nothing was saved. ${reason}`);
    return;
  }
  await saveInFolder((replace) => act('saveExport', { ...request, folder, replace }));
}

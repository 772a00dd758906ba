// What the steps beside the main way share: which run is shown, its result, and saving its files.
import { create } from 'zustand';
import type { ProjectOverview, RunSummary } from '../../src/project/overview.ts';
import type { Study } from '../../src/project/studies.ts';
import type { Workspace } from '../../src/project/workspace.ts';
import type { JobSummary } from '../../src/service/events.ts';
import type { StepName } from '../../src/service/protocol.ts';
import { chooseFolder } from '../dialogs/choose.tsx';
import { saveInFolder } from '../dialogs/save-in-folder.ts';
import { act, edit } from '../state/act.ts';
import { useProject } from '../state/app-state.ts';
import { call } from '../state/call.ts';
import { goTo } from '../state/navigation.ts';
import { resource } from '../state/resource.ts';
import { dismissToasts } from '../state/toasts.ts';

export const storedRuns = resource((runId: number) => call('getRun', { runId }));

export const stepOf = (study: Study): 'orders' | 'synthesis' =>
  study.kind === 'reduce' || study.plant === null ? 'orders' : 'synthesis';

export const isStudying = (
  jobs: readonly JobSummary[],
  step: 'orders' | 'synthesis',
): JobSummary | undefined =>
  jobs.find(({ kind, isGeneralized }) =>
    step === 'synthesis'
      ? isGeneralized
      : !isGeneralized && (kind === 'sweep' || kind === 'reduce'),
  );

/** The names of a study's generalized plants. */
export function generalizedFiles(study: Study): string[] {
  if (study.kind === 'reduce' || study.plant === null) return [];
  return [study.plant, ...((study.kind === 'synth' ? study.otherPlants : undefined) ?? [])];
}

/** Whether a study is of the workspace's generalized plant, with just the cases that it has now. */
export const isOnCases = (
  study: Study,
  { generalizedPlant: first, otherGeneralizedPlants: others }: Workspace,
): boolean =>
  JSON.stringify(generalizedFiles(study)) ===
  JSON.stringify([first, ...others].map((source) => source?.file));

/** An earlier run, chosen in the history. It gives way to the next job. */
const useRecalled = create<{ path?: string; runId?: number }>(() => ({}));

export async function recall(
  { path, workspace }: ProjectOverview,
  runId: number,
  study: Study,
): Promise<void> {
  const [first, ...others] = generalizedFiles(study).map((file) => ({ file }));
  if (stepOf(study) === 'synthesis' && !isOnCases(study, workspace)) {
    await edit(`Go back to ${first.file}`, () => ({
      generalizedPlant: first,
      otherGeneralizedPlants: others,
    }));
  }
  useRecalled.setState({ path, runId });
  goTo(stepOf(study));
}

/** For a run that needs nothing of the workspace. */
export function showRun({ path }: ProjectOverview, runId: number, step: StepName): void {
  useRecalled.setState({ path, runId });
  goTo(step);
}

export function useRecalledRun(): RunSummary | undefined {
  const [{ path, runs }, recalled] = [useProject(), useRecalled()];
  return runs.find(({ id }) => id === recalled.runId && path === recalled.path);
}

/** Clears the way for a new job's result. */
export function beginStudy(): void {
  dismissToasts();
  useRecalled.setState({ runId: undefined });
}

export const latestStudy = (
  { runs }: ProjectOverview,
  isWanted: (study: Study) => boolean,
): RunSummary | undefined => runs.findLast(({ study }) => study && isWanted(study));

export async function saveRun(runId: number, suggestedFolder: string): Promise<void> {
  const folder = await chooseFolder('Save the files', suggestedFolder);
  if (folder !== null)
    await saveInFolder((replace) => act('saveExport', { runId, folder, replace }));
}

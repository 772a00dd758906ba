import type { CommandInput } from '../../src/service/commands/index.ts';
import { act, edit, newGesture, type Change } from './act.ts';
import { isTuning, useAppState } from './app-state.ts';
import { designs } from './resources.ts';
import { dismissToasts } from './toasts.ts';

type Request = CommandInput<'solve'>;

function jobEnd(jobId: number): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (useAppState.getState().jobs.some(({ id }) => id === jobId)) return;
      stop();
      resolve();
    };
    const stop = useAppState.subscribe(check);
    check();
  });
}

/** Resolves once the job is over and the current controller can be drawn without a wait. */
export async function solve(request: Request): Promise<void> {
  dismissToasts();
  const jobId = await act('solve', request);
  if (jobId === undefined) return;
  await jobEnd(jobId);
  const runId = useAppState.getState().project?.workspace.controllerRun;
  // The screen that needs the run reports a failure to load it.
  if (runId) await designs.get(runId).catch(() => undefined);
}

/** Ends the searches, whose settings are about to be left. */
export function cancelTuning(): void {
  for (const { id, kind, status } of useAppState.getState().jobs)
    if (kind === 'design' && status !== 'cancelling') void act('cancel', { jobId: id });
}

export async function findHighestBandwidth(): Promise<void> {
  dismissToasts();
  // A field that was just left may still be saving, and would then start a search of its own.
  await act('getState', {});
  cancelTuning();
  await act('findHighestBandwidth', {});
}

/**
 * An edit that the controller, if there is one, follows. One undo takes back both. Resolves once the edit
 * is saved; `solved` does when the controller has followed.
 */
export async function editAndSolve(
  label: string,
  change: Change,
  search: Request['search'],
): Promise<{ solved: Promise<void> }> {
  const gesture = newGesture();
  const { project, jobs } = useAppState.getState();
  const wantsController = Boolean(project?.workspace.controllerRun) || isTuning(jobs);
  // A bare check must not pass off a controller for other goals or data as tuned for these.
  const run = project?.runs.findLast(({ id }) => id === project.workspace.controllerRun);
  const isSearchOwed = run?.stale.some((reason) => reason !== 'target');
  const isSaved = await edit(label, change, gesture);
  if (!isSaved || !wantsController) return { solved: Promise.resolve() };
  cancelTuning();
  return {
    solved: solve({ search: search === 'none' && isSearchOwed ? 'local' : search, gesture }),
  };
}

// Which controllers can be certified, and how a certificate stands to them.
import type { ProjectOverview, RunSummary } from '../../../src/project/overview.ts';
import { currentRun, describeChanges } from '../../loop/standing.ts';
import { isOnCases } from '../../studies/studies.ts';

/** The current design first, and then the syntheses from the latest. */
export function subjectsOf(project: ProjectOverview): RunSummary[] {
  const current = currentRun(project);
  const syntheses = project.runs.filter(({ kind, value }) => kind === 'synth' && value !== null);
  return [...(current ? [current] : []), ...syntheses.reverse()];
}

/** Whether the current controller is the best that this certificate met. */
export const isTaken = (project: ProjectOverview, run: RunSummary): boolean =>
  currentRun(project)?.parents.includes(run.id) ?? false;

/** What has changed since a certificate was made, in words. */
export function changeSince(project: ProjectOverview, run: RunSummary): string | undefined {
  const { subjectRun, isGeneralized } = run.certified ?? {};
  if (isGeneralized) {
    const study = project.runs.find(({ id }) => id === subjectRun)?.study;
    return study && !isOnCases(study, project.workspace) ? 'the generalized plant' : undefined;
  }
  const isInUse = isTaken(project, run);
  // Taking a full-order controller's neighbour makes the structure a fixed order.
  const stale = (isInUse ? currentRun(project) : run)?.stale ?? [];
  if (stale.length > 0) return describeChanges(stale);
  return isInUse || subjectRun === project.workspace.controllerRun ? undefined : 'the controller';
}

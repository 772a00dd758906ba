import { InputError } from '../../base/errors.ts';
import { aimsOf } from '../../project/aims.ts';
import { bareStructure, fingerprint, goalsReached } from '../../project/lineage.ts';
import { setupOf } from '../../project/overview.ts';
import type { Project } from '../../project/project.ts';
import { recordedCase, recordingOf } from '../../project/recordings.ts';
import type { StoredRun } from '../../project/runs.ts';
import type { Workspace, WorkspacePlant } from '../../project/workspace.ts';
import type { PlantSource } from '../../workflow/design-file.ts';
import { isOfKind } from '../../workflow/outcome.ts';
import { action, ofRun, query } from './command.ts';

/** Restoring a run must not turn a guessed sample rate into one that the user has confirmed. */
function isStillSuggested(project: Project, target: Workspace['target']): boolean {
  const { workspace, inputs } = setupOf(project);
  return workspace.target === null && fingerprint(inputs?.target) === fingerprint(target);
}

/** A case as a run had it, with the records that its file was estimated from. */
function caseAsOf(project: Project, runId: number, source: PlantSource): WorkspacePlant {
  const estimate = project.runs
    .all()
    .findLast(({ id, output }) => id <= runId && output === source.file);
  return { ...source, recording: estimate && recordingOf(estimate), confirmed: true };
}

/** The cases with one put back: in the place of that with its file, or else of the likest from its records. */
function withCase(plants: Workspace['plants'], restored: WorkspacePlant): Workspace['plants'] {
  const { file, recording } = restored;
  const sharesRecords = (plant: WorkspacePlant): boolean =>
    plant.recording?.records.some((one) =>
      recording?.records.some((other) => other.file === one.file),
    ) ?? false;
  const signalsOf = (plant: WorkspacePlant): string =>
    fingerprint([plant.recording?.input, plant.recording?.output]);
  const replaced =
    plants.find((plant) => plant.file === file) ??
    plants.find((plant) => sharesRecords(plant) && signalsOf(plant) === signalsOf(restored)) ??
    plants.find(sharesRecords);
  return replaced
    ? plants.map((plant) => (plant === replaced ? { fit: plant.fit, ...restored } : plant))
    : [...plants, restored];
}

/** The workspace as it was for a run: all of it for a design, one case for a fit or an estimate. */
function settingsOf(project: Project, run: StoredRun): Partial<Workspace> {
  const { id, design, result, output } = run;
  if (design.kind === 'design') {
    const { plants, fit, structure, target, seed = 1, start } = design;
    return {
      structure: bareStructure(structure),
      seed,
      ...aimsOf(design),
      // A search for the bandwidth that failed has none to give back.
      ...((isOfKind(result, 'design') || design.goals.bandwidthHz !== 'max') && {
        goals: goalsReached(design, result),
      }),
      target: isStillSuggested(project, target) ? null : target,
      plants: plants.map((plant) => caseAsOf(project, id, { fit, ...plant })),
      locked:
        (start && 'pid' in start && start.locked) ||
        ('locked' in structure && structure.locked) ||
        [],
      bounds: ('bounds' in structure && structure.bounds) || {},
      // Only a design file's run has these.
      ...(design.export && { exporting: design.export }),
      ...(design.time && { time: design.time }),
      ...(design.errorSpectra && { errorSpectra: design.errorSpectra }),
      ...(isOfKind(result, 'design') && { controllerRun: id }),
    };
  }
  const [{ plants }, recording] = [project.workspace(), recordingOf(run)];
  if (recording) {
    const restored =
      output === null ? recordedCase(recording) : caseAsOf(project, id, { file: output });
    return { plants: withCase(plants, restored) };
  }
  if (design.kind !== 'fit') throw new InputError(`Run ${id} has no settings that the steps hold.`);
  return { plants: withCase(plants, caseAsOf(project, id, { ...design.plant, fit: design.fit })) };
}

export const historyCommands = {
  /** Runs never change, so the reply may be kept for as long as the project is open. An estimate's response is in its `output`. */
  getRun: query(ofRun, ({ project }, { runId }) => project.runs.brief(runId)),

  /** Brings back a run's data, settings and controller, as one edit. */
  restoreRun: action(ofRun, ({ project }, { runId }) =>
    project.editWorkspace(settingsOf(project, project.runs.brief(runId)), {
      label: `Restore run ${runId}`,
    }),
  ),
};

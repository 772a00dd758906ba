// Turning the workspace into jobs, and their outcomes into runs.
import { InputError } from '../base/errors.ts';
import { aimsOf } from '../project/aims.ts';
import { fingerprint, fitDesign, fitRunOf, goalsReached, staleness } from '../project/lineage.ts';
import { setupOf } from '../project/overview.ts';
import type { Project } from '../project/project.ts';
import { estimateDesign, estimateRunOf, estimatesOf } from '../project/recordings.ts';
import type { StoredRun } from '../project/runs.ts';
import type { Workspace, WorkspacePlant } from '../project/workspace.ts';
import type { DesignFile } from '../workflow/design-file.ts';
import { sourcesOf } from '../workflow/design-sources.ts';
import { failureOf } from '../workflow/failure.ts';
import type { FitResult } from '../workflow/results.ts';
import { isOfKind } from '../workflow/outcome.ts';
import type { Work } from './solver/solver.ts';
import type { Workbench } from './workbench.ts';

const [FIT_KEY, ESTIMATE_KEY] = ['fit ', 'estimate '];

/** In the order of the design's files. */
function knownFits(
  project: Project,
  design: DesignFile,
): ({ id: number; fit: FitResult } | null)[] {
  const { kind } = design;
  if (kind !== 'design' && kind !== 'sweep' && kind !== 'certify' && kind !== 'robust') return [];
  return sourcesOf(design).map((source) => {
    const run = design.plants.includes(source) && fitRunOf(project.runs.all(), source);
    return run && isOfKind(run.result, 'fit') ? { id: run.id, fit: run.result } : null;
  });
}

export const workFor = (project: Project, design: DesignFile, isPreview = false): Work => ({
  design,
  isPreview,
  fits: knownFits(project, design).map((known) => known?.fit ?? null),
  files: sourcesOf(design).map(({ file }) => project.files.contents(file)),
});

export interface RunRequest {
  readonly kind: DesignFile['kind'];
  readonly key: string;
  readonly label: string;
  readonly isGeneralized?: boolean;
  /**
   * Called when the job's turn comes. A design that seeks its own goals gives the workspace's as `inPlaceOf`,
   * and the workspace then takes over what was found.
   */
  readonly design: () => { design: DesignFile; parents: number[]; inPlaceOf?: DesignFile };
  /** The edit that a new controller joins, so that both undo together. */
  readonly gesture?: string;
  /** The run only goes into the history, even where it suits the workspace. */
  readonly keepsWorkspace?: boolean;
}

/** How the workspace takes up a run. One for settings that the user has since left only goes into the history. */
function adoption(
  project: Project,
  run: StoredRun,
  inPlaceOf?: DesignFile,
): Partial<Workspace> | undefined {
  if (isOfKind(run.result, 'design')) {
    const { inputs } = setupOf(project);
    if (!inputs || staleness(inputs)(inPlaceOf ?? run.design).length > 0) return undefined;
    const found = inPlaceOf &&
      run.design.kind === 'design' && {
        ...aimsOf(run.design),
        goals: goalsReached(run.design, run.result),
      };
    return { ...found, controllerRun: run.id };
  }
  const file = run.output;
  if (file === null || run.design.kind !== 'estimate') return undefined;
  const plants = project.workspace().plants.map((plant) => {
    const isWanted = plant.recording && estimatesOf([run], plant.recording).length > 0;
    return isWanted && plant.file !== file
      ? { ...plant, file, table: undefined, confirmed: false }
      : plant;
  });
  return { plants };
}

/** Queues a job whose outcome, good or bad, is saved as a run. Returns the job's id. */
export function queueRun(workbench: Workbench, request: RunRequest): number {
  const { project } = workbench;
  let parents: number[] = [];
  let inPlaceOf: DesignFile | undefined;
  return workbench.jobs.add({
    ...request,
    prepare() {
      const prepared = request.design();
      ({ inPlaceOf } = prepared);
      parents = [
        ...prepared.parents,
        ...knownFits(project, prepared.design).flatMap((known) => known?.id ?? []),
      ];
      return workFor(project, prepared.design);
    },
    finish({ id, outcome, work, seconds }) {
      let runId: number | null = null;
      let ending: { status: string; message?: string | null } = outcome;
      try {
        if (work && !('kind' in outcome && outcome.kind === 'preview')) {
          runId = project.change(() => {
            const saved = project.runs.add({
              design: work.design,
              result: outcome,
              seconds,
              parents,
            });
            const changes =
              !request.keepsWorkspace && adoption(project, project.runs.brief(saved), inPlaceOf);
            if (changes)
              project.editWorkspace(changes, { label: request.label, gesture: request.gesture });
            return saved;
          });
        }
        // An estimate can bring back a response that is confirmed and still to be fitted.
        if (work?.design.kind === 'estimate') keepJobsCurrent(workbench);
        if (work) workbench.publish();
      } catch (error) {
        ending = failureOf(error);
      }
      workbench.emit({
        kind: 'finished',
        jobId: id,
        runId,
        status: ending.status,
        message: ending.message ?? null,
      });
    },
  });
}

export function plantAt(project: Project, place: number): WorkspacePlant {
  const plant = project.workspace().plants.at(place);
  if (!plant) throw new InputError(`The project has no plant case ${place + 1}.`);
  return plant;
}

export function queueFit(workbench: Workbench, place: number): number {
  const plant = plantAt(workbench.project, place);
  const design = fitDesign(plant);
  const estimate = estimateRunOf(workbench.project.runs.all(), plant);
  return queueRun(workbench, {
    kind: 'fit',
    key: FIT_KEY + fingerprint(design),
    label: `Fit ${plant.file}`,
    design: () => ({ design, parents: estimate ? [estimate.id] : [] }),
  });
}

export function queueEstimate(workbench: Workbench, place: number): number {
  const { file, recording } = plantAt(workbench.project, place);
  if (!recording)
    throw new InputError(`${file} is not used as time records: switch it over first.`);
  const design = estimateDesign(recording);
  // The solver is about to hold the same records.
  workbench.reader.release();
  return queueRun(workbench, {
    kind: 'estimate',
    key: ESTIMATE_KEY + fingerprint(design),
    label: 'Estimate the response',
    design: () => ({ design, parents: [] }),
  });
}

/** Fits every confirmed response that has no fit for its settings, and drops fits and estimates that are no longer wanted. */
export function keepJobsCurrent(workbench: Workbench): void {
  if (!workbench.openProject) return;
  const { workspace, plants } = setupOf(workbench.openProject);
  const fits = workspace.plants.map((plant) => FIT_KEY + fingerprint(fitDesign(plant)));
  const estimates = workspace.plants.flatMap(({ recording }) =>
    recording ? ESTIMATE_KEY + fingerprint(estimateDesign(recording)) : [],
  );
  workbench.jobs.cancel(
    ({ key }) =>
      [FIT_KEY, ESTIMATE_KEY].some((start) => key.startsWith(start)) &&
      ![...fits, ...estimates].includes(key),
  );
  plants.forEach(({ status }, k) => {
    if (status === 'to-fit' && !workbench.jobs.keys().includes(fits[k])) queueFit(workbench, k);
  });
}

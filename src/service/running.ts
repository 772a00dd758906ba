// Turning the workspace into jobs, and their outcomes into runs.
import { InputError } from '../base/errors.ts';
import { fingerprint, fitDesign, fitRunOf, staleness } from '../project/lineage.ts';
import { asSource, overviewOf } from '../project/overview.ts';
import type { Project } from '../project/project.ts';
import { sourcesOf, type DesignFile } from '../workflow/design-file.ts';
import { failureOf } from '../workflow/failure.ts';
import type { FitResult } from '../workflow/results.ts';
import type { Work } from './solver/solver.ts';
import type { Workbench } from './workbench.ts';

const FIT_KEY = 'fit ';

function knownFits(
  project: Project,
  design: DesignFile,
): ({ id: number; fit: FitResult } | null)[] {
  if (design.kind !== 'design') return [];
  return design.plants.map((source) => {
    const run = fitRunOf(project.runs.all(), source);
    return run && 'model' in run.result ? { id: run.id, fit: run.result } : null;
  });
}

export const workFor = (project: Project, design: DesignFile, isPreview = false): Work => ({
  design,
  isPreview,
  fits: knownFits(project, design).map((known) => known?.fit ?? null),
  files: sourcesOf(design).map(({ file }) => ({
    name: file,
    digest: project.files.digest(file),
    read: () => project.files.read(file),
  })),
});

export interface RunRequest {
  readonly kind: DesignFile['kind'];
  readonly key: string;
  readonly label: string;
  /** Called when the job's turn comes. */
  readonly design: () => { design: DesignFile; parents: number[] };
  /** The edit that a new controller joins, so that both undo together. */
  readonly gesture?: string;
}

/** Queues a job whose outcome, good or bad, is saved as a run. Returns the job's id. */
export function queueRun(workbench: Workbench, request: RunRequest): number {
  const { project } = workbench;
  let parents: number[] = [];
  return workbench.jobs.add({
    ...request,
    prepare() {
      const prepared = request.design();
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
            const { inputs } = overviewOf(project);
            // A controller for settings that the user has since left only goes into the history.
            const isWanted =
              'discrete' in outcome && inputs && staleness(inputs)(work.design).length === 0;
            if (isWanted)
              project.editWorkspace(
                { controllerRun: saved },
                { label: request.label, gesture: request.gesture },
              );
            return saved;
          });
        }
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

export function queueFit(workbench: Workbench, plant: number): number {
  const source = workbench.project.workspace().plants.map(asSource).at(plant);
  if (!source) throw new InputError(`The project has no plant case ${plant + 1}.`);
  const design = fitDesign(source);
  return queueRun(workbench, {
    kind: 'fit',
    key: FIT_KEY + fingerprint(design),
    label: `Fit ${source.file}`,
    design: () => ({ design, parents: [] }),
  });
}

/** Fits every confirmed response that has no fit for its settings, and drops fits that are no longer wanted. */
export function keepFitsCurrent(workbench: Workbench): void {
  if (!workbench.openProject) return;
  const { workspace, plants } = overviewOf(workbench.openProject);
  const keys = workspace.plants.map((plant) => FIT_KEY + fingerprint(fitDesign(plant)));
  workbench.jobs.cancel(({ key }) => key.startsWith(FIT_KEY) && !keys.includes(key));
  plants.forEach(({ status }, k) => {
    if (status === 'to-fit' && !workbench.jobs.keys().includes(keys[k])) queueFit(workbench, k);
  });
}

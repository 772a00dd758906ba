// A project at a glance, for the window and for `loopwright project list`.
import type { CheckResult } from '../workflow/certify/certificate-file.ts';
import type { DesignFile, PlantSource } from '../workflow/design-file.ts';
import { sourcesOf } from '../workflow/design-sources.ts';
import type { Failure } from '../workflow/failure.ts';
import type { RunResult } from '../workflow/results.ts';
import { suggestSettings } from '../workflow/suggest.ts';
import { designAims } from './aims.ts';
import { caseOf, type PlantStatus } from './cases.ts';
import { certifiedOf, subjectRunOf, type Certified } from './certificates.ts';
import type { StoredExport } from './exports.ts';
import {
  fingerprint,
  settledDesign,
  staleness,
  type DesignInputs,
  type StaleReason,
} from './lineage.ts';
import type { Project } from './project.ts';
import { estimateDesign, estimateKey } from './recordings.ts';
import type { StoredRun } from './runs.ts';
import { studyOf, type Study } from './studies.ts';
import { uncertainOf, type Uncertain } from './uncertain.ts';
import type { Annotation, Workspace, WorkspacePlant } from './workspace.ts';

export type { PlantStatus };

export interface RunSummary extends Annotation, Omit<StoredRun, 'design' | 'result'> {
  readonly kind: DesignFile['kind'];
  readonly status: (RunResult | Failure)['status'];
  readonly message: string | null;
  /** The names of the files that it read. */
  readonly files: string[];
  /** γ, a fit's relative error, or an estimate's median coherence. */
  readonly value: number | null;
  /** Of a run of kind `check`. */
  readonly claim?: CheckResult['claim'];
  readonly stale: StaleReason[];
  readonly study: Study | null;
  /** Of a run of kind `certify`. */
  readonly certified?: Certified;
  /** Of a study of an uncertain plant. */
  readonly uncertain?: Uncertain;
  /** Of a run of kind `design`. */
  readonly design:
    | (Pick<DesignInputs, 'goals' | 'structure' | 'objective'> & {
        search: string;
        sensitivityPeakDb: number | null;
      })
    | null;
}

/** A design file may leave the bandwidth to be found; the workspace always states it. */
export type WorkspaceInputs = Omit<DesignInputs, 'goals'> & {
  goals: NonNullable<Workspace['goals']>;
};

export interface ProjectOverview {
  readonly path: string;
  readonly name: string;
  readonly workspace: Workspace;
  /** One for each of the workspace's plants. */
  readonly plants: PlantStatus[];
  /** The workspace with the suggestions filled in; `null` until every case is ready. */
  readonly inputs: WorkspaceInputs | null;
  readonly runs: RunSummary[];
  readonly exports: (StoredExport & { stale: boolean })[];
  readonly undoLabel: string | null;
  readonly redoLabel: string | null;
}

const asSource = ({ file, table, fit }: WorkspacePlant): PlantSource => ({
  file,
  table,
  fit,
});

function summaryOf(
  { design, result, ...run }: StoredRun,
  annotation: Annotation,
  stale: StaleReason[],
): RunSummary {
  const sensitivityPeakDb = 'margins' in result ? result.margins.sensitivityPeakDb : null;
  return {
    ...run,
    ...annotation,
    kind: design.kind,
    files: sourcesOf(design).map(({ file }) => file),
    status: result.status,
    message: 'message' in result ? result.message : null,
    value: 'value' in result ? result.value : null,
    ...('claim' in result && { claim: result.claim }),
    stale,
    study: studyOf(design),
    design:
      design.kind === 'design'
        ? {
            goals: design.goals,
            structure: design.structure,
            objective: design.objective,
            search: design.search ?? (design.start ? 'local' : 'global'),
            sensitivityPeakDb,
          }
        : null,
  };
}

/** The part of the overview that needs no summary of each run. */
export interface Setup extends Pick<ProjectOverview, 'workspace' | 'plants' | 'inputs'> {
  /** As much of `inputs` as is known, even while a case is not ready. */
  readonly settings: Partial<DesignInputs>;
}

export function setupOf(project: Project): Setup {
  const workspace = project.workspace();
  const needsFit = workspace.tuneOn !== 'lines-alone';
  const cases = workspace.plants.map((plant) => caseOf(project, plant, needsFit));
  const known = cases.flatMap((one) => one.known ?? []);
  const suggested =
    known.length > 0 && known.length === cases.length ? suggestSettings(known) : undefined;
  const [plants, { structure }] = [workspace.plants.map(asSource), workspace];
  const [goals, target] = [
    workspace.goals ?? suggested?.goals,
    workspace.target ?? suggested?.target,
  ];
  const settings = { plants, goals, structure, target, ...designAims(workspace) };
  return {
    workspace,
    plants: cases.map(({ status }) => status),
    inputs: suggested && goals && target ? { ...settings, goals, target } : null,
    settings,
  };
}

export function overviewOf(project: Project): ProjectOverview {
  const { workspace, plants, inputs, settings } = setupOf(project);
  const staleSettings = staleness(settings);
  const estimates = workspace.plants.map(
    ({ recording }) => recording && fingerprint(estimateDesign(recording)),
  );
  const staleReasons = (design: DesignFile): StaleReason[] =>
    design.kind === 'estimate' && !estimates.includes(estimateKey(design))
      ? ['data']
      : staleSettings(design);
  const annotations = project.annotations();
  const stored = project.runs.all();
  const runs = stored.map((run): RunSummary => {
    // A certificate goes out of date with the design that it is about.
    const subject = subjectRunOf(stored, run);
    const stale = staleReasons(settledDesign(subject ?? run));
    const summary = summaryOf(run, annotations.get(run.id) ?? { name: '', note: '' }, stale);
    const [certified, uncertain] = [certifiedOf(run, subject), uncertainOf(run, subject)];
    return { ...summary, ...(certified && { certified }), ...(uncertain && { uncertain }) };
  });
  const current = runs.find(({ id }) => id === workspace.controllerRun);
  return {
    path: project.path,
    name: project.name,
    workspace,
    plants,
    inputs,
    runs,
    exports: project.exports.all().map((saved) => ({
      ...saved,
      stale: saved.runId !== current?.id || current.stale.length > 0,
    })),
    ...project.documents.labels(),
  };
}

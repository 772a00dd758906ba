// A project at a glance, for the window and for `loopwright project list`.
import { failureOf, type Failure } from '../workflow/failure.ts';
import { readInput, type Input } from '../formats/input.ts';
import { parseModel } from '../formats/model-json.ts';
import type { DesignFile, PlantSource, Source } from '../workflow/design-file.ts';
import type { RunResult } from '../workflow/results.ts';
import { suggestSettings, type KnownCase } from '../workflow/suggest.ts';
import type { StoredExport } from './exports.ts';
import {
  fingerprint,
  fitRunOf,
  staleness,
  type DesignInputs,
  type StaleReason,
} from './lineage.ts';
import type { Project } from './project.ts';
import type { StoredRun } from './runs.ts';
import type { Annotation, Workspace, WorkspacePlant } from './workspace.ts';

export interface PlantStatus {
  /** `unreadable` and `unfitted` come with a `problem`; `to-fit` waits for the solver. */
  readonly status: 'unreadable' | 'unconfirmed' | 'to-fit' | 'unfitted' | 'ready';
  readonly kind: 'response' | 'model' | null;
  readonly problem: string | null;
  /** The run that holds a response's model. */
  readonly fitRun: number | null;
  readonly outputs: number;
  readonly inputs: number;
}

export interface RunSummary extends Annotation, Omit<StoredRun, 'design' | 'result'> {
  readonly kind: DesignFile['kind'];
  readonly status: (RunResult | Failure)['status'];
  readonly message: string | null;
  /** γ, or a fit's relative error. */
  readonly value: number | null;
  readonly stale: StaleReason[];
  /** Of a run of kind `design`. */
  readonly design:
    | (Pick<DesignInputs, 'goals' | 'structure'> & {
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

const KEPT_INPUTS = 16;
const readInputs = new WeakMap<Project, Map<string, Input | Failure>>();

/** A source as it reads. The last few are remembered, since every change asks for them again. */
export function inputOf(project: Project, { file, table }: Source): Input | Failure {
  const known = readInputs.get(project) ?? new Map<string, Input | Failure>();
  const key = fingerprint({ file, table });
  let input = known.get(key);
  try {
    input ??= readInput(project.files.read(file), file, table);
  } catch (error) {
    input = failureOf(error);
  }
  known.delete(key);
  readInputs.set(project, new Map([...known, [key, input] as const].slice(-KEPT_INPUTS)));
  return input;
}

function caseOf(project: Project, plant: WorkspacePlant): PlantStatus & { known?: KnownCase } {
  const input = inputOf(project, plant);
  const nothing = { kind: null, problem: null, fitRun: null, outputs: 0, inputs: 0 };
  if (!('kind' in input)) return { ...nothing, status: 'unreadable', problem: input.message };
  if (input.kind === 'plant') {
    return {
      ...nothing,
      status: 'unreadable',
      problem: `${plant.file} is a generalized plant: use "loopwright synth" for it, or import a response or a model.`,
    };
  }
  if (input.kind === 'model') {
    const { rows: outputs, columns: inputs } = input.model.system.D;
    return {
      ...nothing,
      kind: 'model',
      status: 'ready',
      outputs,
      inputs,
      known: { model: input.model },
    };
  }
  const read = {
    ...nothing,
    kind: input.kind,
    outputs: input.response.outputs,
    inputs: input.response.inputs,
  };
  if (!plant.confirmed) return { ...read, status: 'unconfirmed' };
  const run = fitRunOf(project.runs.all(), plant);
  if (!run) return { ...read, status: 'to-fit' };
  const { id, result } = run;
  if (!('model' in result))
    return {
      ...read,
      status: 'unfitted',
      fitRun: id,
      problem: 'message' in result ? result.message : null,
    };
  return {
    ...read,
    status: 'ready',
    fitRun: id,
    known: { model: parseModel(result.model, plant.file), bandHz: result.bandHz },
  };
}

export const asSource = ({ file, table, fit }: WorkspacePlant): PlantSource => ({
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
    status: result.status,
    message: 'message' in result ? result.message : null,
    value: 'value' in result ? result.value : null,
    stale,
    design:
      design.kind === 'design'
        ? {
            goals: design.goals,
            structure: design.structure,
            search: design.search ?? (design.start ? 'local' : 'global'),
            sensitivityPeakDb,
          }
        : null,
  };
}

export function overviewOf(project: Project): ProjectOverview {
  const workspace = project.workspace();
  const cases = workspace.plants.map((plant) => caseOf(project, plant));
  const known = cases.flatMap((one) => one.known ?? []);
  const suggested =
    known.length > 0 && known.length === cases.length ? suggestSettings(known) : undefined;
  const [plants, { structure }] = [workspace.plants.map(asSource), workspace];
  const [goals, target] = [
    workspace.goals ?? suggested?.goals,
    workspace.target ?? suggested?.target,
  ];
  const staleReasons = staleness({ plants, goals, structure, target });
  const annotations = project.annotations();
  const runs = project.runs
    .all()
    .map((run) =>
      summaryOf(run, annotations.get(run.id) ?? { name: '', note: '' }, staleReasons(run.design)),
    );
  const current = runs.find(({ id }) => id === workspace.controllerRun);
  return {
    path: project.path,
    name: project.name,
    workspace,
    plants: cases.map(({ status, kind, problem, fitRun, outputs, inputs }) => ({
      status,
      kind,
      problem,
      fitRun,
      outputs,
      inputs,
    })),
    inputs: suggested && goals && target ? { plants, goals, structure, target } : null,
    runs,
    exports: project.exports.all().map((saved) => ({
      ...saved,
      stale: saved.runId !== current?.id || current.stale.length > 0,
    })),
    ...project.documents.labels(),
  };
}

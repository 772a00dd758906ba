// How each case of the plant stands, from its records or file to its model.
import { readInput, type Input } from '../formats/input.ts';
import { parseModel } from '../formats/model-json.ts';
import type { Source } from '../workflow/design-file.ts';
import { failureOf, type Failure } from '../workflow/failure.ts';
import type { KnownCase } from '../workflow/suggest.ts';
import { isOfKind } from '../workflow/outcome.ts';
import { fingerprint, fitRunOf } from './lineage.ts';
import type { Project } from './project.ts';
import { estimateRunOf, estimatesOf } from './recordings.ts';
import { sketchOf } from './sketches.ts';
import type { WorkspacePlant } from './workspace.ts';

export interface PlantStatus {
  /**
   * `unreadable` and `unfitted` come with a `problem`, as does `to-estimate` after a failure. `to-estimate`
   * waits for the user, and `to-fit` for the solver.
   */
  readonly status: 'to-estimate' | 'unreadable' | 'unconfirmed' | 'to-fit' | 'unfitted' | 'ready';
  readonly kind: 'response' | 'model' | null;
  readonly problem: string | null;
  /** The run that made the response from time records. */
  readonly estimateRun: number | null;
  /** The run that holds a response's model. */
  readonly fitRun: number | null;
  /** Ready without a fit, which tuning on the lines alone does not need. */
  readonly isSketched?: true;
  readonly outputs: number;
  readonly inputs: number;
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

export const generalizedPlantRefusal = (file: string): string =>
  `${file} is a generalized plant: import it on its own, for the Synthesis step, and give this case a response or a model.`;

/** `known` is there once the case is ready. Time records are never read here. */
export function caseOf(
  project: Project,
  plant: WorkspacePlant,
  needsFit = true,
): { status: PlantStatus; known?: KnownCase } {
  const runs = project.runs.all();
  const estimateRun = estimateRunOf(runs, plant)?.id ?? null;
  const nothing = { kind: null, problem: null, estimateRun, fitRun: null, outputs: 0, inputs: 0 };
  if (plant.recording && estimateRun === null) {
    const last = estimatesOf(runs, plant.recording).at(-1)?.result;
    const problem = last && 'message' in last && last.status !== 'cancelled' ? last.message : null;
    return { status: { ...nothing, status: 'to-estimate', problem } };
  }
  const input = inputOf(project, plant);
  if (!('kind' in input) || input.kind === 'plant') {
    const problem = 'kind' in input ? generalizedPlantRefusal(plant.file) : input.message;
    return { status: { ...nothing, status: 'unreadable', problem } };
  }
  const { outputs, inputs } =
    input.kind === 'model'
      ? { outputs: input.model.system.D.rows, inputs: input.model.system.D.columns }
      : input.response;
  const read = { ...nothing, kind: input.kind, outputs, inputs };
  if (!plant.confirmed) return { status: { ...read, status: 'unconfirmed' } };
  if (input.kind === 'model')
    return { status: { ...read, status: 'ready' }, known: { model: input.model } };
  const run = fitRunOf(runs, plant);
  if (!needsFit && !(run && isOfKind(run.result, 'fit'))) {
    const sketch = sketchOf(input.response, plant.fit);
    return 'model' in sketch
      ? { status: { ...read, status: 'ready', isSketched: true }, known: sketch }
      : { status: { ...read, status: 'unfitted', problem: sketch.message } };
  }
  if (!run) return { status: { ...read, status: 'to-fit' } };
  const { id: fitRun, result } = run;
  if (!isOfKind(result, 'fit')) {
    const problem = 'message' in result ? result.message : null;
    return { status: { ...read, status: 'unfitted', fitRun, problem } };
  }
  return {
    status: { ...read, status: 'ready', fitRun },
    known: { model: parseModel(result.model, plant.file), bandHz: result.bandHz },
  };
}

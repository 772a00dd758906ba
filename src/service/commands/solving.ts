import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { setupOf } from '../../project/overview.ts';
import type { Project } from '../../project/project.ts';
import { chainSettingsSchema } from '../../specify/chain/schema.ts';
import { goalsPerAxis } from '../../specify/goals.ts';
import {
  DESIGN_FILE_VERSION,
  goalsSchema,
  pidSettingsSchema,
  searchDepths,
  type DesignFileOf,
} from '../../workflow/design-file.ts';
import type { Failure } from '../../workflow/failure.ts';
import { previewOf, seekingBandwidth } from '../goal-designs.ts';
import { queueFit, queueRun, workFor } from '../running.ts';
import type { Preview } from '../solver/messages.ts';
import { action, query } from './command.ts';
import { startedFromCurrent, type Typed } from './starting.ts';

type Design = DesignFileOf<'design'>;
type Search = (typeof searchDepths)[number];

export const DESIGN_KEY = 'design';
const labels: Record<Search, string> = {
  global: 'Tune the controller',
  local: 'Retune the controller',
  quick: 'Retune the controller',
  none: 'Check the controller',
};

/** The design file that the workspace stands for. With nothing to go on from, any search is a global one. */
export function designOf(
  project: Project,
  search: Search,
  typed?: Typed,
): { design: Design; parents: number[] } {
  const { inputs, workspace, plants } = setupOf(project);
  if (!inputs)
    throw new InputError(
      plants.find(({ problem }) => problem)?.problem ??
        'There is no model yet: import a response and confirm how it is read.',
    );
  const afresh: Design = {
    version: DESIGN_FILE_VERSION,
    kind: 'design',
    ...inputs,
    seed: workspace.seed,
  };
  const axisGoals = goalsPerAxis(inputs.goals, plants[0].outputs);
  return startedFromCurrent(project, afresh, axisGoals, search, typed);
}

export const solvingCommands = {
  /**
   * Queues a design of the workspace, and returns the job. `pid` or `chain` takes the place of the current
   * controller's settings. The result becomes the current controller unless the workspace has moved on.
   */
  solve: action(
    z.strictObject({
      search: z.enum(searchDepths),
      pid: z.array(pidSettingsSchema).min(1).optional(),
      chain: chainSettingsSchema.optional(),
      gesture: z.string().max(100).optional(),
    }),
    (workbench, { search, pid, chain, gesture }) => {
      const { project } = workbench;
      const typed = pid ? { pid } : chain && { chain };
      const label = typed && search === 'none' ? 'Edit the controller' : labels[search];
      return queueRun(workbench, {
        kind: 'design',
        key: DESIGN_KEY,
        label,
        gesture,
        design: () => designOf(project, search, typed),
      });
    },
  ),

  /** Queues a search for the highest bandwidth within the limits. Its goals and controller are one edit. */
  findHighestBandwidth: action(z.strictObject({}), (workbench) =>
    queueRun(workbench, {
      kind: 'design',
      key: DESIGN_KEY,
      label: 'Find the highest bandwidth',
      design() {
        const { design, parents } = designOf(workbench.project, 'global');
        return { design: seekingBandwidth(design), parents, inPlaceOf: design };
      },
    }),
  ),

  /** Retunes the current controller hastily for other goals, and saves nothing. A later call cancels one that waits. */
  previewGoals: query(
    z.strictObject({ goals: goalsSchema }),
    (workbench, { goals }) =>
      new Promise<Preview | Failure>((resolve) => {
        const { project } = workbench;
        workbench.jobs.add({
          kind: 'design',
          key: 'preview',
          label: labels.quick,
          isHidden: true,
          prepare() {
            const { design } = designOf(project, 'quick');
            if (design.start || design.structure.kind === 'full-order')
              return workFor(project, previewOf(project, design, goals), true);
            throw new InputError(
              'There is no controller of this structure to retune: tune one first.',
            );
          },
          finish: ({ outcome }) => resolve(outcome as Preview | Failure),
        });
      }),
  ),

  /** Fits are made unasked; this tries again after one that was cancelled or failed. */
  refit: action(z.strictObject({ plant: z.int().min(0) }), (workbench, { plant }) =>
    queueFit(workbench, plant),
  ),

  /** Cancels one job, or all. A running search ends with its best controller so far. */
  cancel: action(z.strictObject({ jobId: z.int().optional() }), ({ jobs }, { jobId }) =>
    jobs.cancel(({ id }) => id === (jobId ?? id)),
  ),
};

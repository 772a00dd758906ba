// The order sweep of the steps' problem, and taking a controller from a sweep or a reduction.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { parseModel, type ModelJson } from '../../formats/model-json.ts';
import { stateCount } from '../../lti/state-space.ts';
import { sweptInputs } from '../../project/lineage.ts';
import { overviewOf } from '../../project/overview.ts';
import type { Project } from '../../project/project.ts';
import { modesOf } from '../../synthesize/reduction/modes.ts';
import { DESIGN_FILE_VERSION, type DesignFileOf } from '../../workflow/design-file.ts';
import { numericGoals } from '../../workflow/numeric-goals.ts';
import { orderRangeSchema } from '../../workflow/order-settings.ts';
import { queueRun } from '../running.ts';
import { action } from './command.ts';
import { DESIGN_KEY, designOf } from './solving.ts';

function sweepOf(project: Project, orders: [number, number]): DesignFileOf<'sweep'> {
  const { design } = designOf(project, 'global');
  const inputs = sweptInputs({ ...design, goals: numericGoals(design.goals) });
  return { version: DESIGN_FILE_VERSION, kind: 'sweep', ...inputs, orders, seed: design.seed };
}

/** A bare check must not pass off a controller for other goals or data as one for these. */
export function requireCurrent(project: Project, runId: number): void {
  const run = overviewOf(project).runs.find(({ id }) => id === runId);
  if (run?.stale.some((reason) => reason !== 'structure'))
    throw new InputError(
      `Run ${runId} was made for other data, goals or sampling: repeat it, or undo the change.`,
    );
}

function controllerToTake(project: Project, runId: number, order?: number): ModelJson {
  const { result, parents } = project.runs.brief(runId);
  if ('tunables' in result && result.loop === 'servo' && result.controller) {
    requireCurrent(project, runId);
    return result.controller;
  }
  if ('orders' in result && result.loop === 'servo') {
    requireCurrent(project, runId);
    const controller = result.orders.find((one) => one.order === order)?.controller;
    if (controller) return controller;
    throw new InputError(`Run ${runId} found no controller of that order: choose another.`);
  }
  const origin = parents.find((id) => project.runs.get(id).design.kind === 'design');
  if (!('reduced' in result) || result.status !== 'ok' || origin === undefined)
    throw new InputError(`Run ${runId} holds no controller for the plant of the steps.`);
  requireCurrent(project, origin);
  if (stateCount(modesOf(parseModel(result.reduced, `Run ${runId}`).system).unstable) > 0)
    throw new InputError('This controller is itself unstable: remove its unstable modes first.');
  return result.reduced;
}

export const orderCommands = {
  /** Queues a sweep with the workspace's cases, goals, limits and sampling, and returns the job. */
  sweepOrders: action(z.strictObject({ orders: orderRangeSchema }), (workbench, { orders }) => {
    const { project } = workbench;
    return queueRun(workbench, {
      kind: 'sweep',
      key: 'sweep',
      label: 'Sweep the orders',
      design: () => ({ design: sweepOf(project, orders), parents: [] }),
    });
  }),

  /**
   * Makes a sweep's controller of `order`, a reduced one or a certificate's best the current controller: it sets the structure,
   * and queues the check of the sampled loop. One undo takes back both. Returns the job.
   */
  takeController: action(
    z.strictObject({ runId: z.int(), order: z.int().optional() }),
    (workbench, { runId, order }) => {
      const { project } = workbench;
      const controller = controllerToTake(project, runId, order);
      const structure = { kind: 'fixed-order', order: controller.A.length } as const;
      const note = {
        label: `Take order ${structure.order} from run ${runId}`,
        gesture: crypto.randomUUID(),
      };
      // Settled now: an edit that comes before the job's turn then leaves the result in the history.
      const { design } = designOf(project, 'global');
      project.editWorkspace({ structure }, note);
      return queueRun(workbench, {
        ...{ kind: 'design', key: DESIGN_KEY, ...note },
        design: () => ({
          design: { ...design, structure, start: { controller }, search: 'none' },
          parents: [runId],
        }),
      });
    },
  ),
};

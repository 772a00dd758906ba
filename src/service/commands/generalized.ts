// Synthesis for a generalized plant of the user's own, which holds its weights and needs no other step.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { parseModel } from '../../formats/model-json.ts';
import {
  closeLoop,
  disturbanceCount,
  errorCount,
  type GeneralizedPlant,
} from '../../lti/generalized-plant.ts';
import { stateCount } from '../../lti/state-space.ts';
import { inputOf } from '../../project/cases.ts';
import type { Project } from '../../project/project.ts';
import { chainSchema } from '../../specify/chain/schema.ts';
import { decayRateSchema } from '../../specify/hard-limits.ts';
import { controllerForms } from '../../synthesize/methods/method.ts';
import { objectiveNames } from '../../synthesize/objectives.ts';
import { synthesisMethods } from '../../synthesize/synthesize.ts';
import { DESIGN_FILE_VERSION, type Source } from '../../workflow/design-file.ts';
import { sourceSchema } from '../../workflow/source.ts';
import { sourcesOf } from '../../workflow/design-sources.ts';
import { compareSettingsSchema, orderRangeSchema } from '../../workflow/order-settings.ts';
import { gainCurve } from '../gain-curve.ts';
import { queueRun } from '../running.ts';
import { action, query } from './command.ts';

function plantIn(project: Project, source: Source): GeneralizedPlant {
  const input = inputOf(project, source);
  if ('plant' in input) return input.plant;
  throw new InputError(
    'message' in input ? input.message : `${source.file} is no generalized plant.`,
  );
}

function chosen(project: Project): { plant: Source; otherPlants?: Source[]; seed: number } {
  const { generalizedPlant: plant, otherGeneralizedPlants: others, seed } = project.workspace();
  if (plant) return { plant, seed, ...(others.length > 0 && { otherPlants: others }) };
  throw new InputError('The project has no generalized plant: import one first.');
}

const aims = {
  objective: z.enum(objectiveNames).optional(),
  allowUnstable: z.boolean().optional(),
};

export const generalizedCommands = {
  describeGeneralized: query(sourceSchema, ({ project }, source) => {
    const plant = plantIn(project, source);
    const { system, controls, measurements } = plant;
    return {
      ...{ states: stateCount(system), Ts: system.Ts, controls, measurements },
      ...{ disturbances: disturbanceCount(plant), errors: errorCount(plant) },
    };
  }),

  /** Queues `synth` on all cases of the workspace's generalized plant, and returns the job. */
  synthesize: action(
    z.strictObject({
      order: z.union([z.int().min(0).max(limits.controllerOrder), z.literal('full')]).optional(),
      /** In the place of an order. */
      structure: chainSchema.optional(),
      limits: z.strictObject({ minDecayRate: decayRateSchema.optional() }).optional(),
      method: z.enum(synthesisMethods).optional(),
      form: z.enum(controllerForms).optional(),
      stable: z.boolean().optional(),
      ...aims,
    }),
    (workbench, settings) => {
      const cases = chosen(workbench.project);
      return queueRun(workbench, {
        kind: 'synth',
        key: 'synth',
        isGeneralized: true,
        label: `Synthesize for ${cases.plant.file}`,
        design: () => ({
          design: { version: DESIGN_FILE_VERSION, kind: 'synth', ...cases, ...settings },
          parents: [],
        }),
      });
    },
  ),

  sweepGeneralized: action(
    z.strictObject({
      orders: orderRangeSchema,
      limits: z.strictObject({ minDecayRate: decayRateSchema }).optional(),
      ...aims,
    }),
    (workbench, settings) => {
      const { plant, otherPlants, seed } = chosen(workbench.project);
      if (otherPlants)
        throw new InputError('A sweep is for one generalized plant: remove the other cases.');
      return queueRun(workbench, {
        kind: 'sweep',
        key: 'generalized sweep',
        isGeneralized: true,
        label: `Sweep the orders for ${plant.file}`,
        design: () => ({
          design: {
            version: DESIGN_FILE_VERSION,
            kind: 'sweep',
            plants: [plant],
            seed,
            ...settings,
          },
          parents: [],
        }),
      });
    },
  ),

  /** Queues `compare` on the workspace's generalized plant, and returns the job. */
  compareMethods: action(compareSettingsSchema, (workbench, settings) => {
    const { plant, otherPlants, seed } = chosen(workbench.project);
    if (otherPlants)
      throw new InputError('A comparison is for one generalized plant: remove the other cases.');
    return queueRun(workbench, {
      kind: 'compare',
      key: 'compare',
      isGeneralized: true,
      label: `Compare the methods for ${plant.file}`,
      design: () => ({
        design: { version: DESIGN_FILE_VERSION, kind: 'compare', plant, seed, ...settings },
        parents: [],
      }),
    });
  }),

  /** The gain from w to z with a synthesis's controller, a sweep's of `order` or a comparison's of `method`. `plant` counts the cases from 0. */
  closedLoopGain: query(
    z.strictObject({
      runId: z.int(),
      order: z.int().optional(),
      method: z.string().optional(),
      plant: z.int().min(0).default(0),
    }),
    ({ project }, { runId, order, method, plant: place }) => {
      const { design, result } = project.runs.get(runId);
      const source =
        (design.kind === 'synth' || design.kind === 'sweep' || design.kind === 'compare') &&
        sourcesOf(design).at(place);
      const found =
        'orders' in result
          ? result.orders.find((one) => one.order === order)
          : 'kind' in result && result.kind === 'compare'
            ? result.rows.find((one) => one.method === method)
            : result;
      if (!source || !found || !('controller' in found) || !found.controller)
        throw new InputError(`Run ${runId} holds no such controller for a generalized plant.`);
      const plant = plantIn(project, source);
      const { system } = parseModel(found.controller, `Run ${runId}`);
      return gainCurve(closeLoop(plant, { ...system, Ts: plant.system.Ts }));
    },
  ),
};

// The form of the Synthesis step, and the command that it stands for.
import type { Study } from '../../../src/project/studies.ts';
import type { ChainSize } from '../../../src/specify/chain/expand.ts';
import type { Block, ChainRequest } from '../../../src/specify/chain/schema.ts';
import type { ObjectiveName } from '../../../src/synthesize/objectives.ts';
import {
  isFixedOrderMethod,
  type FixedOrderMethod,
} from '../../../src/synthesize/methods/descriptions.ts';
import type { ControllerForm } from '../../../src/synthesize/methods/method.ts';
import { synthesisMethods, type SynthesisMethod } from '../../../src/synthesize/synthesize.ts';
import { act } from '../../state/act.ts';

export interface Settings {
  readonly task: 'full' | 'fixed' | 'chain' | 'sweep' | 'compare';
  readonly order: number;
  readonly orders: readonly [number, number];
  readonly structure: ChainRequest;
  readonly objective: ObjectiveName;
  readonly method: FixedOrderMethod;
  /** For the interior point method. */
  readonly form?: ControllerForm;
  /** In the place of the Riccati equations. */
  readonly fullMethod?: SynthesisMethod;
  readonly compared: readonly SynthesisMethod[];
  /** In seconds, for each method of a comparison. */
  readonly timeLimit?: number;
  readonly poles: 'usual' | 'stable' | 'any';
  readonly minDecayRate?: number;
}

const USUAL_SECONDS = 60;

function usualChain({ controls, measurements }: ChainSize): ChainRequest {
  const blocks: Block[] = [{ type: 'gain' }, { type: 'lead-lag' }];
  return controls === measurements
    ? { kind: 'chain', diagonal: blocks }
    : { kind: 'chain', entries: [{ output: 1, input: 1, blocks }] };
}

/** The form as it was for a run. */
export function settingsOf(study: Study | null | undefined, size: ChainSize): Settings {
  const usual: Settings = {
    task: 'full',
    order: 2,
    orders: [0, 4],
    structure: usualChain(size),
    objective: 'hinf',
    method: 'tune',
    compared: synthesisMethods,
    timeLimit: USUAL_SECONDS,
    poles: 'usual',
  };
  if (!study || study.kind === 'reduce') return usual;
  const { objective } = study;
  if (study.kind === 'sweep') {
    const { orders, minDecayRate } = study;
    return { ...usual, objective, task: 'sweep', orders, minDecayRate };
  }
  const poles = study.stable ? 'stable' : study.allowUnstable ? 'any' : 'usual';
  if (study.kind === 'compare') {
    const { order, methods: compared = usual.compared, timeLimit } = study;
    return { ...usual, task: 'compare', order, compared, timeLimit, poles };
  }
  const { order, method = 'tune', structure } = study;
  const common = { ...usual, objective, minDecayRate: study.limits?.minDecayRate };
  if (structure) return { ...common, task: 'chain', structure };
  if (!isFixedOrderMethod(method)) return { ...common, fullMethod: method };
  if (order === 'full') return common;
  return { ...common, task: 'fixed', order, method, poles, form: study.form };
}

/** Only a tuned controller can serve several plants, or keep a decay rate. */
export const isTuned = ({ task, method }: Settings): boolean =>
  task === 'chain' || (task === 'fixed' && method === 'tune');

export const forSeveralPlants = (settings: Settings): Settings => ({
  ...settings,
  task: settings.task === 'chain' ? 'chain' : 'fixed',
  method: 'tune',
});

export function start(settings: Settings): Promise<unknown> {
  const { task, order, orders, structure, objective, method, poles, minDecayRate } = settings;
  const allowUnstable = poles === 'any';
  const limited = minDecayRate !== undefined && { limits: { minDecayRate } };
  if (task === 'full')
    return act('synthesize', { order: 'full', objective, method: settings.fullMethod });
  if (task === 'compare') {
    const { compared, timeLimit } = settings;
    return act('compareMethods', {
      order,
      methods: [...compared],
      timeLimit,
      allowUnstable,
      stable: poles === 'stable',
    });
  }
  if (task === 'sweep')
    return act('sweepGeneralized', { orders: [...orders], objective, allowUnstable, ...limited });
  return act('synthesize', {
    ...(task === 'chain' ? { structure } : { order, method, allowUnstable }),
    ...(task === 'fixed' && poles === 'stable' && { stable: true }),
    ...(task === 'fixed' && method === 'interior-point' && { form: settings.form }),
    ...(isTuned(settings) && limited),
    objective,
  });
}

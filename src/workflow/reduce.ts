// Runs a `reduce` design file.
import { attempt, InputError } from '../base/errors.ts';
import { counted } from '../base/phrases.ts';
import type { Input } from '../formats/input.ts';
import { modelToJson, type ModelJson } from '../formats/model-json.ts';
import { closeLoop, type GeneralizedPlant } from '../lti/generalized-plant.ts';
import { hinfNorm } from '../lti/hinf-norm.ts';
import { stateCount, type StateSpace } from '../lti/state-space.ts';
import { modesOf } from '../synthesize/reduction/modes.ts';
import { reduceModel, type Reduction } from '../synthesize/reduction/reduce-model.ts';
import type { DesignFileOf, Source } from './design-file.ts';
import type { ReduceSettings } from './order-settings.ts';
import { inFile } from './plant-case.ts';
import { loopAround, modelIn, PADE_ORDER, weightOn, type NamedInput } from './reduce-inputs.ts';

type Method = NonNullable<ReduceSettings['method']>;
type ReduceFile = DesignFileOf<'reduce'>;

export interface LoopRating {
  readonly stable: boolean;
  /** The loop's H∞ norm: for a plain plant, the peak of its sensitivity. `null` if it is unstable. */
  readonly gamma: number | null;
}

export interface ReduceResult extends Omit<Reduction, 'system'> {
  readonly kind: 'reduce';
  /** A controller that no longer stabilizes its plant is `unstable`, and is not written. */
  readonly status: 'ok' | 'unstable';
  readonly message: string | null;
  /** The error. */
  readonly value: number;
  readonly method: Method;
  readonly truncate: boolean;
  readonly originalOrder: number;
  readonly reduced: ModelJson;
  /** `null` without a plant. */
  readonly loop: {
    readonly plant: 'generalized' | 'plain';
    readonly before: LoopRating;
    readonly after: LoopRating;
  } | null;
  readonly remarks: string[];
  readonly warnings: string[];
}

function methodOf({ method: asked, plant, inputWeight, outputWeight }: ReduceFile): Method {
  const hasWeight = (inputWeight ?? outputWeight) !== undefined;
  const method = asked ?? (hasWeight ? 'weighted' : plant ? 'closed-loop' : 'balanced');
  if (method === 'closed-loop' && !plant)
    throw new InputError('Closed-loop reduction needs the plant: give --plant.');
  if (method === 'weighted' && !hasWeight)
    throw new InputError('Weighted reduction needs --input-weight, --output-weight or both.');
  if (method !== 'weighted' && hasWeight)
    throw new InputError(`The method "${method}" takes no weights: give --method weighted.`);
  return method;
}

function rating(plant: GeneralizedPlant, K: StateSpace): LoopRating {
  const norm = attempt(() => hinfNorm(closeLoop(plant, K)).norm) ?? Infinity;
  return { stable: norm < Infinity, gamma: norm < Infinity ? norm : null };
}

export function runReduce(file: ReduceFile, load: (source: Source) => Input): ReduceResult {
  const method = methodOf(file);
  const warnings: string[] = [];
  const read = (source: Source): NamedInput => {
    const input = load(source);
    warnings.push(...input.warnings);
    return { name: source.file, input };
  };
  const { system: G, delay } = modelIn(read(file.model));
  const plant = file.plant && read(file.plant);
  if (plant && delay)
    throw new InputError(`${file.model.file} has a delay: in a loop, give that to the plant.`);
  const loop = plant && loopAround(G, plant);
  const before = loop && rating(loop, G);
  if (method === 'closed-loop' && plant && !before?.stable) {
    throw new InputError(
      `${file.model.file} does not stabilize ${plant.name} with ${plant.input.kind === 'plant' ? 'u = K y' : 'u = K (r − y)'}, and closed-loop reduction needs that: check its sign, or use --method balanced.`,
    );
  }
  const options = {
    ...file,
    inputWeight: file.inputWeight && weightOn('input', G, read(file.inputWeight)),
    outputWeight: file.outputWeight && weightOn('output', G, read(file.outputWeight)),
    loop: method === 'closed-loop' ? loop : undefined,
  };
  const { system, ...reduction } = inFile(file.model.file, () => reduceModel(G, options));
  const after = loop && rating(loop, system);
  const growing = stateCount(modesOf(system).unstable);
  if (growing > 0) {
    warnings.push(
      `The reduced model has ${counted(growing, 'unstable pole')}: --remove-unstable leaves those modes out.`,
    );
  }
  const planted = plant?.input.kind === 'model' ? plant.input.model : undefined;
  const remarks = [
    stateCount(system) + reduction.removedUnstable < file.order &&
      `The response needs no more than ${counted(stateCount(system), 'state')}.`,
    planted?.delay &&
      planted.system.Ts === null &&
      `The plant's delay is taken as a Padé approximant of order ${PADE_ORDER}.`,
  ].filter((remark) => typeof remark === 'string');
  const isLost = after?.stable === false;
  const cure = method === 'closed-loop' ? 'tune one of this order' : 'use --method closed-loop';
  return {
    kind: 'reduce',
    status: isLost ? 'unstable' : 'ok',
    message: isLost
      ? `The reduced controller does not stabilize the plant: raise --order, or ${cure}.`
      : null,
    value: reduction.error,
    ...{ method, truncate: file.truncate === true, originalOrder: stateCount(G) },
    reduced: modelToJson({ system, delay }),
    ...reduction,
    loop: before && after ? { plant: planted ? 'plain' : 'generalized', before, after } : null,
    ...{ remarks, warnings },
  };
}

// The controller of a `verify` or an `export`: a model, or the result.json of a design.
import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { readInput } from '../formats/input.ts';
import { isJsonObject, validated } from '../formats/json.ts';
import { parseModel } from '../formats/model-json.ts';
import { discretize } from '../lti/discretize.ts';
import { isContinuous, isDiscrete, type StateSpace } from '../lti/state-space.ts';
import { chainSettingsSchema, type ChainSettings } from '../specify/chain/schema.ts';
import type { PidSettings } from '../specify/pid-settings.ts';
import type { Loop } from '../verify/loop.ts';
import { requirePrewarp, requireSameRate } from './design-checks.ts';
import { pidSettingsSchema, type Source, type Target } from './design-file.ts';
import { jsonIfNamedSo } from './json-in.ts';
import { inFile, type PlantCase } from './plant-case.ts';
import { samplingOf } from './steering.ts';

/** What a design's result says of its controller besides the matrices. */
export interface DesignFacts {
  readonly pid?: PidSettings[] | null;
  readonly chain?: ChainSettings;
  readonly gamma?: number | null;
  readonly lowerBound?: number | null;
  readonly objective?: 'hinf' | 'h2';
}

export interface GivenController {
  readonly name: string;
  /** The discrete one first, where there are both. */
  readonly systems: readonly StateSpace[];
  readonly facts: DesignFacts;
}

const designResult = z.object({
  controller: z.unknown(),
  discrete: z.unknown(),
  pid: z.array(pidSettingsSchema).nullish(),
  chain: chainSettingsSchema.optional(),
  gamma: z.number().nullish(),
  lowerBound: z.number().nullish(),
  objective: z.enum(['hinf', 'h2']).optional(),
});

export function readController({ file, table }: Source, bytes: Uint8Array): GivenController {
  const json = jsonIfNamedSo(file, bytes);
  if (isJsonObject(json) && json.kind === 'design' && 'discrete' in json) {
    const { controller, discrete, pid, chain, gamma, lowerBound, objective } = validated(
      designResult,
      json,
      file,
    );
    const systems = [discrete, controller].map((model) => parseModel(model, file).system);
    return { name: file, systems, facts: { pid, chain, gamma, lowerBound, objective } };
  }
  const input = readInput(bytes, file, table);
  if (input.kind !== 'model')
    throw new InputError(`${file} is no controller: give a model, such as a discrete.json.`);
  if (input.model.delay)
    throw new InputError(`${file} has a delay: leave it out, and give it as --extra-delay.`);
  return { name: file, systems: [input.model.system], facts: {} };
}

/** A discrete controller is taken to the last digit, unless the target asks for other sampling. */
export function sampledController(
  { name, systems }: GivenController,
  target: Partial<Target>,
  cases: readonly PlantCase[],
): Pick<Loop, 'discrete' | 'continuous'> {
  const [discrete, continuous] = [systems.find(isDiscrete), systems.find(isContinuous)];
  const { sampleRateHz = discrete && 1 / discrete.Ts, discretization, prewarpHz } = target;
  const asksForMethod = discretization !== undefined || prewarpHz !== undefined;
  if (sampleRateHz === undefined)
    throw new InputError(`${name} is continuous: give --sample-rate, or a discrete controller.`);
  if (continuous && (asksForMethod || target.sampleRateHz !== undefined)) {
    requirePrewarp({ sampleRateHz, discretization, prewarpHz });
    const sampling = samplingOf(cases, { ...target, sampleRateHz });
    return {
      continuous,
      discrete: inFile(name, () => discretize(continuous, sampling.Ts, sampling)),
    };
  }
  if (!discrete || asksForMethod)
    throw new InputError(`${name} is discrete already: leave out --discretization and --prewarp.`);
  requireSameRate(name, discrete.Ts, sampleRateHz);
  return { discrete, continuous };
}

// The controller that a region lies around.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { readInput } from '../../formats/input.ts';
import { isJsonObject, validated } from '../../formats/json.ts';
import { parseModel } from '../../formats/model-json.ts';
import type { StateSpace } from '../../lti/state-space.ts';
import { expandChain } from '../../specify/chain/expand.ts';
import { pidAsChain } from '../../specify/chain/pid-chain.ts';
import { planChain, type ChainPlan, type ChainSite } from '../../specify/chain/plan.ts';
import { chainSettingsSchema, type ChainSettings } from '../../specify/chain/schema.ts';
import { withChainParameters } from '../../specify/chain/settings.ts';
import { pidParameters } from '../../specify/pid-parameters.ts';
import { pidSettingsSchema, type DesignFileOf } from '../design-file.ts';
import { jsonIfNamedSo } from '../json-in.ts';
import type { GivenController } from './setting.ts';

const runResult = z.object({
  pid: z.array(pidSettingsSchema).min(1).nullish(),
  chain: chainSettingsSchema.nullish(),
  controller: z.unknown(),
});

function withoutDelay(
  model: { system: StateSpace; delay: number | null },
  name: string,
): GivenController {
  if (model.delay)
    throw new InputError(`${name} has a delay: leave it out, and put it into the plant.`);
  return { system: model.system };
}

export function givenController(
  around: DesignFileOf<'certify'>['around'],
  readFile: (file: string) => Uint8Array,
): GivenController {
  if ('controller' in around)
    return withoutDelay(parseModel(around.controller, 'The controller'), 'The controller');
  if (!('file' in around)) return around;
  const [{ file, table }, bytes] = [around, readFile(around.file)];
  const json = jsonIfNamedSo(file, bytes);
  if (isJsonObject(json) && json.kind === 'chain')
    return { chain: validated(chainSettingsSchema, json, file) };
  if (isJsonObject(json) && 'kind' in json && 'controller' in json) {
    const { pid, chain, controller } = validated(runResult, json, file);
    return chain ? { chain } : pid ? { pid } : withoutDelay(parseModel(controller, file), file);
  }
  const input = readInput(bytes, file, table);
  if (input.kind === 'model') return withoutDelay(input.model, file);
  throw new InputError(
    `${file} is a ${input.kind}: give --around a model, such as a controller.json.`,
  );
}

/** A PID is a chain whose parameters have the same names. */
export function plannedChain(
  given: Exclude<GivenController, { system: StateSpace }>,
  site: ChainSite,
): ChainPlan {
  const size = {
    controls: site.units.controls.length,
    measurements: site.units.measurements.length,
  };
  if ('chain' in given) return planChain(expandChain(given.chain, size), site);
  const filtered = given.pid.map(({ derivativeFilterHz }) => derivativeFilterHz !== null);
  const empty: ChainSettings = expandChain(
    pidAsChain({ notches: given.pid[0].notches.length }, filtered),
    size,
  );
  const values = new Map(pidParameters(given.pid).map(({ name, value }) => [name, value]));
  return planChain(withChainParameters(empty, values), site);
}

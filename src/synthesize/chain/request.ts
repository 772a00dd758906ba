// From a chain as the user asks for it to a plan on one plant, and from the tuned values back to settings.
import { InputError } from '../../base/errors.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import { expandChain } from '../../specify/chain/expand.ts';
import { planChain, type ChainPlan, type ChainSite } from '../../specify/chain/plan.ts';
import type { ChainRequest, ChainSettings } from '../../specify/chain/schema.ts';
import {
  chainParameters,
  MATRIX_NAMES,
  withChainParameters,
} from '../../specify/chain/settings.ts';
import { plantDecoupling } from './decoupling.ts';

/** An earlier result. Its values go to the parameters of the same names, but for those that the structure fixes. */
export interface ChainStart {
  readonly values: readonly { readonly name: string; readonly value: number | undefined }[];
  readonly locked?: readonly string[];
}

export interface PreparedChain {
  readonly plan: ChainPlan;
  readonly remarks: string[];
  settingsWith(values: readonly number[]): ChainSettings;
}

/** G is the scaled plant of the loop, and `crossoverOf` gives a frequency at which to decouple an output. */
export function prepareChain(
  request: ChainRequest,
  start: ChainStart | undefined,
  site: ChainSite,
  G: ContinuousSystem,
  crossoverOf: (output: number) => number,
): PreparedChain {
  const remarks: string[] = [];
  const size = { controls: G.D.columns, measurements: G.D.rows };
  const expanded = expandChain(request, size, (sensorMatrix) => {
    const found = plantDecoupling(G, sensorMatrix, site.units, crossoverOf);
    remarks.push(...found.remarks);
    return found.matrix;
  });
  const parameters = chainParameters(expanded);
  const names = parameters.map(({ name }) => name);
  const fixedMatrices = MATRIX_NAMES.filter(
    (name) => request[name]?.values !== 'plant' && !request[name]?.tuned,
  );
  const isFixed = (name: string): boolean =>
    parameters[names.indexOf(name)].value !== undefined &&
    (request.locked?.includes(name) === true ||
      fixedMatrices.some((matrix) => name.startsWith(matrix)));
  const earlier = (start?.values ?? []).flatMap(({ name, value }): [string, number][] => {
    if (names.includes(name)) return value === undefined || isFixed(name) ? [] : [[name, value]];
    throw new InputError(
      `The controller to start from has the parameter ${name}, which this structure lacks: ask for its structure, or start afresh.`,
    );
  });
  const changes = new Map([...earlier, ...Object.entries(request.set ?? {})]);
  const settings = withChainParameters(expanded, changes);
  const locked = [...(request.locked ?? []), ...(start?.locked ?? [])];
  return {
    plan: planChain(settings, site, { ...request, locked }),
    remarks,
    settingsWith: (values) =>
      withChainParameters(settings, new Map(names.map((name, k) => [name, values[k]]))),
  };
}

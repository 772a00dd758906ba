// Chains on a generalized plant of the user's own.
import { InputError, NoResultError } from '../../base/errors.ts';
import type { ContinuousSystem, SampleTime } from '../../lti/state-space.ts';
import { realizeChain } from '../../specify/chain/controller.ts';
import type { ChainRequest, ChainSettings } from '../../specify/chain/schema.ts';
import { chainParameters } from '../../specify/chain/settings.ts';
import type { LoopUnits } from '../../specify/scaling.ts';
import type { FixedOrderProblem } from '../fixed-order.ts';
import { stabilizes } from '../tuner/loops.ts';
import { guidedHint, loopPlant } from './hints.ts';
import { prepareChain } from './request.ts';
import { searchChain, shaped, type SearchDepth } from './search.ts';

export interface ChainOptions {
  /** In the place of an order. */
  readonly structure?: ChainRequest;
  readonly start?: { readonly chain: ChainSettings };
  /** The default is `local` with a start, and `global` without. */
  readonly search?: SearchDepth;
}

/** A feedthrough that changes by less than this share is unchanged. */
const ROUNDING = 1e-12;
const WARPED =
  "The chain's settings are those of the continuous controller that Tustin's method turns into this one: a setting of f Hz acts at atan(π·f·Ts)/(π·Ts) Hz.";

/** Refuses options that ask for both a chain and an order, or for neither. */
export function requireOneStructure(
  options: ChainOptions & { order?: unknown; method?: string; allowUnstable?: boolean },
): void {
  const { structure, order, start, search, method = 'tune', allowUnstable } = options;
  if ((structure === undefined) === (order === undefined)) {
    throw new InputError(
      "Choose the controller's structure: one of --order N, --order full, --chain BLOCKS and --structure FILE.",
    );
  }
  if (structure && (method !== 'tune' || allowUnstable))
    throw new InputError('A chain is tuned, and stable: leave out --method and --allow-unstable.');
  if (!structure && (start ?? search))
    throw new InputError(
      'In "synth", --start and --search act on a chain: give --chain or --structure.',
    );
}

/**
 * The scaled controller with its settings. `settled` gives a controller the feedthrough that the objective
 * needs. Fails where no chain is found that stabilizes the plant.
 */
export function tunePlantChain(
  problem: FixedOrderProblem,
  structure: ChainRequest,
  { start, search = start ? 'local' : 'global' }: ChainOptions,
  site: { readonly units: LoopUnits; readonly Ts: SampleTime },
  settled: (K: ContinuousSystem) => ContinuousSystem,
): { K: ContinuousSystem; chain: ChainSettings; remarks: string[] } {
  const [plant] = problem.plants;
  const G = loopPlant(plant, plant.measurements);
  const earlier = start && { values: chainParameters(start.chain) };
  const prepared = prepareChain(structure, earlier, { ...site, sharesIntegral: false }, G, () => 1);
  const { plan } = prepared;
  const guide = problem.guides.at(0);
  const chainProblem = {
    ...problem,
    limits: { ...problem.limits, keepsSigns: false },
    hints: plan.entries.map((entry) => guidedHint(plan, entry, G, guide)),
    guide: () => guide,
  };
  const typical = realizeChain(plan, shaped(chainProblem, plan));
  if (settled(typical).D.minus(typical.D).maxAbs() > ROUNDING * typical.D.maxAbs()) {
    throw new InputError(
      "With this chain's direct path the loop's H2 norm is infinite: add a low-pass to it, or use the H∞ objective.",
    );
  }
  const values = searchChain(chainProblem, plan, search);
  const K = values && realizeChain(plan, values);
  const cure = structure.bounds
    ? 'loosen the bounds, whose signs are those of u = K·y, or add a block'
    : 'add a block, free a parameter, or try another seed';
  if (!K || !stabilizes(problem.plants, K)) {
    throw new NoResultError(
      K
        ? 'The chain as given does not stabilize the plant: change its values, or let them be tuned.'
        : `No chain of this form was found that stabilizes the plant: ${problem.monitor.shouldStop?.() ? 'allow the search more time' : cure}.`,
    );
  }
  const remarks = [...prepared.remarks, ...(site.Ts === null ? [] : [WARPED])];
  return { K, chain: prepared.settingsWith(values), remarks };
}

import { InputError, NoResultError } from '../base/errors.ts';
import { counted } from '../base/phrases.ts';
import { bilinearToDiscrete, inContinuousTime } from '../lti/bilinear.ts';
import type { GeneralizedPlant } from '../lti/generalized-plant.ts';
import {
  isStable,
  stateCount,
  type ContinuousSystem,
  type SampleTime,
  type StateSpace,
} from '../lti/state-space.ts';
import type { ChainSettings } from '../specify/chain/schema.ts';
import { inUserUnits, scalePlant, type LoopUnits } from '../specify/scaling.ts';
import { requireOneStructure, tunePlantChain, type ChainOptions } from './chain/plant-chain.ts';
import { slowestDecay } from './criteria/decay.ts';
import { requireOrder } from './fixed-order.ts';
import { methods, synthesisMethods, type SynthesisMethod } from './methods/index.ts';
import { fullOrderByLmi } from './methods/lmi/full-order.ts';
import type { MethodOptions } from './methods/method.ts';
import type { NormFields } from './objectives.ts';
import { requireCases } from './plant-cases.ts';
import { inOriginalGamma, trustedBound } from './reporting.ts';
import {
  scaledProblem,
  solvedOnTwin,
  type ProblemOptions,
  type ScaledProblem,
} from './scaled-problem.ts';
import { requireStabilityOptions } from './stable-or-not.ts';

export { synthesisMethods, type SynthesisMethod };

export interface SynthesisOptions extends ProblemOptions, ChainOptions, MethodOptions {
  readonly order?: number | 'full';
  /** The default is `tune` for a fixed order, and the Riccati equations for the full one. */
  readonly method?: SynthesisMethod;
}

export interface Synthesis extends NormFields {
  /** For u = K·y, in the plant's units and kind of time. */
  readonly controller: StateSpace;
  /** Recomputed from `controller` and the plant as given. */
  readonly gamma: number;
  /** No controller of any order does better; `null` where no bound is known. */
  readonly lowerBound: number | null;
  /** The settings of a chain. */
  readonly chain?: ChainSettings;
  /** Only with several plants: the γ of each. */
  readonly gammas?: number[];
  /** Only where one was asked for: that of the slowest mode that the controller can move, in 1/s. */
  readonly decayRate?: number;
  readonly remarks: string[];
}

/** A scaled plant's controller, in the units and the kind of time of the plant as given. */
export function inPlantUnits(K: ContinuousSystem, units: LoopUnits, Ts: SampleTime): StateSpace {
  const continuous = inUserUnits(K, units);
  return Ts === null ? continuous : bilinearToDiscrete(continuous, Ts);
}

/** With the full order, `tune` and `reduction` stand for the Riccati equations. */
function requireMethodFor(order: number | 'full', method: string, objective = 'hinf'): void {
  if (method !== 'lmi') {
    if (order !== 'full' || method === 'tune' || method === 'reduction') return;
    throw new InputError(
      `The method "${method}" is for a fixed order: give --order N, or --method lmi for the full order.`,
    );
  }
  if (order !== 'full')
    throw new InputError(
      'The method "lmi" is for the full order: give --order full, or --method cone-complementarity for a fixed order by LMIs.',
    );
  if (objective !== 'hinf')
    throw new InputError(
      'The method "lmi" minimizes the H∞ norm only: leave out --objective, or --method.',
    );
}

function requireForm({ form = 'full', method, order }: SynthesisOptions): void {
  if (form === 'full' || (method === 'interior-point' && order !== 'full')) return;
  throw new InputError(
    `--form ${form} goes with --method interior-point and a number for --order. To tune such a controller, use --chain.`,
  );
}

/** H∞ or H2 synthesis for a generalized plant, at full or fixed order. */
export function synthesize(plant: GeneralizedPlant, options: SynthesisOptions): Synthesis {
  requireOneStructure(options);
  const { order = 'full', method = 'tune' } = options;
  if (order !== 'full') requireOrder(order);
  requireMethodFor(order, method, options.objective);
  const { otherPlants = [], minDecayRate } = options;
  requireCases(plant, options, options.order !== 'full' && method === 'tune');
  requireStabilityOptions(options);
  requireForm(options);
  // The bilinear map keeps stability, order and γ, so a discrete plant is solved in continuous time.
  const scaling = scalePlant({ ...plant, system: inContinuousTime(plant.system) });
  const { units } = scaling;
  const problem = scaledProblem(scaling, plant.system.Ts, options);
  const { objective, full, lowerBound, hardLimits } = problem;
  const remarks = [...full.remarks];
  function atOrder(states: number | 'full'): ContinuousSystem | undefined {
    if (method === 'lmi') {
      const outcome = fullOrderByLmi(problem, inOriginalGamma(options, objective.unit));
      remarks.push(...(outcome.remarks ?? []));
      return outcome.controller;
    }
    if (states === 'full') return full.optimal()?.controller;
    const solve = (one: ScaledProblem): ContinuousSystem | undefined => {
      const outcome = methods[method](one.fixedOrder(), states, options);
      remarks.push(...(outcome.remarks ?? []));
      return outcome.controller;
    };
    return method === 'tune' && options.objective !== 'h2'
      ? solvedOnTwin(plant, problem, options, solve)
      : solve(problem);
  }
  const chained =
    options.structure &&
    tunePlantChain(
      problem.fixedOrder(),
      options.structure,
      options,
      { units, Ts: plant.system.Ts },
      objective.settled,
    );
  remarks.push(...(chained?.remarks ?? []));
  const found = chained?.K ?? atOrder(order);
  if (!found)
    throw new NoResultError(
      [obstacle(order, method, options), ...remarks.slice(full.remarks.length)].join(' '),
    );
  const controller = inPlantUnits(
    chained ? found : objective.settled(found),
    units,
    plant.system.Ts,
  );
  const rated = [plant, ...otherPlants].map((one) => objective.rate(one, controller));
  const { gamma, ...norm } = rated.reduce((worst, one) => (one.gamma > worst.gamma ? one : worst));
  if (gamma === Infinity)
    throw new NoResultError(
      'The controller found keeps the loop stable only to within rounding: move the slowest weight poles away from zero.',
    );
  if (!chained && options.form !== 'pid' && stateCount(controller) > 0 && !isStable(controller))
    remarks.push('The controller is itself unstable: it must never run with the loop open.');
  return {
    controller,
    gamma,
    ...norm,
    chain: chained?.chain,
    lowerBound: trustedBound(lowerBound * objective.unit, gamma),
    ...(rated.length > 1 && { gammas: rated.map((one) => one.gamma) }),
    ...(minDecayRate && {
      decayRate: slowestDecay(hardLimits[0], objective.settled(found)) * units.radPerSecond,
    }),
    remarks,
  };
}

function obstacle(
  order: number | 'full',
  method: SynthesisMethod,
  options: SynthesisOptions,
): string {
  if (options.shouldStop?.())
    return 'The search was cut short before it found a stabilizing controller: allow it more time.';
  if (method === 'lmi')
    return 'The inequalities were not solved accurately enough to give a stabilizing controller: leave out --method, for the Riccati equations.';
  if (order === 'full') {
    return 'The Riccati equations have no usable solution: the plant is within rounding of one that cannot be stabilized. Look for a barely damped pole that the controls hardly move or the measurements hardly see.';
  }
  const cure =
    method === 'tune'
      ? 'try a higher order or another seed'
      : 'try a higher order or the method "tune"';
  const [kind, otherCure] = options.stable
    ? ['stable controller', ', or leave out --stable']
    : ['controller', ''];
  return `No ${kind} with ${counted(order, 'state')} was found that stabilizes the plant: ${cure}${otherCure}.`;
}

import type { Monitor } from '../base/monitor.ts';
import { largest, toRadPerSecond } from '../base/numbers.ts';
import type { ContinuousSystem } from '../lti/state-space.ts';
import type { PidExtras } from '../specify/chain/pid-chain.ts';
import type { ChainRequest, ChainSettings } from '../specify/chain/schema.ts';
import {
  fourBlockPlant,
  singleAxis,
  weightInLoopPlant,
  withIntegrators,
  type FourBlockProblem,
} from '../specify/four-block.ts';
import type { PidSettings } from '../specify/pid-settings.ts';
import { inUserUnits } from '../specify/scaling.ts';
import { slowestFilterFor, type FilterLimits } from '../specify/structures/filter-limits.ts';
import type { PoleLimits } from '../specify/structures/pole-limits.ts';
import { servoAim, steeringOfAxis, type Steering } from './criteria/servo-aim.ts';
import { requireStabilizable } from './full-order/assumptions.ts';
import type { FullOrder } from './full-order/index.ts';
import type { FixedOrderMethod } from './methods/descriptions.ts';
import { servoCriterion, servoFullOrder, type ObjectiveName } from './objectives.ts';
import type { Aim } from './tuner/aim.ts';
import type { TuningProblem } from './tuner/race.ts';

/** An order counts the states of the controller as implemented, its integrators included. */
export type ServoStructure =
  | ({ readonly kind: 'pid'; readonly notches: number } & PidExtras)
  | ChainRequest
  | { readonly kind: 'fixed-order'; readonly order: number; readonly method?: FixedOrderMethod }
  | { readonly kind: 'full-order' };

export interface ServoMonitor extends Monitor {
  /** Hears of each better controller while it is being tuned, for u = K·(r − y) in the user's units. */
  readonly onBest?: (controller: ContinuousSystem) => void;
}

export interface ServoOptions extends ServoMonitor {
  /** Tuned filters and pole pairs stay below this, so that a sampled controller can hold them. */
  readonly fastestHz: number;
  /** The target's sample time, for a chain's blocks that are given in discrete time. */
  readonly Ts?: number;
  readonly seed: number;
  readonly objective?: ObjectiveName;
  readonly steering?: Steering;
}

/** What every search on one four-block problem shares. Its controllers are scaled, and of (e; ∫e). */
export interface ServoContext extends TuningProblem {
  readonly problem: FourBlockProblem;
  /** Of the first case. */
  readonly full: FullOrder;
  readonly aim: Aim;
  /** The full-order bound. It is `lowerBound` too, unless γ is that of measured lines. */
  readonly modelBound: number;
  readonly limits: PoleLimits & FilterLimits;
  readonly options: ServoOptions;
}

export interface Found {
  readonly K: ContinuousSystem;
  readonly pid?: PidSettings[];
  readonly chain?: ChainSettings;
  readonly remarks?: string[];
}

/** Of the scaled problem. Slower poles would be second integrators. */
const SLOWEST_POLE = 1e-3;
/** A sharper pole would lean on the model's resonances staying exactly where they are. */
const LEAST_DAMPING = 0.02;

export function servoContext(problem: FourBlockProblem, options: ServoOptions): ServoContext {
  const { axes, models, units } = problem;
  const { onBest } = options;
  const solved = models.map((G) => {
    const plant = weightInLoopPlant(G, axes);
    requireStabilizable(plant, units.radPerSecond);
    return servoFullOrder(plant, options);
  });
  const fastest = toRadPerSecond(options.fastestHz) / units.radPerSecond;
  const plants = models.map((G) => fourBlockPlant(G, axes));
  const modelBound = largest(solved.map((full) => full.lowerBound));
  return {
    problem,
    plants,
    aim: servoAim(problem, servoCriterion(options.objective, plants), options.steering),
    full: solved[0],
    modelBound,
    lowerBound: options.steering?.measured ? 0 : modelBound,
    limits: {
      stable: true,
      slowest: SLOWEST_POLE,
      slowestFilter: slowestFilterFor(axes),
      leastDamping: LEAST_DAMPING,
      fastest,
    },
    monitor: options,
    onBest: onBest && ((K) => onBest(inUserUnits(withIntegrators(K), units))),
    options,
  };
}

/** One axis on its own, tuned in silence since its γ is not the whole's. */
export function axisContext(
  { problem, options, monitor }: ServoContext,
  axis: number,
): ServoContext {
  monitor.onProgress?.({ stage: `Tuning axis ${axis + 1} alone` });
  return servoContext(singleAxis(problem, axis), {
    ...options,
    steering: steeringOfAxis(options.steering, axis),
    onProgress: undefined,
    onBest: undefined,
  });
}

// The order sweep, for a generalized plant and for a servo problem.
import { InputError } from '../../base/errors.ts';
import { smallest } from '../../base/numbers.ts';
import { seededRandom } from '../../base/random.ts';
import { inContinuousTime } from '../../lti/bilinear.ts';
import type { GeneralizedPlant } from '../../lti/generalized-plant.ts';
import type { ContinuousSystem, StateSpace } from '../../lti/state-space.ts';
import { integratorsOf, withIntegrators, type FourBlockProblem } from '../../specify/four-block.ts';
import { inUserUnits, scalePlant } from '../../specify/scaling.ts';
import { slowestDecay } from '../criteria/decay.ts';
import { kindOf } from '../criteria/index.ts';
import { trustedBound } from '../reporting.ts';
import { plantPoleLimits, scaledProblem } from '../scaled-problem.ts';
import { servoContext, type ServoOptions } from '../servo-context.ts';
import { fullOrderGuides, shapedGuides } from '../servo-controller.ts';
import { inPlantUnits, type SynthesisOptions } from '../synthesize.ts';
import { climbOrders, type OrderRange, type Rung } from './climb.ts';

export interface SweptOrder {
  readonly order: number;
  /** Recomputed from `controller`; `null` where no stabilizing one was found. */
  readonly gamma: number | null;
  /** Of closed-loop reduction alone; `null` where it does not stabilize. */
  readonly reducedGamma: number | null;
  /** The same with the reduced controller's unstable modes removed, which may leave fewer states. */
  readonly stabilizedGamma: number | null;
  readonly controller: StateSpace | null;
  /** Only under hard limits: whether `controller` keeps them all. */
  readonly meetsLimits?: boolean;
  /** Only for a generalized plant under a least decay rate: the one reached, in 1/s. */
  readonly decayRate?: number;
}

export interface OrderSweep {
  readonly orders: SweptOrder[];
  readonly lowerBound: number | null;
  /** The lowest order within `KNEE_SHARE` of the best γ, among those that keep the limits. */
  readonly knee: number | null;
  readonly remarks: string[];
}

export const KNEE_SHARE = 0.05;

export interface SweepHooks {
  /** Has the last word on each order, given the one below. */
  readonly settle?: (swept: SweptOrder, below?: SweptOrder) => SweptOrder;
  /** Hears of the sweep so far, after each order. */
  readonly onOrder?: (sweep: OrderSweep) => void;
}

type Delivered = { controller: StateSpace; gamma: number } & Pick<SweptOrder, 'decayRate'>;

/** An order's γ; infinite without a controller that keeps the limits. */
export const usableGamma = ({
  gamma,
  meetsLimits = true,
}: Omit<SweptOrder, 'controller'>): number => (meetsLimits ? (gamma ?? Infinity) : Infinity);

/** How the rungs come to the user's units. `bound` and the reductions are multiplied by `unit`. */
interface Delivery {
  readonly deliver: (K: ContinuousSystem) => Delivered;
  readonly bound: number;
  readonly unit: number;
  readonly remarks: string[];
}

function tabulated(
  rungs: Iterable<Rung>,
  { deliver, bound, unit, remarks }: Delivery,
  { settle = (swept) => swept, onOrder }: SweepHooks,
): OrderSweep {
  let sweep: OrderSweep = { orders: [], lowerBound: null, knee: null, remarks };
  for (const { order, K, reduced, stabilized } of rungs) {
    const delivered = K && deliver(K);
    const swept = {
      order,
      gamma: null,
      reducedGamma: reduced === undefined ? null : unit * reduced,
      stabilizedGamma: stabilized === undefined ? null : unit * stabilized,
      controller: null,
      ...(delivered && delivered.gamma < Infinity && delivered),
    };
    const orders = [...sweep.orders, settle(swept, sweep.orders.at(-1))];
    const best = smallest(orders.map(usableGamma));
    const knee = orders.find(
      (one) => best < Infinity && usableGamma(one) <= (1 + KNEE_SHARE) * best,
    );
    const lowest = smallest(orders.map(({ gamma }) => gamma ?? Infinity));
    const lowerBound = trustedBound(unit * bound, lowest);
    sweep = { orders, lowerBound, knee: knee?.order ?? null, remarks };
    onOrder?.(sweep);
  }
  return sweep;
}

/** The controllers are for u = K·y, and are stable unless `allowUnstable` is set. */
export function sweepPlant(
  plant: GeneralizedPlant,
  [lowest, highest]: OrderRange,
  options: Omit<SynthesisOptions, 'order' | 'method'> & SweepHooks,
): OrderSweep {
  const { Ts } = plant.system;
  const scaling = scalePlant({ ...plant, system: inContinuousTime(plant.system) });
  const { objective, full, hardLimits: decays, fixedOrder } = scaledProblem(scaling, Ts, options);
  const problem = { ...fixedOrder(), limits: plantPoleLimits(!options.allowUnstable) };
  const deliver = (tuned: ContinuousSystem): Delivered => {
    const K = objective.settled(tuned);
    const controller = inPlantUnits(K, scaling.units, Ts);
    const { gamma } = objective.rate(plant, controller);
    const decayRate = decays
      .map((decay) => slowestDecay(decay, K) * scaling.units.radPerSecond)
      .at(0);
    return { controller, gamma, ...(decayRate !== undefined && { decayRate }) };
  };
  const decayRate = decays.at(0)?.rate;
  const rungs = climbOrders({ problem, lowest, highest, integrators: 0, decayRate });
  const { lowerBound: bound, remarks } = full;
  return tabulated(rungs, { deliver, bound, unit: objective.unit, remarks }, options);
}

/** The controllers are continuous, for u = K·(r − y), and an order counts their integrators. */
export function sweepServo(
  servo: FourBlockProblem,
  [lowest, highest]: OrderRange,
  options: ServoOptions & SweepHooks,
): OrderSweep {
  const integrators = integratorsOf(servo.axes);
  if (lowest < integrators) {
    throw new InputError(
      `An order counts one integrator per axis: begin --orders at ${integrators} or higher.`,
    );
  }
  options.onProgress?.({ stage: 'Solving at full order' });
  const context = servoContext(servo, { ...options, onBest: undefined });
  const silent = { ...context, monitor: { ...options, onProgress: undefined } };
  const [objective] = context.aim;
  const rungs = climbOrders({
    problem: { ...context, guides: fullOrderGuides(context), random: seededRandom(options.seed) },
    ...{ lowest, highest, integrators },
    shapes: (states) => shapedGuides(silent, states),
  });
  const deliver = (K: ContinuousSystem): Delivered => ({
    controller: inUserUnits(withIntegrators(K), servo.units),
    gamma: kindOf(objective).assess(objective, K).gamma,
  });
  return tabulated(rungs, { deliver, bound: context.modelBound, unit: 1, remarks: [] }, options);
}

// The order sweep, for a generalized plant and for a servo problem.
import { InputError } from '../../base/errors.ts';
import { smallest } from '../../base/numbers.ts';
import { seededRandom } from '../../base/random.ts';
import { inContinuousTime } from '../../lti/bilinear.ts';
import type { GeneralizedPlant } from '../../lti/generalized-plant.ts';
import type { ContinuousSystem, StateSpace } from '../../lti/state-space.ts';
import { integratorsOf, withIntegrators, type FourBlockProblem } from '../../specify/four-block.ts';
import { inUserUnits, scalePlant } from '../../specify/scaling.ts';
import { kindOf } from '../criteria/index.ts';
import { GUIDE_SLACKS } from '../fixed-order.ts';
import { requireStabilizable } from '../full-order/assumptions.ts';
import { plantObjective } from '../objectives.ts';
import { inOriginalGamma, trustedBound } from '../reporting.ts';
import { plantPoleLimits } from '../scaled-problem.ts';
import { servoContext, type ServoOptions } from '../servo-context.ts';
import { fullOrderGuides, shapedGuides } from '../servo-controller.ts';
import { inPlantUnits, type SynthesisOptions } from '../synthesize.ts';
import { climbOrders, type Rung } from './climb.ts';

export type OrderRange = readonly [lowest: number, highest: number];

export interface SweptOrder {
  readonly order: number;
  /** Recomputed from `controller`; `null` where no stabilizing one was found. */
  readonly gamma: number | null;
  /** Of closed-loop reduction alone; `null` where it does not stabilize. */
  readonly reducedGamma: number | null;
  /** The same with the reduced controller's unstable modes removed, which may leave fewer states. */
  readonly stabilizedGamma: number | null;
  readonly controller: StateSpace | null;
}

export interface OrderSweep {
  readonly orders: SweptOrder[];
  readonly lowerBound: number | null;
  /** The lowest order within `KNEE_SHARE` of the best γ in the sweep. */
  readonly knee: number | null;
  readonly remarks: string[];
}

export const KNEE_SHARE = 0.05;

function tabulated(
  rungs: readonly Rung[],
  deliver: (K: ContinuousSystem) => { controller: StateSpace; gamma: number },
  bound: number,
  unit = 1,
): Omit<OrderSweep, 'remarks'> {
  const orders = rungs.map(({ order, K, reduced, stabilized }): SweptOrder => {
    const delivered = K && deliver(K);
    const found = delivered && delivered.gamma < Infinity ? delivered : undefined;
    return {
      order,
      gamma: found?.gamma ?? null,
      reducedGamma: reduced === undefined ? null : unit * reduced,
      stabilizedGamma: stabilized === undefined ? null : unit * stabilized,
      controller: found?.controller ?? null,
    };
  });
  const best = smallest(orders.map(({ gamma }) => gamma ?? Infinity));
  const knee = orders.find(({ gamma }) => gamma !== null && gamma <= (1 + KNEE_SHARE) * best);
  return { orders, lowerBound: trustedBound(unit * bound, best), knee: knee?.order ?? null };
}

/** The controllers are for u = K·y, and are stable unless `allowUnstable` is set. */
export function sweepPlant(
  plant: GeneralizedPlant,
  [lowest, highest]: OrderRange,
  options: Omit<SynthesisOptions, 'order' | 'method'>,
): OrderSweep {
  const { Ts } = plant.system;
  const scaling = scalePlant({ ...plant, system: inContinuousTime(plant.system) });
  const objective = plantObjective(options.objective ?? 'hinf', scaling, Ts);
  const monitor = inOriginalGamma(options, objective.unit);
  requireStabilizable(scaling.plant, scaling.units.radPerSecond);
  monitor.onProgress?.({ stage: 'Solving at full order' });
  const full = objective.solve(monitor);
  const problem = {
    plants: [scaling.plant],
    aim: [objective.criterion] as const,
    lowerBound: full.lowerBound,
    monitor,
    limits: plantPoleLimits(!options.allowUnstable),
    guides: GUIDE_SLACKS.flatMap((slack) => full.suboptimal(slack) ?? []),
    random: seededRandom(options.seed ?? 1),
  };
  const deliver = (K: ContinuousSystem): { controller: StateSpace; gamma: number } => {
    const controller = inPlantUnits(objective.settled(K), scaling.units, Ts);
    return { controller, gamma: objective.rate(plant, controller).gamma };
  };
  const rungs = climbOrders({ problem, lowest, highest, integrators: 0 });
  return { ...tabulated(rungs, deliver, full.lowerBound, objective.unit), remarks: full.remarks };
}

/** The controllers are continuous, for u = K·(r − y), and an order counts their integrators. */
export function sweepServo(
  servo: FourBlockProblem,
  [lowest, highest]: OrderRange,
  options: ServoOptions,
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
  const deliver = (K: ContinuousSystem): { controller: StateSpace; gamma: number } => ({
    controller: inUserUnits(withIntegrators(K), servo.units),
    gamma: kindOf(objective).assess(objective, K).gamma,
  });
  return { ...tabulated(rungs, deliver, context.lowerBound), remarks: [] };
}

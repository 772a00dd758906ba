// A generalized plant's synthesis problem in scaled units, as every method takes it.
import type { Monitor } from '../base/monitor.ts';
import { largest } from '../base/numbers.ts';
import { seededRandom } from '../base/random.ts';
import type { ContinuousPlant, GeneralizedPlant } from '../lti/generalized-plant.ts';
import type { ContinuousSystem, SampleTime } from '../lti/state-space.ts';
import { roundedTwin } from '../specify/rounded-twin.ts';
import {
  inScaledUnits,
  inUserUnits,
  type LoopUnits,
  type ScaledPlant,
} from '../specify/scaling.ts';
import type { PoleLimits } from '../specify/structures/pole-limits.ts';
import type { DecayCriterion } from './criteria/decay.ts';
import { GUIDE_SLACKS, type FixedOrderProblem } from './fixed-order.ts';
import { requireStabilizable } from './full-order/assumptions.ts';
import type { FullOrder } from './full-order/index.ts';
import { plantObjective, type ObjectiveName, type PlantObjective } from './objectives.ts';
import { decayLimit, scaledAlike, type CaseOptions } from './plant-cases.ts';
import { inOriginalGamma } from './reporting.ts';
import { assess } from './tuner/loops.ts';

export interface ProblemOptions extends Monitor, CaseOptions {
  readonly objective?: ObjectiveName;
  readonly seed?: number;
}

export interface ScaledProblem {
  readonly plants: readonly ContinuousPlant[];
  readonly units: LoopUnits;
  readonly objective: PlantObjective;
  /** Of the first plant. */
  readonly full: FullOrder;
  /** The largest of the plants' own. */
  readonly lowerBound: number;
  readonly hardLimits: readonly DecayCriterion[];
  /** Among the stable controllers, with fresh random numbers. */
  readonly fixedOrder: () => FixedOrderProblem;
}

/** A scaled plant's controller poles stay within this factor of frequency 1. */
const POLE_RANGE = 1e6;
/** Enough to tell a stable controller from a marginal one. */
const LEAST_DAMPING = 1e-4;
/** The twin's controller must give the plant itself the same γ to this share. */
const FAITHFUL = 1e-4;

export const plantPoleLimits = (stable: boolean): PoleLimits => ({
  stable,
  slowest: 1 / POLE_RANGE,
  leastDamping: LEAST_DAMPING,
  fastest: POLE_RANGE,
});

/** Solves the full-order problem on the way. `Ts` is that of the plant as given. */
export function scaledProblem(
  scaling: ScaledPlant,
  Ts: SampleTime,
  options: ProblemOptions,
): ScaledProblem {
  const { otherPlants = [], minDecayRate, seed = 1 } = options;
  const { units } = scaling;
  const cases = [scaling, ...otherPlants.map((other) => scaledAlike(scaling, other))];
  const plants = cases.map(({ plant }) => plant);
  const objectives = cases.map((one) => plantObjective(options.objective ?? 'hinf', one, Ts));
  const [objective] = objectives;
  const monitor = inOriginalGamma(options, objective.unit);
  for (const plant of plants) requireStabilizable(plant, units.radPerSecond);
  const hardLimits = minDecayRate ? [decayLimit(plants, minDecayRate, units, Ts)] : [];
  monitor.onProgress?.({ stage: 'Solving at full order' });
  const solutions = objectives.map(({ solve }) => solve(monitor));
  const [full] = solutions;
  const lowerBound = largest(solutions.map((solved) => solved.lowerBound));
  const fixedOrder = (): FixedOrderProblem => ({
    plants,
    aim: [{ ...objective.criterion, plants }, ...hardLimits.map(objective.beside)],
    lowerBound,
    monitor,
    limits: plantPoleLimits(true),
    guides: GUIDE_SLACKS.flatMap((slack) => full.suboptimal(slack) ?? []),
    random: seededRandom(seed),
  });
  return { plants, units, objective, full, lowerBound, hardLimits, fixedOrder };
}

/**
 * Runs an H∞ search on the plant's rounded twin, so that it takes one path in any units. A plant that is
 * so sensitive that the rounding shows in γ is searched again as it is.
 */
export function solvedOnTwin(
  plant: GeneralizedPlant,
  exact: ScaledProblem,
  options: ProblemOptions,
  solve: (problem: ScaledProblem) => ContinuousSystem | undefined,
): ContinuousSystem | undefined {
  if (options.shouldStop?.()) return solve(exact);
  const twin = scaledProblem(roundedTwin(plant), plant.system.Ts, options);
  const found = solve(twin);
  if (!found) return solve(exact);
  const K = inScaledUnits(inUserUnits(found, twin.units), exact.units);
  const gammaOn = ({ plants, objective }: ScaledProblem, controller: ContinuousSystem): number =>
    objective.unit * assess(plants, controller).gamma;
  const gamma = gammaOn(exact, K);
  if (gamma <= (1 + FAITHFUL) * gammaOn(twin, found)) return K;
  const again = solve(exact);
  return again && gammaOn(exact, again) < gamma ? again : K;
}

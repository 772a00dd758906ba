// What `synth` adds to one plant and its norm: further cases of the plant, and a least decay rate.
import { InputError } from '../base/errors.ts';
import { range } from '../base/numbers.ts';
import { Matrix } from '../linalg/matrix.ts';
import { inContinuousTime } from '../lti/bilinear.ts';
import {
  disturbanceCount,
  errorCount,
  type ContinuousPlant,
  type GeneralizedPlant,
} from '../lti/generalized-plant.ts';
import { spedUp, withGains, withScaledStates, type SampleTime } from '../lti/state-space.ts';
import type { LoopUnits, ScaledPlant } from '../specify/scaling.ts';
import { feedbackPath, type DecayCriterion } from './criteria/decay.ts';

export interface CaseOptions {
  /** Further cases of the plant: γ is then the worst, and the lower bound the largest. */
  readonly otherPlants?: readonly GeneralizedPlant[];
  /** In 1/s: every mode that the controller can move is to die out as fast as e^(−rate·t). */
  readonly minDecayRate?: number;
}

const describeSignals = (plant: GeneralizedPlant): string =>
  `w, u, z and y of sizes ${[disturbanceCount(plant), plant.controls, errorCount(plant), plant.measurements].join(', ')}, ${plant.system.Ts === null ? 'continuous' : `with Ts = ${plant.system.Ts}`}`;

/** `isTuned` is false for the full order, and for the methods that start from it alone. */
export function requireCases(
  plant: GeneralizedPlant,
  { otherPlants = [], minDecayRate }: CaseOptions,
  isTuned: boolean,
): void {
  if (!isTuned && (otherPlants.length > 0 || minDecayRate !== undefined)) {
    throw new InputError(
      `The full-order solution and the methods other than the tuner ${otherPlants.length > 0 ? 'are for one plant' : 'cannot keep a decay rate'}: give --order N, with the method "tune".`,
    );
  }
  const odd = otherPlants.findIndex((other) => describeSignals(other) !== describeSignals(plant));
  if (odd < 0) return;
  throw new InputError(
    `Plant ${odd + 2} has ${describeSignals(otherPlants[odd])}, but the first has ${describeSignals(plant)}: give cases of one plant.`,
  );
}

/** Another case, in the units that the first was scaled to. */
export function scaledAlike(
  { units, gammaUnit }: ScaledPlant,
  plant: GeneralizedPlant,
): ScaledPlant {
  const outputs = Matrix.diagonal([
    ...range(errorCount(plant)).map(() => 1 / gammaUnit),
    ...units.measurements,
  ]);
  const inputs = Matrix.diagonal([
    ...range(disturbanceCount(plant)).map(() => 1),
    ...units.controls,
  ]);
  const slow = spedUp(inContinuousTime(plant.system), 1 / units.radPerSecond);
  return {
    plant: { ...plant, system: withScaledStates(withGains(outputs, slow, inputs)) },
    units,
    gammaUnit,
  };
}

/** For scaled plants, from a rate and a sample time in the user's units. */
export const decayLimit = (
  plants: readonly ContinuousPlant[],
  rate: number,
  { radPerSecond }: LoopUnits,
  Ts: SampleTime,
): DecayCriterion => ({
  kind: 'decay',
  paths: plants.map(feedbackPath),
  rate: rate / radPerSecond,
  halfSample: ((Ts ?? 0) * radPerSecond) / 2,
});

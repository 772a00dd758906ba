import { geometricMean, largest, range } from '../base/numbers.ts';
import { abs, polar } from '../linalg/complex.ts';
import { ComplexMatrix } from '../linalg/complex-matrix.ts';
import { Matrix } from '../linalg/matrix.ts';
import { disturbanceCount, errorCount, type ContinuousPlant } from '../lti/generalized-plant.ts';
import {
  poles,
  spedUp,
  withGains,
  withScaledStates,
  type ContinuousSystem,
} from '../lti/state-space.ts';
import { prepareSweep } from '../lti/sweep.ts';

/** The units in which the solvers see a plant. */
export interface LoopUnits {
  /** The frequency that becomes 1. */
  readonly radPerSecond: number;
  /** u = controls·(scaled u). */
  readonly controls: readonly number[];
  /** Scaled y = measurements·y. */
  readonly measurements: readonly number[];
}

/** A double integrator's computed poles can be as far as this from zero, relative to the fastest. */
const AT_ORIGIN = 1e-7;
/** The plant's gains are read off the imaginary axis, clear of its resonances. */
const PROBE_ANGLE = 1.2;

/** A controller for the scaled plant, in the user's units. */
export const inUserUnits = (K: ContinuousSystem, units: LoopUnits): ContinuousSystem =>
  withScaledStates(
    withGains(
      Matrix.diagonal(units.controls),
      spedUp(K, units.radPerSecond),
      Matrix.diagonal(units.measurements),
    ),
  );

/** The reverse. */
export const inScaledUnits = (
  K: ContinuousSystem,
  { radPerSecond, controls, measurements }: LoopUnits,
): ContinuousSystem =>
  inUserUnits(K, {
    radPerSecond: 1 / radPerSecond,
    controls: controls.map((unit) => 1 / unit),
    measurements: measurements.map((unit) => 1 / unit),
  });

/** The geometric mean of the poles' sizes, integrators aside. */
export function typicalFrequency(system: ContinuousSystem): number {
  const sizes = poles(system).map(abs);
  const dynamic = sizes.filter((size) => size > AT_ORIGIN * largest(sizes));
  return dynamic.length > 0 ? geometricMean(dynamic) : 1;
}

export interface ScaledPlant {
  readonly plant: ContinuousPlant;
  readonly units: LoopUnits;
  /** The original γ over the scaled one. */
  readonly gammaUnit: number;
}

const asUnit = (size: number): number => (size > 0 && size < Infinity ? size : 1);

/**
 * Scales time and each signal so that P₁₁, P₁₂ and P₂₁ are of unit size around frequency 1. The units
 * are not rounded to powers of two, so that the search takes the same path whatever the user's were.
 */
export function scalePlant(plant: ContinuousPlant): ScaledPlant {
  const [nw, nz] = [disturbanceCount(plant), errorCount(plant)];
  const radPerSecond = typicalFrequency(plant.system);
  const slow = spedUp(plant.system, 1 / radPerSecond);
  const probe = new ComplexMatrix(
    slow.D.rows,
    slow.D.columns,
    prepareSweep(slow)([polar(1, PROBE_ANGLE)]),
  );
  const gains = slow.D.map((_, i, j) => abs(probe.get(i, j)));
  const gammaUnit = asUnit(gains.slice([0, nz], [0, nw]).norm());
  const controls = range(plant.controls).map((j) =>
    asUnit(gammaUnit / gains.slice([0, nz], [nw + j, nw + j + 1]).norm()),
  );
  const measurements = range(plant.measurements).map((i) =>
    asUnit(1 / gains.slice([nz + i, nz + i + 1], [0, nw]).norm()),
  );
  const outputs = Matrix.diagonal([...range(nz).map(() => 1 / gammaUnit), ...measurements]);
  const inputs = Matrix.diagonal([...range(nw).map(() => 1), ...controls]);
  return {
    plant: { ...plant, system: withScaledStates(withGains(outputs, slow, inputs)) },
    units: { radPerSecond, controls, measurements },
    gammaUnit,
  };
}

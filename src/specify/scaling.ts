import { geometricMean, largest, range } from '../base/numbers.ts';
import { abs } from '../linalg/complex.ts';
import { Matrix } from '../linalg/matrix.ts';
import { disturbanceCount, errorCount, type ContinuousPlant } from '../lti/generalized-plant.ts';
import {
  poles,
  spedUp,
  withGains,
  withScaledStates,
  type ContinuousSystem,
} from '../lti/state-space.ts';
import { gainProbe, likelyFrequencies, worksNearOne } from './working-frequency.ts';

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

export interface ScaledPlant {
  readonly plant: ContinuousPlant;
  readonly units: LoopUnits;
  /** The original γ over the scaled one. */
  readonly gammaUnit: number;
}

const asUnit = (size: number): number => (size > 0 && size < Infinity ? size : 1);

/** The size of each entry near frequency 1. Where no chain of entries leads from input to output it is 0, not rounding. */
function typicalGains(system: ContinuousSystem): Matrix {
  const { A, B, C, D } = system;
  const probe = gainProbe(system)(1);
  const states = range(A.rows);
  const reached = range(D.columns).map((j) => {
    const found = new Set(states.filter((k) => B.get(k, j) !== 0));
    for (const from of found) for (const to of states) if (A.get(to, from) !== 0) found.add(to);
    return [...found];
  });
  return D.map((direct, i, j) =>
    direct !== 0 || reached[j].some((k) => C.get(i, k) !== 0) ? probe.get(i, j) : 0,
  );
}

/**
 * Scales time and each signal so that P₁₁, P₁₂ and P₂₁ are of unit size around frequency 1. A control that
 * reaches no error, or a measurement that no disturbance reaches, is scaled by P₂₂. The units are not
 * rounded to powers of two, so that the scaled plant is the same whatever the user's were.
 */
function scaledAround(plant: ContinuousPlant, radPerSecond: number): ScaledPlant {
  const [nw, nz] = [disturbanceCount(plant), errorCount(plant)];
  const slow = spedUp(plant.system, 1 / radPerSecond);
  const gains = typicalGains(slow);
  const gammaUnit = asUnit(gains.slice([0, nz], [0, nw]).norm());
  const [controls, measurements] = completedUnits(
    gains.slice([nz], [nw]),
    range(plant.controls).map((j) => gammaUnit / gains.slice([0, nz], [nw + j, nw + j + 1]).norm()),
    range(plant.measurements).map((i) => 1 / gains.slice([nz + i, nz + i + 1], [0, nw]).norm()),
  );
  const outputs = Matrix.diagonal([...range(nz).map(() => 1 / gammaUnit), ...measurements]);
  const inputs = Matrix.diagonal([...range(nw).map(() => 1), ...controls]);
  return {
    plant: { ...plant, system: withScaledStates(withGains(outputs, slow, inputs)) },
    units: { radPerSecond, controls, measurements },
    gammaUnit,
  };
}

/**
 * Replaces each infinite factor, of a column or a row of `gains`, by the one that brings its largest entry
 * to 1 against the factors known. A group that is tied to none of those starts from a factor of 1.
 */
export function completedUnits(
  gains: Matrix,
  columnFactors: readonly number[],
  rowFactors: readonly number[],
): [columns: number[], rows: number[]] {
  const isKnown = (factor: number): boolean => factor > 0 && factor < Infinity;
  const completed = (own: readonly number[], lines: Matrix, others: readonly number[]): number[] =>
    own.map((factor, k) =>
      isKnown(factor)
        ? factor
        : 1 / largest(others.map((other, at) => (isKnown(other) ? other * lines.get(k, at) : 0))),
    );
  let [columns, rows] = [[...columnFactors], [...rowFactors]];
  const unknown = (): number => [...columns, ...rows].filter((one) => !isKnown(one)).length;
  while (unknown() > 0) {
    const before = unknown();
    columns = completed(columns, gains.T, rows);
    rows = completed(rows, gains, columns);
    if (unknown() < before) continue;
    const side = columns.every(isKnown) ? rows : columns;
    side[side.findIndex((factor) => !isKnown(factor))] = 1;
  }
  return [columns, rows];
}

/**
 * Scales around the geometric mean of the poles' sizes, integrators aside. A free mass has no such poles,
 * or only those of slight friction and of a weight's near-integrator, far below its loop. There its effort
 * weight and sensor noise would pass for none, so it is scaled where its gains come down to them.
 */
export function scalePlant(plant: ContinuousPlant): ScaledPlant {
  const sizes = poles(plant.system).map(abs);
  const dynamic = sizes.filter((size) => size > AT_ORIGIN * largest(sizes));
  const typical = dynamic.length > 0 ? geometricMean(dynamic) : undefined;
  for (const frequency of likelyFrequencies(plant, typical)) {
    const scaled = scaledAround(plant, frequency);
    if (worksNearOne(scaled.plant)) return scaled;
  }
  return scaledAround(plant, typical ?? 1);
}

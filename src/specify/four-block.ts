// The four-block problem of thesis 9.3: minimize ‖(W₁; W₂K)·S·(V₁, G·V₂)‖∞. It is set up in units in
// which V₁ = V₂ = D = I, each axis has unit gain at its bandwidth, and the bandwidths lie around 1.
// S/KS/T is the same plant with a third row, W₃·T, and little or nothing of the second column.
import { InputError } from '../base/errors.ts';
import { geometricMean, range, toRadPerSecond } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { abs } from '../linalg/complex.ts';
import { ALL, Matrix } from '../linalg/matrix.ts';
import { responseEntry } from '../lti/frequency-response.ts';
import { generalizedPlant, plantBlocks, type ContinuousPlant } from '../lti/generalized-plant.ts';
import { diagonalOf, series } from '../lti/interconnect.ts';
import { minimalRealization } from '../lti/minimal.ts';
import {
  channels,
  spedUp,
  staticGain,
  withGains,
  withScaledStates,
  type ContinuousSystem,
  type SampleTime,
} from '../lti/state-space.ts';
import { systemResponse } from '../lti/sweep.ts';
import type { AxisGoals } from './goals.ts';
import type { LoopUnits } from './scaling.ts';
import { inScaledTime, weightFilters } from './weight-filters.ts';
import { axisWeights, hasAxisPoles, type AxisWeights } from './weights.ts';

/** One axis's goals, with frequencies in the problem's units. */
export interface ScaledAxis {
  readonly bandwidth: number;
  /** 0 for a controller without integrators: that holds for all axes or for none. */
  readonly integrator: number;
  readonly rollOff: number;
  readonly rollOffOrder: 1 | 2;
  /** Absent where they are the four-block recipe's. */
  readonly weights?: AxisWeights;
}

export interface FourBlockProblem {
  /** The cases of the plant G, scaled. */
  readonly models: readonly ContinuousSystem[];
  readonly axes: readonly ScaledAxis[];
  readonly units: LoopUnits;
}

/**
 * The first case sets the weights. Each must be square, with one set of goals per axis. `Ts` is that of
 * sampled models, which come through the bilinear map.
 */
export function fourBlockProblem(
  models: readonly ContinuousSystem[],
  goals: readonly AxisGoals[],
  Ts: SampleTime = null,
): FourBlockProblem {
  const atBandwidths = systemResponse(
    models[0],
    goals.map((axis) => axis.bandwidthHz),
  );
  const gains = goals.map(({ bandwidthHz }, i) => {
    const gain = abs(responseEntry(atBandwidths, i, i, i));
    if (gain > 0 && gain < Infinity) return gain;
    throw new InputError(
      `The gain from input ${i + 1} to output ${i + 1} is ${gain === 0 ? 'zero' : 'infinite'} at ${figure(bandwidthHz)} Hz: choose another bandwidth, or order the inputs so that each drives its own output.`,
    );
  });
  const controls = goals.map(({ scale }, i) => 1 / (scale * gains[i]));
  const unitHz = geometricMean(goals.map((axis) => axis.bandwidthHz));
  const units = {
    radPerSecond: toRadPerSecond(unitHz),
    controls,
    measurements: goals.map((axis) => axis.scale),
  };
  const scaled = (G: ContinuousSystem): ContinuousSystem =>
    withScaledStates(
      withGains(
        Matrix.diagonal(units.measurements),
        spedUp(G, 1 / units.radPerSecond),
        Matrix.diagonal(controls),
      ),
    );
  const weightsOf = (axis: AxisGoals, gain: number): Pick<ScaledAxis, 'weights'> => {
    if (axis.problem !== 'mixed-sensitivity' && !axis.weights && !axis.peaks) return {};
    const plant = { gain, hasAxisPoles: models.some((G) => hasAxisPoles(G, axis.bandwidthHz)), Ts };
    return { weights: inScaledTime(axisWeights(axis, plant), units.radPerSecond) };
  };
  return {
    models: models.map(scaled),
    axes: goals.map(({ bandwidthHz, integratorHz, rollOffHz, rollOffOrder }, i) => ({
      bandwidth: bandwidthHz / unitHz,
      integrator: integratorHz / unitHz,
      rollOff: rollOffHz / unitHz,
      rollOffOrder,
      ...weightsOf(goals[i], gains[i]),
    })),
    units,
  };
}

/** One axis on its own, in the same units. */
export function singleAxis(
  { models, axes, units }: FourBlockProblem,
  axis: number,
): FourBlockProblem {
  return {
    models: models.map((G) => minimalRealization(channels(G, [axis], [axis]))),
    axes: [axes[axis]],
    units: { ...units, controls: [units.controls[axis]], measurements: [units.measurements[axis]] },
  };
}

/** The controller's integrators: one for each axis, or none. */
export const integratorsOf = (axes: readonly ScaledAxis[]): number =>
  axes.filter(({ integrator }) => integrator > 0).length;

/** The recipe's W₁ of equation 9.3, as the matrix that gives W₁·e from what the plant measures. */
export const errorWeight = (axes: readonly ScaledAxis[]): Matrix =>
  Matrix.beside(Matrix.identity(axes.length), Matrix.diagonal(axes.map((axis) => axis.integrator)))
    .slice(ALL, [0, axes.length + integratorsOf(axes)])
    .scaled(0.5);

/** e → (e; ∫e), or e alone without integrators. */
function withIntegral(axes: number, integrators: number): ContinuousSystem {
  const [I, O] = [Matrix.identity(axes), Matrix.zeros(axes)];
  if (integrators === 0) return staticGain(I, null);
  return { A: O, B: I, C: Matrix.stacked(O, I), D: Matrix.stacked(I, O), Ts: null };
}

/**
 * The plant from (w₁; w₂; u) to (W₁·e; W₂·u; W₃·y; e; ∫e), with y = G·(V₂·w₂ + u) and e = −V₁·w₁ − y. It
 * is affine in G. w₂, W₃·y and ∫e are there only where the problem has them. The controller shares W₁'s
 * integrator, so its integral action is exact while its PI zero stays free.
 */
export function fourBlockPlant(G: ContinuousSystem, axes: readonly ScaledAxis[]): ContinuousPlant {
  const [m, integrators] = [axes.length, integratorsOf(axes)];
  const measurements = m + integrators;
  const [I, O] = [Matrix.identity(m), Matrix.zeros(m)];
  const pass = (size: number): ContinuousSystem => staticGain(Matrix.identity(size), null);
  const { V1, V2, W1, W2, W3 } = weightFilters(axes);
  const places = (from: number, count = m): number[] => range(count).map((i) => from + i);
  // From (V₁·w₁; V₂·w₂; u) to (e; u; y).
  const loop = {
    ...G,
    B: Matrix.beside(G.B.scaled(0), G.B, G.B),
    C: Matrix.stacked(G.C.negated(), G.C.scaled(0), G.C),
    D: Matrix.stacked(
      Matrix.beside(I, G.D, G.D).negated(),
      Matrix.beside(O, O, I),
      Matrix.beside(O, G.D, G.D),
    ),
  };
  const driven = series(
    diagonalOf(...V1, ...V2, pass(m)),
    channels(loop, range(3 * m), [...places(0), ...places(m, V2.length), ...places(2 * m)]),
    diagonalOf(withIntegral(m, integrators), pass(2 * m)),
  );
  const weighed = [
    ...range(m).flatMap((i) => (integrators > 0 ? [i, m + i] : [i])),
    ...places(measurements, m + W3.length),
    ...places(0, measurements),
  ];
  const system = series(
    channels(driven, weighed, range(driven.D.columns)),
    diagonalOf(...W1, ...W2, ...W3, pass(measurements)),
  );
  return { system: withScaledStates(system), controls: m, measurements };
}

/** The plant of thesis 9.3.2, which measures W₁·e. It has the same optimum, and suits the Riccati equations. */
export function weightInLoopPlant(
  G: ContinuousSystem,
  axes: readonly ScaledAxis[],
): ContinuousPlant {
  const blocks = plantBlocks(fourBlockPlant(G, axes));
  const W1 = errorWeight(axes);
  return generalizedPlant(
    { ...blocks, C2: W1.times(blocks.C2), D21: W1.times(blocks.D21), D22: W1.times(blocks.D22) },
    null,
  );
}

/** Turns a controller of (e; ∫e) into the one that is implemented, integrators first. One of e stays as it is. */
export const withIntegrators = (K: ContinuousSystem): ContinuousSystem =>
  series(withIntegral(K.D.rows, K.D.columns - K.D.rows), K);

// The four-block problem of thesis 9.3: minimize ‖(W₁; W₂K)·S·(V₁, G·V₂)‖∞. It is set up in units in
// which V₁ = V₂ = D = I, each axis has unit gain at its bandwidth, and the bandwidths lie around 1.
import { InputError } from '../base/errors.ts';
import { figure, geometricMean, range, toRadPerSecond } from '../base/numbers.ts';
import { abs } from '../linalg/complex.ts';
import { Matrix } from '../linalg/matrix.ts';
import { responseEntry } from '../lti/frequency-response.ts';
import { generalizedPlant, plantBlocks, type ContinuousPlant } from '../lti/generalized-plant.ts';
import { diagonalOf, series } from '../lti/interconnect.ts';
import { minimalRealization } from '../lti/minimal.ts';
import {
  channels,
  spedUp,
  withGains,
  withScaledStates,
  type ContinuousSystem,
} from '../lti/state-space.ts';
import { systemResponse } from '../lti/sweep.ts';
import { fromTransferFunction } from '../lti/transfer-function.ts';
import type { AxisGoals } from './goals.ts';
import type { LoopUnits } from './scaling.ts';

/** The thesis's α: how far above its zeros W₂ levels off. */
const ROLL_OFF_SPAN = 100;
/** The thesis's β and ν. */
const ROLL_OFF_DAMPING = 0.7;

/** One axis's goals, with frequencies in the problem's units. */
export interface ScaledAxis {
  readonly bandwidth: number;
  readonly integrator: number;
  readonly rollOff: number;
  readonly rollOffOrder: 1 | 2;
}

export interface FourBlockProblem {
  /** The cases of the plant G, scaled. */
  readonly models: readonly ContinuousSystem[];
  readonly axes: readonly ScaledAxis[];
  readonly units: LoopUnits;
}

/** The first case sets the weights. Each must be square, with one set of goals per axis. */
export function fourBlockProblem(
  models: readonly ContinuousSystem[],
  goals: readonly AxisGoals[],
): FourBlockProblem {
  const atBandwidths = systemResponse(
    models[0],
    goals.map((axis) => axis.bandwidthHz),
  );
  const controls = goals.map(({ bandwidthHz, scale }, i) => {
    const gain = abs(responseEntry(atBandwidths, i, i, i));
    if (gain > 0 && gain < Infinity) return 1 / (scale * gain);
    throw new InputError(
      `The gain from input ${i + 1} to output ${i + 1} is ${gain === 0 ? 'zero' : 'infinite'} at ${figure(bandwidthHz)} Hz: choose another bandwidth, or order the inputs so that each drives its own output.`,
    );
  });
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
  return {
    models: models.map(scaled),
    axes: goals.map(({ bandwidthHz, integratorHz, rollOffHz, rollOffOrder }) => ({
      bandwidth: bandwidthHz / unitHz,
      integrator: integratorHz / unitHz,
      rollOff: rollOffHz / unitHz,
      rollOffOrder,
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

/** W₂ of equation 9.4. */
export function effortWeight({
  rollOff,
  rollOffOrder,
}: Pick<ScaledAxis, 'rollOff' | 'rollOffOrder'>): ContinuousSystem {
  const corner = (at: number): number[] =>
    rollOffOrder === 1 ? [1, at] : [1, 2 * ROLL_OFF_DAMPING * at, at ** 2];
  const gain = ROLL_OFF_SPAN ** rollOffOrder / 2;
  return fromTransferFunction(
    corner(rollOff).map((value) => gain * value),
    corner(ROLL_OFF_SPAN * rollOff),
    null,
  );
}

/** W₁ of equation 9.3, as the matrix that gives W₁·e from (e; ∫e). */
export const errorWeight = (axes: readonly ScaledAxis[]): Matrix =>
  Matrix.beside(
    Matrix.identity(axes.length),
    Matrix.diagonal(axes.map((axis) => axis.integrator)),
  ).scaled(0.5);

/** e → (e; ∫e). */
function withIntegral(axes: number): ContinuousSystem {
  const [I, O] = [Matrix.identity(axes), Matrix.zeros(axes)];
  return { A: O, B: I, C: Matrix.stacked(O, I), D: Matrix.stacked(I, O), Ts: null };
}

/**
 * The plant that measures (e; ∫e), with e = −w₁ − G·(w₂ + u). The controller shares W₁'s integrator, so
 * its integral action is exact while its PI zero stays free.
 */
export function fourBlockPlant(G: ContinuousSystem, axes: readonly ScaledAxis[]): ContinuousPlant {
  const m = axes.length;
  const I = Matrix.identity(m);
  const error = {
    ...G,
    B: Matrix.beside(G.B.scaled(0), G.B, G.B),
    C: G.C.negated(),
    D: Matrix.beside(I, G.D, G.D).negated(),
  };
  const paths = diagonalOf(series(error, withIntegral(m)), ...axes.map(effortWeight));
  const inputs = Matrix.identity(3 * m).pickRows([
    ...range(3 * m),
    ...range(m).map((i) => 2 * m + i),
  ]);
  const outputs = Matrix.blocks([
    [errorWeight(axes), 0],
    [0, I],
    [Matrix.identity(2 * m), 0],
  ]);
  return {
    system: withScaledStates(withGains(outputs, paths, inputs)),
    controls: m,
    measurements: 2 * m,
  };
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

/** Turns a controller of (e; ∫e) into the one of e that is implemented, integrators first. */
export const withIntegrators = (K: ContinuousSystem): ContinuousSystem =>
  series(withIntegral(K.D.rows), K);

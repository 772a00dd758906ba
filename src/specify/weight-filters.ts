// The weights of a scaled problem as systems.
import { scale } from '../linalg/complex.ts';
import { Matrix } from '../linalg/matrix.ts';
import { sideBySide } from '../lti/interconnect.ts';
import { splitIntegrators } from '../lti/split.ts';
import { staticGain, type ContinuousSystem } from '../lti/state-space.ts';
import { fromZeroPoleGain, type ZeroPoleGain } from '../lti/zero-pole-gain.ts';
import type { ScaledAxis } from './four-block.ts';
import { effortWeight, type AxisWeights } from './weights.ts';

const gains = (...row: number[]): ContinuousSystem => staticGain(Matrix.row(row), null);

/** The weights with `radPerSecond` as the unit of frequency. */
export function inScaledTime(weights: AxisWeights, radPerSecond: number): AxisWeights {
  const scaled = ({ zeros, poles, gain }: ZeroPoleGain): ZeroPoleGain => ({
    zeros: zeros.map((zero) => scale(zero, 1 / radPerSecond)),
    poles: poles.map((pole) => scale(pole, 1 / radPerSecond)),
    gain: gain * radPerSecond ** (zeros.length - poles.length),
  });
  const { s, ks, t, output, input } = weights;
  return {
    s: scaled(s),
    ks: scaled(ks),
    t: scaled(t),
    output: scaled(output),
    input: scaled(input),
  };
}

/** W₁ as a stable system of (e; ∫e), or of e where the controller has no integrator. */
function errorFilter({ integrator, weights }: ScaledAxis): ContinuousSystem {
  if (!weights) return integrator > 0 ? gains(0.5, 0.5 * integrator) : gains(0.5);
  const whole = fromZeroPoleGain(weights.s, null);
  if (integrator === 0) return whole;
  const { integrators, rest } = splitIntegrators(whole);
  return sideBySide(rest, staticGain(integrators.C.times(integrators.B), null));
}

/** Each weight's diagonal. V₂ and W₃ are empty where no axis has them. */
export function weightFilters(
  axes: readonly ScaledAxis[],
): Record<'V1' | 'V2' | 'W1' | 'W2' | 'W3', ContinuousSystem[]> {
  const diagonal = (name: keyof AxisWeights, standard: number): ContinuousSystem[] =>
    axes.some(({ weights }) => (weights?.[name].gain ?? standard) !== 0)
      ? axes.map(({ weights }) =>
          weights ? fromZeroPoleGain(weights[name], null) : gains(standard),
        )
      : [];
  return {
    V1: diagonal('output', 1),
    V2: diagonal('input', 1),
    W1: axes.map(errorFilter),
    W2: axes.map(({ weights, rollOff, rollOffOrder }) =>
      weights ? fromZeroPoleGain(weights.ks, null) : effortWeight(rollOff, rollOffOrder),
    ),
    W3: diagonal('t', 0),
  };
}

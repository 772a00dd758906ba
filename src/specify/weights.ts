// One axis's weights: the recipe of its problem, with the user's own in its place or on top of it.
// They are in rad/s, and for a plant with unit gain at the bandwidth.
import { InputError } from '../base/errors.ts';
import { toRadPerSecond } from '../base/numbers.ts';
import { abs, complex } from '../linalg/complex.ts';
import { poles, type ContinuousSystem, type SampleTime } from '../lti/state-space.ts';
import { fromTransferFunction } from '../lti/transfer-function.ts';
import { toZeroPoleGain, withoutCancellations, type ZeroPoleGain } from '../lti/zero-pole-gain.ts';
import { DEFAULT_SPREAD, type AxisGoals } from './goals.ts';
import { integratorCount, ownFactors, peakFactors, weightTitle } from './own-weights.ts';
import { warpedHz } from './w-plane.ts';
import type { WeightName } from './weight-settings.ts';

/** A weight that the problem lacks has no gain. Only `s` may have an integrator. */
export type AxisWeights = Readonly<Record<WeightName, ZeroPoleGain>>;

/** The thesis's α: how far above its zeros W₂ levels off. */
const ROLL_OFF_SPAN = 100;
/** The thesis's β and ν. */
const ROLL_OFF_DAMPING = 0.7;
/** In S/KS/T the weight on T limits the bandwidth, so W₂ is only this share of the four-block one. */
const MIXED_EFFORT = 0.2;
/** Without an integrator, the error weight of S/KS/T levels off this far below the bandwidth. */
const ERROR_SPAN = 10;
/** A pole nearer the axis than this share of its size, or of the bandwidth, is as good as on it. */
const NEARLY_UNDAMPED = 1e-3;
/** A pole and a zero that differ by this share are one root that was typed twice. */
const SAME_ROOT = 1e-12;

const constant = (gain: number): ZeroPoleGain => ({ zeros: [], poles: [], gain });
const firstOrder = (gain: number, zero: number, pole: number): ZeroPoleGain => ({
  zeros: [complex(-zero)],
  poles: [complex(-pole)],
  gain,
});

const product = (factors: readonly ZeroPoleGain[]): ZeroPoleGain =>
  withoutCancellations(
    {
      zeros: factors.flatMap((factor) => factor.zeros),
      poles: factors.flatMap((factor) => factor.poles),
      gain: factors.reduce((all, { gain }) => all * gain, 1),
    },
    (pole) => SAME_ROOT * abs(pole),
  );

/** W₂ of equation 9.4. */
export function effortWeight(rollOff: number, order: 1 | 2): ContinuousSystem {
  const corner = (at: number): number[] =>
    order === 1 ? [1, at] : [1, 2 * ROLL_OFF_DAMPING * at, at ** 2];
  const gain = ROLL_OFF_SPAN ** order / 2;
  return fromTransferFunction(
    corner(rollOff).map((value) => gain * value),
    corner(ROLL_OFF_SPAN * rollOff),
    null,
  );
}

/** Whether a plant has integrators or undamped poles, which S/KS/T on its own would have cancelled. */
export const hasAxisPoles = (G: ContinuousSystem, bandwidthHz: number): boolean =>
  poles(G).some(
    (pole) =>
      Math.abs(pole.re) < NEARLY_UNDAMPED * Math.max(abs(pole), toRadPerSecond(bandwidthHz)),
  );

/** The input disturbance that S/KS/T then gets. On a mass it outweighs the output's below the integrator frequency. */
export const smallDisturbance = ({ bandwidthHz, integratorHz }: AxisGoals): number =>
  Math.min(1, integratorHz / bandwidthHz || 1 / DEFAULT_SPREAD) ** 2;

function recipe(goals: AxisGoals, isDisturbed: boolean, Ts: SampleTime): AxisWeights {
  const integrator = toRadPerSecond(goals.integratorHz);
  const ks = toZeroPoleGain(effortWeight(toRadPerSecond(goals.rollOffHz), goals.rollOffOrder));
  const output = constant(1);
  if (goals.problem !== 'mixed-sensitivity')
    return { s: firstOrder(0.5, integrator, 0), ks, t: constant(0), output, input: constant(1) };
  // W₁ and W₃ mirror each other about the bandwidth, which puts the crossover there.
  const bandwidth = toRadPerSecond(warpedHz(goals.bandwidthHz, Ts));
  return {
    s: firstOrder(0.5, bandwidth, integrator > 0 ? 0 : bandwidth / ERROR_SPAN),
    ks: { ...ks, gain: MIXED_EFFORT * ks.gain },
    t: firstOrder(ROLL_OFF_SPAN / 2, bandwidth, ROLL_OFF_SPAN * bandwidth),
    output,
    input: constant(isDisturbed ? smallDisturbance(goals) : 0),
  };
}

function requireUsable({ s, ks, output }: AxisWeights): void {
  const fades = ({ zeros, poles, gain }: ZeroPoleGain): boolean =>
    gain === 0 || zeros.length < poles.length;
  if (s.gain === 0)
    throw new InputError(
      `${weightTitle('s')} is zero, so nothing asks for control: give it a gain.`,
    );
  if (fades(ks)) {
    throw new InputError(
      `${weightTitle('ks')} falls to zero, so nothing limits the control effort at high frequency: give it as many zeros as poles, and a gain.`,
    );
  }
  if (fades(output)) {
    throw new InputError(
      `${weightTitle('output')} falls to zero, so the sensor would be free of noise at high frequency: give it as many zeros as poles, and a gain.`,
    );
  }
}

export interface WeightedPlant {
  /** The axis's gain at its bandwidth, in the user's units. */
  readonly gain: number;
  readonly hasAxisPoles: boolean;
  /** Of a sampled model, whose weights are functions of w. */
  readonly Ts: SampleTime;
}

export function axisWeights(
  goals: AxisGoals,
  { gain, hasAxisPoles, Ts }: WeightedPlant,
): AxisWeights {
  const { weights = [], peaks = [], bandwidthHz } = goals;
  const standard = recipe(goals, hasAxisPoles || weights.some(({ on }) => on === 'input'), Ts);
  const weight = (name: WeightName, unit = 1, more: ZeroPoleGain[] = []): ZeroPoleGain => {
    const own = weights.filter(({ on }) => on === name);
    const base = own.some(({ multiply }) => !multiply) ? constant(unit) : standard[name];
    if (own.length > 0 && base.gain === 0) {
      throw new InputError(
        `${weightTitle(name)} is no part of the four-block recipe, so there is nothing to multiply: give the weight itself.`,
      );
    }
    const whole = product([base, ...own.map((one) => ownFactors(one, bandwidthHz, Ts)), ...more]);
    return whole.gain === 0 ? constant(0) : whole;
  };
  const raised = peaks.map((peak) => peakFactors(peak, Ts));
  // Integral action that no weight asks for would have no optimum.
  if (goals.integratorHz > 0 && integratorCount([weight('s')]) === 0)
    raised.push(firstOrder(1, toRadPerSecond(goals.integratorHz), 0));
  const all = {
    s: weight('s', 1, raised),
    ks: weight('ks', 1 / gain),
    t: weight('t'),
    output: weight('output'),
    input: weight('input', gain),
  };
  requireUsable(all);
  return all;
}

// An uncertain plant in a loop with u = K·(r − y), seen through one of the loop's transfer functions.
import { InputError } from '../../base/errors.ts';
import { clamp, largest, range, toRadPerSecond } from '../../base/numbers.ts';
import { abs } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { responseEntry } from '../../lti/frequency-response.ts';
import { diagonalOf, lowerLft, series } from '../../lti/interconnect.ts';
import { pade } from '../../lti/pade.ts';
import { splitIntegrators } from '../../lti/split.ts';
import {
  amplified,
  channels,
  isContinuous,
  isStable,
  poles,
  staticGain,
  withGains,
  withScaledStates,
  type ContinuousSystem,
  type StateSpace,
} from '../../lti/state-space.ts';
import { systemResponse } from '../../lti/sweep.ts';
import { fromZeroPoleGain } from '../../lti/zero-pole-gain.ts';
import type { AxisGoals } from '../../specify/goals.ts';
import type { WeightName } from '../../specify/weight-settings.ts';
import { axisWeights, hasAxisPoles } from '../../specify/weights.ts';
import { fromPulled, type UncertainSystem } from './system.ts';

export interface LoopRequest {
  /** In the plant's kind of time. */
  readonly controller: StateSpace;
  /** In seconds, of a continuous plant. */
  readonly delay: number;
  readonly nyquistHz: number;
  /** With goals, the loop is seen through the weights of their γ. */
  readonly transfer:
    | 'sensitivity'
    | 'complementary'
    | { readonly goals: readonly AxisGoals[]; readonly Ts: number | null };
}

/** The gain that a weight's integrator may keep at the bandwidth, and still count as cancelled. */
const CANCELLED = 1e-6;

/** Enough to keep the phase within a degree up to the fastest pole that the controller can see. */
export function padeOrderFor(
  { controller, delay, nyquistHz }: LoopRequest,
  plant: StateSpace,
): number {
  const fastest = Math.min(
    toRadPerSecond(nyquistHz),
    largest([...poles(plant), ...poles(controller)].map(abs)),
  );
  return delay > 0 ? clamp(Math.ceil(0.6 * fastest * delay + 1.2), 2, 12) : 0;
}

/** From (w, r, d) to (z, e, u, y), with d added to the plant's input. */
function closed(plant: StateSpace, r: number, K: StateSpace): StateSpace {
  const [m, p] = [K.D.rows, K.D.columns];
  const I = (size: number): Matrix => Matrix.identity(size);
  const Z = (rows: number, columns: number): Matrix => Matrix.zeros(rows, columns);
  const into = Matrix.blocks([
    [I(r), Z(r, p), 0, 0],
    [0, 0, I(m), I(m)],
  ]);
  const minusY = I(p).negated();
  const outOf = Matrix.blocks([
    [I(r), 0],
    [0, minusY],
    [Z(m, r), 0],
    [0, I(p)],
    [0, minusY],
  ]);
  const through = Matrix.blocks([
    [Z(r, r), 0, Z(r, m), 0],
    [0, I(p), 0, 0],
    [0, 0, 0, I(m)],
    [Z(p, r), 0, 0, 0],
    [0, I(p), 0, 0],
  ]);
  const open = withGains(outOf, plant, into);
  return lowerLft({ ...open, D: open.D.plus(through) }, K);
}

/** ‖(W₁·e; W₂·u; W₃·y)‖ from (V₁, V₂), in the units of thesis 9.3. */
function weighted(
  loop: ContinuousSystem,
  r: number,
  nominal: ContinuousSystem,
  goals: readonly AxisGoals[],
  Ts: number | null,
): ContinuousSystem {
  const atBandwidths = systemResponse(
    nominal,
    goals.map(({ bandwidthHz }) => bandwidthHz),
  );
  const gains = goals.map((_, i) => abs(responseEntry(atBandwidths, i, i, i)));
  const all = goals.map((axis, i) =>
    axisWeights(axis, {
      gain: gains[i],
      hasAxisPoles: hasAxisPoles(nominal, axis.bandwidthHz),
      Ts,
    }),
  );
  const filters = (
    name: WeightName,
    unit: (scale: number, gain: number) => number,
  ): ContinuousSystem[] =>
    all.map((weights, i) =>
      amplified(fromZeroPoleGain(weights[name], null), unit(goals[i].scale, gains[i])),
    );
  const own = staticGain(Matrix.identity(r), null);
  const { integrators, rest } = splitIntegrators(
    withScaledStates(
      series(
        diagonalOf(
          own,
          ...filters('output', (scale) => 1 / scale),
          ...filters('input', (scale, gain) => 1 / (scale * gain)),
        ),
        loop,
        diagonalOf(
          own,
          ...filters('s', (scale) => scale),
          ...filters('ks', (scale, gain) => scale * gain),
          ...filters('t', (scale) => scale),
        ),
      ),
    ),
  );
  const left = integrators.C.slice([r]).times(integrators.B).slice([0], [r]).maxAbs();
  if (left > CANCELLED * toRadPerSecond(goals[0].bandwidthHz))
    throw new InputError(
      'The goals ask for integral action that the controller lacks, so its γ is infinite: set the integrator frequency to 0.',
    );
  return rest;
}

export function closedLoop(
  plant: UncertainSystem,
  nominal: StateSpace,
  request: LoopRequest,
): UncertainSystem {
  const { controller, delay, transfer } = request;
  const { system, channels: own } = plant.pulled();
  const [r, m, p] = [own.length, controller.D.rows, controller.D.columns];
  const lag =
    delay > 0
      ? [
          diagonalOf(
            staticGain(Matrix.identity(r), null),
            ...range(m).map(() => pade(delay, padeOrderFor(request, nominal))),
          ),
        ]
      : [];
  const loop = closed(series(...lag, system), r, controller);
  const from = (first: number, count: number): number[] => range(count).map((k) => first + k);
  // An unstable loop is only searched and shown, so its weights may as well be left off.
  if (typeof transfer === 'string' || !isStable(loop)) {
    const outputs = from(transfer === 'complementary' ? r + p + m : r, p);
    return fromPulled(
      { channels: own, system: channels(loop, [...range(r), ...outputs], range(r + p)) },
      plant,
    );
  }
  if (!isContinuous(loop) || !isContinuous(nominal))
    throw new InputError(
      'γ is not defined for a typed system in discrete time: ask for the sensitivity.',
    );
  return fromPulled(
    { channels: own, system: weighted(loop, r, nominal, transfer.goals, transfer.Ts) },
    plant,
  );
}

// The sampled loop, one sample at a time.
import { InputError } from '../../base/errors.ts';
import { clamp, range } from '../../base/numbers.ts';
import { inverse } from '../../linalg/lu.ts';
import { applied } from '../../linalg/matrix.ts';
import { WHOLE_SAMPLE } from '../../lti/held.ts';
import { isContinuous, type DiscreteSystem, type Model } from '../../lti/state-space.ts';
import { sampledModel } from '../held-plant.ts';
import type { CommandLimits } from './settings.ts';

/** A loop whose error passes this has run away, and would soon overflow. */
const RUNAWAY = 1e100;

/** A plant behind its hold. Whole samples of delay stay out of its states, so any number is exact. */
export interface SteppedPlant {
  readonly system: DiscreteSystem;
  readonly wholeSamples: number;
}

export function steppedPlant({ system, delay }: Model, Ts: number): SteppedPlant {
  const samples = (delay ?? 0) / Ts;
  if (!isContinuous(system))
    return { system: { ...system, Ts }, wholeSamples: Math.round(samples) };
  const wholeSamples = Math.max(0, Math.floor(samples - 0.5 + WHOLE_SAMPLE));
  const rest = (samples - wholeSamples) * Ts;
  return { system: sampledModel({ system, delay: rest }, Ts), wholeSamples };
}

export type ControllerStep = (error: readonly number[]) => number[];

export interface Saturation {
  /** For each command. */
  readonly limits: CommandLimits;
  /** The controller at rest, which keeps its own command within the limits. */
  readonly start: () => ControllerStep;
}

/** What enters the loop at one sample. */
export interface Drive {
  readonly reference: readonly number[];
  readonly feedforward: readonly number[];
  /** Added to the limited command. */
  readonly disturbance: readonly number[];
}

/** By channel, then by sample. */
export interface Signals {
  readonly reference: Float64Array[];
  readonly error: Float64Array[];
  /** Feedback and feedforward together, after the limit. */
  readonly command: Float64Array[];
  readonly saturatedSamples: number;
  /** The signals then end early. */
  readonly ranAway: boolean;
}

function atRest({ A, B, C }: DiscreteSystem): {
  /** The output without the feedthrough. */
  free: () => number[];
  advance: (input: readonly number[]) => void;
} {
  let state = range(A.rows).map(() => 0);
  return {
    free: () => applied(C, state),
    advance(input) {
      state = applied(A, state, applied(B, input));
    },
  };
}

const added = (a: readonly number[], b: readonly number[]): number[] => a.map((x, i) => x + b[i]);

/**
 * Runs u = limit(K·(r − y) + feedforward) from rest. With feedthrough and no delay, y depends on the
 * command of the same sample: the linear loop is solved for it, and a limited one is refused.
 */
export function runLoop(
  { system, wholeSamples }: SteppedPlant,
  controller: DiscreteSystem,
  drive: (sample: number) => Drive,
  samples: number,
  saturation?: Saturation,
): Signals {
  const { D } = system;
  const isAlgebraic = wholeSamples === 0 && D.maxAbs() > 0;
  if (isAlgebraic && saturation) {
    throw new InputError(
      'The plant passes its command straight through with no delay, which no limited controller can follow: give the computing time with --extra-delay, or leave out --command-limit.',
    );
  }
  const sensitivity = isAlgebraic ? inverse(D.times(controller.D).shifted(1)) : undefined;
  const [plant, linear, limitedStep] = [atRest(system), atRest(controller), saturation?.start()];
  const [references, errors, commands] = [D.rows, D.rows, D.columns].map((count) =>
    range(count).map(() => new Float64Array(samples)),
  );
  const none = range(D.columns).map(() => 0);
  const underway: number[][] = [];
  let [k, saturatedSamples] = [0, 0];

  for (; k < samples; k++) {
    const { reference, feedforward, disturbance } = drive(k);
    const free = limitedStep ? none : linear.free();
    const arriving = sensitivity
      ? added(free, added(feedforward, disturbance))
      : wholeSamples > 0 && k >= wholeSamples
        ? underway[k % wholeSamples]
        : none;
    const open = applied(D, arriving, plant.free()).map((y, i) => reference[i] - y);
    const error = sensitivity ? applied(sensitivity, open) : open;
    if (!error.every((value) => Math.abs(value) < RUNAWAY)) break;

    const feedback = limitedStep ? limitedStep(error) : applied(controller.D, error, free);
    if (!limitedStep) linear.advance(error);
    const command = added(feedback, feedforward).map((value, i) =>
      saturation ? clamp(value, ...saturation.limits[i]) : value,
    );
    const isAtLimit = saturation?.limits.some(([low, high], i) =>
      [feedback[i], command[i]].some((value) => value <= low || value >= high),
    );
    if (isAtLimit) saturatedSamples++;

    const input = added(command, disturbance);
    plant.advance(wholeSamples > 0 ? arriving : input);
    if (wholeSamples > 0) underway[k % wholeSamples] = input;
    for (let i = 0; i < D.rows; i++) [references[i][k], errors[i][k]] = [reference[i], error[i]];
    for (let i = 0; i < D.columns; i++) commands[i][k] = command[i];
  }
  const [reference, error, command] = [references, errors, commands].map((channels) =>
    channels.map((values) => values.subarray(0, k)),
  );
  return { reference, error, command, saturatedSamples, ranAway: k < samples };
}

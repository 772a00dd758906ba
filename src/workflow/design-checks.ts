// What a design needs of its plant and target, checked before any search starts.
import { InputError } from '../base/errors.ts';
import { largest, smallest } from '../base/numbers.ts';
import { counted, figure } from '../base/phrases.ts';
import { describeSampleTime, isSameSampleTime } from '../lti/sample-time.ts';
import { inputCount, outputCount } from '../lti/state-space.ts';
import type { AxisGoals } from '../specify/goals.ts';
import type { Target } from './design-file.ts';
import type { PlantCase } from './plant-case.ts';

/** Below this many samples per period of the bandwidth, the hold alone leaves no phase margin to work with. */
export const LEAST_SAMPLES_PER_PERIOD = 4;
/** Beyond this, double precision no longer tells the loop's slow poles from z = 1. */
const MOST_SAMPLES_PER_PERIOD = 1e7;
/** The weights' corners lie within this factor of the bandwidth. */
const WIDEST_SPREAD = 1e4;
/** A delay of this many periods of the bandwidth is a slip in the unit. */
const LONGEST_DELAY_PERIODS = 10;

/** The number of axes, which all cases must share. */
export function axisCount(cases: readonly PlantCase[]): number {
  if (cases.length === 0)
    throw new InputError('A design needs a plant: give a response or a model.');
  const axes = outputCount(cases[0].model.system);
  for (const { name, model } of cases) {
    const size = `${counted(outputCount(model.system), 'output')} and ${counted(inputCount(model.system), 'input')}`;
    if (inputCount(model.system) !== outputCount(model.system)) {
      throw new InputError(
        `${name} has ${size}, but the four-block weights need one input per output: drop the spare channels, or use "synth" on a generalized plant.`,
      );
    }
    if (outputCount(model.system) !== axes) {
      throw new InputError(
        `${name} has ${size}, but ${cases[0].name} has ${axes} of each: cases of one plant must have the same size.`,
      );
    }
  }
  return axes;
}

/** Refuses frequencies so far apart that rounding would decide the result. */
function requireResolvable(
  { bandwidthHz, integratorHz, rollOffHz, peaks = [] }: AxisGoals,
  sampleRateHz: number,
): void {
  const bandwidth = `the bandwidth of ${figure(bandwidthHz)} Hz`;
  if (sampleRateHz > MOST_SAMPLES_PER_PERIOD * bandwidthHz) {
    throw new InputError(
      `A sample rate of ${figure(sampleRateHz)} Hz is too far above ${bandwidth}: run the controller at ${figure(MOST_SAMPLES_PER_PERIOD * bandwidthHz)} Hz or less. Both are in Hz.`,
    );
  }
  const [lowest, highest] = [bandwidthHz / WIDEST_SPREAD, bandwidthHz * WIDEST_SPREAD];
  const corners: [string, number][] = [
    ['integrator', integratorHz],
    ['roll-off', rollOffHz],
    ...peaks.map(({ hz }): [string, number] => ['peak', hz]),
  ];
  if (peaks.some(({ hz }) => hz >= sampleRateHz / 2)) {
    throw new InputError(
      `A peak lies at or above the Nyquist frequency of ${figure(sampleRateHz / 2)} Hz, where the controller cannot act: sample faster, or leave it out.`,
    );
  }
  for (const [name, hz] of corners) {
    if (hz !== 0 && (hz < lowest || hz > highest)) {
      throw new InputError(
        `The ${name} frequency of ${figure(hz)} Hz is too far from ${bandwidth}: choose one from ${figure(lowest)} to ${figure(highest)} Hz.`,
      );
    }
  }
}

export function requireSameRate(name: string, Ts: number, sampleRateHz: number): void {
  if (isSameSampleTime(Ts, 1 / sampleRateHz)) return;
  throw new InputError(
    `${name} is ${describeSampleTime(Ts)}, but the sample rate is ${figure(sampleRateHz, 7)} Hz: design at the model's rate, or give a continuous model.`,
  );
}

export function requirePrewarp({ sampleRateHz, discretization, prewarpHz }: Target): void {
  if (prewarpHz !== undefined && (discretization !== 'tustin' || prewarpHz >= sampleRateHz / 2)) {
    throw new InputError(
      `Prewarping needs the discretization "tustin", and a frequency below ${figure(sampleRateHz / 2)} Hz.`,
    );
  }
}

export function requireReachable(
  cases: readonly PlantCase[],
  goals: readonly AxisGoals[],
  target: Target,
): void {
  const { sampleRateHz, extraDelay = 0 } = target;
  const bandwidthHz = largest(goals.map((axis) => axis.bandwidthHz));
  if (!(sampleRateHz >= LEAST_SAMPLES_PER_PERIOD * bandwidthHz)) {
    throw new InputError(
      `A sample rate of ${figure(sampleRateHz)} Hz is too low for a bandwidth of ${figure(bandwidthHz)} Hz: sample 20 times faster than the bandwidth or more, or lower the bandwidth. Both are in Hz.`,
    );
  }
  for (const axis of goals) requireResolvable(axis, sampleRateHz);
  requirePrewarp(target);
  for (const { name, model, measured } of cases) {
    const { Ts } = model.system;
    if (Ts !== null) requireSameRate(name, Ts, sampleRateHz);
    const delay = (model.delay ?? 0) + extraDelay;
    if (delay * bandwidthHz > LONGEST_DELAY_PERIODS) {
      throw new InputError(
        `${name}: a delay of ${figure(delay)} s rules out a bandwidth of ${figure(bandwidthHz)} Hz: give the delay in seconds, or lower the bandwidth.`,
      );
    }
    const highestHz = largest(measured?.frequencyHz ?? [Infinity]);
    if (bandwidthHz > highestHz) {
      throw new InputError(
        `${name} is usable up to ${figure(highestHz)} Hz, below the bandwidth of ${figure(bandwidthHz)} Hz: lower the bandwidth, or measure to several times above it.`,
      );
    }
  }
}

/** The warnings that the measured band gives cause for. */
export function bandWarnings({ measured }: PlantCase, goals: readonly AxisGoals[]): string[] {
  const lowestHz = smallest(measured?.frequencyHz ?? [0]);
  if (smallest(goals.map((axis) => axis.bandwidthHz)) >= lowestHz) return [];
  return [
    `The bandwidth lies below the first usable line (${figure(lowestHz)} Hz), so the design rests on the model there: measure lower.`,
  ];
}

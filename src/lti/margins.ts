// All gain and phase margins of a single loop under negative feedback.
import { InputError } from '../base/errors.ts';
import { clamp, largest, smallest, toHz, toRadPerSecond } from '../base/numbers.ts';
import { abs, multiply, polar, type Complex } from '../linalg/complex.ts';
import { factorAboutZeroHz } from './factorize.ts';
import { factoredResponse } from './factored-response.ts';
import type { FrequencyResponse } from './frequency-response.ts';
import { interpolateEntry, pointsInWideTurns } from './interpolate.ts';
import {
  gainMarginsOf,
  phaseMarginsOf,
  type LoopSamples,
  type Margins,
} from './margins-crossings.ts';
import { isAtOrigin, offsetToS } from './offset-roots.ts';
import { mergedGrids, nyquistMark, rootGrid } from './root-grid.ts';
import { inputCount, outputCount, type Model } from './state-space.ts';
import { withoutCancellations, type ZeroPoleGain } from './zero-pole-gain.ts';

export type { GainMargin, Margins, PhaseMargin } from './margins-crossings.ts';

/** This far beyond its outermost roots a response has reached its asymptotes. */
const ASYMPTOTE = 1e4;
/** A zero within this share of a pole's size from it marks a hidden mode. */
const CANCELLATION = 1e-13;
/** Behind a delay: the fall in gain that ends the list of gain margins, and bounds on its turns. */
const DELAY_LIST = { fall: 100, extraTurns: 2, maxTurns: 1000 } as const;

function requireSingleLoop(outputs: number, inputs: number): void {
  if (outputs === 1 && inputs === 1) return;
  throw new InputError(
    `Gain and phase margins need one input and one output, not ${outputs}×${inputs}: pick one channel.`,
  );
}

function sampled(
  frequencyHz: readonly number[],
  valueAt: (hz: number) => Complex,
  isSmooth: boolean,
  nyquistHz = Infinity,
): LoopSamples {
  const evaluate = (list: readonly number[]): Complex[] => list.map((hz) => valueAt(hz));
  return {
    frequencyHz,
    values: evaluate(frequencyHz),
    evaluate,
    isSmoothAt: () => isSmooth,
    mirrorsAt: [0, nyquistHz],
  };
}

/** The band beyond which the gain follows its asymptotes and no longer crosses 1. */
function bandOf(
  { zeros, poles }: ZeroPoleGain,
  cornersHz: readonly number[],
  valueAt: (hz: number) => Complex,
  nyquistHz: number,
): [number, number] {
  const beyondCrossover = (hz: number, slope: number, factor: number): number[] => [
    hz,
    slope === 0 ? hz : clamp(factor * hz * abs(valueAt(hz)) ** (-1 / slope), 1e-150, 1e150),
  ];
  const lowSlope = zeros.filter(isAtOrigin).length - poles.filter(isAtOrigin).length;
  const [low, high] = [smallest(cornersHz) / ASYMPTOTE, largest(cornersHz) * ASYMPTOTE];
  return [
    smallest(beyondCrossover(low, lowSlope, 1 / 2)),
    nyquistHz < Infinity
      ? nyquistHz
      : largest(beyondCrossover(high, zeros.length - poles.length, 2)),
  ];
}

/** Where the endless phase crossovers behind a delay are cut off; see `modelMargins`. */
function endOfDelayList({ frequencyHz, values }: LoopSamples, delay: number): number {
  const gains = values.map((value, k) => (frequencyHz[k] * delay >= 0.5 ? abs(value) : 0));
  const floor = Math.min(1, largest(gains)) / DELAY_LIST.fall;
  const last = gains.findLastIndex((gain) => gain >= floor);
  // A gain that never falls is cut where the outermost root is well behind.
  const endHz =
    last + 1 < gains.length ? frequencyHz[last + 1] : (10 * frequencyHz[last]) / ASYMPTOTE;
  return Math.min(endHz * delay + DELAY_LIST.extraTurns, DELAY_LIST.maxTurns) / delay;
}

/**
 * The margins of a model, with its delay taken exactly. The factored response is followed on a grid that
 * is dense at each lightly damped root, from 0 Hz to the Nyquist frequency or the last crossing.
 *
 * In continuous time a delay makes the gain margins endless. They end two turns of the delay after the
 * gain has fallen for good to a hundredth of 1, or of its peak beyond the delay's first half turn where
 * that is less; and after 1,000 turns at most.
 */
export function modelMargins({ system, delay: statedDelay }: Model): Margins {
  requireSingleLoop(outputCount(system), inputCount(system));
  const [{ Ts }, delay] = [system, statedDelay ?? 0];
  if (!(delay >= 0)) throw new InputError('A delay cannot be negative.');
  const factors = withoutCancellations(
    factorAboutZeroHz(system),
    (pole) => CANCELLATION * abs(pole),
  );
  if (factors.gain === 0) return { gainMargins: [], phaseMargins: [] };
  const nyquistHz = Ts === null ? Infinity : 0.5 / Ts;
  const rationalAt = factoredResponse(factors, Ts);
  const valueAt = (hz: number): Complex =>
    multiply(rationalAt(hz), polar(1, -toRadPerSecond(hz) * delay));

  const roots = [...factors.zeros, ...factors.poles].map((root) => offsetToS(root, Ts));
  if (Ts !== null) roots.push(nyquistMark(nyquistHz));
  const corners = [...roots.map((root) => toHz(abs(root))), 1 / delay, nyquistHz].filter(
    (hz) => hz > 0 && hz < Infinity,
  );
  const [lowHz, highHz] = bandOf(factors, corners.length > 0 ? corners : [1], valueAt, nyquistHz);
  const upTo = (endHz: number, followedDelay: number): LoopSamples =>
    sampled([0, ...rootGrid(roots, lowHz, endHz, followedDelay)], valueAt, true, nyquistHz);
  const whole = upTo(highHz, 0);
  const phaseMargins = phaseMarginsOf(whole);
  if (delay === 0) return { gainMargins: gainMarginsOf(whole), phaseMargins };
  const endHz = Ts === null ? endOfDelayList(whole, delay) : nyquistHz;
  return { gainMargins: gainMarginsOf(upTo(endHz, delay)), phaseMargins };
}

/** The margins within the band of a measured or computed response. Noise can repeat a crossing. */
export function responseMargins(loop: FrequencyResponse): Margins {
  requireSingleLoop(loop.outputs, loop.inputs);
  if (loop.frequencyHz.length < 2) {
    throw new InputError('Margins cannot be read from fewer than two lines: measure a band.');
  }
  const grid = mergedGrids(Array.from(loop.frequencyHz), pointsInWideTurns(loop));
  const samples = sampled(grid, (hz) => interpolateEntry(loop, hz), false);
  return { gainMargins: gainMarginsOf(samples), phaseMargins: phaseMarginsOf(samples) };
}

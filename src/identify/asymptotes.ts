import { clamp, largest, median, range, sum } from '../base/numbers.ts';
import {
  highest,
  lineAt,
  lowest,
  phaseAt,
  weightedMedian,
  wrapped,
  type Lines,
  type NoisyLines,
} from './lines.ts';

const MAX_PAIRS = 400;
const MAX_TRIAL_DELAYS = 1000;
/** The phase slope is finally taken across about this many stretches of the band. */
const STRETCHES = 30;
const LEAST_LAG = 0.05;
/** The low-frequency slope is taken over this ratio of frequencies, and at least these lines. */
const SLOPE_SPAN = 2;
const SLOPE_LINES = 4;

/** The phase lost, within ±π, and the frequency gained between lines `stride` apart. */
function phaseSteps({ omega, values }: Lines, stride: number): { lag: number; gap: number }[] {
  const available = omega.length - stride;
  const count = Math.min(available, MAX_PAIRS);
  return range(count).map((i) => {
    const k = Math.floor((i * available) / count);
    return {
      lag: wrapped(phaseAt(values, k) - phaseAt(values, k + stride)),
      gap: omega[k + stride] - omega[k],
    };
  });
}

/** Corrects a delay by the median slope of the phase it leaves. Resonances are outliers to that. */
function correctedDelay(lines: Lines, delay: number, stride: number): number {
  const steps = phaseSteps(lines, stride);
  const slopes = steps.map(({ lag, gap }) => wrapped(lag - gap * delay) / gap);
  const gaps = steps.map(({ gap }) => gap);
  return delay + weightedMedian(slopes, gaps);
}

/**
 * The delay that best explains the phase steps between neighbouring lines, whole turns aside.
 * It is searched up to half a turn per typical gap: a longer delay is aliased.
 */
export function delayBetweenLines(lines: Lines): number {
  const steps = phaseSteps(lines, 1);
  const gaps = Float64Array.from(steps, ({ gap }) => gap);
  const resolution = 0.5 / largest(gaps);
  const trials = Math.min(MAX_TRIAL_DELAYS, Math.ceil(Math.PI / median(gaps) / resolution));
  const agreement = range(trials).map((i) =>
    sum(steps.map(({ lag, gap }) => Math.cos(lag - gap * i * resolution))),
  );
  return correctedDelay(lines, agreement.indexOf(largest(agreement)) * resolution, 1);
}

/** A delay with hardly any phase in the band. Unlike zero, the refinement can move it. */
export const leastDelay = (lines: Lines): number => LEAST_LAG / highest(lines);

/**
 * A first value of the delay, from the phase slope over ever longer stretches (after thesis 9.2.2,
 * which reads it at one frequency). It includes the lag of well-damped poles.
 */
export function phaseSlopeDelay(lines: Lines): number {
  let delay = delayBetweenLines(lines);
  for (let stride = 2; stride * STRETCHES <= lines.omega.length; stride *= 2) {
    delay = correctedDelay(lines, delay, stride);
  }
  return Math.max(delay, leastDelay(lines));
}

/** The number of integrators that the slope of the lowest lines suggests; negative where it rises. */
export function integratorsBySlope(lines: NoisyLines): number {
  const { omega, size } = lines;
  const last = clamp(lineAt(lines, SLOPE_SPAN * lowest(lines)), SLOPE_LINES - 1, MAX_PAIRS);
  const stride = Math.ceil(last / 2);
  const slopes = Float64Array.from(
    range(last + 1 - stride),
    (k) => Math.log(size[k] / size[k + stride]) / Math.log(omega[k + stride] / omega[k]),
  );
  return clamp(Math.round(median(slopes)), -2, 2) + 0;
}

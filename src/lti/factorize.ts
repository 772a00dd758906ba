// From state space to zeros, poles and gain, checked against the response.
import { attempt } from '../base/errors.ts';
import { largest, logSpaced, range, smallest } from '../base/numbers.ts';
import { abs, complex, distance, polar, type Complex } from '../linalg/complex.ts';
import { aboutZeroHz, gatheredAt, poleOffsets, typicalSize } from './offset-roots.ts';
import { dual, withScaledStates, type ContinuousSystem, type StateSpace } from './state-space.ts';
import { prepareSweep } from './sweep.ts';
import type { ZeroPoleGain } from './zero-pole-gain.ts';
import { byDeflation, byInversion, relativeDegree, valueOfFactors } from './zeros.ts';

const tolerances = {
  /** For zeros that rounding has scattered about 0 Hz or the Nyquist frequency. */
  zeroHz: 1e-13,
  nyquist: 1e-11,
  /** Factors that match the response this well are taken without trying another method. */
  mismatch: 1e-11,
  grossMismatch: 1e-7,
} as const;
const PROBES = 12;
const SHIFTS = 6;

/** The worst relative error of factors, at the probes where the system and its dual agree. */
function mismatchMeasure(
  system: ContinuousSystem,
  radii: readonly number[],
): (factors: ZeroPoleGain) => number {
  const points = radii.map((radius) => polar(radius, 1));
  const [values, checks] = [system, dual(system)].map((each) => {
    const swept = prepareSweep(each)(points);
    return points.map((_, k) => complex(swept[2 * k], swept[2 * k + 1]));
  });
  const doubts = values.map((value, k) => distance(value, checks[k]) / abs(value));
  const sure = range(points.length).filter((k) => doubts[k] < Math.sqrt(tolerances.mismatch));
  return (factors) =>
    largest([
      0,
      ...sure.map(
        (k) =>
          distance(valueOfFactors(factors, points[k]), values[k]) /
          abs(values[k]) /
          Math.max(1, (10 * doubts[k]) / tolerances.mismatch),
      ),
    ]);
}

/** The factors by the first method that reproduces the response, or else by the best. */
function bestFactors(system: ContinuousSystem, poles: readonly Complex[]): ZeroPoleGain {
  const sizes = poles.map(abs).filter((size) => size > 0);
  if (sizes.length === 0) return byDeflation(system, poles);
  const [low, high] = [smallest(sizes) / 3, 3 * largest(sizes)];
  const mismatch = mismatchMeasure(system, logSpaced(low, high, PROBES));
  const inversions = (count: number): (() => ZeroPoleGain)[] =>
    logSpaced(high, low, SHIFTS).map((shift) => () => byInversion(system, poles, shift, count));
  let best: { factors: ZeroPoleGain; error: number } | undefined;
  const tryUntil = (goal: number, methods: (() => ZeroPoleGain)[]): void => {
    for (const method of methods) {
      if (best && best.error <= goal) return;
      const factors = attempt(method);
      const error = factors ? mismatch(factors) : NaN;
      if (factors && error < (best?.error ?? Infinity) / 2) best = { factors, error };
    }
  };
  tryUntil(tolerances.mismatch, [
    () => byDeflation(system, poles),
    () => byDeflation(dual(system), poles),
    ...inversions(poles.length - (relativeDegree(system) ?? 0)),
  ]);
  // The last resort keeps far zeros that may be rounding.
  tryUntil(tolerances.grossMismatch, inversions(poles.length));
  return best?.factors ?? byDeflation(system, poles);
}

/**
 * Factors a system as a function of s, or of z − 1. Hidden modes appear as both pole and zero. Roots
 * within rounding of 0 Hz, and zeros within rounding of z = −1, are put exactly there.
 */
export function factorAboutZeroHz(system: StateSpace): ZeroPoleGain {
  system.D.requireShape(1, 1);
  const poles = poleOffsets(system);
  const { zeros, gain } = bestFactors(withScaledStates(aboutZeroHz(system)), poles);
  const scale = typicalSize(poles) ?? typicalSize(zeros) ?? 1;
  if (system.Ts === null) {
    return { zeros: gatheredAt(zeros, 0, scale, tolerances.zeroHz), poles, gain };
  }
  // The rounding of A's diagonal does not shrink as the poles crowd z = 1.
  const slow = gatheredAt(zeros, 0, scale, tolerances.zeroHz + (4 * Number.EPSILON) / scale);
  return { zeros: gatheredAt(slow, -2, 1, tolerances.nyquist), poles, gain };
}

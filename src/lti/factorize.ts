// From state space to zeros, poles and gain, for one input and one output.
import { attempt } from '../base/errors.ts';
import { largest, logSpaced, range, smallest } from '../base/numbers.ts';
import {
  abs,
  add,
  complex,
  distance,
  divide,
  multiply,
  polar,
  subtract,
  type Complex,
} from '../linalg/complex.ts';
import { inverse } from '../linalg/lu.ts';
import { ALL, Matrix } from '../linalg/matrix.ts';
import { qr } from '../linalg/qr.ts';
import { eigenvalues } from '../linalg/schur.ts';
import {
  aboutZeroHz,
  eigenvaluesWithExactZeros,
  gatheredAt,
  poleOffsets,
  typicalSize,
} from './offset-roots.ts';
import { dual, withScaledStates, type ContinuousSystem, type StateSpace } from './state-space.ts';
import { prepareSweep } from './sweep.ts';
import type { ZeroPoleGain } from './zero-pole-gain.ts';

const tolerances = {
  /** A Markov parameter below this share of its own terms is rounding, not a far zero. */
  markov: 1e-13,
  /** For zeros that rounding has scattered about 0 Hz or the Nyquist frequency. */
  zeroHz: 1e-13,
  nyquist: 1e-11,
  /** Factors that match the response this well are taken without trying another method. */
  mismatch: 1e-11,
} as const;
const PROBES = 12;
const SHIFTS = 6;

/** The factored form at one point. Zeros and poles alternate, which keeps the product in range. */
export function valueOfFactors({ zeros, poles, gain }: ZeroPoleGain, point: Complex): Complex {
  let value = complex(gain);
  for (let k = 0; k < Math.max(zeros.length, poles.length); k++) {
    if (k < zeros.length) value = multiply(value, subtract(point, zeros[k]));
    if (k < poles.length) value = divide(value, subtract(point, poles[k]));
  }
  return value;
}

/** The number of zeros at infinity: the index of the first Markov parameter that is not rounding. */
function relativeDegree({ A, B, C, D }: StateSpace): number | undefined {
  if (D.get(0, 0) !== 0) return 0;
  const [sizesA, sizesC] = [A.map(Math.abs), C.map(Math.abs)];
  let [x, bound] = [B, B.map(Math.abs)];
  for (let degree = 1; degree <= A.rows && bound.maxAbs() > 0; degree++) {
    if (C.times(x).maxAbs() > tolerances.markov * sizesC.times(bound).maxAbs()) return degree;
    const shrink = 1 / bound.maxAbs();
    [x, bound] = [A.times(x).scaled(shrink), sizesA.times(bound).scaled(shrink)];
  }
  return undefined;
}

/**
 * Each reflection of B onto the first state removes one zero at infinity (Emami-Naeini and Van Dooren);
 * the finite ones are then the poles of the inverse. Loses slow zeros where others are very fast.
 */
function byDeflation(system: StateSpace, poles: readonly Complex[]): ZeroPoleGain {
  const degree = relativeDegree(system);
  if (degree === undefined) return { zeros: [], poles, gain: 0 };
  let { A, B, C } = system;
  let [d, gain] = [system.D.get(0, 0), 1];
  for (let step = 0; step <= degree && A.rows > 0; step++) {
    const reflection = qr(B);
    const drive = reflection.R.get(0, 0);
    const Q = reflection.timesQ(Matrix.identity(A.rows));
    [A, C] = [Q.T.times(A, Q), C.times(Q)];
    if (step === degree) A.setBlock(0, 0, A.slice([0, 1]).plus(C, -drive / d));
    else {
      [gain, d] = [gain * drive, C.get(0, 0)];
      [A, B, C] = [A.slice([1], [1]), A.slice([1], [0, 1]), C.slice(ALL, [1])];
    }
  }
  return { zeros: eigenvalues(A), poles, gain: gain * d };
}

/** The inverse of the system matrix at `shift` has the eigenvalues 1/(zero − shift). Best near it. */
function byInversion(
  system: ContinuousSystem,
  poles: readonly Complex[],
  shift: number,
): ZeroPoleGain {
  const { A, B, C, D } = system;
  const states = [0, A.rows] as const;
  const pencil = Matrix.blocks([
    [A.shifted(-shift), B],
    [C, D],
  ]);
  const zeros = eigenvaluesWithExactZeros(inverse(pencil).slice(states, states))
    .filter((value) => abs(value) > 0)
    .map((value) => add(complex(shift), divide(complex(1), value)));
  const point = polar(shift, 1);
  const [re, im] = prepareSweep(system)([point]);
  const gain = divide(complex(re, im), valueOfFactors({ zeros, poles, gain: 1 }, point)).re;
  return { zeros, poles, gain };
}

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
  const methods = [
    () => byDeflation(system, poles),
    () => byDeflation(dual(system), poles),
    ...logSpaced(high, low, SHIFTS).map((shift) => () => byInversion(system, poles, shift)),
  ];
  let best: { factors: ZeroPoleGain; error: number } | undefined;
  for (const method of methods) {
    const factors = attempt(method);
    const error = factors ? mismatch(factors) : NaN;
    if (factors && error < (best?.error ?? Infinity) / 2) best = { factors, error };
    if (error <= tolerances.mismatch) break;
  }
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

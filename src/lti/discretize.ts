import { attempt, InputError } from '../base/errors.ts';
import { range, toRadPerSecond } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { requireFinite } from '../linalg/checks.ts';
import { Matrix } from '../linalg/matrix.ts';
import { bilinearToDiscrete } from './bilinear.ts';
import { matchPolesAndZeros } from './matched.ts';
import { withScaledStates, type ContinuousSystem, type DiscreteSystem } from './state-space.ts';

export const discretizationMethods = ['foh', 'tustin', 'zoh', 'matched'] as const;
export type DiscretizationMethod = (typeof discretizationMethods)[number];

/** Up to this norm, this many terms of the series are exact in double precision. */
const SERIES_RADIUS = 0.5;
const SERIES_TERMS = 14;

/**
 * e^X − I, φ₁ = (e^X − I)/X and φ₂ = (φ₁ − I)/X, by Taylor series and repeated doubling. Doubling
 * e^X − I rather than squaring e^X keeps the digits of slow poles beside stiff ones, and a zero row or
 * column of X exactly zero. Fails where the result overflows.
 */
function holdIntegrals(X: Matrix): { growth: Matrix; phi1: Matrix; phi2: Matrix } {
  requireFinite(X);
  const doublings = Math.max(0, Math.ceil(Math.log2(X.norm() / SERIES_RADIUS)));
  const small = X.scaled(2 ** -doublings);
  let series = Matrix.identity(X.rows);
  for (let k = SERIES_TERMS + 2; k > 2; k--)
    series = small
      .times(series)
      .scaled(1 / k)
      .shifted(1);
  let phi2 = series.scaled(1 / 2);
  let phi1 = small.times(phi2).shifted(1);
  let growth = small.times(phi1);
  for (let k = 0; k < doublings; k++) {
    phi2 = phi1
      .times(phi1)
      .plus(phi2, 2)
      .scaled(1 / 4);
    phi1 = phi1.plus(phi1.times(growth), 1 / 2);
    growth = growth.times(growth).plus(growth, 2);
  }
  return { growth, phi1, phi2 };
}

function zeroOrderHold({ A, B, C, D }: ContinuousSystem, Ts: number): DiscreteSystem {
  const { growth, phi1 } = holdIntegrals(A.scaled(Ts));
  return { A: growth.shifted(1), B: phi1.times(B).scaled(Ts), C, D, Ts };
}

/** Exact for an input that runs in straight lines from sample to sample. It adds no lag. */
function firstOrderHold({ A, B, C, D }: ContinuousSystem, Ts: number): DiscreteSystem {
  const { growth, phi1, phi2 } = holdIntegrals(A.scaled(Ts));
  return {
    A: growth.shifted(1),
    B: phi1.times(phi1.times(B)).scaled(Ts),
    C,
    D: D.plus(C.times(phi2, B), Ts),
    Ts,
  };
}

function tustin(system: ContinuousSystem, Ts: number, prewarpHz?: number): DiscreteSystem {
  const omega = toRadPerSecond(prewarpHz ?? 0);
  const rate = omega > 0 ? omega / Math.tan((omega * Ts) / 2) : 2 / Ts;
  const discrete = bilinearToDiscrete(system, Ts, rate);
  // Row exchanges in the inverse can leave rounding in an integrator's row.
  const isIntegrator = range(system.A.rows).map((i) => system.A.slice([i, i + 1]).maxAbs() === 0);
  return {
    ...discrete,
    A: discrete.A.map((value, i, j) => (isIntegrator[i] ? Number(i === j) : value)),
  };
}

const methods: Record<DiscretizationMethod, typeof tustin> = {
  foh: firstOrderHold,
  tustin,
  zoh: zeroOrderHold,
  matched: matchPolesAndZeros,
};

function requirePrewarp(method: DiscretizationMethod, Ts: number, prewarpHz: number): void {
  if (method !== 'tustin') {
    throw new InputError(
      `Prewarping belongs to the method "tustin", not "${method}": choose that, or leave the prewarp frequency out.`,
    );
  }
  if (!(prewarpHz >= 0 && prewarpHz < 0.5 / Ts)) {
    throw new InputError(
      `The prewarp frequency is ${figure(prewarpHz)} Hz: choose one between 0 and half the sample rate, ${figure(0.5 / Ts)} Hz.`,
    );
  }
}

/**
 * The discrete equivalent at `Ts` seconds a sample, by first-order hold unless another method is named.
 * An integrator whose row or column of A is zero lands exactly on z = 1.
 */
export function discretize(
  system: ContinuousSystem,
  Ts: number,
  { method = 'foh', prewarpHz }: { method?: DiscretizationMethod; prewarpHz?: number } = {},
): DiscreteSystem {
  if (!(Ts > 0 && Ts < Infinity)) {
    throw new InputError(`The sample time is ${Ts}: give a positive number of seconds.`);
  }
  if (!discretizationMethods.includes(method)) {
    throw new InputError(
      `There is no discretization method "${method}": choose from ${discretizationMethods.join(', ')}.`,
    );
  }
  if (prewarpHz !== undefined) requirePrewarp(method, Ts, prewarpHz);
  const result = attempt(() => methods[method](withScaledStates(system), Ts, prewarpHz));
  if (result && [result.A, result.B, result.C, result.D].every((matrix) => matrix.isFinite())) {
    return result;
  }
  throw new InputError(
    `The system has no finite "${method}" equivalent at ${figure(1 / Ts)} Hz, as when an unstable pole is too fast for that rate: sample faster or choose another method.`,
  );
}

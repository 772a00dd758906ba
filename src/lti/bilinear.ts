// The substitution s = rate·(z − 1)/(z + 1) and its inverse. They keep stability and the H∞ norm.
import { attempt, InputError } from '../base/errors.ts';
import { inverse } from '../linalg/lu.ts';
import {
  isDiscrete,
  withScaledStates,
  type ContinuousSystem,
  type DiscreteSystem,
  type StateSpace,
} from './state-space.ts';

/** Fails for a pole at s = rate. */
export function bilinearToDiscrete(
  { A, B, C, D }: ContinuousSystem,
  Ts: number,
  rate = 2 / Ts,
): DiscreteSystem {
  const M = inverse(A.negated().shifted(rate));
  const root = Math.sqrt(2 * rate);
  return {
    // In this form an integrator's zero row or column becomes exactly that of I.
    A: M.times(A).scaled(2).shifted(1),
    B: M.times(B).scaled(root),
    C: C.times(M).scaled(root),
    D: D.plus(C.times(M, B)),
    Ts,
  };
}

/** Fails for a pole at z = −1. */
export function bilinearToContinuous(
  { A, B, C, D, Ts }: DiscreteSystem,
  rate = 2 / Ts,
): ContinuousSystem {
  const M = inverse(A.shifted(1));
  const root = Math.sqrt(2 * rate);
  return {
    A: M.times(A.shifted(-1)).scaled(rate),
    B: M.times(B).scaled(root),
    C: C.times(M).scaled(root),
    D: D.minus(C.times(M, B)),
    Ts: null,
  };
}

/** A plant in continuous time: as it is, or through the map that Tustin's method undoes exactly. */
export function inContinuousTime(plant: StateSpace): ContinuousSystem {
  if (!isDiscrete(plant)) return { ...plant, Ts: null };
  const mapped = attempt(() => bilinearToContinuous(withScaledStates(plant)));
  if (mapped) return mapped;
  throw new InputError('The plant has a pole at exactly z = −1: give that mode some damping.');
}

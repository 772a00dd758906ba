import { timesOwnTranspose, type Matrix } from '../linalg/matrix.ts';
import { solveDiscreteLyapunov, solveLyapunov } from '../linalg/sylvester.ts';
import { dual, isStable, withScaledStates, type StateSpace } from './state-space.ts';

/** Of a stable system. */
export const controllabilityGramian = ({ A, B, Ts }: StateSpace): Matrix =>
  (Ts === null ? solveLyapunov : solveDiscreteLyapunov)(A, timesOwnTranspose(B));

/** Of a stable system. */
export const observabilityGramian = (system: StateSpace): Matrix =>
  controllabilityGramian(dual(system));

/** Infinite for an unstable system, and in continuous time for one with feedthrough. */
export function h2Norm(system: StateSpace): number {
  if (!isStable(system) || (system.Ts === null && system.D.maxAbs() > 0)) return Infinity;
  const scaled = withScaledStates(system);
  const covariance = scaled.C.times(controllabilityGramian(scaled), scaled.C.T);
  const energy = covariance.diagonalEntries().reduce((a, b) => a + b, system.D.norm() ** 2);
  return Math.sqrt(Math.max(0, energy));
}

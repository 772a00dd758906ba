// Balanced truncation and residualization (thesis 3.1.1), by the square-root method.
import { InputError } from '../base/errors.ts';
import { counted } from '../base/phrases.ts';
import { solve } from '../linalg/lu.ts';
import { ALL, Matrix } from '../linalg/matrix.ts';
import { svd } from '../linalg/svd.ts';
import { semidefiniteFactor } from '../linalg/symmetric-eigen.ts';
import { controllabilityGramian, observabilityGramian } from './gramians.ts';
import { parallel } from './interconnect.ts';
import { splitStable } from './split.ts';
import { projected, stateCount, type SampleTime, type StateSpace } from './state-space.ts';

/** Truncation keeps the gain at infinite frequency, residualization the steady-state gain. */
export type ReductionMethod = 'truncate' | 'residualize';

export interface Balanced<Time extends SampleTime> {
  /** Without the states whose Hankel singular value is mere rounding. */
  readonly system: StateSpace<Time>;
  readonly hankelSingularValues: number[];
}

const NEGLIGIBLE_HANKEL_VALUE = 1e-12;

/** The realization in which the Gramians P and Q, of whatever system they are, are equal and diagonal. */
export function balancedBy<Time extends SampleTime>(
  system: StateSpace<Time>,
  P: Matrix,
  Q: Matrix,
): Balanced<Time> {
  // Equal diagonals first, or the factors would lose the states that are small only by their units.
  const scales = P.diagonalEntries().map((p, i) =>
    p > 0 && Q.get(i, i) > 0 ? (p / Q.get(i, i)) ** 0.25 : 1,
  );
  const S = semidefiniteFactor(P.map((value, i, j) => value / (scales[i] * scales[j])));
  const R = semidefiniteFactor(Q.map((value, i, j) => value * scales[i] * scales[j]));
  const { U, values, V } = svd(R.T.times(S));
  const kept = values.filter((value) => value > NEGLIGIBLE_HANKEL_VALUE * values[0]).length;
  const left = R.times(U.slice(ALL, [0, kept])).map(
    (value, i, j) => value / (scales[i] * Math.sqrt(values[j])),
  );
  const right = S.times(V.slice(ALL, [0, kept])).map(
    (value, i, j) => (value * scales[i]) / Math.sqrt(values[j]),
  );
  return { system: projected(system, left.T, right), hankelSingularValues: values };
}

/** Keeps the first `order` states (thesis 3.2 and 3.3). Residualizing fails if the others hold an integrator. */
export function keepLeadingStates<Time extends SampleTime>(
  system: StateSpace<Time>,
  order: number,
  method: ReductionMethod,
): StateSpace<Time> {
  if (order >= stateCount(system)) return system;
  const { A, B, C, D, Ts } = system;
  const [r, e] = [[0, order], [order]] as const;
  const truncated = { A: A.slice(r, r), B: B.slice(r), C: C.slice(ALL, r), D, Ts };
  if (method === 'truncate') return truncated;
  const settling = A.slice(e, e).shifted(Ts === null ? 0 : -1);
  const [byState, byInput] = [solve(settling, A.slice(e, r)), solve(settling, B.slice(e))];
  const [Are, Ce] = [A.slice(r, e), C.slice(ALL, e)];
  return {
    A: truncated.A.minus(Are.times(byState)),
    B: truncated.B.minus(Are.times(byInput)),
    C: truncated.C.minus(Ce.times(byState)),
    D: D.minus(Ce.times(byInput)),
    Ts,
  };
}

/**
 * Reduces a system to at most `order` states. Integrators and unstable poles are all kept. The error's
 * H∞ norm is at most twice the sum of the Hankel singular values left out (thesis lemma 3.1).
 */
export function balancedReduction<Time extends SampleTime>(
  system: StateSpace<Time>,
  order: number,
  method: ReductionMethod = 'residualize',
): Balanced<Time> {
  const { stable, rest } = splitStable(system);
  if (order < stateCount(rest)) {
    throw new InputError(
      `The model has ${counted(stateCount(rest), 'pole')} on or beyond the stability boundary, which must stay: ask for that order at least.`,
    );
  }
  const balanced = balancedBy(stable, controllabilityGramian(stable), observabilityGramian(stable));
  return {
    ...balanced,
    system: parallel(rest, keepLeadingStates(balanced.system, order - stateCount(rest), method)),
  };
}

import { largest, sum } from '../../base/numbers.ts';
import type { Complex } from '../../linalg/complex.ts';
import type { Peak } from '../../lti/hinf-norm.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import type { Candidate, Evaluation } from '../../specify/structures/structure.ts';

/** A criterion's true value under one controller. */
export interface Assessment {
  /** Infinite unless every loop that the criterion covers is stable. */
  readonly gamma: number;
  /** Where the value is reached, or nearly. */
  readonly peaks: readonly Peak[];
  /** The closed-loop poles, as far as they are known. */
  readonly poles: readonly Complex[];
}

/** What a descent has learnt of a criterion so far. */
export interface Experience {
  /** Under the controller that a round starts from. */
  readonly assessment: Assessment;
  /** Where earlier controllers peaked, in rad/s. */
  readonly peakFrequencies: readonly number[];
}

/** A smooth stand-in for the logarithm of a criterion, good near one controller. */
export interface Surrogate {
  readonly evaluate: (parameters: readonly number[]) => Evaluation;
  /** Whether the loops are still stable. It is asked only of steps that would otherwise be taken. */
  readonly isAdmissible?: (parameters: readonly number[]) => boolean;
}

/** One kind of figure that the tuner can minimize or hold below 1. A `Spec` is plain data. */
export interface CriterionKind<Spec> {
  /** With `mayEstimate`, a costly proof that no peak was missed may be left out. */
  assess(spec: Spec, K: ContinuousSystem, mayEstimate?: boolean): Assessment;
  /** It bounds the value on its grid from above, and closes in on it as p grows. */
  surrogate(spec: Spec, around: Candidate, experience: Experience, p: number): Surrogate;
}

export const sumOfGradients = (parts: readonly number[][]): number[] =>
  parts.reduce((total, part) => total.map((slope, k) => slope + part[k]));

/** The logarithm of the p-norm of terms that are given as logarithms. Its slope by each is share / total. */
export function logNorm(
  terms: readonly { readonly value: number }[],
  p: number,
): { value: number; shares: number[]; total: number } {
  const worst = largest(terms.map(({ value }) => value));
  const shares = terms.map(({ value }) => Math.exp(p * (value - worst)));
  const total = sum(shares);
  return { value: Number.isFinite(worst) ? worst + Math.log(total) / p : worst, shares, total };
}

// The cost of a gain itself, from a Lyapunov equation at each node (the LQ paper's lemma 1).
import { attempt } from '../../base/errors.ts';
import { largest, sum } from '../../base/numbers.ts';
import { abs } from '../../linalg/complex.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { eigenvalues } from '../../linalg/schur.ts';
import { solveDiscreteLyapunov } from '../../linalg/sylvester.ts';
import type { Polynomial } from '../../sos/polynomial.ts';
import type { Frozen, LqProblem } from './problem.ts';

export const closedAt = ({ A, B, C }: Frozen, K: Matrix): Matrix => A.plus(B.times(K, C));

export const radiusAt = (node: Frozen, gain: Polynomial): number =>
  attempt(() => largest(eigenvalues(closedAt(node, gain.at(node.point))).map(abs))) ?? Infinity;

export const traceOf = (a: Matrix, b: Matrix): number => sum(a.times(b).diagonalEntries());

/** G, with step k discounted by radius²ᵏ; `undefined` where a pole lies beyond `radius`. */
export function costMatrix(
  node: Frozen,
  gain: Polynomial,
  R: Matrix,
  radius = 1,
): Matrix | undefined {
  if (!(radiusAt(node, gain) < radius)) return undefined;
  const K = gain.at(node.point);
  const u = K.times(node.C);
  return attempt(() =>
    solveDiscreteLyapunov(
      closedAt(node, K).T.scaled(1 / radius),
      node.Q.plus(u.T.times(R, u)).symmetrized(),
    ),
  );
}

/** Infinite where the loop is unstable. */
export function costAt({ R, X0 }: LqProblem, node: Frozen, gain: Polynomial): number {
  const G = costMatrix(node, gain, R);
  return G ? traceOf(X0, G) : Infinity;
}

export const trueCost = (problem: LqProblem, gain: Polynomial, nodes = problem.nodes): number =>
  sum(nodes.map((node) => (node.weight > 0 ? node.weight * costAt(problem, node, gain) : 0)));

/** Scales for the states in which the cost matrix has about ones on its diagonal. */
export function costScales({ coarse, R }: LqProblem, gain: Polynomial): number[] {
  const means = coarse
    .map((node) => costMatrix(node, gain, R) ?? node.Q)
    .reduce((total, G) => total.plus(G))
    .diagonalEntries()
    .map((total) => total / coarse.length);
  return means.map((mean) => 1 / Math.sqrt(mean > 0 ? mean : largest(means)));
}

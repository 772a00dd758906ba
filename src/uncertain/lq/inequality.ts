// The LQ paper's matrix Γ (11), in states that are scaled by the cost.
import { cholesky } from '../../linalg/cholesky.ts';
import { inverse } from '../../linalg/lu.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { polynomialOf } from '../../sos/domain.ts';
import { Polynomial } from '../../sos/polynomial.ts';
import { congruence } from '../multipliers.ts';
import type { LqProblem } from './problem.ts';

export interface ScaledLq extends Readonly<Record<'A' | 'C' | 'Q', Polynomial>> {
  /** For inputs in which R is the identity; `root` takes the user's inputs to those. */
  readonly B: Polynomial;
  readonly root: Matrix;
  /** x = S·(scaled state). */
  readonly S: Matrix;
}

export function scaledLq({ formulas, R, set }: LqProblem, scales: readonly number[]): ScaledLq {
  const [A, B, C, Q] = [formulas.A, formulas.B, formulas.C, formulas.Q].map((own) =>
    polynomialOf(own, set.region.parameters),
  );
  const [S, root] = [Matrix.diagonal(scales), cholesky(R).T];
  const left = Polynomial.of(inverse(S));
  return {
    A: left.times(A, S),
    B: left.times(B, inverse(root)),
    C: C.times(S),
    Q: congruence(Q, S),
    root,
    S,
  };
}

/** −Γ̄ of (25), which is affine in K and P for a known P̄; with P̄ = P it is −Γ. K gives the scaled inputs. */
export function costInequality(
  { A, B, C, Q }: ScaledLq,
  K: Polynomial,
  P: Polynomial,
  around = P,
): Polynomial {
  const [BP, known] = [B.T.times(P), B.T.times(around)];
  return Polynomial.symmetric([
    [P.minus(Q)],
    [P.times(A).scaled(-1), P.plus(known.T.times(BP).plusTranspose()).minus(known.T.times(known))],
    [K.times(C).scaled(-1), BP.scaled(-1), Polynomial.identity(B.columns)],
  ]);
}

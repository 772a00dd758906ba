// The points on which a relaxation's dual measure sits: its minimizers, where it is exact (thesis 4.5.6).
// The moment matrix's range is spanned by the monomials at those points, so multiplying by a variable acts
// on it as a small matrix whose eigenvalues are that variable's values (Henrion and Lasserre).
import { attempt } from '../base/errors.ts';
import { range, sum } from '../base/numbers.ts';
import { seededRandom } from '../base/random.ts';
import { Matrix } from '../linalg/matrix.ts';
import { leastSquares } from '../linalg/qr.ts';
import { symmetricEigen } from '../linalg/symmetric-eigen.ts';
import { monomialsUpTo, productOf, variableAt, type Monomial } from './monomials.ts';

/** Of the largest eigenvalue. The solver's own error lies well below it. */
const RANK_THRESHOLDS = [1e-3, 1e-6];

/** Candidates only: the caller tests them. The measure's mean comes first. */
export function atomsOf(
  moment: (monomial: Monomial) => number,
  variables: number,
  degree: number,
): number[][] {
  const mean = range(variables).map((k) => moment(variableAt(k)) / moment([]) || 0);
  const found = range(Math.floor((degree + 1) / 2)).flatMap((half) => {
    const basis = monomialsUpTo(variables, half);
    const shifted = (by: Monomial): Matrix =>
      Matrix.build(basis.length, basis.length, (i, j) =>
        moment(productOf(by, productOf(basis[i], basis[j]))),
      );
    const [M, shifts] = [shifted([]), range(variables).map((k) => shifted(variableAt(k)))];
    if (half === 0 || ![M, ...shifts].every((matrix) => matrix.isFinite())) return [];
    const { values, vectors } = symmetricEigen(M);
    return RANK_THRESHOLDS.flatMap((threshold) => {
      const kept = range(values.length).filter(
        (k) => values[k] > threshold * sum(values.slice(-1)),
      );
      const root = vectors
        .pickColumns(kept)
        .map((entry, _, j) => entry * Math.sqrt(values[kept[j]]));
      const points = attempt(() => {
        const actions = shifts.map((shift) =>
          leastSquares(root, leastSquares(root, shift).T).symmetrized(),
        );
        const random = seededRandom(1);
        const mixed = actions.reduce((total, action) => total.plus(action, random.uniform(0.5, 1)));
        const common = symmetricEigen(mixed).vectors;
        const spectra = actions.map((action) => common.T.times(action, common).diagonalEntries());
        return range(kept.length).map((atom) => spectra.map((spectrum) => spectrum[atom]));
      });
      return points ?? [];
    });
  });
  return [mean, ...found];
}

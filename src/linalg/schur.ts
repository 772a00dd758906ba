import { NumericalError } from '../base/errors.ts';
import { nearestPowerOfTwo } from '../base/numbers.ts';
import { kernels, withScratch } from '../kernels/runtime.ts';
import { balancingScales, irreducibleBlocks, rescaled } from './balance.ts';
import { squareSize } from './checks.ts';
import { complex, type Complex } from './complex.ts';
import { Matrix } from './matrix.ts';

/** A = Z·T·Zᵀ with Z orthogonal. */
export interface OrthogonalForm {
  readonly T: Matrix;
  readonly Z: Matrix;
}

const notConverged = (): Error => new NumericalError('The eigenvalue iteration did not converge.');

function reduce(a: Matrix, toSchur: boolean): OrthogonalForm {
  const n = squareSize(a);
  const order = irreducibleBlocks(a).flat();
  const scale = nearestPowerOfTwo(a.maxAbs());
  return withScratch((space) => {
    const t = space.put(
      a
        .pickRows(order)
        .pickColumns(order)
        .scaled(1 / scale).data,
    );
    const zt = space.put(Matrix.identity(n).pickRows(order).data);
    kernels.reduceToHessenberg(n, t, zt, space.reserve(2 * n));
    if (toSchur && !kernels.reduceToSchur(n, t, zt)) throw notConverged();
    const [T, Zt] = [t, zt].map((address) => new Matrix(n, n, space.take(address, n * n)));
    return { T: T.scaled(scale), Z: Zt.T };
  });
}

/** T is upper Hessenberg. */
export const hessenberg = (a: Matrix): OrthogonalForm => reduce(a, false);

/** T is upper triangular but for a 2×2 block per complex pair. Balance A first where it is badly scaled. */
export const schur = (a: Matrix): OrthogonalForm => reduce(a, true);

/** The eigenvalues on the diagonal of a Schur form, in order; of a pair, the upper one first. */
export function diagonalEigenvalues(t: Matrix): Complex[] {
  const values: Complex[] = [];
  for (let k = 0; k < t.rows; k = values.length) {
    if (k + 1 === t.rows || t.get(k + 1, k) === 0) values.push(complex(t.get(k, k)));
    else {
      const im = Math.sqrt(Math.abs(t.get(k, k + 1))) * Math.sqrt(Math.abs(t.get(k + 1, k)));
      values.push(complex(t.get(k, k), im), complex(t.get(k, k), -im));
    }
  }
  return values;
}

/**
 * Moves the chosen eigenvalues to the top left, so that the first `count` columns of Z span their
 * invariant subspace. A pair follows its upper member. Fails where chosen and other eigenvalues are
 * too close to part.
 */
export function reorderSchur(
  { T, Z }: OrthogonalForm,
  isChosen: (value: Complex, index: number) => boolean,
): OrthogonalForm & { count: number } {
  const n = T.rows;
  const chosen = diagonalEigenvalues(T).map((value, index) => Number(isChosen(value, index)));
  return withScratch((space) => {
    const [t, zt] = [space.put(T.data), space.put(Z.T.data)];
    const count = kernels.moveToFront(n, t, zt, space.put(chosen), space.reserve(n));
    if (count < 0) throw new NumericalError('Two eigenvalues are too close to be parted.');
    const [ordered, Zt] = [t, zt].map((address) => new Matrix(n, n, space.take(address, n * n)));
    return { T: ordered, Z: Zt.T, count };
  });
}

function irreducibleEigenvalues(a: Matrix): Complex[] {
  const n = a.rows;
  if (n === 1) return [complex(a.get(0, 0))];
  const balanced = rescaled(a, balancingScales(a));
  const scale = nearestPowerOfTwo(balanced.maxAbs());
  return withScratch((space) => {
    const t = space.put(balanced.scaled(1 / scale).data);
    kernels.reduceToHessenberg(n, t, 0, space.reserve(2 * n));
    if (!kernels.reduceToSchur(n, t, 0)) throw notConverged();
    return diagonalEigenvalues(new Matrix(n, n, space.take(t, n * n)).scaled(scale));
  });
}

/** The eigenvalues of any square matrix, which is permuted and balanced first. Pairs are adjacent. */
export function eigenvalues(a: Matrix): Complex[] {
  const n = squareSize(a);
  return irreducibleBlocks(a).flatMap((block) =>
    irreducibleEigenvalues(block.length === n ? a : a.pickRows(block).pickColumns(block)),
  );
}

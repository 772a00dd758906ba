// Sylvester and Lyapunov equations by the method of Bartels and Stewart. Each fails where its
// operator is singular: where two eigenvalues add to zero or, in discrete time, multiply to one.
import { NumericalError } from '../base/errors.ts';
import { range } from '../base/numbers.ts';
import { kernels, withScratch } from '../kernels/runtime.ts';
import { balancingScales, rescaled } from './balance.ts';
import { Matrix } from './matrix.ts';
import { schur, type OrthogonalForm } from './schur.ts';

/** Solves S·X + X·T = C, or S·X·T − X = C, where S and T are in Schur form. */
export function solveSchurSylvester(s: Matrix, t: Matrix, c: Matrix, discrete = false): Matrix {
  const [m, n] = [s.rows, t.rows];
  c.requireShape(m, n);
  return withScratch((space) => {
    const [x, work] = [space.put(c.data), space.reserve(m * n)];
    const regular = kernels.solveSchurSylvester(
      m,
      space.put(s.data),
      n,
      space.put(t.data),
      discrete,
      x,
      work,
    );
    const solution = new Matrix(m, n, space.take(x, m * n));
    if (regular && solution.isFinite()) return solution;
    throw new NumericalError('A Sylvester or Lyapunov equation is singular.');
  });
}

/** A = D·Z·T·Zᵀ·D⁻¹. */
interface BalancedSchur extends OrthogonalForm {
  readonly scales: Float64Array;
}

function balancedSchur(a: Matrix): BalancedSchur {
  const scales = balancingScales(a);
  return { ...schur(rescaled(a, scales)), scales };
}

/** Reversing the order of the basis makes Tᵀ upper triangular again. */
function transposedForm({ T, Z, scales }: BalancedSchur): BalancedSchur {
  const reversed = range(T.rows).reverse();
  return {
    T: T.T.pickRows(reversed).pickColumns(reversed),
    Z: Z.pickColumns(reversed),
    scales: scales.map((scale) => 1 / scale),
  };
}

function solveSymmetric(matrix: Matrix, q: Matrix, discrete: boolean): Matrix {
  const a = balancedSchur(matrix);
  const b = transposedForm(a);
  const scaled = q.map((value, i, j) => (-value * b.scales[j]) / a.scales[i]);
  const x = solveSchurSylvester(a.T, b.T, a.Z.T.times(scaled, b.Z), discrete);
  return a.Z.times(x, b.Z.T)
    .map((value, i, j) => (value * a.scales[i]) / b.scales[j])
    .symmetrized();
}

/** Solves A·X + X·Aᵀ + Q = 0 for a symmetric Q. */
export const solveLyapunov = (a: Matrix, q: Matrix): Matrix => solveSymmetric(a, q, false);

/** Solves A·X·Aᵀ − X + Q = 0 for a symmetric Q. */
export const solveDiscreteLyapunov = (a: Matrix, q: Matrix): Matrix => solveSymmetric(a, q, true);

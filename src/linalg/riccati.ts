import { NumericalError } from '../base/errors.ts';
import { nearestPowerOfTwo, range } from '../base/numbers.ts';
import { balancingScales, rescaled } from './balance.ts';
import { complex, distance, type Complex } from './complex.ts';
import { solve, solveRight } from './lu.ts';
import { Matrix } from './matrix.ts';
import { diagonalEigenvalues, reorderSchur, schur } from './schur.ts';

/** Real parts below this share of the Hamiltonian's size are rounding. */
const AXIS_ROUNDING = 4 * Number.EPSILON;
/** The stable subspace is isotropic, U₁ᵀU₂ = U₂ᵀU₁, to this tolerance or it is the wrong one. */
const ISOTROPY = 1e-4;

const noSolution = (): Error =>
  new NumericalError('A Riccati equation has no stabilizing solution.');

/** An eigenvalue off the axis has a mirror image, whereas one that rounding moved off it has none. */
function isOffAxis(value: Complex, all: Complex[], rounding: number): boolean {
  const mirror = complex(-value.re, value.im);
  const margin = Math.abs(value.re);
  return margin > rounding && all.some((other) => other.re > 0 && distance(other, mirror) < margin);
}

/** Scales diag(D, D⁻¹), which keep a Hamiltonian one, near those that balance it. */
function symplecticScales(h: Matrix): number[] {
  const n = h.rows / 2;
  const free = balancingScales(h);
  const scales = range(n).map((i) => nearestPowerOfTwo(Math.sqrt(free[i] / free[n + i])));
  return [...scales, ...scales.map((scale) => 1 / scale)];
}

/**
 * The symmetric X for which (I; X) spans the stable invariant subspace of a Hamiltonian matrix
 * (Laub's Schur method). Fails where it has eigenvalues on the imaginary axis or X is infinite.
 */
function solveHamiltonian(h: Matrix): Matrix {
  const n = h.rows / 2;
  const scales = symplecticScales(h);
  const form = schur(rescaled(h, scales));
  const values = diagonalEigenvalues(form.T);
  const stable = values.filter((value) => value.re < 0);
  const rounding = AXIS_ROUNDING * form.T.maxAbs();
  if (stable.length !== n || !stable.every((value) => isOffAxis(value, values, rounding))) {
    throw noSolution();
  }
  const { Z } = reorderSchur(form, (value) => value.re < 0);
  const [U1, U2] = [Z.slice([0, n], [0, n]), Z.slice([n], [0, n])];
  const form12 = U1.T.times(U2);
  const X = solveRight(U2, U1);
  if (form12.minus(form12.T).maxAbs() > ISOTROPY || X.maxAbs() * Number.EPSILON > 1)
    throw noSolution();
  return X.symmetrized().map((value, i, j) => value / (scales[i] * scales[j]));
}

export interface RiccatiProblem {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly Q: Matrix;
  /** Symmetric and invertible; it may be indefinite. */
  readonly R: Matrix;
  /** The cross term; zero where absent. */
  readonly S?: Matrix;
}

function withoutCrossTerm({ A, B, Q, R, S }: RiccatiProblem): { A: Matrix; G: Matrix; Q: Matrix } {
  const G = B.times(solve(R, B.T)).symmetrized();
  if (!S) return { A, G, Q };
  const feedthrough = solve(R, S.T);
  return { A: A.minus(B.times(feedthrough)), G, Q: Q.minus(S.times(feedthrough)).symmetrized() };
}

/** The stabilizing solution of AᵀX + XA − (XB + S)R⁻¹(XB + S)ᵀ + Q = 0. */
export function solveRiccati(problem: RiccatiProblem): Matrix {
  const { A, G, Q } = withoutCrossTerm(problem);
  return solveHamiltonian(
    Matrix.blocks([
      [A, G.negated()],
      [Q.negated(), A.T.negated()],
    ]),
  );
}

/**
 * The stabilizing solution of AᵀXA − X − (AᵀXB + S)(R + BᵀXB)⁻¹(AᵀXB + S)ᵀ + Q = 0. The Cayley
 * transform of its pencil is Hamiltonian, so A may be singular.
 */
export function solveDiscreteRiccati(problem: RiccatiProblem): Matrix {
  const { A, G, Q } = withoutCrossTerm(problem);
  const I = Matrix.identity(A.rows);
  const M = Matrix.blocks([
    [A, 0],
    [Q.negated(), I],
  ]);
  const L = Matrix.blocks([
    [I, G],
    [0, A.T],
  ]);
  return solveHamiltonian(solve(M.plus(L), M.minus(L)));
}

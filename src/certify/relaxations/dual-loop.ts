// The closed loop as a polynomial in the controller's parameters, and the conditions on a dual variable
// (thesis 5.11 to 5.13). With D₂₂ ≠ 0 all is multiplied by δ = det(I − K·D₂₂), as in the SOS paper's remark 7.
import { largest, range } from '../../base/numbers.ts';
import { abs } from '../../linalg/complex.ts';
import { inverse } from '../../linalg/lu.ts';
import { ALL, Matrix, timesOwnTranspose } from '../../linalg/matrix.ts';
import { balancingScales, rescaled } from '../../linalg/balance.ts';
import { diagonalEigenvalues, eigenvalues, schur } from '../../linalg/schur.ts';
import { solveDiscreteLyapunov, solveLyapunov } from '../../linalg/sylvester.ts';
import { symmetricEigen } from '../../linalg/symmetric-eigen.ts';
import { plantBlocks } from '../../lti/generalized-plant.ts';
import { areStable } from '../../lti/state-space.ts';
import { polynomialOf } from '../../sos/domain.ts';
import { Polynomial } from '../../sos/polynomial.ts';
import type { LoopProblem, ModelPlant } from '../checker/certificate.ts';
import { staticForm } from '../subject.ts';

export interface DualLoop {
  readonly isDiscrete: boolean;
  readonly isH2: boolean;
  readonly transposed: boolean;
  /** The state is right·(Z's own), and its equation is multiplied by `left`. */
  readonly left: Matrix;
  readonly right: Matrix;
  /** Each acts on (x; w), and is multiplied by δ. */
  readonly state: Polynomial;
  readonly next: Polynomial;
  readonly output: Polynomial;
  readonly delta: Polynomial;
  /** δ² at the reference controller: the size of each condition. */
  readonly unit: number;
}

/** Of the Gramian's largest eigenvalue: fainter directions are not magnified further. */
const FAINTEST = 1e-13;

/** det(I − M) and the adjugate of I − M. */
function adjugateOf(M: Polynomial): { determinant: Polynomial; adjugate: Polynomial } {
  const I = Polynomial.identity(M.rows);
  const steps = [I];
  const traces = range(M.rows).map((k) => {
    const product = M.times(steps[k]);
    const trace = product.trace().scaled(1 / (k + 1));
    steps.push(product.minus(trace.times(I)));
    return trace.scaled(-1);
  });
  return { determinant: Polynomial.of(1).plus(...traces), adjugate: I.plus(...steps.slice(1, -1)) };
}

/**
 * Input-normal coordinates in Schur form, so that each state takes a like share of the margins, whatever
 * its units and its speed. An unstable loop lends those of its shifted twin.
 */
function coordinatesOf(
  A: Matrix,
  B: Matrix,
  isDiscrete: boolean,
  isH2: boolean,
): Pick<DualLoop, 'left' | 'right'> {
  const n = A.rows;
  const balance = Matrix.diagonal(balancingScales(A));
  const [a, b] = [rescaled(A, balance.diagonalEntries()), inverse(balance).times(B)];
  const roots = eigenvalues(a);
  const fastest = largest(roots.map(abs)) || 1;
  const twin = areStable(roots, isDiscrete ? 1 : null)
    ? a
    : isDiscrete
      ? a.scaled(0.9 / fastest)
      : a.shifted(-2 * largest(roots.map(({ re }) => re)) - 0.01 * fastest);
  const { values, vectors } = symmetricEigen(
    (isDiscrete ? solveDiscreteLyapunov : solveLyapunov)(twin, timesOwnTranspose(b)),
  );
  const sizes = values.map((value) => Math.sqrt(Math.max(value, FAINTEST * values[n - 1])) || 1);
  const [toNormal, fromNormal] = [
    vectors.T.map((entry, i) => entry / sizes[i]),
    vectors.map((entry, _, j) => entry * sizes[j]),
  ];
  const { T, Z } = schur(toNormal.times(twin, fromNormal));
  const speeds = diagonalEigenvalues(T).map(({ re, im }) =>
    Math.hypot(isDiscrete ? 1 - re : re, im),
  );
  const slowed = Matrix.diagonal(speeds.map((speed) => 1 / Math.sqrt(speed)));
  const [left, right] = [Z.T.times(toNormal, inverse(balance)), balance.times(fromNormal, Z)];
  return isH2 ? { left: slowed.times(left), right } : { left, right: right.times(slowed) };
}

/** `reference` is a point in the scaled parameters, at best a stabilizing one. */
export function dualLoop(
  { controller, region, states, objective }: LoopProblem,
  plant: ModelPlant,
  reference: readonly number[],
  transposed: boolean,
): DualLoop {
  const { A, B1, B2, C1, C2, D11, D12, D21, D22 } = plantBlocks(staticForm(plant, states));
  const K = polynomialOf(controller, region.parameters);
  const { determinant: delta, adjugate } = adjugateOf(K.times(D22));
  const open = Matrix.blocks([
    [A, B1],
    [C1, D11],
  ]);
  const closed = delta
    .times(open)
    .plus(Polynomial.of(Matrix.stacked(B2, D12)).times(adjugate.times(K), Matrix.beside(C2, D21)));
  const loop = transposed ? closed.T : closed;
  const [n, isDiscrete, isH2] = [A.rows, plant.Ts !== null, objective === 'h2'];
  const size = delta.at(reference).data[0] || 1;
  const frozen = loop
    .at(reference)
    .slice([0, n])
    .scaled(1 / size);
  const { left, right } = coordinatesOf(
    frozen.slice(ALL, [0, n]),
    frozen.slice(ALL, [n]),
    isDiscrete,
    isH2,
  );
  const signals = loop.times(Matrix.blockDiagonal(right, Matrix.identity(loop.columns - n)));
  const diagonal = Matrix.diagonal(left.times(right).diagonalEntries());
  return {
    ...{ isDiscrete, isH2, transposed, left, right, delta, unit: size ** 2 },
    state: delta.times(Matrix.beside(diagonal, Matrix.zeros(n, loop.columns - n))),
    next: Polynomial.of(left).times(signals.slice([0, n], ALL)),
    output: signals.slice([n], ALL),
  };
}

export interface DualVariable {
  /** Of (x; w); for the H2 norm of x alone. */
  readonly Z: Polynomial;
  readonly noise?: Polynomial;
}

export interface DualConditions {
  /** These two must be positive definite. */
  readonly positive: Polynomial;
  readonly dissipation: Polynomial;
  /** γ² is at least `power` over δ²·`effort`. */
  readonly power: Polynomial;
  readonly effort: Polynomial;
}

export function dualConditions(
  { state, next, output, isDiscrete }: DualLoop,
  { Z, noise }: DualVariable,
): DualConditions {
  const [n, nw] = [next.rows, next.columns - next.rows];
  const white = noise?.times(Matrix.identity(nw));
  const full = white
    ? Polynomial.blocks([
        [Z, 0],
        [0, white],
      ])
    : Z;
  const under = (M: Polynomial): Polynomial => M.times(full, M.T);
  const inputs = next.slice(ALL, [n]);
  const dissipation = isDiscrete
    ? under(next).minus(under(state))
    : next
        .times(full, state.T)
        .plusTranspose()
        .plus(...(white ? [inputs.times(white, inputs.T)] : []));
  return {
    positive: noise ?? Z,
    dissipation,
    power: under(output).trace(),
    effort: noise ?? Z.slice([n], [n]).trace(),
  };
}

import { nearestPowerOfTwo, range, sum } from '../base/numbers.ts';
import { blockDiagonalize } from '../linalg/block-diagonal.ts';
import { ALL, Matrix } from '../linalg/matrix.ts';
import { qr, rankAbove } from '../linalg/qr.ts';
import { parallel } from './interconnect.ts';
import {
  dual,
  projected,
  stateCount,
  staticGain,
  withGains,
  withScaledStates,
  type SampleTime,
  type StateSpace,
} from './state-space.ts';

/** Couplings below this share of the whole A are rounding, however slow the poles that they join. */
const ROUNDING = 1e-13;

/** An orthonormal basis of the states that the inputs reach: the staircase algorithm. */
function reachableBasis({ A, B }: StateSpace, inputFloor: number, couplingFloor: number): Matrix {
  const n = A.rows;
  let basis = Matrix.zeros(n, 0);
  for (let next = B, floor = inputFloor; basis.columns < n; floor = couplingFloor) {
    // Once is not enough to make it orthogonal in floating point.
    for (let pass = 0; pass < 2; pass++) next = next.minus(basis.times(basis.T.times(next)));
    const factors = qr(next);
    const rank = Math.min(rankAbove(factors, floor), n - basis.columns);
    if (rank === 0) break;
    const found = factors.timesQ(Matrix.identity(n).slice(ALL, [0, rank]));
    basis = Matrix.beside(basis, found);
    next = A.times(found);
  }
  return basis;
}

/** Gives every input and output the size of A, so that their units do not sway a rank. */
function withEvenChannels<Time extends SampleTime>(
  system: StateSpace<Time>,
): {
  even: StateSpace<Time>;
  undo: (reduced: StateSpace<Time>) => StateSpace<Time>;
} {
  let even = withScaledStates(system);
  let [outputs, inputs] = [Matrix.identity(system.D.rows), Matrix.identity(system.D.columns)];
  const size = even.A.maxAbs() || 1;
  const rowScales = (a: Matrix): Matrix =>
    Matrix.diagonal(range(a.rows).map((i) => nearestPowerOfTwo(size / a.slice([i, i + 1]).norm())));
  for (let pass = 0; pass < 2; pass++) {
    const [left, right] = [rowScales(even.C), rowScales(even.B.T)];
    even = withScaledStates(withGains(left, even, right));
    [outputs, inputs] = [outputs.times(left), inputs.times(right)];
  }
  const inverted = (scales: Matrix): Matrix => scales.map((value) => value && 1 / value);
  return { even, undo: (reduced) => withGains(inverted(outputs), reduced, inverted(inputs)) };
}

/**
 * Removes the states that no input reaches or no output sees. The staircase runs on each cluster of
 * poles apart, since over the whole spectrum its rounding grows with every step. A system that is
 * already minimal comes back as it is.
 */
export function minimalRealization<Time extends SampleTime>(
  system: StateSpace<Time>,
  tolerance = 1e-10,
): StateSpace<Time> {
  const { even, undo } = withEvenChannels(system);
  const noFeedthrough = even.D.scaled(0);
  const parts = blockDiagonalize(even.A).map(({ T, left, right }) => {
    // Taking the centre out and back in keeps a repeated pole, such as an integrator, exact.
    const centre = sum(T.diagonalEntries()) / T.rows;
    const couplingFloor = tolerance * T.norm() + ROUNDING * even.A.maxAbs();
    const reached = (part: StateSpace<Time>, scale: number): StateSpace<Time> => {
      const basis = reachableBasis(part, tolerance * scale, couplingFloor);
      return projected(part, basis.T, basis);
    };
    const whole = {
      ...even,
      A: T.shifted(-centre),
      B: left.times(even.B),
      C: even.C.times(right),
      D: noFeedthrough,
    };
    const driven = reached(whole, left.norm() * even.B.norm());
    const seen = dual(reached(dual(driven), right.norm() * even.C.norm()));
    return { ...seen, A: seen.A.shifted(centre) };
  });
  if (sum(parts.map(stateCount)) === stateCount(system)) return system;
  return withScaledStates(undo(parallel(staticGain(even.D, even.Ts), ...parts)));
}

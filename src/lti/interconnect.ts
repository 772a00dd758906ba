import { attempt, InputError, NumericalError } from '../base/errors.ts';
import { solve } from '../linalg/lu.ts';
import { ALL, Matrix } from '../linalg/matrix.ts';
import {
  inputCount,
  outputCount,
  withGains,
  type SampleTime,
  type StateSpace,
} from './state-space.ts';

function commonSampleTime<Time extends SampleTime>(systems: StateSpace<Time>[]): Time {
  const { Ts } = systems[0];
  if (systems.some((system) => system.Ts !== Ts)) {
    throw new InputError(
      'Systems with different sample times cannot be connected: discretize them alike.',
    );
  }
  return Ts;
}

const identities = (size: number, count: number): Matrix =>
  Matrix.beside(...Array.from({ length: count }, () => Matrix.identity(size)));

/** diag(G₁, G₂, …). */
export function diagonalOf<Time extends SampleTime>(
  ...systems: StateSpace<Time>[]
): StateSpace<Time> {
  const [A, B, C, D] = (['A', 'B', 'C', 'D'] as const).map((name) =>
    Matrix.blockDiagonal(...systems.map((system) => system[name])),
  );
  return { A, B, C, D, Ts: commonSampleTime(systems) };
}

/** (G₁, G₂, …): separate inputs, summed outputs. */
export function sideBySide<Time extends SampleTime>(
  ...systems: StateSpace<Time>[]
): StateSpace<Time> {
  const all = diagonalOf(...systems);
  return withGains(
    identities(outputCount(systems[0]), systems.length),
    all,
    Matrix.identity(inputCount(all)),
  );
}

/** (G₁; G₂; …): one input, separate outputs. */
export function stacked<Time extends SampleTime>(...systems: StateSpace<Time>[]): StateSpace<Time> {
  const all = diagonalOf(...systems);
  return withGains(
    Matrix.identity(outputCount(all)),
    all,
    identities(inputCount(systems[0]), systems.length).T,
  );
}

/** G₁ + G₂ + …. */
export function parallel<Time extends SampleTime>(
  ...systems: StateSpace<Time>[]
): StateSpace<Time> {
  const all = stacked(...systems);
  return withGains(
    identities(outputCount(systems[0]), systems.length),
    all,
    Matrix.identity(inputCount(all)),
  );
}

/** The signal passes the systems in the order given: … G₂·G₁. The states keep that order. */
export function series<Time extends SampleTime>(...systems: StateSpace<Time>[]): StateSpace<Time> {
  const Ts = commonSampleTime(systems);
  return systems.reduce((first, next) => ({
    A: Matrix.blocks([
      [first.A, 0],
      [next.B.times(first.C), next.A],
    ]),
    B: Matrix.stacked(first.B, next.B.times(first.D)),
    C: Matrix.beside(next.D.times(first.C), next.C),
    D: next.D.times(first.D),
    Ts,
  }));
}

/**
 * Feeds the last outputs y of P back to its last inputs u by u = K·y, and returns the system between
 * the others. P's states come first. Fails where I − D₂₂·D_K is singular.
 */
export function lowerLft<Time extends SampleTime>(
  P: StateSpace<Time>,
  K: StateSpace<Time>,
): StateSpace<Time> {
  const Ts = commonSampleTime([P, K]);
  const [n, nk] = [P.A.rows, K.A.rows];
  const [nz, nw] = [outputCount(P) - inputCount(K), inputCount(P) - outputCount(K)];
  const D22 = P.D.slice([nz], [nw]);
  // Each signal as a map from (x, x_K, w).
  const y = attempt(() =>
    solve(
      D22.times(K.D).negated().shifted(1),
      Matrix.beside(P.C.slice([nz]), D22.times(K.C), P.D.slice([nz], [0, nw])),
    ),
  );
  if (!y)
    throw new NumericalError('The loop is ill-posed: its direct feedthrough has a gain of one.');
  const open = Matrix.blocks([
    [P.A, 0, P.B.slice(ALL, [0, nw])],
    [0, K.A, 0],
    [P.C.slice([0, nz]), 0, P.D.slice([0, nz], [0, nw])],
  ]);
  const u = K.D.times(y).plus(
    Matrix.beside(Matrix.zeros(K.D.rows, n), K.C, Matrix.zeros(K.D.rows, nw)),
  );
  const entries = Matrix.blocks([
    [P.B.slice(ALL, [nw]), 0],
    [0, K.B],
    [P.D.slice([0, nz], [nw]), 0],
  ]);
  const closed = open.plus(entries.times(Matrix.stacked(u, y)));
  const [states, rest] = [[0, n + nk], [n + nk]] as const;
  return {
    A: closed.slice(states, states),
    B: closed.slice(states, rest),
    C: closed.slice(rest, states),
    D: closed.slice(rest, rest),
    Ts,
  };
}

/** Negative feedback: (I + G·K)⁻¹·G. */
export function feedback<Time extends SampleTime>(
  G: StateSpace<Time>,
  K: StateSpace<Time>,
): StateSpace<Time> {
  const I = Matrix.identity(inputCount(G));
  return lowerLft(withGains(identities(outputCount(G), 2).T, G, Matrix.beside(I, I.negated())), K);
}

// States and channels in which a Lyapunov matrix and its multiplier are of the order of one.
import { attempt } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { balancingScales } from '../../linalg/balance.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { balancedBy } from '../../lti/balanced-reduction.ts';
import { controllabilityGramian } from '../../lti/gramians.ts';
import {
  dual,
  isStable,
  withGains,
  withScaledStates,
  type StateSpace,
} from '../../lti/state-space.ts';
import type { Pulled } from '../model/system.ts';

/** Every state is taken to be driven and seen this much, so that balancing drops none. */
const LEAK = 1e-3;

const leakyGramian = (system: StateSpace): Matrix =>
  controllabilityGramian({
    ...system,
    B: Matrix.beside(
      system.B,
      Matrix.identity(system.A.rows).scaled(LEAK * (system.B.maxAbs() || 1)),
    ),
  });

/** Evens out the sizes of the responses among the channels, and between them and the outer signals. */
function withEvenChannels(system: StateSpace, r: number): StateSpace {
  const { B, C, D } = system;
  const energies = range(B.columns).map((j) =>
    C.times(
      controllabilityGramian({ ...system, B: B.slice(ALL, [j, j + 1]) }),
      C.T,
    ).diagonalEntries(),
  );
  const sizes = D.map((value, i, j) => Math.abs(value) + Math.sqrt(Math.abs(energies[j][i])));
  const part = (k: number): readonly [number, number?] => (k < r ? [k, k + 1] : [r]);
  const scales = balancingScales(
    Matrix.build(r + 1, r + 1, (i, j) => sizes.slice(part(i), part(j)).norm()),
    r,
  );
  const scaling = (size: number, power: number): Matrix =>
    Matrix.diagonal(range(size).map((k) => (k < r ? scales[k] ** power : 1)));
  return withGains(scaling(D.rows, -1), system, scaling(D.columns, 1));
}

/** The same uncertain system, balanced for the given units of time and gain. */
export function conditioned(
  { system, channels }: Pulled,
  timeUnit: number,
  gainUnit: number,
): Pulled {
  const r = channels.length;
  const inUnits = ({ A, B, C, D, Ts }: StateSpace, power: number): StateSpace => {
    const [rows, time] = [
      (value: number, i: number): number => (i < r ? value : value / gainUnit ** power),
      timeUnit ** power,
    ];
    return { A: A.scaled(time), B: B.scaled(time), C: C.map(rows), D: D.map(rows), Ts };
  };
  const plain = withScaledStates(inUnits(system, 1));
  const balanced =
    isStable(plain) &&
    attempt(() => {
      const even = withScaledStates(withEvenChannels(plain, r));
      const own = balancedBy(even, leakyGramian(even), leakyGramian(dual(even))).system;
      return own.A.rows === even.A.rows ? own : even;
    });
  return { channels, system: inUnits(balanced || plain, -1) };
}

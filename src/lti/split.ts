// Ways to take a system apart.
import { range } from '../base/numbers.ts';
import { irreducibleBlocks } from '../linalg/balance.ts';
import { splitSpectrum, wholeSpectrum, type SpectralBlock } from '../linalg/block-diagonal.ts';
import { abs } from '../linalg/complex.ts';
import { ALL, Matrix } from '../linalg/matrix.ts';
import {
  channels,
  inputCount,
  outputCount,
  withScaledStates,
  type ContinuousSystem,
  type SampleTime,
  type StateSpace,
} from './state-space.ts';

/** A pole within this share of the largest entry of A from zero is an integrator. */
const INTEGRATOR_ROUNDING = 8 * Number.EPSILON;

/** Drops the states that no chain of non-zero entries links to both an input and an output. */
function withoutUnlinkedStates<Time extends SampleTime>(
  system: StateSpace<Time>,
): StateSpace<Time> {
  const { A, B, C } = system;
  const n = A.rows;
  const linked = Matrix.blocks([
    [A, Matrix.build(n, 1, (i) => B.slice([i, i + 1]).maxAbs())],
    [Matrix.build(1, n, (_, j) => C.slice(ALL, [j, j + 1]).maxAbs()), Matrix.identity(1)],
  ]);
  const kept = irreducibleBlocks(linked)
    .filter((block) => block.includes(n))
    .flatMap((block) => block.slice(0, -1));
  return {
    ...system,
    A: A.pickRows(kept).pickColumns(kept),
    B: B.pickRows(kept),
    C: C.pickColumns(kept),
  };
}

/** The single-channel systems, by output and input. */
export const entriesOf = <Time extends SampleTime>(
  system: StateSpace<Time>,
): StateSpace<Time>[][] =>
  range(outputCount(system)).map((output) =>
    range(inputCount(system)).map((input) =>
      withoutUnlinkedStates(channels(system, [output], [input])),
    ),
  );

/**
 * Writes a system in s, or in z − 1, as the sum of its integrators and the rest. The integrators' A is
 * strictly upper triangular, and zero unless they form a chain. `shift` is the size of what was
 * subtracted from A's diagonal. Fails where another pole is too close to zero to be parted from them.
 */
export function splitIntegrators(
  system: ContinuousSystem,
  shift = 0,
): { integrators: ContinuousSystem; rest: ContinuousSystem } {
  const { A, B, C, D } = withScaledStates(system);
  const rounding = INTEGRATOR_ROUNDING * (A.maxAbs() + shift);
  const { chosen, others } = splitSpectrum(wholeSpectrum(A), (pole) => abs(pole) <= rounding);
  const part = ({ T, left, right }: SpectralBlock, feedthrough: Matrix): ContinuousSystem => ({
    A: T,
    B: left.times(B),
    C: C.times(right),
    D: feedthrough,
    Ts: null,
  });
  const chain = chosen.T.map((value, i, j) => (j > i && Math.abs(value) > rounding ? value : 0));
  return {
    integrators: part({ ...chosen, T: chain }, D.scaled(0)),
    rest: chain.rows > 0 ? part(others, D) : system,
  };
}

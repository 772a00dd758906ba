// Ways to take a system apart.
import { ascending, largest, range } from '../base/numbers.ts';
import { irreducibleBlocks } from '../linalg/balance.ts';
import { splitSpectrum, wholeSpectrum, type SpectralBlock } from '../linalg/block-diagonal.ts';
import { abs, type Complex } from '../linalg/complex.ts';
import { ALL, Matrix } from '../linalg/matrix.ts';
import { diagonalEigenvalues } from '../linalg/schur.ts';
import { eigenvaluesWithExactZeros, isAtOrigin } from './offset-roots.ts';
import {
  channels,
  inputCount,
  instability,
  outputCount,
  poles,
  stateSpace,
  withScaledStates,
  type ContinuousSystem,
  type SampleTime,
  type StateSpace,
} from './state-space.ts';

/** A link between integrators below this many times their rounding is no link. */
const CHAIN_ROUNDING = 10;
/** A double pole on the boundary moves by the root of the rounding error. */
const BOUNDARY_BAND = 1e-7;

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
 * Writes a system as the sum of a part with the chosen poles, in Schur form, and the rest with the
 * feedthrough. Fails where poles of the two parts are too close to be parted.
 */
export function splitPoles<Time extends SampleTime>(
  system: StateSpace<Time>,
  choose: (poles: readonly Complex[]) => boolean[],
): Record<'part' | 'rest', StateSpace<Time>> {
  const { A, B, C, D } = withScaledStates(system);
  const whole = wholeSpectrum(A);
  const isChosen = choose(diagonalEigenvalues(whole.T));
  const { chosen, others } = splitSpectrum(whole, (_, k) => isChosen[k]);
  const systemOf = ({ T, left, right }: SpectralBlock, feedthrough: Matrix): StateSpace<Time> =>
    stateSpace(T, left.times(B), C.times(right), feedthrough, system.Ts);
  return {
    part: systemOf(chosen, D.scaled(0)),
    rest: chosen.T.rows > 0 ? systemOf(others, D) : system,
  };
}

/** G = stable + rest, where the rest holds the poles on or beyond the stability boundary. */
export function splitStable<Time extends SampleTime>(
  system: StateSpace<Time>,
): Record<'stable' | 'rest', StateSpace<Time>> {
  const band = BOUNDARY_BAND * (system.Ts === null ? largest(poles(system).map(abs)) : 1);
  const { part, rest } = splitPoles(withScaledStates(system), (values) =>
    values.map((pole) => instability(pole, system.Ts) >= -band),
  );
  return { stable: rest, rest: part };
}

/**
 * Parts the integrators from a system in s, or in z − 1. Their A is strictly upper triangular, and zero
 * unless they form a chain. `shift` is the size of what was subtracted from A's diagonal.
 */
export function splitIntegrators(
  system: ContinuousSystem,
  shift = 0,
): { integrators: ContinuousSystem; rest: ContinuousSystem } {
  const count = eigenvaluesWithExactZeros(system.A, shift).filter(isAtOrigin).length;
  const { part, rest } = splitPoles(system, (values) => {
    const reach = largest(values.map(abs).sort(ascending).slice(0, count));
    return values.map((pole) => abs(pole) <= reach);
  });
  const scatter = largest([0, ...diagonalEigenvalues(part.A).map(abs)]);
  const rounding = CHAIN_ROUNDING * (scatter + Number.EPSILON * (rest.A.maxAbs() + shift));
  const A = part.A.map((value, i, j) => (j > i && Math.abs(value) > rounding ? value : 0));
  return { integrators: { ...part, A }, rest };
}

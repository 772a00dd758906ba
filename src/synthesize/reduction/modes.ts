// A system as the sum of its parts by kind of pole.
import { abs } from '../../linalg/complex.ts';
import { parallel } from '../../lti/interconnect.ts';
import { aboutZeroHz } from '../../lti/offset-roots.ts';
import { splitIntegrators, splitPoles, splitStable } from '../../lti/split.ts';
import {
  instability,
  stateCount,
  type ContinuousSystem,
  type SampleTime,
  type StateSpace,
} from '../../lti/state-space.ts';

/** A double pole on the boundary moves by the root of the rounding error. */
const GROWING = 1e-7;

export interface Modes<Time extends SampleTime> {
  /** Exact integrators, then the other poles on the stability boundary. */
  readonly marginal: StateSpace<Time>;
  readonly unstable: StateSpace<Time>;
  /** With the feedthrough. */
  readonly stable: StateSpace<Time>;
}

/** Fails where poles of different kinds are too close to be parted. */
export function modesOf<Time extends SampleTime>(system: StateSpace<Time>): Modes<Time> {
  const { Ts } = system;
  const shift = Ts === null ? 0 : 1;
  const shiftedBack = (part: ContinuousSystem): StateSpace<Time> => ({
    ...part,
    A: part.A.shifted(shift),
    Ts,
  });
  const { integrators, rest: others } = splitIntegrators(aboutZeroHz(system), shift);
  const { stable, rest } = splitStable(shiftedBack(others));
  const { part: unstable, rest: undamped } = splitPoles(rest, (poles) =>
    poles.map((pole) => instability(pole, Ts) > GROWING * abs(pole)),
  );
  return { marginal: parallel(shiftedBack(integrators), undamped), unstable, stable };
}

/** Truncates the modes that grow (thesis 9.4). Integrators stay. */
export function withoutUnstableModes<Time extends SampleTime>(
  system: StateSpace<Time>,
): StateSpace<Time> {
  const { marginal, unstable, stable } = modesOf(system);
  return stateCount(unstable) === 0 ? system : parallel(marginal, stable);
}

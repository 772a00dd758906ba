import { range } from '../base/numbers.ts';
import { Matrix } from '../linalg/matrix.ts';
import { discretize } from './discretize.ts';
import { series } from './interconnect.ts';
import { withScaledStates, type ContinuousSystem, type DiscreteSystem } from './state-space.ts';

/** A delay within this share of a sample of a whole number is that number. */
export const WHOLE_SAMPLE = 1e-9;

/** z⁻¹ on each of `size` channels. */
const unitDelay = (size: number, Ts: number): DiscreteSystem => ({
  A: Matrix.zeros(size),
  B: Matrix.identity(size),
  C: Matrix.identity(size),
  D: Matrix.zeros(size),
  Ts,
});

/**
 * What a sampler sees of a system behind a zero-order hold whose steps come `delay` seconds late. It is
 * exact, for a part of a sample too: reading the output that much later in the step is the same as
 * delaying the input by the rest of a sample. Each sample of delay, whole or begun, adds a state per input.
 */
export function behindHold(unscaled: ContinuousSystem, delay: number, Ts: number): DiscreteSystem {
  const system = withScaledStates(unscaled);
  const samples = Math.max(0, Math.ceil(delay / Ts - WHOLE_SAMPLE));
  const early = samples * Ts - delay;
  const held = discretize(system, Ts, { method: 'zoh' });
  const within =
    early > WHOLE_SAMPLE * Ts ? discretize(system, early, { method: 'zoh' }) : undefined;
  const read = within
    ? { ...held, C: held.C.times(within.A), D: held.D.plus(held.C.times(within.B)) }
    : held;
  return series(...range(samples).map(() => unitDelay(system.D.columns, Ts)), read);
}

import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { toRadPerSecond } from '../../base/numbers.ts';
import { counted } from '../../base/phrases.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { stateSpace, withScaledStates, type ContinuousSystem } from '../../lti/state-space.ts';

const shape = z.array(z.number()).min(1).max(limits.channels).optional();

export const modesSchema = z
  .array(
    z.strictObject({
      hz: z.number().nonnegative(),
      damping: z.number().nonnegative().optional(),
      gain: z.number().optional(),
      inputs: shape,
      outputs: shape,
      name: z.unknown().optional(),
    }),
  )
  .min(1)
  .max(limits.states / 2);

export type Mode = z.output<typeof modesSchema>[number];

function shapes(modes: readonly Mode[], side: 'inputs' | 'outputs'): Matrix {
  const counts = modes.map((mode) => mode[side]?.length ?? 1);
  const odd = counts.findIndex((count) => count !== counts[0]);
  if (odd < 0) return Matrix.from(modes.map((mode) => mode[side] ?? [1]));
  throw new InputError(
    `mode ${odd + 1} has ${counted(counts[odd], side.slice(0, -1))}, but mode 1 has ${counts[0]}: give every mode "${side}" of one length.`,
  );
}

/** gain·Σ κ·c·bᵀ / (s² + 2ζωs + ω²), with two states for each mode. At 0 Hz that is a rigid body. */
export function fromModes(modes: readonly Mode[], gain: number): ContinuousSystem {
  const [b, c] = [shapes(modes, 'inputs'), shapes(modes, 'outputs')];
  const n = 2 * modes.length;
  const [A, B, C] = [Matrix.zeros(n), Matrix.zeros(n, b.columns), Matrix.zeros(c.columns, n)];
  modes.forEach((mode, k) => {
    const lacks = (key: string): Error => new InputError(`mode ${k + 1} needs a "${key}": add it.`);
    if (mode.hz > 0 && mode.damping === undefined) throw lacks('damping');
    if ((mode.gain ?? mode.inputs ?? mode.outputs) === undefined) throw lacks('gain');
    const omega = toRadPerSecond(mode.hz);
    // The first state is the position times this, which keeps ω² out of A.
    const scale = omega || 1;
    const block = [
      [0, scale],
      [0 - omega, 0 - 2 * (mode.damping ?? 0) * omega],
    ];
    A.setBlock(2 * k, 2 * k, Matrix.from(block));
    B.setBlock(2 * k + 1, 0, b.pickRows([k]));
    C.setBlock(0, 2 * k, c.pickRows([k]).T.scaled((gain * (mode.gain ?? 1)) / scale));
  });
  return withScaledStates(stateSpace(A, B, C, Matrix.zeros(c.columns, b.columns), null));
}

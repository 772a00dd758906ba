// The PID with notches as a chain, for what it cannot do on its own: bounds, start values and decoupling.
import { z } from 'zod';
import { range } from '../../base/numbers.ts';
import type { PidSettings } from '../pid-settings.ts';
import {
  actuatorMatrixSchema,
  namedSettings,
  type Block,
  type ChainRequest,
  type ChainSettings,
} from './schema.ts';

export const pidExtrasSchema = z.strictObject({
  actuatorMatrix: actuatorMatrixSchema.optional(),
  ...namedSettings,
});
export type PidExtras = z.output<typeof pidExtrasSchema>;

export const hasPidExtras = ({ actuatorMatrix, set, bounds, locked }: PidExtras): boolean =>
  (actuatorMatrix ?? set ?? bounds ?? locked) !== undefined;

/** `filtered` says of each axis whether its derivative has a filter of its own. */
export const pidAsChain = (
  { notches, ...extras }: PidExtras & { readonly notches: number },
  filtered: readonly boolean[],
): ChainRequest => ({
  ...extras,
  kind: 'chain',
  entries: filtered.map((derivativeFilter, axis) => ({
    output: axis + 1,
    input: axis + 1,
    blocks: [
      { type: 'pid', derivativeFilter },
      { type: 'low-pass' },
      ...range(notches).map((): Block => ({ type: 'notch' })),
    ],
  })),
});

/** The reverse, for a chain of that form with all its values. */
export const chainAsPids = ({ entries }: ChainSettings): PidSettings[] =>
  entries.flatMap(({ blocks: [pid, lowPass, ...rest] }) => {
    if (pid.type !== 'pid' || lowPass.type !== 'low-pass') return [];
    const { kp = NaN, ki = NaN, kd = NaN, derivativeFilterHz = null } = pid;
    const { hz: lowPassHz = NaN, damping: lowPassDamping = NaN } = lowPass;
    const notches = rest.flatMap((notch) => {
      if (notch.type !== 'notch') return [];
      const { zeroHz = NaN, zeroDamping = NaN, poleHz = NaN, poleDamping = NaN } = notch;
      return { zeroHz, zeroDamping, poleHz, poleDamping };
    });
    return { kp, ki, kd, derivativeFilterHz, lowPassHz, lowPassDamping, notches };
  });

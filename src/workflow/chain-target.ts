import { InputError } from '../base/errors.ts';
import { isSampled } from '../specify/chain/fixed-factors.ts';
import type { ServoStructure } from '../synthesize/servo-context.ts';
import type { Target } from './design-file.ts';

/** The target with Tustin's method, where a chain has a block that only this method turns into what was asked. */
export function targetFor(structure: ServoStructure, target: Target): Target {
  if (structure.kind !== 'chain') return target;
  const { diagonal = [], entries = [] } = structure;
  if (![...diagonal, ...entries.flatMap(({ blocks }) => blocks)].some(isSampled)) return target;
  const { discretization = 'tustin', prewarpHz } = target;
  if (discretization === 'tustin' && prewarpHz === undefined) return { ...target, discretization };
  throw new InputError(
    "A zero at Nyquist or a sampled model in the chain needs Tustin's method without prewarping: leave out --discretization and --prewarp.",
  );
}

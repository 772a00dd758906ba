import { InputError } from '../base/errors.ts';
import type { AxisGoals } from '../specify/goals.ts';
import type { DesignFileOf } from './design-file.ts';

type FileGoals = DesignFileOf<'design'>['goals'];

/**
 * The goals in numbers. For "max" the bandwidths are those that were `found` or, before the search, the
 * ratios. The search may have chosen the scale too.
 */
export function numericGoals(
  { bandwidthHz, bandwidthRatios, ...others }: FileGoals,
  found?: readonly AxisGoals[],
): Omit<FileGoals, 'bandwidthHz' | 'bandwidthRatios'> & { bandwidthHz: number[] } {
  if (bandwidthHz === 'max')
    return {
      bandwidthHz: found?.map((axis) => axis.bandwidthHz) ?? bandwidthRatios ?? [1],
      ...others,
      ...(!others.scale &&
        found?.some(({ scale }) => scale !== 1) && { scale: found.map(({ scale }) => scale) }),
    };
  if (!bandwidthRatios) return { bandwidthHz, ...others };
  throw new InputError(
    '"bandwidthRatios" belongs to a "bandwidthHz" of "max": leave it out, or ask for "max".',
  );
}

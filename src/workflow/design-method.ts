// What a design gives up with a method other than the tuner.
import { InputError } from '../base/errors.ts';
import { listedLimits } from '../specify/hard-limits.ts';
import type { DesignFileOf } from './design-file.ts';

/** Checked before anything is fitted. A given controller may still be rated, with the search `none`. */
export function requireMethodFits(file: DesignFileOf<'design'>): void {
  const { structure, plants, goals, limits, direct, noFit, objective, start, search } = file;
  if (structure.kind !== 'fixed-order' || (structure.method ?? 'tune') === 'tune') return;
  const obstacles: [isThere: boolean, what: string, cure: string][] = [
    [plants.length > 1, 'serve several plants', 'give one file'],
    [goals.bandwidthHz === 'max', 'seek the highest bandwidth', 'give a bandwidth in Hz'],
    [listedLimits(limits).length > 0, 'keep hard limits', 'leave those out'],
    [
      direct === true || noFit === true,
      'tune on measured lines',
      `leave out ${noFit ? '--no-fit' : '--direct'}`,
    ],
    [objective === 'h2', 'minimize the H2 norm of a design', 'leave out --objective'],
    [
      start !== undefined && search !== 'none',
      'go on from a given controller',
      'leave out --start',
    ],
  ];
  const found = obstacles.find(([isThere]) => isThere);
  if (found)
    throw new InputError(
      `The method "${structure.method ?? ''}" cannot ${found[1]}: ${found[2]}, or tune with --method tune.`,
    );
}

import { InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { quoted } from '../../base/phrases.ts';

/** Consecutive places on an axis, counted from 0. */
export interface Run {
  readonly start: number;
  readonly length: number;
}

export const placesIn = (runs: readonly Run[]): number[] =>
  runs.flatMap(({ start, length }) => range(length).map((k) => start + k));

const BOUND = /^(?:(\d+)|end(?:-(\d+))?)$/;

function runsOf(index: string, size: number, subject: string): Run[] {
  if (index === ':') return [{ start: 0, length: size }];
  return index
    .replace(/^\[(.*)\]$/, '$1')
    .trim()
    .split(/[\s,]+/)
    .map((item) => {
      const bounds = item.split(':').map((bound) => {
        const found = BOUND.exec(bound);
        return found ? Number(found.at(1) ?? size - Number(found.at(2) ?? 0)) : NaN;
      });
      const [first, last = first] = bounds;
      if (bounds.length <= 2 && first >= 1 && first <= last && last <= size)
        return { start: first - 1, length: last - first + 1 };
      throw new InputError(
        `${subject} has no index ${quoted(index)}: give ":", a number from 1 to ${size}, a range such as 1:end, or a list such as [1 2].`,
      );
    });
}

/** MATLAB's indices, counted from 1, as the runs that they pick on each axis. A vector needs only one. */
export function parseIndices(
  text: string | null,
  shape: readonly number[],
  subject: string,
): Run[][] {
  let indices = text?.replace(/ ?([:-]) ?/g, '$1').split(/,(?![^[]*\])/) ?? shape.map(() => ':');
  if (indices.length === 1 && shape.filter((size) => size > 1).length <= 1) {
    const [only] = indices;
    indices = shape.map((size) => (size > 1 ? only : ':'));
  }
  if (indices.length < shape.length)
    throw new InputError(
      `${subject} needs ${shape.length} indices: give one for each axis, with ":" for all of it.`,
    );
  return indices.map((index, axis) => runsOf(index.trim(), shape.at(axis) ?? 1, subject));
}

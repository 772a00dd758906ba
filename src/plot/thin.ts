import type { Samples } from './types.ts';
import type { Point } from './axis.ts';

/**
 * Per pixel column, the first, lowest, highest and last sample: all that decides what a line looks
 * like. `columnEnd` gives the x at which the next column begins. Returns runs of indices; a run
 * ends where `isDrawn` fails or `isJoined` does.
 */
export function thinByColumn(
  { x, y }: Samples,
  columnEnd: (x: number) => number,
  isDrawn: (value: number) => boolean,
  isJoined: (from: number, to: number) => boolean = () => true,
): number[][] {
  const runs: number[][] = [];
  let run: number[] = [];
  const continues = (i: number): boolean =>
    i < y.length && isDrawn(y[i]) && isJoined(y[i - 1], y[i]);
  const keep = (i: number): void => {
    if (run.at(-1) !== i) run.push(i);
  };
  for (let first = 0, last = 0; first < y.length; first = ++last) {
    if (!isDrawn(y[first])) continue;
    const end = columnEnd(x[first]);
    let [lowest, highest] = [first, first];
    while (continues(last + 1) && x[last + 1] < end) {
      last += 1;
      if (y[last] < y[lowest]) lowest = last;
      if (y[last] > y[highest]) highest = last;
    }
    keep(first);
    keep(Math.min(lowest, highest));
    keep(Math.max(lowest, highest));
    keep(last);
    if (!continues(last + 1)) {
      runs.push(run);
      run = [];
    }
  }
  return runs;
}

/** For a curve that doubles back: drops only points within `reach` of the last one kept. */
export function thinByDistance(points: readonly Point[], reach: number): Point[] {
  const kept: Point[] = [];
  points.forEach((point, i) => {
    const last = kept.at(-1);
    const isApart = !last || Math.abs(point.x - last.x) + Math.abs(point.y - last.y) >= reach;
    if (isApart || i === points.length - 1) kept.push(point);
  });
  return kept;
}

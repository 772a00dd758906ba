import { contains, type Box, type Point } from '../../../src/plot/axis.ts';

const along = (a: Point, b: Point, t: number): Point => ({
  x: a.x + t * (b.x - a.x),
  y: a.y + t * (b.y - a.y),
});

/** The part of a segment inside the box (Liang and Barsky). Ends inside are returned as they are. */
export function clipSegment(a: Point, b: Point, box: Box): [Point, Point] | undefined {
  if (contains(box, a) && contains(box, b)) return [a, b];
  let [enter, leave] = [0, 1];
  for (const [start, change, low, high] of [
    [a.x, b.x - a.x, box.left, box.right],
    [a.y, b.y - a.y, box.top, box.bottom],
  ]) {
    if (change === 0) {
      if (start < low || start > high) return undefined;
      continue;
    }
    const crossings = [(low - start) / change, (high - start) / change];
    enter = Math.max(enter, Math.min(...crossings));
    leave = Math.min(leave, Math.max(...crossings));
  }
  if (!(enter < leave)) return undefined;
  return [enter === 0 ? a : along(a, b, enter), leave === 1 ? b : along(a, b, leave)];
}

/** To a tenth of a pixel. Integers turn into text much faster than fractions do. */
function decimal(value: number): string {
  const tenths = Math.round(Math.abs(value) * 10);
  return `${value < 0 ? '-' : ''}${Math.floor(tenths / 10)}.${tenths % 10}`;
}

const written = ({ x, y }: Point): string => `${decimal(x)} ${decimal(y)}`;

export interface Outline {
  readonly line: string;
  /** Samples with a gap on both sides, which no line would show. */
  readonly dots: string;
}

/** SVG path data, cut to the box: browsers stall on dashes along lines far longer than the screen. */
export function outline(runs: readonly (readonly Point[])[], box: Box): Outline {
  let [line, dots] = ['', ''];
  for (const run of runs) {
    if (run.length === 1 && contains(box, run[0])) dots += `M${written(run[0])}h0`;
    let pen: Point | undefined;
    for (let i = 1; i < run.length; i++) {
      const segment = clipSegment(run[i - 1], run[i], box);
      if (!segment) continue;
      if (segment[0] !== pen) line += `M${written(segment[0])}`;
      pen = segment[1];
      line += `L${written(pen)}`;
    }
  }
  return { line, dots };
}

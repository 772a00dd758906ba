import { clamp, sum } from '../../../src/base/numbers.ts';
import { axisTitle, formatTick, textWidth } from '../../../src/plot/format.ts';
import type { AxisSpec, Interval } from '../types.ts';
import type { Axis } from '../../../src/plot/axis.ts';
import { chooseTicks } from '../../../src/plot/ticks.ts';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Layout extends Size {
  readonly columns: readonly Axis[];
  readonly rows: readonly Axis[];
}

export const MARGIN = { top: 6, right: 12, bottom: 36, left: 55 };
const PANEL_GAP = 10;

/** Cuts an interval into parts in the given proportions, on whole pixels. */
function divide([from, to]: Interval, shares: readonly number[]): Interval[] {
  const unit = Math.max(shares.length, to - from - PANEL_GAP * (shares.length - 1)) / sum(shares);
  return shares.map((share, i) => {
    const start = from + unit * sum(shares.slice(0, i)) + PANEL_GAP * i;
    return [Math.round(start), Math.round(start + unit * share)];
  });
}

export function placeAxis(spec: AxisSpec, domain: Interval, pixels: Interval, gap: number): Axis {
  const span = { scale: spec.scale ?? 'linear', domain };
  const length = Math.max(1, Math.abs(pixels[1] - pixels[0]));
  const chosen = chooseTicks(span, length, gap, spec.unit);
  const ticks = spec.isWhole ? { ...chosen, major: chosen.major.filter(Number.isInteger) } : chosen;
  return { ...span, title: axisTitle(spec), unit: spec.unit, pixels, ticks };
}

const widestLabel = ({ ticks, unit }: Axis): number =>
  Math.max(0, ...ticks.major.map((tick) => textWidth(formatTick(tick, unit))));

export interface AxisRange {
  readonly spec: AxisSpec;
  readonly domain: Interval;
  readonly share?: number;
}

/** Panels in a grid: those in a column share the x axis, those in a row the y axis. */
export function gridLayout(
  size: Size,
  x: AxisRange,
  columnCount: number,
  ys: readonly AxisRange[],
): Layout {
  const shares = ys.map(({ share = 1 }) => share);
  const rows = divide([MARGIN.top, size.height - MARGIN.bottom], shares).map(([top, bottom], i) => {
    const gap = clamp((bottom - top) / 9, 17, 30);
    return placeAxis(ys[i].spec, ys[i].domain, [bottom, top], gap);
  });
  const left = Math.max(MARGIN.left, ...rows.map((row) => Math.ceil(widestLabel(row)) + 29));
  const columns = divide([left, size.width - MARGIN.right], Array<number>(columnCount).fill(1)).map(
    (pixels) => {
      const gap = x.spec.scale === 'log' ? 32 : 56;
      const axis = placeAxis(x.spec, x.domain, pixels, gap);
      const needed = widestLabel(axis) + 12;
      return needed > gap ? placeAxis(x.spec, x.domain, pixels, needed) : axis;
    },
  );
  return { ...size, columns, rows };
}

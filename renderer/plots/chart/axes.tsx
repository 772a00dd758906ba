import type { ReactNode } from 'react';
import { clamp } from '../../../src/base/numbers.ts';
import { formatTick, textWidth } from '../../../src/plot/format.ts';
import { boxOf, rectangle, toPixel, type Axis } from '../../../src/plot/axis.ts';
import type { Layout } from '../geometry/layout.ts';

/** A one-pixel line is sharp only through the middle of its pixels. */
export const crisp = (pixel: number): number => Math.round(pixel) + 0.5;

export function Grid({ x, y }: { x: Axis; y: Axis }): ReactNode {
  const box = boxOf(x, y);
  const lines = (kind: 'major' | 'minor'): string =>
    [
      ...x.ticks[kind].map((at) => `M${crisp(toPixel(x, at))} ${box.top}V${box.bottom}`),
      ...y.ticks[kind].map((at) => `M${box.left} ${crisp(toPixel(y, at))}H${box.right}`),
    ].join('');
  return (
    <>
      <path className="plot-grid-minor" d={lines('minor')} />
      <path className="plot-grid-major" d={lines('major')} />
      <rect className="plot-border" {...rectangle(box)} x={crisp(box.left)} y={crisp(box.top)} />
    </>
  );
}

const middle = (from: number, to: number): number => (from + to) / 2;

/** Labels at the very ends move in a little, away from those of the next panel. */
const labelHeight = (axis: Axis, tick: number): number =>
  clamp(toPixel(axis, tick), axis.pixels[1] + 3, axis.pixels[0] - 3) + 4;

/** One title serves all rows with the same quantity, unless another quantity lies between them. */
function rowTitles(rows: readonly Axis[]): { text: string; at: number }[] {
  const titles = [...new Set(rows.map((row) => row.title))];
  if (titles.length < rows.length) {
    const at = middle(rows[0].pixels[1], rows[rows.length - 1].pixels[0]);
    return [{ text: titles.join(' and '), at }];
  }
  return rows.map(({ title, unit, pixels: [bottom, top] }) => ({
    text: unit && textWidth(title) > bottom - top + 20 ? unit : title,
    at: middle(top, bottom),
  }));
}

export function AxisLabels({ layout: { columns, rows } }: { layout: Layout }): ReactNode {
  const left = columns[0].pixels[0];
  const right = columns[columns.length - 1].pixels[1];
  const bottom = rows[rows.length - 1].pixels[0];
  return (
    <>
      <g className="plot-x-ticks" textAnchor="middle">
        {columns.map((axis, column) =>
          axis.ticks.major.map((tick, i) => (
            <text key={`${column} ${i}`} x={toPixel(axis, tick)} y={bottom + 15}>
              {formatTick(tick, axis.unit)}
            </text>
          )),
        )}
      </g>
      <g className="plot-y-ticks" textAnchor="end">
        {rows.map((axis, row) =>
          axis.ticks.major.map((tick, i) => (
            <text key={`${row} ${i}`} x={left - 6} y={labelHeight(axis, tick)}>
              {formatTick(tick, axis.unit)}
            </text>
          )),
        )}
      </g>
      <g className="plot-axis-titles" textAnchor="middle">
        <text x={middle(left, right)} y={bottom + 31}>
          {columns[0].title}
        </text>
        {rowTitles(rows).map(({ text, at }) => (
          <text key={at} transform={`translate(11 ${at}) rotate(${text.length > 1 ? -90 : 0})`}>
            {text}
          </text>
        ))}
      </g>
    </>
  );
}

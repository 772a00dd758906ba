import type { ReactNode } from 'react';
import { AxisLabels, Grid } from '../chart/axes.tsx';
import { Chart } from '../chart/chart.tsx';
import { Stroke } from '../chart/curve.tsx';
import { boxOf, contains, toPixel, type Point } from '../../../src/plot/axis.ts';
import type { Layout } from '../geometry/layout.ts';
import { outline } from '../geometry/path.ts';
import { thinByDistance } from '../../../src/plot/thin.ts';
import { bottomFirst, type Pen } from '../pens.ts';
import type { Trace } from '../types.ts';

const MARKS = {
  dot: 'm-2 0a2 2 0 1 0 4 0a2 2 0 1 0 -4 0m1 0h2',
  cross: 'm-4 -4l8 8m0 -8l-8 8',
  square: 'm-4 -4h8v8h-8z',
};

export interface PlaneTrace<Sample extends Point = Point> extends Trace {
  readonly runs: readonly (readonly Sample[])[];
  /** Drawn at each sample, in place of a line. */
  readonly mark?: keyof typeof MARKS;
}

/** A contour under the curves. A limit stands out. */
export interface Guide {
  readonly points: readonly Point[];
  readonly kind: 'contour' | 'dotted' | 'limit';
  readonly label?: Point & { readonly text: string };
}

const guideClasses = {
  contour: 'plot-contour',
  dotted: 'plot-marker',
  limit: 'plot-margin-circle',
};

export const pixelAt = ({ columns, rows }: Layout, { x, y }: Point): Point => ({
  x: toPixel(columns[0], x),
  y: toPixel(rows[0], y),
});

interface PlaneChartProps {
  readonly layout: Layout;
  readonly traces: readonly PlaneTrace[];
  readonly pens: readonly Pen[];
  readonly guides: readonly Guide[];
}

export function PlaneChart({ layout, traces, pens, guides }: PlaneChartProps): ReactNode {
  const box = boxOf(layout.columns[0], layout.rows[0]);
  const pixels = (points: readonly Point[]): Point[] =>
    points.map((point) => pixelAt(layout, point));
  const drawn = (pen: Pen): ReactNode => {
    const { runs = [], mark } = traces.find(({ id }) => id === pen.id) ?? {};
    if (!mark) {
      const thinned = runs.map((run) => thinByDistance(pixels(run), 1));
      return <Stroke key={pen.id} pen={pen} shape={outline(thinned, box)} />;
    }
    const line = pixels(runs.flat())
      .filter((at) => contains(box, at))
      .map(({ x, y }) => `M${x} ${y}${MARKS[mark]}`)
      .join('');
    const solid = { ...pen, line: { ...pen.line, strokeDasharray: undefined } };
    return <Stroke key={pen.id} pen={solid} shape={{ line, dots: '' }} />;
  };
  return (
    <Chart layout={layout}>
      <AxisLabels layout={layout} />
      <Grid x={layout.columns[0]} y={layout.rows[0]} />
      {guides.map(({ points, kind }, k) => (
        <path key={k} className={guideClasses[kind]} d={outline([pixels(points)], box).line} />
      ))}
      {bottomFirst(pens).map(drawn)}
      {guides.map(({ label }, k) => {
        const at = label && pixelAt(layout, label);
        return (
          at &&
          contains(
            { ...box, top: box.top + 12, right: box.right - 24, left: box.left + 24 },
            at,
          ) && (
            <text key={k} className="plot-note" x={at.x} y={at.y - 3} textAnchor="middle">
              {label.text}
            </text>
          )
        );
      })}
    </Chart>
  );
}

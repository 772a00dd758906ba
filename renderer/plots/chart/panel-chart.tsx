import type { ReactNode } from 'react';
import { boxOf } from '../../../src/plot/axis.ts';
import type { Layout } from '../geometry/layout.ts';
import { bottomFirst, type Pen } from '../pens.ts';
import type { Shade } from '../types.ts';
import { Markers, Shades } from './annotations.tsx';
import { AxisLabels, Grid } from './axes.tsx';
import { Chart } from './chart.tsx';
import { Curve } from './curve.tsx';
import { placedPanels, type PanelRow } from './panels.ts';

const NARROW_PANEL = 200;

interface PanelChartProps {
  readonly layout: Layout;
  readonly rows: readonly PanelRow[];
  readonly pens: readonly Pen[];
  readonly shaded: readonly Shade[];
}

export function PanelChart({ layout, rows, pens, shaded }: PanelChartProps): ReactNode {
  return (
    <Chart layout={layout}>
      <AxisLabels layout={layout} />
      {placedPanels(rows).map(({ row, column, curves, caption, shortCaption }) => {
        const [x, y] = [layout.columns[column], layout.rows[row]];
        const box = boxOf(x, y);
        const { markers = [], largestStep } = rows[row];
        const labelled = rows[row].labelled && column === 0;
        return (
          <g key={`${row} ${column}`} className="plot-panel">
            <Shades {...{ x, y, labelled, shaded }} />
            <Grid x={x} y={y} />
            {bottomFirst(pens).map((pen) => {
              const curve = curves.get(pen.id);
              return (
                curve && (
                  <Curve
                    key={pen.id}
                    {...curve}
                    {...box}
                    {...{ pen, row, column, largestStep }}
                    scale={y.scale}
                  />
                )
              );
            })}
            <Markers {...{ x, y, labelled, markers }} />
            {caption && (
              <text className="plot-note" x={box.right - 26} y={box.top + 17} textAnchor="end">
                {box.right - box.left < NARROW_PANEL ? shortCaption : caption}
              </text>
            )}
          </g>
        );
      })}
    </Chart>
  );
}

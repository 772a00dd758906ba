import type { ReactNode } from 'react';
import { axisTitle } from '../../src/plot/format.ts';
import { inOrder } from '../../src/plot/samples.ts';
import { PanelPlot } from './panel-plot.tsx';
import { tabulate } from './saving/csv.ts';
import type { AxisSpec, FigureProps, Marker, Series, Shade } from './types.ts';

interface LinePlotProps extends FigureProps {
  readonly series: readonly Series[];
  /** With the unit "Hz", the plot follows the `LinkedPlots` around it. */
  readonly x: AxisSpec;
  readonly y: AxisSpec;
  readonly markers?: readonly Marker[];
  readonly shaded?: readonly Shade[];
  /** With the x of the first series' sample that is nearest to a click. */
  readonly onPick?: (x: number) => unknown;
}

export function LinePlot({ series, x, y, markers, ...figure }: LinePlotProps): ReactNode {
  const curves = new Map(series.map((one) => [one.id, inOrder(one, x.scale ?? 'linear')]));
  return (
    <PanelPlot
      {...figure}
      traces={series}
      x={x}
      rows={[{ y, markers, labelled: true, panels: [{ curves, group: 0 }] }]}
      table={(isShown) =>
        tabulate(
          axisTitle(x),
          series.filter(isShown).map((one) => ({
            x: one.x,
            columns: [{ heading: `${one.label}: ${axisTitle(y)}`, values: one.y }],
          })),
        )
      }
    />
  );
}

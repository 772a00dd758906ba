import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { PanelChart } from './chart/panel-chart.tsx';
import { curvesOf, placedPanels, type PanelRow } from './chart/panels.ts';
import { Frame } from './frame/frame.tsx';
import { useLegend } from './frame/use-legend.ts';
import { useSize } from './frame/use-size.ts';
import { fittedDomain, fullDomain, givenDomain } from '../../src/plot/domains.ts';
import { gridLayout, type Layout } from './geometry/layout.ts';
import { hasPlottable, nearestValue } from '../../src/plot/samples.ts';
import { visibleSpan } from './interaction/cursor-controls.ts';
import { panelControls } from './interaction/panel-controls.ts';
import { PanelStage } from './interaction/panel-stage.tsx';
import { useView } from './interaction/view.ts';
import type { Column } from './saving/csv.ts';
import type { AxisSpec, FigureProps, Shade, Trace } from './types.ts';

const LEAST_ROW_HEIGHT = 64;

interface PanelPlotProps extends FigureProps {
  readonly traces: readonly Trace[];
  readonly x: AxisSpec;
  readonly rows: readonly PanelRow[];
  readonly shaded?: readonly Shade[];
  readonly table: (isShown: (trace: Trace) => boolean) => Column[];
  /** With the x of the sample nearest to a click. */
  readonly onPick?: (x: number) => unknown;
  readonly tools?: ReactNode;
  /** Buttons laid over the panels. */
  readonly overlay?: (layout: Layout) => ReactNode;
}

/** A grid of panels over one x axis, with its cursor and zoom. */
export function PanelPlot(props: PanelPlotProps): ReactNode {
  const { traces, x, rows, shaded = [], table, overlay, onPick, ...figure } = props;
  const [bodyRef, size] = useSize();
  const legend = useLegend(traces);
  const view = useView(x.unit === 'Hz');
  const zoom = useStore(view, (state) => state.zoom);

  const pens = legend.shown;
  const panels = placedPanels(rows);
  const full = { scale: x.scale ?? 'linear', domain: fullDomain(x, curvesOf(panels, traces)) };
  const visible = visibleSpan(full, zoom);
  const ys = rows.map(({ y, share }) => {
    // Rows of one quantity share their range, so that weak coupling looks weak.
    const alike = rows.flatMap((row) => (row.y.label === y.label ? row.panels : []));
    const given = zoom ? undefined : givenDomain(y);
    return { spec: y, share, domain: given ?? fittedDomain(y, curvesOf(alike, pens), visible) };
  });
  const layout = gridLayout(size, { spec: x, domain: visible.domain }, rows[0].panels.length, ys);
  const samples = curvesOf(panels, pens).at(0)?.x ?? [];
  const pick = (): void => {
    const { cursor } = view.getState();
    const sample = cursor === undefined ? undefined : nearestValue(samples, cursor);
    if (sample !== undefined) onPick?.(sample);
  };
  const controls = { ...panelControls(view, full, layout, samples), ...(onPick && { pick }) };
  const isEmpty = !rows.some(({ y, panels }) =>
    curvesOf(panels, traces).some((curve) => hasPlottable(curve.y, y.scale ?? 'linear')),
  );

  return (
    <Frame
      {...figure}
      {...{ bodyRef, size, legend, controls, isEmpty }}
      leastHeight={LEAST_ROW_HEIGHT * (rows.length + 1)}
      isZoomed={zoom !== undefined}
      table={() => table((trace) => pens.some(({ id }) => id === trace.id))}
    >
      <PanelChart {...{ layout, rows, pens, shaded }} />
      <PanelStage title={figure.title} {...{ view, controls, layout, panels, pens }} />
      {overlay?.(layout)}
    </Frame>
  );
}

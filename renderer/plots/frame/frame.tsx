import { ChartSpline, LoaderCircle, Scan, TriangleAlert, ZoomIn, ZoomOut } from 'lucide-react';
import { useRef, type ReactNode, type RefObject } from 'react';
import type { Size } from '../geometry/layout.ts';
import { ZOOM_STEP, type ZoomControls } from '../interaction/controls.ts';
import type { Column } from '../saving/csv.ts';
import { savePlot } from '../saving/save.ts';
import type { FigureProps } from '../types.ts';
import { Legend } from './legend.tsx';
import { SaveMenu } from './save-menu.tsx';
import { Tool } from './tool.tsx';
import type { LegendState } from './use-legend.ts';
import '../palette.css';
import '../chart/chart.css';
import './frame.css';

const LEAST_HEIGHT = 200;

interface FrameProps extends FigureProps {
  readonly bodyRef: RefObject<HTMLDivElement | null>;
  readonly size: Size;
  readonly leastHeight?: number;
  readonly legend: LegendState;
  readonly isEmpty: boolean;
  readonly isZoomed: boolean;
  readonly controls: ZoomControls;
  readonly table: () => Column[];
  readonly tools?: ReactNode;
  readonly children: ReactNode;
}

function Placeholder({ busy, error, emptyText = 'Nothing to plot yet' }: FigureProps): ReactNode {
  if (error) {
    return (
      <div className="plot-placeholder plot-failed" role="alert">
        <TriangleAlert size={22} aria-hidden />
        {error}
      </div>
    );
  }
  return (
    <div className="plot-placeholder">
      {busy ? (
        <LoaderCircle className="plot-spinner" size={22} aria-hidden />
      ) : (
        <ChartSpline size={22} aria-hidden />
      )}
      {busy ? 'Computing…' : emptyText}
    </div>
  );
}

/** The title, legend and tools of every plot, and what stands in for it when it has no curves. */
export function Frame({ bodyRef, ...props }: FrameProps): ReactNode {
  const { title, busy, legend, controls, isZoomed, size, table } = props;
  const figure = useRef<HTMLElement>(null);
  const hasCurves = !props.isEmpty && !props.error;
  const minHeight = Math.max(LEAST_HEIGHT, props.leastHeight ?? 0);
  return (
    <figure
      ref={figure}
      className="plot plot-filling"
      style={{ minHeight }}
      aria-label={title}
      aria-busy={busy}
    >
      <figcaption className="plot-header">
        <span className="plot-title" title={title}>
          {title}
        </span>
        {hasCurves && (
          <div className="plot-tools">
            {props.tools}
            <Tool
              icon={ZoomIn}
              label="Zoom in"
              hint="Zoom in (+), or drag across the plot"
              onClick={() => controls.zoomBy(1 / ZOOM_STEP)}
            />
            <Tool
              icon={ZoomOut}
              label="Zoom out"
              hint="Zoom out (−)"
              onClick={() => controls.zoomBy(ZOOM_STEP)}
            />
            <Tool
              icon={Scan}
              label="Reset zoom"
              hint="Reset zoom (0), or double-click the plot"
              aria-disabled={!isZoomed}
              onClick={controls.reset}
            />
            <SaveMenu
              save={(format) => savePlot(format, { title, figure: figure.current, table })}
            />
          </div>
        )}
        {hasCurves && <Legend {...legend} />}
      </figcaption>
      <div ref={bodyRef} className="plot-body">
        {hasCurves ? (
          size.width > 0 && size.height > 0 && props.children
        ) : (
          <Placeholder {...props} />
        )}
        {hasCurves && busy && (
          <LoaderCircle className="plot-spinner plot-updating" size={14} aria-hidden />
        )}
      </div>
    </figure>
  );
}

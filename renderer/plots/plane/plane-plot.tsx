import { useState, type ReactNode } from 'react';
import { createStore, useStore, type StoreApi } from 'zustand';
import { clamp, smallest } from '../../../src/base/numbers.ts';
import { Frame } from '../frame/frame.tsx';
import { useLegend } from '../frame/use-legend.ts';
import { useSize } from '../frame/use-size.ts';
import { boxBetween, boxOf, contains, fromPixel, type Point } from '../../../src/plot/axis.ts';
import { gridLayout, MARGIN, type Layout, type Size } from '../geometry/layout.ts';
import type { Controls } from '../interaction/controls.ts';
import { Readout } from '../interaction/readout.tsx';
import { Stage } from '../interaction/stage.tsx';
import type { Pen } from '../pens.ts';
import type { Column } from '../saving/csv.ts';
import type { AxisSpec, FigureProps, Interval } from '../types.ts';
import { pixelAt, PlaneChart, type Guide, type PlaneTrace } from './plane-chart.tsx';

type Region = Record<'x' | 'y', Interval>;

interface PlanePlotProps<Sample extends Point> extends FigureProps {
  readonly traces: readonly PlaneTrace<Sample>[];
  readonly guides: readonly Guide[];
  readonly x: AxisSpec;
  readonly y: AxisSpec;
  /** What is shown until the user zooms. */
  readonly home: Region;
  /** Whether a unit is as long on both axes. */
  readonly isSquare?: boolean;
  readonly describe: (sample: Sample) => { heading: string; values: string[] };
  /** Of the saved table. */
  readonly columns: readonly (readonly [heading: string, value: (sample: Sample) => number])[];
}

/** The zoom stays between these shares of the home region. */
const ZOOM = { least: 1e-6, most: 100 } as const;

const lengthOf = ([low, high]: Interval): number => high - low;
const middleOf = ([low, high]: Interval): number => (low + high) / 2;
const stretched = ([low, high]: Interval, factor: number, about: number): Interval => [
  about + (low - about) * factor,
  about + (high - about) * factor,
];

function squared({ x, y }: Region, { width, height }: Size): Region {
  const across = Math.max(1, width - MARGIN.left - MARGIN.right) / lengthOf(x);
  const up = Math.max(1, height - MARGIN.top - MARGIN.bottom) / lengthOf(y);
  const least = Math.min(across, up);
  return { x: stretched(x, across / least, middleOf(x)), y: stretched(y, up / least, middleOf(y)) };
}

interface CursorProps {
  /** The place among the stops. It is kept apart, so that moving it draws no curve again. */
  readonly cursor: StoreApi<number | null>;
  readonly stops: readonly {
    pen: Pen;
    at: Point;
    read: () => { heading: string; values: string[] };
  }[];
  readonly layout: Layout;
  readonly isAnnounced: boolean;
}

function Cursor({ cursor, stops, layout, isAnnounced }: CursorProps): ReactNode {
  const place = useStore(cursor);
  const stop = place === null ? undefined : stops.at(place);
  if (!stop) return <Readout isAnnounced={isAnnounced} />;
  const box = boxOf(layout.columns[0], layout.rows[0]);
  const { heading, values } = stop.read();
  const position = { top: box.top + 6, left: box.left + 6 };
  return (
    <>
      <svg className="plot-overlay" aria-hidden>
        <circle
          className="plot-cursor-dot"
          cx={stop.at.x}
          cy={stop.at.y}
          r={4.5}
          fill={stop.pen.line.stroke}
        />
      </svg>
      <Readout
        reading={{ heading, lines: [{ pen: stop.pen, values }], position }}
        isAnnounced={isAnnounced}
      />
    </>
  );
}

/** Curves that double back, or single points, over contours. The cursor stops at the samples in view. */
export function PlanePlot<Sample extends Point>(props: PlanePlotProps<Sample>): ReactNode {
  const { traces, guides, x, y, home, isSquare, describe, columns, ...figure } = props;
  const [bodyRef, size] = useSize();
  const legend = useLegend(traces);
  const [zoomed, setZoomed] = useState<Region>();
  const [cursor] = useState(() => createStore<number | null>(() => null));

  const region = isSquare ? squared(zoomed ?? home, size) : (zoomed ?? home);
  const layout = gridLayout(size, { spec: x, domain: region.x }, 1, [
    { spec: y, domain: region.y },
  ]);
  const [across, up] = [layout.columns[0], layout.rows[0]];
  const box = boxOf(across, up);
  const shown = legend.shown.map((pen) => ({
    pen,
    samples: traces[legend.all.indexOf(pen)].runs.flat(),
  }));
  const stops = shown
    .flatMap(({ pen, samples }) =>
      samples.map((sample) => ({ pen, at: pixelAt(layout, sample), read: () => describe(sample) })),
    )
    .filter(({ at }) => contains(box, at));

  const goTo = (place: number): void =>
    cursor.setState(stops.length > 0 ? clamp(place, 0, stops.length - 1) : null, true);
  const step = (count: number): void => goTo((cursor.getState() ?? -count) + count);
  const clearCursor = (): void => cursor.setState(null, true);
  const show = (next?: Region): void => {
    const shares = next
      ? (['x', 'y'] as const).map((axis) => lengthOf(next[axis]) / lengthOf(home[axis]))
      : [];
    if (!shares.every((share) => share > ZOOM.least && share < ZOOM.most)) return;
    clearCursor();
    setZoomed(next);
  };
  const controls: Controls = {
    clearCursor,
    stepCursor: step,
    moveCursor: (share) => step(Math.sign(share) * Math.ceil(Math.abs(share) * stops.length)),
    jumpCursor: (end) => goTo(end * stops.length),
    pointAt: (pointer) => {
      const gaps = stops.map(({ at }) => Math.hypot(at.x - pointer.x, at.y - pointer.y));
      goTo(gaps.indexOf(smallest(gaps)));
    },
    selection: (from, to) => boxBetween(from, to, box),
    zoomTo: ({ left, right, top, bottom }) =>
      show({
        x: [fromPixel(across, left), fromPixel(across, right)],
        y: [fromPixel(up, bottom), fromPixel(up, top)],
      }),
    zoomBy: (factor, pointer) => {
      const at = pointer ?? stops.at(cursor.getState() ?? Infinity)?.at;
      show({
        x: stretched(region.x, factor, at ? fromPixel(across, at.x) : middleOf(region.x)),
        y: stretched(region.y, factor, at ? fromPixel(up, at.y) : middleOf(region.y)),
      });
    },
    reset: () => show(),
  };
  const table = (): Column[] =>
    shown.flatMap(({ pen, samples }) =>
      columns.map(([heading, value]) => ({
        heading: `${pen.label}: ${heading}`,
        values: samples.map(value),
      })),
    );

  return (
    <Frame
      {...figure}
      {...{ bodyRef, size, legend, controls, table }}
      isEmpty={traces.every(({ runs }) => runs.flat().length === 0)}
      isZoomed={zoomed !== undefined}
    >
      <PlaneChart {...{ layout, traces, guides }} pens={legend.shown} />
      <Stage title={figure.title} controls={controls}>
        {(isAnnounced) => <Cursor {...{ cursor, stops, layout, isAnnounced }} />}
      </Stage>
    </Frame>
  );
}

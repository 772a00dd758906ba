import { clamp } from '../../../src/base/numbers.ts';
import { covers, fromPixel, toPixel, type Axis, type Span } from '../../../src/plot/axis.ts';
import type { Layout } from '../geometry/layout.ts';
import { nearestValue } from '../../../src/plot/samples.ts';
import { selected, zoomed } from '../geometry/zoom.ts';
import type { Controls } from './controls.ts';
import { cursorControls, cursorOrMiddle, visibleSpan } from './cursor-controls.ts';
import type { ViewStore } from './view.ts';

/** Within this many pixels of a sample the cursor reads the sample itself. */
const SNAP_PIXELS = 6;

/** The index of the axis that a pixel lies on, or closest to. */
export function axisAt(axes: readonly Axis[], pixel: number): number {
  const distances = axes.map(
    ({ pixels: [a, b] }) => Math.abs(pixel - a) + Math.abs(pixel - b) - Math.abs(a - b),
  );
  return distances.indexOf(Math.min(...distances));
}

export function panelControls(
  view: ViewStore,
  full: Span,
  { columns, rows }: Layout,
  samples: ArrayLike<number>,
): Controls {
  const columnAt = (pixel: number): Axis => columns[axisAt(columns, pixel)];
  const valueUnder = (pixel: number): number => {
    const axis = columnAt(pixel);
    return clamp(fromPixel(axis, pixel), ...axis.domain);
  };
  return {
    ...cursorControls(view, full, samples),
    pointAt: ({ x }) => {
      const axis = columnAt(x);
      const value = valueUnder(x);
      const sample = nearestValue(samples, value) ?? value;
      const snaps =
        covers(axis.domain, sample) && Math.abs(toPixel(axis, sample) - x) <= SNAP_PIXELS;
      view.setState({ cursor: snaps ? sample : value });
    },
    selection: (from, to) => {
      const { pixels } = columnAt(from.x);
      return {
        left: clamp(Math.min(from.x, to.x), ...pixels),
        right: clamp(Math.max(from.x, to.x), ...pixels),
        top: rows[0].pixels[1],
        bottom: rows[rows.length - 1].pixels[0],
      };
    },
    zoomTo: ({ left, right }) =>
      view.setState({ zoom: selected(full, [valueUnder(left), valueUnder(right)]) }),
    zoomBy: (factor, at) => {
      const visible = visibleSpan(full, view.getState().zoom);
      const anchor = at ? valueUnder(at.x) : cursorOrMiddle(view, visible);
      view.setState({ zoom: zoomed(full, visible.domain, factor, anchor) });
    },
    reset: () => view.setState({ zoom: undefined }),
  };
}

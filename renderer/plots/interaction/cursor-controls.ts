import { clamp } from '../../../src/base/numbers.ts';
import { covers, fromFraction, toFraction, type Span } from '../../../src/plot/axis.ts';
import { adjacentValue } from '../../../src/plot/samples.ts';
import { revealing } from '../geometry/zoom.ts';
import type { Interval } from '../types.ts';
import type { CursorControls } from './controls.ts';
import type { ViewStore } from './view.ts';

/** The part of an axis on show. A linked plot on a linear axis may have zoomed in from zero. */
export function visibleSpan(full: Span, zoom: Interval | undefined): Span {
  if (!zoom) return full;
  const low = full.scale === 'log' && zoom[0] <= 0 ? full.domain[0] : zoom[0];
  return low < zoom[1] ? { scale: full.scale, domain: [low, zoom[1]] } : full;
}

export function cursorOrMiddle(view: ViewStore, visible: Span): number {
  const { cursor } = view.getState();
  return cursor !== undefined && covers(visible.domain, cursor)
    ? cursor
    : fromFraction(visible, 0.5);
}

/** Keyboard moves of the cursor. Past the edge of a zoomed view, it takes the view along. */
export function cursorControls(
  view: ViewStore,
  full: Span,
  samples: ArrayLike<number>,
): CursorControls {
  const place = (choose: (from: number, visible: Span) => number): void => {
    const { zoom } = view.getState();
    const visible = visibleSpan(full, zoom);
    const cursor = clamp(choose(cursorOrMiddle(view, visible), visible), ...full.domain);
    const isInView = covers(visible.domain, cursor);
    view.setState({ cursor, zoom: isInView ? zoom : revealing(full, visible.domain, cursor) });
  };
  return {
    clearCursor: () => view.setState({ cursor: undefined }),
    moveCursor: (share) =>
      place((from, visible) => fromFraction(visible, toFraction(visible, from) + share)),
    stepCursor: (sign) => place((from) => adjacentValue(samples, from, sign)),
    jumpCursor: (end) => place((_, visible) => visible.domain[end]),
  };
}

import type { Box, Point } from '../../../src/plot/axis.ts';

export const ZOOM_STEP = 2;

export interface ZoomControls {
  /** Multiplies the visible range, about a pixel or else about the cursor. */
  readonly zoomBy: (factor: number, at?: Point) => void;
  readonly reset: () => void;
}

export interface CursorControls {
  readonly clearCursor: () => void;
  /** By a share of the visible range. */
  readonly moveCursor: (share: number) => void;
  readonly stepCursor: (sign: number) => void;
  readonly jumpCursor: (end: 0 | 1) => void;
}

/** What a plot does for the pointer and the keyboard. */
export interface Controls extends ZoomControls, CursorControls {
  readonly pointAt: (at: Point) => void;
  /** The region that a drag marks. */
  readonly selection: (from: Point, to: Point) => Box;
  readonly zoomTo: (region: Box) => void;
  /** Chooses the sample at the cursor. */
  readonly pick?: () => void;
  readonly changeGroup?: (sign: number) => void;
}

export const KEY_HELP =
  'Left and right arrows move the cursor, with Shift one point at a time. Plus and minus zoom, zero resets.';

/** What a key does, if anything. */
export function keyAction(
  controls: Controls,
  key: string,
  isFine: boolean,
): (() => void) | undefined {
  const { changeGroup, moveCursor, stepCursor, jumpCursor, zoomBy } = controls;
  const move = (sign: number) => () => (isFine ? stepCursor(sign) : moveCursor(sign / 100));
  const actions: Record<string, (() => void) | undefined> = {
    ArrowLeft: move(-1),
    ArrowRight: move(1),
    ArrowUp: changeGroup && (() => changeGroup(-1)),
    ArrowDown: changeGroup && (() => changeGroup(1)),
    PageUp: () => moveCursor(0.1),
    PageDown: () => moveCursor(-0.1),
    Home: () => jumpCursor(0),
    End: () => jumpCursor(1),
    '+': () => zoomBy(1 / ZOOM_STEP),
    '=': () => zoomBy(1 / ZOOM_STEP),
    '-': () => zoomBy(ZOOM_STEP),
    '0': controls.reset,
    Enter: controls.pick,
    Escape: controls.clearCursor,
  };
  return actions[key];
}

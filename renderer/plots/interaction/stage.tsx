import { useEffect, useEffectEvent, useId, useRef, useState, type ReactNode } from 'react';
import { clamp } from '../../../src/base/numbers.ts';
import { rectangle, type Point } from '../../../src/plot/axis.ts';
import { KEY_HELP, keyAction, type Controls } from './controls.ts';

/** A shorter drag is a click by an unsteady hand. */
const LEAST_DRAG_PIXELS = 6;

function pointIn(element: Element, event: { clientX: number; clientY: number }): Point {
  const { left, top } = element.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

interface StageProps {
  readonly title: string;
  readonly controls: Controls;
  /** The cursor. It is announced only in the plot that the keyboard is working. */
  readonly children: (isAnnounced: boolean) => ReactNode;
}

/** The layer over a chart that takes the pointer and the keyboard. */
export function Stage({ title, controls, children }: StageProps): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const helpId = useId();
  const [drag, setDrag] = useState<{ from: Point; to: Point }>();
  const [isKeyed, setKeyed] = useState(false);
  const region = drag && controls.selection(drag.from, drag.to);
  const marked = region && region.right - region.left >= LEAST_DRAG_PIXELS ? region : undefined;

  const onWheel = useEffectEvent((event: WheelEvent) => {
    if (!element.current || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    controls.zoomBy(2 ** (clamp(pixels, -50, 50) / 100), pointIn(element.current, event));
  });
  useEffect(() => {
    // React listens passively, which would let the whole page zoom as well.
    const target = element.current;
    const listener = (event: WheelEvent): void => onWheel(event);
    target?.addEventListener('wheel', listener, { passive: false });
    return () => target?.removeEventListener('wheel', listener);
  }, []);

  return (
    <div
      ref={element}
      className="plot-stage"
      role="application"
      aria-roledescription="plot"
      aria-label={title}
      aria-describedby={helpId}
      tabIndex={0}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        const at = pointIn(event.currentTarget, event);
        event.currentTarget.setPointerCapture(event.pointerId);
        setDrag({ from: at, to: at });
      }}
      onPointerMove={(event) => {
        const at = pointIn(event.currentTarget, event);
        setKeyed(false);
        if (drag) setDrag({ ...drag, to: at });
        controls.pointAt(at);
      }}
      onPointerUp={() => {
        if (marked) controls.zoomTo(marked);
        else if (drag && controls.pick) {
          controls.pointAt(drag.to);
          controls.pick();
        }
        setDrag(undefined);
      }}
      onPointerCancel={() => setDrag(undefined)}
      onPointerLeave={controls.clearCursor}
      onDoubleClick={controls.reset}
      onBlur={() => {
        if (isKeyed) controls.clearCursor();
        setKeyed(false);
      }}
      onKeyDown={(event) => {
        if (event.ctrlKey || event.metaKey || event.altKey) return;
        const action = keyAction(controls, event.key, event.shiftKey);
        if (!action) return;
        if (event.key !== 'Escape') event.preventDefault();
        setDrag(undefined);
        setKeyed(true);
        action();
      }}
    >
      <span id={helpId} hidden>
        {KEY_HELP}
        {controls.pick && ' Enter chooses the point at the cursor.'}
        {controls.changeGroup && ' Up and down arrows choose the entry.'}
      </span>
      {marked && (
        <svg className="plot-overlay" aria-hidden>
          <rect className="plot-selection" {...rectangle(marked)} />
        </svg>
      )}
      {children(isKeyed)}
    </div>
  );
}

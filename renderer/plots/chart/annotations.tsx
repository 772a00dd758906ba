import type { ReactNode } from 'react';
import { clamp } from '../../../src/base/numbers.ts';
import { textWidth } from '../../../src/plot/format.ts';
import {
  boxOf,
  contains,
  rectangle,
  toPixel,
  type Axis,
  type Point,
} from '../../../src/plot/axis.ts';
import type { Marker, Shade } from '../types.ts';
import { crisp } from './axes.tsx';

const LINE_HEIGHT = 14;

interface Placement {
  readonly x: Axis;
  readonly y: Axis;
  readonly labelled: boolean;
}

export function Shades({
  x,
  y,
  labelled,
  shaded,
}: Placement & { shaded: readonly Shade[] }): ReactNode {
  const box = boxOf(x, y);
  return shaded.map(({ from, to, label }, i) => {
    const [left, right] = [from, to].map((edge) => toPixel(x, clamp(edge, ...x.domain)));
    if (!(right > left)) return null;
    const room = right - left;
    const isUpright = room >= textWidth(label) + 4;
    const place = isUpright
      ? `translate(${left + room / 2} ${box.bottom - 6})`
      : `translate(${left + room / 2 + 4} ${box.bottom - 6}) rotate(-90)`;
    const fits = isUpright || (room >= LINE_HEIGHT && textWidth(label) < box.bottom - box.top);
    return (
      <g key={i}>
        <rect className="plot-shade" {...rectangle({ ...box, left, right })} />
        {labelled && fits && (
          <text className="plot-note" transform={place} textAnchor={isUpright ? 'middle' : 'start'}>
            {label}
          </text>
        )}
      </g>
    );
  });
}

/** Moves each label down until it is clear of those before it. */
function staggered(labels: readonly (Point & { width: number })[]): Point[] {
  const placed: (Point & { width: number })[] = [];
  for (const label of labels) {
    const collides = (y: number): boolean =>
      placed.some(
        (other) =>
          Math.abs(other.y - y) < LINE_HEIGHT - 1 &&
          other.x < label.x + label.width &&
          label.x < other.x + other.width,
      );
    let { y } = label;
    while (collides(y)) y += LINE_HEIGHT;
    placed.push({ ...label, y });
  }
  return placed;
}

export function Markers({
  x,
  y,
  labelled,
  markers,
}: Placement & { markers: readonly Marker[] }): ReactNode {
  const box = boxOf(x, y);
  const visible = markers
    .map((marker) => ({
      marker,
      x: marker.x === undefined ? box.right : toPixel(x, marker.x),
      y: marker.y === undefined ? box.top : toPixel(y, marker.y),
    }))
    .filter((at) => contains(box, at));
  const labels = staggered(
    visible.map((at) => {
      const width = textWidth(at.marker.label);
      const fitsRight = at.x + 6 + width <= box.right;
      const fitsAbove = at.y - LINE_HEIGHT > box.top;
      return {
        width,
        x: fitsRight ? at.x + 6 : at.x - 6 - width,
        y: fitsAbove ? at.y - 5 : at.y + LINE_HEIGHT,
      };
    }),
  );
  return visible.map(({ marker, ...at }, i) => {
    const isAfter = labels[i].x > at.x;
    return (
      <g key={i}>
        {marker.y === undefined ? (
          <path className="plot-marker" d={`M${crisp(at.x)} ${box.top}V${box.bottom}`} />
        ) : marker.x === undefined ? (
          <path className="plot-marker" d={`M${box.left} ${crisp(at.y)}H${box.right}`} />
        ) : (
          <circle className="plot-marker-point" cx={at.x} cy={at.y} r={3.5} />
        )}
        {labelled && (
          <text
            className="plot-note"
            x={at.x + (isAfter ? 6 : -6)}
            y={labels[i].y}
            textAnchor={isAfter ? 'start' : 'end'}
          >
            {marker.label}
          </text>
        )}
      </g>
    );
  });
}

import { clamp } from '../../../src/base/numbers.ts';
import { complex, type Complex } from '../../../src/linalg/complex.ts';
import { fromPixel, toPixel, type Box, type Point } from '../../../src/plot/axis.ts';
import { MARGIN, placeAxis, type Layout, type Size } from '../geometry/layout.ts';

/** The part of the complex plane on show. */
export interface Viewport {
  readonly centre: Complex;
  /** From the centre to the nearest edge. */
  readonly reach: number;
}

/** The unit circle and the margin circle both fit, with the critical point near the middle. */
export const HOME: Viewport = { centre: complex(-0.6, 0), reach: 1.7 };

const TICK_GAP = 36;

const limited = (reach: number): number => clamp(reach, 1e-3, 1e6);

/** One unit is as long on both axes, and both have the same tick step. */
export function planeLayout(size: Size, { centre, reach }: Viewport): Layout {
  const width = Math.max(1, size.width - MARGIN.left - MARGIN.right);
  const height = Math.max(1, size.height - MARGIN.top - MARGIN.bottom);
  const perPixel = reach / Math.min(width, height);
  const around = (middle: number, pixels: number) =>
    [middle - perPixel * pixels, middle + perPixel * pixels] as const;
  return {
    ...size,
    columns: [
      placeAxis(
        { label: 'Real' },
        around(centre.re, width),
        [MARGIN.left, MARGIN.left + width],
        TICK_GAP,
      ),
    ],
    rows: [
      placeAxis(
        { label: 'Imaginary' },
        around(centre.im, height),
        [MARGIN.top + height, MARGIN.top],
        TICK_GAP,
      ),
    ],
  };
}

export const pixelOf = ({ columns, rows }: Layout, z: Complex): Point => ({
  x: toPixel(columns[0], z.re),
  y: toPixel(rows[0], z.im),
});

export const numberAt = ({ columns, rows }: Layout, { x, y }: Point): Complex =>
  complex(fromPixel(columns[0], x), fromPixel(rows[0], y));

export function scaledAbout(
  { centre, reach }: Viewport,
  factor: number,
  anchor: Complex,
): Viewport {
  const allowed = limited(reach * factor) / reach;
  return {
    centre: complex(
      anchor.re + (centre.re - anchor.re) * allowed,
      anchor.im + (centre.im - anchor.im) * allowed,
    ),
    reach: reach * allowed,
  };
}

/** The closest viewport that shows all of a region of the present one. */
export function framing(layout: Layout, { reach }: Viewport, region: Box): Viewport {
  const [left, right] = layout.columns[0].pixels;
  const [bottom, top] = layout.rows[0].pixels;
  const share = Math.max(
    (region.right - region.left) / (right - left),
    (region.bottom - region.top) / (bottom - top),
  );
  const middle = { x: (region.left + region.right) / 2, y: (region.top + region.bottom) / 2 };
  return { centre: numberAt(layout, middle), reach: limited(reach * share) };
}

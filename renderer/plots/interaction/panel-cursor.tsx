import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { clamp, sum } from '../../../src/base/numbers.ts';
import { crisp } from '../chart/axes.tsx';
import type { PlacedPanel } from '../chart/panels.ts';
import { formatValue } from '../../../src/plot/format.ts';
import { covers, toFraction, toPixel } from '../../../src/plot/axis.ts';
import type { Layout } from '../geometry/layout.ts';
import { valueAt } from '../../../src/plot/samples.ts';
import type { Pen } from '../pens.ts';
import { Readout, type Reading } from './readout.tsx';
import type { ViewStore } from './view.ts';

const LINE_HEIGHT = 16;

interface Scene {
  readonly layout: Layout;
  readonly panels: readonly PlacedPanel[];
  readonly pens: readonly Pen[];
  /** The panels that are read out. */
  readonly group: number;
}

function valueIn(layout: Layout, panel: PlacedPanel, pen: Pen, cursor: number): number {
  const curve = panel.curves.get(pen.id);
  const [x, y] = [layout.columns[panel.column], layout.rows[panel.row]];
  return curve ? valueAt(curve, cursor, x.scale, y.scale) : NaN;
}

function readingAt({ layout, panels, pens, group }: Scene, cursor: number): Reading {
  const chosen = panels.filter((panel) => panel.group === group);
  const { column, row, caption } = chosen[0];
  const x = layout.columns[column];
  const closeness = Math.abs(cursor) / (x.domain[1] - x.domain[0]);
  const digits = clamp(Math.ceil(Math.log10(closeness)) + 3, 4, 10);
  const pixel = toPixel(x, cursor);
  const y = layout.rows[row];
  const [bottom, top] = y.pixels;
  // The readout keeps to the half of the panel that the curves leave free.
  const heights = pens.map((pen) => toFraction(y, valueIn(layout, chosen[0], pen, cursor)));
  const isHigh = sum(heights.filter(Number.isFinite).map((height) => height - 0.5)) > 0;
  const fitsAbove = bottom > LINE_HEIGHT * (pens.length + 2);
  return {
    heading: [formatValue(cursor, x.unit, digits), caption].filter(Boolean).join(' · '),
    lines: pens.map((pen) => ({
      pen,
      values: chosen.map((panel) =>
        formatValue(valueIn(layout, panel, pen, cursor), layout.rows[panel.row].unit),
      ),
    })),
    position: {
      ...(pixel < layout.width / 2 ? { left: pixel + 12 } : { right: layout.width - pixel + 12 }),
      ...(isHigh && fitsAbove ? { bottom: layout.height - bottom + 6 } : { top: top + 6 }),
    },
  };
}

export function PanelCursor({
  view,
  isAnnounced,
  ...scene
}: Scene & { view: ViewStore; isAnnounced: boolean }): ReactNode {
  const { layout, panels, pens } = scene;
  const cursor = useStore(view, (state) => state.cursor) ?? NaN;
  const isShown = covers(layout.columns[0].domain, cursor);
  return (
    <>
      {isShown && (
        <svg className="plot-overlay" aria-hidden>
          {panels.map((panel, i) => {
            const y = layout.rows[panel.row];
            const pixel = toPixel(layout.columns[panel.column], cursor);
            return (
              <g key={i}>
                <path
                  className="plot-cursor"
                  d={`M${crisp(pixel)} ${y.pixels[0]}V${y.pixels[1]}`}
                />
                {pens.map((pen) => {
                  const value = valueIn(layout, panel, pen, cursor);
                  return (
                    covers(y.domain, value) && (
                      <circle
                        key={pen.id}
                        className="plot-cursor-dot"
                        cx={pixel}
                        cy={toPixel(y, value)}
                        r={3.5}
                        fill={pen.line.stroke}
                      />
                    )
                  );
                })}
              </g>
            );
          })}
        </svg>
      )}
      <Readout reading={isShown ? readingAt(scene, cursor) : undefined} isAnnounced={isAnnounced} />
    </>
  );
}

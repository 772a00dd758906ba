import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { toDecibels } from '../../../src/base/numbers.ts';
import { complex, distance, type Complex } from '../../../src/linalg/complex.ts';
import { formatFixed, formatValue } from '../../../src/plot/format.ts';
import { boxOf, contains } from '../../../src/plot/axis.ts';
import type { Layout } from '../geometry/layout.ts';
import { Readout } from '../interaction/readout.tsx';
import type { ViewStore } from '../interaction/view.ts';
import { locusAt } from './locus.ts';
import type { Loop } from './nyquist-chart.tsx';
import { pixelOf } from './plane.ts';

const described = (z: Complex): string[] => [
  `${formatFixed(z.re, 2)} ${z.im < 0 ? '−' : '+'} ${formatFixed(Math.abs(z.im), 2)}j`,
  `|S| ${formatValue(-toDecibels(distance(z, complex(-1))), 'dB')}`,
];

interface NyquistCursorProps {
  readonly view: ViewStore;
  readonly layout: Layout;
  readonly loops: readonly Loop[];
  readonly isAnnounced: boolean;
}

export function NyquistCursor({ view, layout, loops, isAnnounced }: NyquistCursorProps): ReactNode {
  const cursor = useStore(view, (state) => state.cursor) ?? NaN;
  const box = boxOf(layout.columns[0], layout.rows[0]);
  const points = loops.flatMap(({ pen, response }) => {
    const z = locusAt(response, cursor);
    return z ? { pen, values: described(z), at: pixelOf(layout, z) } : [];
  });
  const reading = {
    heading: formatValue(cursor, 'Hz'),
    lines: points,
    position: { top: box.top + 6, right: layout.width - box.right + 6 },
  };
  return (
    <>
      <svg className="plot-overlay" aria-hidden>
        {points
          .filter(({ at }) => contains(box, at))
          .map(({ pen, at }) => (
            <circle
              key={pen.id}
              className="plot-cursor-dot"
              cx={at.x}
              cy={at.y}
              r={4.5}
              fill={pen.line.stroke}
            />
          ))}
      </svg>
      <Readout reading={points.length > 0 ? reading : undefined} isAnnounced={isAnnounced} />
    </>
  );
}

import { memo, useMemo, type ReactNode } from 'react';
import { LineChart, XAxis, YAxis } from 'recharts';
import type { Layout } from '../geometry/layout.ts';
import type { Scale } from '../types.ts';

const NO_MARGIN = { top: 0, right: 0, bottom: 0, left: 0 };

interface ScaleProps {
  readonly direction: 'x' | 'y';
  readonly id: number;
  readonly scale: Scale;
  readonly low: number;
  readonly high: number;
  /** The pixels left free at either end of the chart. */
  readonly before: number;
  readonly after: number;
}

/** Its props are plain numbers, so the scale and the paths drawn with it outlive a render. */
const PanelScale = memo(function PanelScale(props: ScaleProps): ReactNode {
  const { direction, id, scale, low, high, before, after } = props;
  const domain = useMemo(() => [low, high], [low, high]);
  const shared = { type: 'number', hide: true, allowDataOverflow: true, scale, domain } as const;
  // Without a data key, recharts counts points along x and ignores the domain.
  return direction === 'x' ? (
    <XAxis
      {...shared}
      dataKey="x"
      xAxisId={id}
      niceTicks="none"
      padding={{ left: before, right: after }}
    />
  ) : (
    <YAxis {...shared} yAxisId={id} niceTicks="none" padding={{ top: before, bottom: after }} />
  );
});

/** All panels of a figure are one chart with a scale per row and column: a chart each is slow. */
export function Chart({ layout, children }: { layout: Layout; children: ReactNode }): ReactNode {
  const { width, height, columns, rows } = layout;
  return (
    <div className="plot-chart" aria-hidden>
      <LineChart width={width} height={height} margin={NO_MARGIN} accessibilityLayer={false}>
        {columns.map(({ scale, domain: [low, high], pixels: [left, right] }, id) => (
          <PanelScale
            key={id}
            direction="x"
            {...{ id, scale, low, high }}
            before={left}
            after={width - right}
          />
        ))}
        {rows.map(({ scale, domain: [low, high], pixels: [bottom, top] }, id) => (
          <PanelScale
            key={id}
            direction="y"
            {...{ id, scale, low, high }}
            before={top}
            after={height - bottom}
          />
        ))}
        {children}
      </LineChart>
    </div>
  );
}

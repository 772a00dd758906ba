import { useMemo, type ReactNode } from 'react';
import { useXAxisScale, useYAxisScale } from 'recharts';
import { range } from '../../../src/base/numbers.ts';
import { add, complex, polar, type Complex } from '../../../src/linalg/complex.ts';
import type { FrequencyResponse } from '../../../src/lti/frequency-response.ts';
import { AxisLabels, Grid } from '../chart/axes.tsx';
import { Chart } from '../chart/chart.tsx';
import { Stroke } from '../chart/curve.tsx';
import { formatNumber } from '../../../src/plot/format.ts';
import { boxOf, contains, type Box } from '../../../src/plot/axis.ts';
import type { Layout } from '../geometry/layout.ts';
import { outline } from '../geometry/path.ts';
import { thinByDistance } from '../../../src/plot/thin.ts';
import type { Pen } from '../pens.ts';
import type { Interval } from '../types.ts';
import { locusRuns } from './locus.ts';
import { pixelOf } from './plane.ts';

export const ALL_FREQUENCIES: Interval = [0, Infinity];
const CRITICAL = complex(-1);
const CIRCLE_SEGMENTS = 360;

export interface Loop {
  readonly pen: Pen;
  readonly response: FrequencyResponse;
}

function Locus(props: Loop & Box & { bandHz: Interval }): ReactNode {
  const { pen, response, bandHz, left, top, right, bottom } = props;
  const [xScale, yScale] = [useXAxisScale(), useYAxisScale()];
  const shape = useMemo(() => {
    if (!xScale || !yScale) return undefined;
    const runs = locusRuns(response, bandHz).map((run) =>
      thinByDistance(
        run.map(({ re, im }) => ({ x: xScale(re) ?? NaN, y: yScale(im) ?? NaN })),
        1,
      ),
    );
    return outline(runs, { left, top, right, bottom });
  }, [response, bandHz, xScale, yScale, left, top, right, bottom]);
  return <Stroke pen={pen} shape={shape} />;
}

function Landmarks({
  layout,
  box,
  peakDb,
}: {
  layout: Layout;
  box: Box;
  peakDb: number;
}): ReactNode {
  const radius = 10 ** (-peakDb / 20);
  const circle = (centre: Complex, size: number): string => {
    const points = range(CIRCLE_SEGMENTS + 1).map((i) =>
      pixelOf(layout, add(centre, polar(size, (2 * Math.PI * i) / CIRCLE_SEGMENTS))),
    );
    return outline([points], box).line;
  };
  const critical = pixelOf(layout, CRITICAL);
  const label = pixelOf(layout, add(CRITICAL, polar(radius, 0.75 * Math.PI)));
  return (
    <>
      <path className="plot-marker" d={circle(complex(0), 1)} />
      {Number.isFinite(radius) && (
        <path className="plot-margin-circle" d={circle(CRITICAL, radius)} />
      )}
      {contains(box, critical) && (
        <path className="plot-critical" d={`M${critical.x - 5} ${critical.y}h10m-5 -5v10`} />
      )}
      {contains({ ...box, left: box.left + 60, top: box.top + 16 }, label) && (
        <text className="plot-note" x={label.x - 4} y={label.y - 4} textAnchor="end">
          |S| = {formatNumber(peakDb, 3)} dB
        </text>
      )}
    </>
  );
}

interface NyquistChartProps {
  readonly layout: Layout;
  readonly loops: readonly Loop[];
  readonly peakDb: number;
  /** The linked zoom. The rest of each curve stays, faintly, so its encirclements can be counted. */
  readonly bandHz?: Interval;
}

export function NyquistChart({ layout, loops, peakDb, bandHz }: NyquistChartProps): ReactNode {
  const [x, y] = [layout.columns[0], layout.rows[0]];
  const box = boxOf(x, y);
  return (
    <Chart layout={layout}>
      <AxisLabels layout={layout} />
      <Grid x={x} y={y} />
      <Landmarks {...{ layout, box, peakDb }} />
      {bandHz &&
        loops.map(({ pen, response }) => (
          <Locus
            key={pen.id}
            {...box}
            pen={{ ...pen, line: { ...pen.line, strokeOpacity: 0.2 } }}
            response={response}
            bandHz={ALL_FREQUENCIES}
          />
        ))}
      {loops
        .toSorted((a, b) => a.pen.layer - b.pen.layer)
        .map((loop) => (
          <Locus key={loop.pen.id} {...loop} {...box} bandHz={bandHz ?? ALL_FREQUENCIES} />
        ))}
    </Chart>
  );
}

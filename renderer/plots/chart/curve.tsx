import { useMemo, type ReactNode } from 'react';
import { useXAxisInverseScale, useXAxisScale, useYAxisScale } from 'recharts';
import { clamp } from '../../../src/base/numbers.ts';
import { isPlottable, type Box } from '../../../src/plot/axis.ts';
import { outline, type Outline } from '../geometry/path.ts';
import { thinByColumn } from '../../../src/plot/thin.ts';
import type { Pen } from '../pens.ts';
import type { Samples, Scale } from '../types.ts';

/** Far enough that a line toward it looks right, near enough that clipping stays accurate. */
const FAR_PIXELS = 1e9;
const POINT_PIXELS = { joined: 6, alone: 3.5 };

export function Stroke({ pen, shape }: { pen: Pen; shape: Outline | undefined }): ReactNode {
  if (!shape) return null;
  return (
    <>
      <path className="plot-curve" data-trace={pen.id} {...pen.line} d={shape.line} />
      {shape.dots && (
        <path
          className="plot-dots"
          {...pen.line}
          strokeWidth={
            pen.points
              ? POINT_PIXELS[pen.points]
              : Math.min(pen.line.strokeWidth ** 2 + 1, POINT_PIXELS.joined)
          }
          strokeDasharray={undefined}
          d={shape.dots}
        />
      )}
    </>
  );
}

interface CurveProps extends Samples, Box {
  readonly pen: Pen;
  readonly column: number;
  readonly row: number;
  readonly scale: Scale;
  /** Neighbours further apart than this are not joined. */
  readonly largestStep?: number;
}

export function Curve(props: CurveProps): ReactNode {
  const { pen, x, y, scale, left, top, right, bottom, largestStep = Infinity } = props;
  const { points } = pen;
  const xScale = useXAxisScale(props.column);
  const xInverse = useXAxisInverseScale(props.column);
  const yScale = useYAxisScale(props.row);
  const shape = useMemo(() => {
    if (!xScale || !xInverse || !yScale) return undefined;
    const pixel = (at: number | undefined): number => clamp(at ?? NaN, -FAR_PIXELS, FAR_PIXELS);
    // All that lies off one side counts as one column.
    const columnEnd = (value: number): number => {
      const next = Math.max(left, Math.floor(pixel(xScale(value))) + 1);
      return next > right + 1 ? Infinity : Number(xInverse(next));
    };
    const runs = thinByColumn(
      { x, y },
      columnEnd,
      (value) => isPlottable(value, scale),
      (from, to) => Math.abs(to - from) <= largestStep,
    ).map((run) => run.map((i) => ({ x: pixel(xScale(x[i])), y: pixel(yScale(y[i])) })));
    const dots = points ? runs.flat().map((point) => [point]) : [];
    return outline([...(points === 'alone' ? [] : runs), ...dots], { left, top, right, bottom });
  }, [x, y, xScale, xInverse, yScale, scale, left, top, right, bottom, largestStep, points]);
  return <Stroke pen={pen} shape={shape} />;
}

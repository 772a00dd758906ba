import { useMemo, type ReactNode } from 'react';
import { toDecibels } from '../../../src/base/numbers.ts';
import { complex, distance, polar } from '../../../src/linalg/complex.ts';
import { nicholsContour, nicholsRuns } from '../../../src/verify/nichols.ts';
import { formatNumber, formatValue } from '../../../src/plot/format.ts';
import type { Point } from '../../../src/plot/axis.ts';
import type { FigureProps, ResponseTrace } from '../types.ts';
import type { Guide } from './plane-chart.tsx';
import { PlanePlot } from './plane-plot.tsx';

interface NicholsPlotProps extends FigureProps {
  readonly loops: readonly ResponseTrace[];
  /** A loop that stays outside this contour keeps its sensitivity below it. */
  readonly sensitivityPeakDb: number;
}

type Sample = Point & { readonly hz: number };

const HOME = { x: [-360, 0], y: [-40, 40] } as const;
const LEVELS_DB = [-20, -12, -6, 0, 1, 3, 6];
/** An open contour is labelled near this phase. */
const LABEL_DEGREES = { T: -315, S: -45 };

/** T's contours are labelled above and S's below, where each has room. */
function contour(of: 'T' | 'S', levelDb: number, kind: Guide['kind'], isLabelled: boolean): Guide {
  const points = nicholsContour(of, levelDb).map(({ degrees, db }) => ({ x: degrees, y: db }));
  const rank = ({ x, y }: Point): number =>
    levelDb > 0 ? (of === 'T' ? -y : y) : Math.abs(x - LABEL_DEGREES[of]);
  const at = points.reduce((best, point) => (rank(point) < rank(best) ? point : best));
  const text = `${of} ${formatNumber(levelDb, 3)} dB`;
  return { points, kind, label: isLabelled ? { ...at, text } : undefined };
}

const CONTOURS = LEVELS_DB.flatMap((level) => [
  contour('T', level, 'contour', [-20, -12, -6, 1].includes(level)),
  contour('S', level, 'dotted', [-20, -12, -6, 1].includes(level)),
]);

function describe({ x, y, hz }: Sample): { heading: string; values: string[] } {
  const S = -toDecibels(distance(polar(10 ** (y / 20), (x * Math.PI) / 180), complex(-1)));
  return {
    heading: `${formatValue(hz, 'Hz')}: |S| ${formatValue(S, 'dB')}, |T| ${formatValue(S + y, 'dB')}`,
    values: [formatValue(y, 'dB'), formatValue(x, '°')],
  };
}

export function NicholsPlot({ loops, sensitivityPeakDb, ...figure }: NicholsPlotProps): ReactNode {
  const traces = useMemo(
    () =>
      loops.map(({ response, ...trace }) => ({
        ...trace,
        runs: nicholsRuns(response).map((run) =>
          run.map(({ degrees, db, hz }) => ({ x: degrees, y: db, hz })),
        ),
      })),
    [loops],
  );
  return (
    <PlanePlot
      {...figure}
      {...{ traces, describe }}
      guides={[...CONTOURS, contour('S', sensitivityPeakDb, 'limit', true)]}
      x={{ label: 'Phase', unit: '°' }}
      y={{ label: 'Gain', unit: 'dB' }}
      home={HOME}
      columns={[
        ['Frequency (Hz)', ({ hz }) => hz],
        ['Phase (°)', ({ x }) => x],
        ['Gain (dB)', ({ y }) => y],
      ]}
    />
  );
}

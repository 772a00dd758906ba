import type { ReactNode } from 'react';
import { largest, range } from '../../../src/base/numbers.ts';
import { abs } from '../../../src/linalg/complex.ts';
import type { Pole } from '../../../src/verify/pole-map.ts';
import { formatNumber, formatValue } from '../../../src/plot/format.ts';
import type { Point } from '../../../src/plot/axis.ts';
import type { FigureProps, Trace } from '../types.ts';
import type { Guide, PlaneTrace } from './plane-chart.tsx';
import { PlanePlot } from './plane-plot.tsx';

export type PoleTrace = Trace & Pick<PlaneTrace, 'mark'> & { readonly poles: readonly Pole[] };

const SEGMENTS = 720;
const LABEL_RADIANS = 1.9;

/** The poles with this damping ratio. With none, that is the unit circle. */
function dampingLine(damping: number): Guide {
  const at = (angle: number): Point => {
    const radius = Math.exp((-damping * Math.abs(angle)) / Math.sqrt(1 - damping ** 2));
    return { x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
  };
  const points = range(SEGMENTS + 1).map((k) => at(Math.PI * ((2 * k) / SEGMENTS - 1)));
  return damping === 0
    ? { points, kind: 'limit' }
    : { points, kind: 'dotted', label: { ...at(LABEL_RADIANS), text: `ζ ${damping}` } };
}

const GUIDES = [0, 0.1, 0.3, 0.6].map(dampingLine);

const describe = ({ re, im, hz, damping }: Pole): { heading: string; values: string[] } => ({
  heading: hz === null ? 'A sample of delay' : formatValue(hz, 'Hz'),
  values: [
    `${formatNumber(re)} ${im < 0 ? '−' : '+'} ${formatNumber(Math.abs(im))}j`,
    ...(damping === null ? [] : [`damping ${formatNumber(damping, 3)}`]),
  ],
});

/** The z-plane. */
export function PolePlot({
  sets,
  ...figure
}: FigureProps & { readonly sets: readonly PoleTrace[] }): ReactNode {
  const reach = 1.08 * largest([1, ...sets.flatMap(({ poles }) => poles.map(abs))]);
  return (
    <PlanePlot
      {...figure}
      traces={sets.map(({ poles, ...trace }) => ({
        ...trace,
        role: 'data' as const,
        runs: [poles.map((pole) => ({ ...pole, x: pole.re, y: pole.im }))],
      }))}
      guides={GUIDES}
      x={{ label: 'Real' }}
      y={{ label: 'Imaginary' }}
      home={{ x: [-reach, reach], y: [-reach, reach] }}
      isSquare
      describe={describe}
      columns={[
        ['Real', ({ re }) => re],
        ['Imaginary', ({ im }) => im],
        ['Frequency (Hz)', ({ hz }) => hz ?? NaN],
        ['Damping', ({ damping }) => damping ?? NaN],
      ]}
    />
  );
}

import { useState, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { complex, type Complex } from '../../../src/linalg/complex.ts';
import { responseEntry } from '../../../src/lti/frequency-response.ts';
import { Frame } from '../frame/frame.tsx';
import { useLegend } from '../frame/use-legend.ts';
import { useSize } from '../frame/use-size.ts';
import { boxBetween, boxOf, contains } from '../../../src/plot/axis.ts';
import { fullDomain } from '../../../src/plot/domains.ts';
import { firstAtLeast, hasPlottable } from '../../../src/plot/samples.ts';
import type { Controls } from '../interaction/controls.ts';
import { cursorControls } from '../interaction/cursor-controls.ts';
import { Stage } from '../interaction/stage.tsx';
import { useView } from '../interaction/view.ts';
import { tabulate, type Column } from '../saving/csv.ts';
import type { FigureProps, ResponseTrace } from '../types.ts';
import { locusAt, nearestFrequency } from './locus.ts';
import { ALL_FREQUENCIES, NyquistChart, type Loop } from './nyquist-chart.tsx';
import { NyquistCursor } from './nyquist-cursor.tsx';
import { framing, HOME, numberAt, pixelOf, planeLayout, scaledAbout } from './plane.ts';

interface NyquistPlotProps extends FigureProps {
  readonly loops: readonly ResponseTrace[];
  /** A loop that stays outside the margin circle keeps its sensitivity below this. */
  readonly sensitivityPeakDb: number;
}

const loopTable = (loops: readonly Loop[]): Column[] =>
  tabulate(
    'Frequency (Hz)',
    loops.map(({ pen, response }) => ({
      x: response.frequencyHz,
      columns: (['re', 'im'] as const).map((part) => ({
        heading: `${pen.label}: ${part === 're' ? 'Real' : 'Imaginary'}`,
        values: response.frequencyHz.map((_, point) => responseEntry(response, point)[part]),
      })),
    })),
  );

export function NyquistPlot({
  loops: traces,
  sensitivityPeakDb,
  ...figure
}: NyquistPlotProps): ReactNode {
  const [bodyRef, size] = useSize();
  const legend = useLegend(traces);
  const view = useView(true);
  const bandHz = useStore(view, (state) => state.zoom);
  const [viewport, setViewport] = useState(HOME);

  const loops = legend.shown.map((pen) => ({
    pen,
    response: traces[legend.all.indexOf(pen)].response,
  }));
  const responses = loops.map(({ response }) => response);
  const lines = responses.map(({ frequencyHz }) =>
    frequencyHz.subarray(firstAtLeast(frequencyHz, Number.MIN_VALUE)),
  );
  const domain = fullDomain(
    { label: 'Frequency', scale: 'log' },
    lines.map((x) => ({ x, y: x })),
  );
  const layout = planeLayout(size, viewport);
  const box = boxOf(layout.columns[0], layout.rows[0]);

  /** The cursor's dot, or else the critical point, or else the middle: the first that is in view. */
  const zoomAnchor = (): Complex => {
    const dots = responses.flatMap((one) => locusAt(one, view.getState().cursor ?? NaN) ?? []);
    return [...dots, complex(-1)].find((z) => contains(box, pixelOf(layout, z))) ?? viewport.centre;
  };
  const controls: Controls = {
    ...cursorControls(view, { scale: 'log', domain }, lines.at(0) ?? []),
    pointAt: (at) =>
      view.setState({
        cursor: nearestFrequency(responses, numberAt(layout, at), bandHz ?? ALL_FREQUENCIES),
      }),
    selection: (from, to) => boxBetween(from, to, box),
    zoomTo: (region) => setViewport(framing(layout, viewport, region)),
    zoomBy: (factor, at) => {
      const anchor = at ? numberAt(layout, at) : zoomAnchor();
      setViewport((old) => scaledAbout(old, factor, anchor));
    },
    reset: () => {
      setViewport(HOME);
      view.setState({ zoom: undefined });
    },
  };

  return (
    <Frame
      {...figure}
      {...{ bodyRef, size, legend, controls }}
      isEmpty={!traces.some(({ response }) => hasPlottable(response.values, 'linear'))}
      isZoomed={viewport !== HOME || bandHz !== undefined}
      table={() => loopTable(loops)}
    >
      <NyquistChart {...{ layout, loops, bandHz }} peakDb={sensitivityPeakDb} />
      <Stage title={figure.title} controls={controls}>
        {(isAnnounced) => <NyquistCursor {...{ view, layout, loops, isAnnounced }} />}
      </Stage>
    </Frame>
  );
}

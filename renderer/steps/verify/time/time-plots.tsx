import { useMemo, type ReactNode } from 'react';
import type { Simulation } from '../../../../src/verify/time/simulate.ts';
import { LinePlot, type Series } from '../../../plots/index.ts';
import { Card } from '../../../ui/layout.tsx';

type Runs = Simulation['runs'];
const TIME = { label: 'Time', unit: 'ms' };

function seriesOf(
  runs: Runs,
  Ts: number,
): Record<'output' | 'error' | 'command' | 'coupling', Series[]> {
  const times = runs.map(({ traces }) => traces.error[0].map((_, k) => 1e3 * k * Ts));
  const each = (
    name: string,
    pick: (run: Runs[number]) => (Float64Array | undefined)[],
  ): Series[] =>
    runs
      .flatMap((run, place) =>
        pick(run).flatMap((y, channel, { length }) => {
          const label = `${name}${length > 1 ? ` ${channel + 1}` : ''}${runs.length > 1 ? `, ${run.case}` : ''}`;
          return y ? { id: `${name} ${channel} ${place}`, label, x: times[place], y } : [];
        }),
      )
      .map((series, color) => ({ ...series, color }));
  const longest = times.reduce(
    (most, { length }, k) => (length > times[most].length ? k : most),
    0,
  );
  const { traces, output } = runs[longest];
  return {
    output: [
      ...each('Output', ({ traces: { reference, error } }) => [
        reference[output - 1].map((r, k) => r - error[output - 1][k]),
      ]),
      {
        id: 'reference',
        label: 'Reference',
        role: 'bound',
        x: times[longest],
        y: traces.reference[output - 1],
      },
    ],
    error: each('Error', (run) => [run.traces.error[output - 1]]),
    command: each('Command', (run) => run.traces.command),
    coupling: each('Error', (run) =>
      run.traces.error.map((y, i) => (i === output - 1 ? undefined : y)),
    ),
  };
}

/** One experiment, on each case. */
export function TimePlots({
  runs,
  Ts,
  busy,
}: {
  runs: Runs;
  Ts: number;
  busy: boolean;
}): ReactNode {
  const series = useMemo(() => seriesOf(runs, Ts), [runs, Ts]);
  const [{ band }] = runs;
  const bandMarkers = [
    { y: band, label: 'Band' },
    { y: -band, label: '' },
  ];
  const plots = [
    ['Output', 'Output', series.output, undefined],
    ['Error', 'Error', series.error, bandMarkers],
    ['Command', 'Command', series.command, undefined],
    ['Error of the other axes', 'Error', series.coupling, undefined],
  ] as const;
  return plots.map(
    ([title, label, curves, markers]) =>
      curves.length > 0 && (
        <Card key={title}>
          <LinePlot {...{ title, markers, busy }} series={curves} x={TIME} y={{ label }} />
        </Card>
      ),
  );
}

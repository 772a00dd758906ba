// The loop's steps, disturbances and moves.
import { figure } from '../../base/phrases.ts';
import type { Simulation } from '../../verify/time/simulate.ts';
import type { ExportJob, Signal } from '../target.ts';
import { chart } from './chart.ts';
import { list, section, sideBySide, table, type Content } from './html.ts';

type Run = Simulation['runs'][number];

const NAMES = { step: 'Step', disturbance: 'Disturbance', move: 'Move' };
const milliseconds = (seconds: number | null): string =>
  seconds === null ? 'not seen' : figure(1000 * seconds);

export function timeSection({ Ts, runs, remarks }: Simulation, job: ExportJob): Content {
  const cases = [...new Set(runs.map((run) => run.case))];
  const titleOf = ({ kind, axis, size }: Run): string =>
    `${NAMES[kind]} of ${figure(size)}${job.errors.length > 1 ? ` on axis ${axis}` : ''}`;
  const caseOf = (run: Run): string =>
    `Model${cases.length > 1 ? ` ${cases.indexOf(run.case) + 1}` : ''}`;
  const figures = table('Simulated on the models', {
    head: [
      ...['', 'Case', 'Settling time (ms)', 'Within', 'Overshoot (%)'],
      ...['Peak error', 'Peak command', 'At a limit (ms)'],
    ],
    rows: runs.map((run) => [
      ...[titleOf(run), caseOf(run), milliseconds(run.settlingTime), figure(run.band, 3)],
      run.overshootPercent === null ? '' : figure(run.overshootPercent, 3),
      ...[run.peakError, Math.max(...run.peakCommands)].map((value) => figure(value)),
      run.isLimited ? milliseconds(run.saturatedTime) : '',
    ]),
  });
  const plotOf = (title: string, trace: 'error' | 'command', signals: readonly Signal[]): Content =>
    chart({
      title,
      x: { label: 'Time', unit: 'ms' },
      y: { label: trace === 'error' ? 'Error' : 'Command' },
      curves: runs
        .filter((run) => titleOf(run) === title)
        .flatMap((run) =>
          run.traces[trace].map((y, k) => ({
            ...{ x: y.map((_, sample) => 1000 * Ts * sample), y, colour: k },
            label: `${signals[k].name}${signals[k].unit && ` (${signals[k].unit})`}${cases.length > 1 ? `, ${caseOf(run)}` : ''}`,
            style: run.case === cases[0] ? undefined : 'dashed',
          })),
        ),
    });
  const plots = [...new Set(runs.map(titleOf))].map((title) => [
    plotOf(title, 'error', job.errors),
    plotOf(title, 'command', job.commands),
  ]);
  return (
    runs.length > 0 &&
    section('The loop in time', figures, list('remarks', remarks), sideBySide(plots))
  );
}

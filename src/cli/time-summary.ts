// The simulation's part of the summary of `verify`.
import { largest, range } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import type { PlannedMove } from '../verify/time/experiments.ts';
import type { TimeRun } from '../verify/time/simulate.ts';
import type { TimeResult } from '../workflow/time-result.ts';
import { row, section } from './summary-rows.ts';

const TITLES = { step: 'Reference step', disturbance: 'Force step', move: 'Move' };

const time = (seconds: number): string =>
  seconds < 1 ? `${figure(1e3 * seconds)} ms` : `${figure(seconds)} s`;
const listed = (values: readonly number[]): string =>
  values.map((value) => figure(value)).join(', ');

const moveRows = ({
  duration,
  peakVelocity,
  peakAcceleration,
  mass,
  delay,
}: PlannedMove): string[] => [
  row(
    'Profile',
    `${time(duration)}, up to velocity ${figure(peakVelocity)} and acceleration ${figure(peakAcceleration)}`,
  ),
  row('Feedforward', mass ? `mass ${listed(mass)}, ${time(delay)} ahead of the reference` : 'none'),
];

/** Of one experiment: each figure on the case where it is worst. */
function experimentRows(runs: readonly TimeRun[]): string[] {
  const worst = (
    label: string,
    of: (run: TimeRun) => number,
    text: (run: TimeRun) => string,
  ): string => {
    const run = runs.reduce((most, next) => (of(next) > of(most) ? next : most));
    return row(label, text(run) + (runs.length > 1 ? ` (${run.case})` : ''));
  };
  const [{ kind, axis, size, move, isLimited, overshootPercent, peakErrors, peakCommands }] = runs;
  const isSingle = peakErrors.length === 1 && peakCommands.length === 1;
  const peaks = (label: string, key: 'peakErrors' | 'peakCommands'): string =>
    row(label, listed(runs[0][key].map((_, i) => largest(runs.map((run) => run[key][i])))));
  return section(
    `${TITLES[kind]} of ${figure(size)}${isSingle ? '' : ` on axis ${axis}`}${runs.length > 1 ? `, worst of ${runs.length} cases` : ''}`,
    [
      ...(move ? moveRows(move) : []),
      worst(
        'Settling time',
        ({ settlingTime }) => settlingTime ?? Infinity,
        ({ settlingTime, band, duration, finalError }) =>
          settlingTime === null
            ? `not within ±${figure(band)} after ${time(duration)}; the last error is ${figure(finalError)}`
            : `${time(settlingTime)}${move ? ' after the move' : ''}, to ±${figure(band)}`,
      ),
      ...(overshootPercent === null
        ? []
        : [
            worst(
              'Overshoot',
              (run) => run.overshootPercent ?? 0,
              (run) => `${figure(run.overshootPercent ?? 0, 3)} %`,
            ),
          ]),
      peaks('Peak error', 'peakErrors'),
      peaks('Peak command', 'peakCommands'),
      ...(isLimited
        ? [
            worst(
              'At the limit',
              (run) => run.saturatedTime,
              (run) => time(run.saturatedTime),
            ),
          ]
        : []),
    ],
  );
}

export function timeSummary(result: TimeResult | undefined): string[] {
  if (!result?.runs.length) return [];
  const {
    runs,
    cases: { length },
  } = result;
  return range(runs.length / length).flatMap((k) =>
    experimentRows(runs.slice(k * length, (k + 1) * length)),
  );
}

// A simulation as `verify` reports it: figures for the JSON, and traces for CSV files.
import { range } from '../base/numbers.ts';
import { experimentKinds } from '../verify/time/experiments.ts';
import type { Simulation, TimeRun } from '../verify/time/simulate.ts';
import type { TextFile } from './results.ts';

/** JSON passes over a symbol, which keeps the long traces out of it. */
const SIMULATION = Symbol('simulation');
/** Enough to tell any two samples apart, without the rounding of k·Ts. */
const TIME_DIGITS = 12;

export interface TimeResult {
  /** The cases that were simulated, in the order in which the CSV files count them. */
  readonly cases: string[];
  readonly runs: TimeRun[];
  readonly [SIMULATION]?: Simulation;
}

export const timeResult = (simulation: Simulation): TimeResult => ({
  cases: simulation.cases,
  runs: simulation.runs.map((run) => ({ ...run, traces: undefined })),
  [SIMULATION]: simulation,
});

/** A file for each kind of run, with the runs below one another. Cases go by number, so no cell holds a user's text. */
export function timeFiles(result: TimeResult | undefined): TextFile[] {
  const simulation = result?.[SIMULATION];
  if (!simulation) return [];
  const { Ts, cases } = simulation;
  return experimentKinds.flatMap((kind) => {
    const runs = simulation.runs.filter((run) => run.kind === kind);
    if (runs.length === 0) return [];
    const named = (name: string, { length }: readonly unknown[]): string[] =>
      range(length).map((i) => (length > 1 ? `${name} ${i + 1}` : name));
    const first = runs[0].traces;
    const header = [
      'Case,Axis,Time (s)',
      ...['Reference', 'Output', 'Error'].flatMap((name) => named(name, first.error)),
      ...named('Command', first.command),
    ];
    const rows = runs.flatMap(({ axis, traces: { reference, error, command } }, place) => {
      const output = reference.map((values, i) => values.map((r, k) => r - error[i][k]));
      const columns = [...reference, ...output, ...error, ...command];
      return range(error[0].length).map((k) =>
        [
          (place % cases.length) + 1,
          axis,
          Number((k * Ts).toPrecision(TIME_DIGITS)),
          ...columns.map((values) => values[k]),
        ].join(),
      );
    });
    return { name: `time-${kind}.csv`, text: [header.join(), ...rows, ''].join('\n') };
  });
}

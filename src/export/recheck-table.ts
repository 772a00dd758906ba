// The margins of each target beside the design's, as the command line, the window and the report show them.
import { largest, smallest } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import type { ExportCheck } from './checked-export.ts';
import type { CaseMargins } from './recheck.ts';

export interface Table {
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

const shown = (value: number): string => (Number.isFinite(value) ? figure(value, 4) : 'none');

/** The worst over the cases and the axes. */
function marginCells(cases: readonly CaseMargins[]): string[] {
  const all = cases.map(({ margins }) => margins);
  if (all.length === 0) return ['', '', '', ''];
  if (all.some(({ stable }) => !stable)) return ['unstable', '', '', ''];
  const least = (margin: 'crossoverHz' | 'phaseMarginDegrees' | 'gainMarginDb'): string =>
    shown(
      smallest(all.flatMap(({ axes }) => axes.map((one) => Math.abs(one[margin] ?? Infinity)))),
    );
  return [
    ...(['crossoverHz', 'phaseMarginDegrees', 'gainMarginDb'] as const).map(least),
    shown(largest(all.map(({ sensitivityPeakDb }) => sensitivityPeakDb))),
  ];
}

export function recheckTable({ designed, targets }: ExportCheck): Table {
  const ofLoop = (cells: string[]): string[] => (designed.length > 0 ? cells : []);
  return {
    head: [
      ...['Target', 'Arithmetic'],
      ...ofLoop(['Crossover (Hz)', 'Phase margin (°)', 'Gain margin (dB)', 'Peak of S (dB)']),
      ...['K off by', 'Operations'],
    ],
    rows: [
      ...(designed.length > 0 ? [['design', 'exact', ...marginCells(designed), '', '']] : []),
      ...targets.map(({ target, refusal, arithmetic, cases, responseError, operations }) => [
        refusal === null ? target : `${target} (refused)`,
        arithmetic ?? '',
        ...ofLoop(marginCells(cases)),
        responseError === null ? '' : figure(responseError, 1),
        operations ? `${operations.multiplications} ×, ${operations.additions} +` : '',
      ]),
    ],
  };
}

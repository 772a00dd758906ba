// The margin table as text, the same for the terminal, the window and the report.
import { largest, range } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import type { DiskMargin, MultiLoopMargins } from './disk-margins.ts';
import type { LoopMargins, MarginColumn } from './margin-table.ts';

export interface MarginRow {
  readonly label: string;
  /** Empty for a count or a ratio. */
  readonly unit: string;
  /** One for each column. */
  readonly cells: string[];
}

export interface MarginSection {
  readonly kind: 'stability' | 'output' | 'input' | 'multi-loop';
  readonly title: string;
  readonly rows: MarginRow[];
}

type Line<Source> = readonly [label: string, unit: string, cell: (source: Source) => string];

const ABSENT = '–';
const margin = (value: number | null): string => (value === null ? 'no limit' : figure(value));
const count = (value: number | null): string => (value === null ? ABSENT : String(value));
/** Rounded down, since these are promises. */
const atLeast = (value: number): string => (Math.floor(100 * value) / 100).toFixed(2);

const stabilityLines: readonly Line<MarginColumn>[] = [
  ['Stable', '', ({ stable, aliased }) => (stable ? (aliased ? 'unsure' : 'yes') : 'NO')],
  ['Unstable poles, open loop', '', ({ nyquist }) => count(nyquist.openLoopUnstablePoles)],
  ['Encirclements of −1', 'counterclockwise', ({ nyquist }) => count(nyquist.encirclements)],
  ['Unstable poles, closed loop', '', ({ nyquist }) => count(nyquist.closedLoopUnstablePoles)],
];

const diskLines = <Source>(name: string, pick: (source: Source) => DiskMargin): Line<Source>[] => [
  [
    `${name}, gain`,
    '± dB',
    (source) => {
      const { gainDb } = pick(source);
      return gainDb === null ? margin(null) : atLeast(gainDb);
    },
  ],
  [`${name}, phase`, '± °', (source) => atLeast(pick(source).phaseDegrees)],
];

const loopLines: readonly Line<LoopMargins>[] = [
  ['Bandwidth', 'Hz', ({ bandwidthHz }) => (bandwidthHz === null ? 'none' : figure(bandwidthHz))],
  ['Gain margin, up', 'dB', (one) => margin(one.gainMarginDb)],
  ['Gain margin, down', 'dB', (one) => margin(one.gainReductionMarginDb)],
  ['Phase margin', '°', (one) => margin(one.phaseMarginDegrees)],
  ['Sensitivity peak', 'dB', (one) => figure(one.sensitivityPeakDb)],
  ['Modulus margin', '', (one) => figure(one.modulusMargin)],
  ['Delay margin', 'ms', ({ delayMarginSeconds: delay }) => margin(delay && 1000 * delay)],
  ...diskLines<LoopMargins>('Disk margin', ({ disk }) => disk),
];

const multiLoopLines: readonly Line<MultiLoopMargins>[] = [
  ...diskLines<MultiLoopMargins>('All outputs', ({ output }) => output),
  ...diskLines<MultiLoopMargins>('All inputs', ({ input }) => input),
  ...diskLines<MultiLoopMargins>('Inputs and outputs', ({ both }) => both),
];

/** The headings of the columns are their `label`s. A single loop is the same at its input, which is left out. */
export function marginSections(columns: readonly MarginColumn[]): MarginSection[] {
  const rows = <Source>(
    lines: readonly Line<Source>[],
    pick: (column: MarginColumn) => Source | null | undefined,
  ): MarginRow[] =>
    lines.map(([label, unit, cell]) => ({
      label,
      unit,
      cells: columns.map(pick).map((source) => (source ? cell(source) : ABSENT)),
    }));
  const isMimo = columns.some(({ multiLoop }) => multiLoop);
  const loops = (kind: 'output' | 'input', name: string): MarginSection[] =>
    range(largest(columns.map((column) => column[`${kind}s`].length))).map((i) => ({
      kind,
      title: isMimo ? `${name} ${i + 1}, the other loops closed` : 'Margins',
      rows: rows(loopLines, (column) => column[`${kind}s`].at(i)),
    }));
  const single: MarginSection[] = [
    {
      kind: 'stability',
      title: 'Nyquist criterion',
      rows: rows(stabilityLines, (column) => column),
    },
    ...loops('output', 'Axis'),
  ];
  if (!isMimo) return single;
  return [
    ...single,
    ...loops('input', 'Plant input'),
    {
      kind: 'multi-loop',
      title: 'Disk margins of all loops at once, at least',
      rows: rows(multiLoopLines, ({ multiLoop }) => multiLoop),
    },
  ];
}

// What `verify` finds in the frequency domain, and its tables.
import { toDecibels } from '../base/numbers.ts';
import { responseEntry } from '../lti/frequency-response.ts';
import { examineAll } from '../verify/examined-loop.ts';
import { curvesOf, type LoopCurves } from '../verify/loop-curves.ts';
import type { Loop } from '../verify/loop.ts';
import { marginSections } from '../verify/margin-sections.ts';
import { marginColumn, type MarginColumn } from '../verify/margin-table.ts';
import { nicholsPoint } from '../verify/nichols.ts';
import { poleMap, type Pole, type PoleMap } from '../verify/pole-map.ts';
import type { TextFile } from './results.ts';

export interface FrequencyFindings {
  readonly table: MarginColumn[];
  readonly poles: PoleMap;
  /** Too long for the JSON, which leaves a function out. */
  readonly curves?: () => LoopCurves[];
}

export function frequencyFindings(loop: Loop): FrequencyFindings {
  const examined = examineAll(loop);
  return {
    table: examined.map(marginColumn),
    poles: poleMap(loop),
    curves: () => examined.map(curvesOf),
  };
}

/** The verdict rests on the measurement, but time responses and poles on the model. */
export const modelWarnings = ({ table }: FrequencyFindings): string[] =>
  table
    .filter(
      ({ basis, stable, place }) =>
        basis === 'model' &&
        !stable &&
        table.some((other) => other.place === place && other.stable),
    )
    .map(
      ({ name }) =>
        `The loop is stable on the measurement of ${name} but not on its model: fit it again, with another order or band.`,
    );

type Cell = string | number | null;

/** No cell holds the user's text: a case goes by its number. */
function csvFile(name: string, rows: readonly (readonly Cell[])[]): TextFile {
  const written = (cell: Cell): string =>
    typeof cell === 'string'
      ? cell.includes(',')
        ? `"${cell}"`
        : cell
      : Number.isFinite(cell)
        ? String(cell)
        : '';
  return { name, text: rows.map((cells) => `${cells.map(written).join(',')}\n`).join('') };
}

const marginsFile = (table: readonly MarginColumn[]): TextFile =>
  csvFile('margins.csv', [
    ['Part', 'Figure', 'Unit', ...table.map(({ label }) => label)],
    ...marginSections(table).flatMap(({ title, rows }) =>
      rows.map(({ label, unit, cells }) => [title, label, unit, ...cells]),
    ),
  ]);

function polesFile({ controller, cases }: PoleMap): TextFile {
  const rows = (of: string, place: number | null, poles: readonly Pole[]): Cell[][] =>
    poles.map(({ re, im, hz, damping }) => [of, place, re, im, hz, damping]);
  return csvFile('poles.csv', [
    ['Pole of', 'Case', 'Real', 'Imag', 'Frequency (Hz)', 'Damping'],
    ...rows('controller', null, controller),
    ...cases.flatMap(({ place, plant, closedLoop }) => [
      ...rows('plant', place + 1, plant),
      ...rows('closed loop', place + 1, closedLoop),
    ]),
  ]);
}

function curvesFile({ label, frequencyHz, axes, loci, singularValues }: LoopCurves): TextFile {
  type Column = readonly [heading: string, valueAt: (point: number) => number];
  const columns: Column[] = [
    ['Frequency (Hz)', (k) => frequencyHz[k]],
    ...axes.flatMap((axis, i): Column[] => [
      [`Axis ${i + 1} gain (dB)`, (k) => nicholsPoint(responseEntry(axis, k)).db],
      [`Axis ${i + 1} phase (deg)`, (k) => nicholsPoint(responseEntry(axis, k)).degrees],
    ]),
    ...loci.flatMap((locus, i): Column[] => [
      [`Locus ${i + 1} real`, (k) => responseEntry(locus, k).re],
      [`Locus ${i + 1} imag`, (k) => responseEntry(locus, k).im],
    ]),
    ...Object.entries(singularValues).flatMap(([of, curves]) =>
      curves.map((gains, i): Column => [
        `Singular value ${i + 1} of ${of} (dB)`,
        (k) => toDecibels(gains[k]),
      ]),
    ),
  ];
  return csvFile(`loop-${label.toLowerCase().replace(' ', '-')}.csv`, [
    columns.map(([heading]) => heading),
    ...frequencyHz.map((_, k) => columns.map(([, valueAt]) => valueAt(k))),
  ]);
}

export const frequencyFiles = ({ table, poles, curves }: FrequencyFindings): TextFile[] => [
  marginsFile(table),
  polesFile(poles),
  ...(curves?.() ?? []).map(curvesFile),
];

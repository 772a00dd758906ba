import { range } from '../base/numbers.ts';
import type { FrequencyResponse } from '../lti/frequency-response.ts';
import { validated } from './json.ts';
import { converted, withRisingFrequencies } from './table/assembly.ts';
import { rowCells, type Separator } from './table/cells.ts';
import { FORM_ROLES, type Role } from './table/column-meaning.ts';
import { chooseColumns, refuseAlteredColumns } from './table/columns.ts';
import {
  tableOptionsSchema,
  type DecimalMark,
  type Form,
  type TableOptions,
} from './table/options.ts';
import { outlineTable, type Outline } from './table/outline.ts';
import type { ColumnChoice } from './table/pairing.ts';
import { Reading } from './table/reading.ts';
import { findDecimalMark, readColumns } from './table/rows.ts';
import { readUncertainty, uncertaintyColumns, type Uncertainty } from './table/uncertainty.ts';
import { settleUnits, type Units } from './table/units.ts';

export { tableOptionsSchema, type TableOptions };

export interface TableColumn {
  /** `null` where the header has none. */
  readonly name: string | null;
  readonly role: Role | 'coherence' | 'variance' | 'ignored';
  /** For a column of values, its place in the response matrix, counted from 1. */
  readonly output?: number;
  readonly input?: number;
}

interface TableFrame {
  readonly separator: Separator;
  /** Lines count from 1; `null` without a header. */
  readonly headerLine: number | null;
  readonly firstDataLine: number;
  readonly dataRows: number;
}

/** How a table was read, as plain JSON. */
export interface TableLayout extends TableFrame, Units {
  readonly decimalMark: DecimalMark;
  readonly columns: readonly TableColumn[];
}

export interface TablePreview extends TableFrame {
  /** Empty without a header. */
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface ResponseTable {
  readonly response: FrequencyResponse;
  /** Every guess, and every row that was skipped or merged. Each names the file. */
  readonly warnings: string[];
  readonly layout: TableLayout;
}

const frameOf = ({ separator, headerLine, rows }: Outline): TableFrame => ({
  separator,
  headerLine: headerLine === null ? null : headerLine + 1,
  firstDataLine: rows[0] + 1,
  dataRows: rows.length,
});

function describeColumns(
  { names, width }: Outline,
  { frequency, pairs, inputs }: ColumnChoice,
  form: Form,
  uncertainties: readonly Uncertainty[],
): TableColumn[] {
  const uses = new Map<number, Omit<TableColumn, 'name'>>([[frequency, { role: 'frequency' }]]);
  pairs.forEach((pair, k) => {
    const entry = { output: Math.floor(k / inputs) + 1, input: (k % inputs) + 1 };
    pair.forEach((column, part) => uses.set(column, { role: FORM_ROLES[form][part], ...entry }));
    for (const { role, columns } of uncertainties) uses.set(columns[k], { role, ...entry });
  });
  return range(Math.max(width, names.length)).map((column) => ({
    name: names.at(column) ?? null,
    ...(uses.get(column) ?? { role: 'ignored' }),
  }));
}

/** Reads a frequency response from a text table. It reports what it guesses, and refuses a toss-up. */
export function readResponseTable(
  text: string,
  name: string,
  options: TableOptions = {},
): ResponseTable {
  const reading = new Reading(name, validated(tableOptionsSchema, options, `Options for ${name}`));
  return responseIn(outlineTable(text, reading), reading);
}

/** The same, once the table has been outlined. */
export function responseIn(outline: Outline, reading: Reading): ResponseTable {
  const choice = chooseColumns(outline, reading);
  refuseAlteredColumns(choice, outline.names, reading);

  const used = [choice.frequency, ...choice.pairs.flat()];
  const decimalMark = findDecimalMark(outline, used, reading);
  const offered = uncertaintyColumns(choice, outline.names, reading);
  const optional = offered.flatMap(({ columns }) => columns);
  const [frequency, ...parts] = readColumns(outline, used, decimalMark, reading, optional);
  const spare = parts.splice(used.length - 1);
  const [firsts, seconds] = [0, 1].map((part) => parts.filter((_, k) => k % 2 === part));
  const written = { frequency, firsts, seconds };

  const units = settleUnits(choice, written, outline.names, reading);
  const measures = readUncertainty(offered, spare, units, outline.names, reading);
  const unsorted = { ...converted(written, units, choice, outline, reading), ...measures };
  const taken = offered.filter(({ role }) => measures[role]);
  const columns = describeColumns(outline, choice, units.form, taken);
  return {
    response: withRisingFrequencies(unsorted, outline, reading),
    warnings: reading.warnings,
    layout: { ...frameOf(outline), decimalMark, ...units, columns },
  };
}

/** The header and first rows as text, whether or not their meaning is clear. */
export function previewTable(text: string, name: string, rowCount = 10): TablePreview {
  const outline = outlineTable(text, new Reading(name, {}));
  const { lines, rows, separator, names } = outline;
  return {
    ...frameOf(outline),
    header: names,
    rows: rows.slice(0, rowCount).map((line) => rowCells(lines[line], separator)),
  };
}

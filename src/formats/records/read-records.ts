import type { Monitor } from '../../base/monitor.ts';
import { range } from '../../base/numbers.ts';
import { quoted } from '../../base/phrases.ts';
import type { DataFile, Variable } from '../data-file.ts';
import { writtenCells } from '../table/cells.ts';
import { isNumeral } from '../table/numerals.ts';
import type { TableOptions } from '../table/options.ts';
import { columnLabel, Reading } from '../table/reading.ts';
import { cellLabel, ROWS_COMPARED } from '../table/rows.ts';
import { withUniqueNames } from '../variables/naming.ts';
import { readBody } from './body.ts';
import { outlineRecords, type RecordHead } from './head.ts';
import { timeScaleOf, timingOf, type Timing } from './timing.ts';

/** The unit in a cell such as `10 Hz`. */
function unitIn(cell: string): string | undefined {
  const found = /^([+−-]?[\d.,]+(?:e[+-]?\d+)?)\s*([\p{L}°%]\S*)$/iu.exec(cell);
  return found && isNumeral(found[1]) ? found[2] : undefined;
}

const isFrequencyCell = (cell: string): boolean =>
  /^([kM]?Hz|rad\/s(ec)?)$/i.test(unitIn(cell) ?? '');

const leadingCells = ({ lines, rows, separator }: RecordHead, column: number): string[] =>
  rows.slice(0, ROWS_COMPARED).map((line) => writtenCells(lines[line], separator).at(column) ?? '');

/** Such a table is a spectrum. With its frequencies passed over as text, it would be read as a record. */
function refuseFrequenciesWithUnits(head: RecordHead, reading: Reading): void {
  if (head.names.some((name) => timeScaleOf(name) !== undefined)) return;
  for (const column of range(head.width)) {
    if (head.numeric.includes(column)) continue;
    const cells = leadingCells(head, column);
    if (cells.length > 1 && new Set(cells).size === cells.length && cells.every(isFrequencyCell))
      throw reading.error(
        `${quoted(cells[0])} is no plain number: write units only in the header`,
        cellLabel(head, head.rows[0], column),
      );
  }
}

function describeText(head: RecordHead, column: number): string {
  const cells = leadingCells(head, column);
  return cells.every(unitIn)
    ? `text such as ${quoted(cells[0])}: write units only in the header`
    : 'a column of text';
}

/** From the column that is named as time: the first that states its unit, or else the first. */
function columnTiming(
  columns: readonly (Float64Array | null)[],
  names: readonly string[],
  reading: Reading,
): Timing {
  const clocks = columns.flatMap((times, column) => {
    const scale = timeScaleOf(names.at(column) ?? '');
    if (scale !== undefined && !times)
      reading.warn(`${columnLabel(names, column)} is not plain numbers: its time was not checked`);
    // A later `T` is more likely a torque or a temperature.
    const isClock = times && scale !== undefined && (column === 0 || names[column] !== 'T');
    return isClock ? [{ times, scale, column }] : [];
  });
  const clock = clocks.find(({ scale }) => scale !== null) ?? clocks.at(0);
  return clock
    ? timingOf(clock.times, clock.scale, `the time in ${columnLabel(names, clock.column)}`, reading)
    : {};
}

/** Reads delimited UTF-8 or Windows-1252 as one variable per column. Nothing where it holds no row of numbers. */
export function readRecords(
  bytes: Uint8Array,
  name: string,
  options: TableOptions,
  monitor: Monitor,
): DataFile | undefined {
  const reading = new Reading(name, options);
  const head = outlineRecords(bytes, reading);
  if (!head) return undefined;
  refuseFrequenciesWithUnits(head, reading);
  const columns = readBody(bytes, head, reading, monitor);
  const timing = columnTiming(columns, head.names, reading);
  const variables = columns.flatMap((real, column): Variable[] => {
    const given = head.names.at(column) ?? '';
    const own = given || String(column + 1);
    if (!real) return [{ kind: 'other', name: own, description: describeText(head, column) }];
    if (real.every(Number.isNaN)) {
      if (!given) return [];
      reading.warn(
        `${columnLabel(head.names, column)} has no numbers; check that the names line up`,
      );
      return [{ kind: 'other', name: own, description: 'a column without numbers' }];
    }
    const gap = real.findIndex(Number.isNaN);
    if (gap >= 0)
      reading.warn(`${columnLabel(head.names, column)} lacks a number, first at sample ${gap + 1}`);
    const read = (): { real: Float64Array; imag: null } => ({ real, imag: null });
    return [
      { kind: 'array', name: own, shape: [real.length, 1], isComplex: false, ...timing, read },
    ];
  });
  return { format: 'text', variables: withUniqueNames(variables), warnings: reading.warnings };
}

import type { Monitor } from '../../base/monitor.ts';
import type { DataFile, Variable } from '../data-file.ts';
import type { TableOptions } from '../table/options.ts';
import { columnLabel, Reading } from '../table/reading.ts';
import { withUniqueNames } from '../variables/naming.ts';
import { readBody } from './body.ts';
import { outlineRecords } from './head.ts';
import { timeScaleOf, timingOf, type Timing } from './timing.ts';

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
  const columns = readBody(bytes, head, reading, monitor);
  const timing = columnTiming(columns, head.names, reading);
  const variables = columns.flatMap((real, column): Variable[] => {
    const given = head.names.at(column) ?? '';
    const own = given || String(column + 1);
    if (!real) return [{ kind: 'other', name: own, description: 'a column of text' }];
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

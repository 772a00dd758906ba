import { InputError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import type { DataFile, Variable } from '../data-file.ts';
import { readRecords } from '../records/read-records.ts';
import { readResponseTable, type ResponseTable } from '../response-table.ts';
import { namesResponse } from '../table/header.ts';
import type { TableOptions } from '../table/options.ts';
import { withUniqueNames } from '../variables/naming.ts';
import type { Sheet } from './workbook.ts';

/** A sheet's columns, named `Sheet.column` if there are several sheets, and the response that they name. */
export function readXlsx(
  sheets: readonly Sheet[],
  options: TableOptions,
  monitor: Monitor,
): DataFile {
  const warnings: string[] = [];
  const variables = sheets.flatMap(({ name, label, text }): Variable[] => {
    let file: DataFile | undefined;
    try {
      file = readRecords(new TextEncoder().encode(text), label, options, monitor);
    } catch (error) {
      // A sheet of notes must not bar the way to the others.
      if (!(error instanceof InputError) || sheets.length === 1) throw error;
      warnings.push(error.message);
    }
    if (!file) return [{ kind: 'other', name, description: 'a sheet without a table of numbers' }];
    warnings.push(...file.warnings);
    const prefix = sheets.length > 1 ? `${name}.` : '';
    const columns = file.variables.map((column) => ({ ...column, name: prefix + column.name }));
    if (!namesResponse(file.variables.map((column) => column.name))) return columns;
    const read = (frequencyUnit = options.frequencyUnit): ResponseTable =>
      readResponseTable(text, label, { ...options, frequencyUnit });
    return [{ kind: 'response', name, description: 'a sheet', read }, ...columns];
  });
  return { format: 'xlsx', variables: withUniqueNames(variables), warnings };
}

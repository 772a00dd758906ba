import { InputError } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import type { DataFile } from './data-file.ts';
import { validated } from './json.ts';
import { isMatFile, prepareMat, readMat } from './mat/index.ts';
import { isNpy } from './numpy/header.ts';
import { isNpyEntry, readNpy, readNpz } from './numpy/read-numpy.ts';
import { readRecords } from './records/read-records.ts';
import { tableOptionsSchema, type TableOptions } from './table/options.ts';
import { asSingleBytes, requireReadableSize } from './text.ts';
import { isUff } from './uff/datasets.ts';
import { readUff } from './uff/read-uff.ts';
import { readXlsx } from './xlsx/read-xlsx.ts';
import { isWorkbook, readSheets } from './xlsx/workbook.ts';
import { isZip, zipEntries } from './zip.ts';

export { describeVariables, type VariablePreview } from './variables/describe.ts';

/** By content, never by name. */
export function formatOf(bytes: Uint8Array, name: string): DataFile['format'] {
  requireReadableSize(bytes, name);
  if (isMatFile(bytes)) return 'mat';
  if (isNpy(bytes)) return 'npy';
  if (!isZip(bytes)) return isUff(bytes) ? 'uff' : 'text';
  const entries = zipEntries(bytes, name);
  if (isWorkbook(entries)) return 'xlsx';
  if (entries.some(isNpyEntry)) return 'npz';
  throw new InputError(
    `${name} is a zip archive, but neither xlsx nor npz: unpack it, or save the table as xlsx or CSV.`,
  );
}

/** Loads what the file's reader needs. Await it before `readDataFile` or `readInput`. */
export async function prepareReaders(bytes: Uint8Array): Promise<void> {
  await prepareMat(bytes);
}

/** Lists the variables of a file in any format. Delimited text is read as time records. */
export function readDataFile(
  bytes: Uint8Array,
  name: string,
  options: TableOptions = {},
  monitor: Monitor = {},
): DataFile {
  const checked = validated(tableOptionsSchema, options, `Options for ${name}`);
  const format = formatOf(bytes, name);
  if (format === 'mat') return readMat(bytes, name);
  if (format === 'npy') return readNpy(bytes, name);
  if (format === 'npz') return readNpz(zipEntries(bytes, name), name);
  if (format === 'uff') return readUff(bytes, name, checked);
  if (format === 'xlsx')
    return readXlsx(readSheets(zipEntries(bytes, name), name), checked, monitor);
  const records = readRecords(asSingleBytes(bytes, name), name, checked, monitor);
  if (records) return records;
  throw new InputError(
    `${name} holds no rows of plain numbers: write one sample per row, with units only in the header.`,
  );
}

// What a text table or a sheet holds: a response, modes, or time records.
import { limits } from '../base/limits.ts';
import { sum } from '../base/numbers.ts';
import { counted, quoted } from '../base/phrases.ts';
import type { Input } from './input.ts';
import { preferred } from './lists.ts';
import { outlineRecords } from './records/head.ts';
import { timeScaleOf } from './records/timing.ts';
import { ChoiceNeeded, HoldsTimeRecords, shortList, unlessRefused } from './refusals.ts';
import { responseIn } from './response-table.ts';
import { FEWEST_COLUMNS } from './table/cells.ts';
import { columnMeaning } from './table/column-meaning.ts';
import { outlineTable } from './table/outline.ts';
import { Reading } from './table/reading.ts';
import { modesIn, namesModes } from './typed/modes-table.ts';
import type { Sheet } from './xlsx/workbook.ts';

/** So many rows of one or two numbers are a signal rather than a response that lacks a column. */
const FEWEST_SAMPLES = 64;

const namesFrequency = (names: readonly string[]): boolean =>
  names.some((name) => columnMeaning(name).role === 'frequency');

/** Looks only at the first lines, so that a long record is never decoded as text. */
export function refuseTimeRecords(bytes: Uint8Array, { name, options }: Reading): void {
  const head = unlessRefused(() => outlineRecords(bytes, new Reading(name, options)));
  if (!head || options.columns) return;
  const { names, numeric, rows, lines, width } = head;
  const mentionsFrequency = lines.slice(0, rows[0]).some((line) => /freq|hz/i.test(line));
  if (names.length > 0 ? namesFrequency(names) : mentionsFrequency) return;
  const isNarrow =
    width < FEWEST_COLUMNS && numeric.length === width && rows.length >= FEWEST_SAMPLES;
  const rowBytes = sum(rows.map((row) => lines[row].length + 1)) / rows.length;
  const isLong = bytes.length / rowBytes > limits.responsePoints;
  if (!isNarrow && !isLong && names.every((each) => timeScaleOf(each) === undefined)) return;
  const columns = shortList(
    names.map((each) => quoted(each)),
    'and',
  );
  throw new HoldsTimeRecords(name, columns || counted(width, 'column'));
}

export function tableInput(text: string, reading: Reading): Input {
  const outline = outlineTable(text, reading);
  const { warnings, options } = reading;
  if (namesModes(outline.names))
    return { kind: 'model', model: modesIn(outline, reading), warnings };
  if (options.variable !== undefined) reading.warn('a table has no variables: left out --variable');
  try {
    return { kind: 'response', ...responseIn(outline, reading) };
  } catch (error) {
    if (!(error instanceof ChoiceNeeded) || options.columns || namesFrequency(outline.names))
      throw error;
    throw new ChoiceNeeded(`${error.message} For time records, use "loopwright estimate".`);
  }
}

/** The sheet that is named, or else the only one with a table, or with a frequency in its header. */
export function sheetInput(sheets: readonly Sheet[], { name, options }: Reading): Input {
  const book = new Reading(name, options);
  const { variable, ...rest } = options;
  const named = sheets.find((sheet) => sheet.name === variable);
  let found = named ? [named] : sheets;
  if (found.length > 1) {
    const headers = new Map(
      sheets.map((sheet) => [
        sheet,
        unlessRefused(() => outlineTable(sheet.text, new Reading(name, {})).names),
      ]),
    );
    found = preferred(
      found,
      (sheet) => headers.get(sheet) !== undefined,
      (sheet) => headers.get(sheet)?.length === 0 || namesFrequency(headers.get(sheet) ?? []),
    );
  }
  if (found.length === 0) throw book.error('every sheet is empty: save it again');
  const [{ name: own, label, text }] = found;
  // On a sheet of modes, the variable may be an actuator.
  const isOfModes = (): boolean =>
    namesModes(unlessRefused(() => outlineTable(text, new Reading(name, {})).names) ?? []);
  if (found.length > 1 || (variable !== undefined && !named && !isOfModes())) {
    const problem =
      variable === undefined
        ? 'several sheets hold tables'
        : `no sheet is called ${quoted(variable)}`;
    throw book.question(
      `${problem}: give --variable ${shortList(
        found.map((sheet) => quoted(sheet.name)),
        'or',
      )}`,
    );
  }
  const reading = new Reading(label, named ? rest : options);
  if (!named && sheets.length > 1) {
    book.warn(`took sheet ${quoted(own)}; give --variable for another`);
    reading.warnings.push(...book.warnings);
  }
  refuseTimeRecords(new TextEncoder().encode(text), reading);
  return tableInput(text, reading);
}

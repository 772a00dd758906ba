// What a file offers: a response or model, time records, or both.
import { InputError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import type { ArrayVariable, DataFile } from '../../formats/data-file.ts';
import { ChoiceNeeded, HoldsTimeRecords, readInput, type Input } from '../../formats/input.ts';
import { describeVariables, formatOf, type VariablePreview } from '../../formats/read-data-file.ts';
import { columnMeaning } from '../../formats/table/column-meaning.ts';
import { looseSystems } from '../../formats/variables/loose-systems.ts';
import { elementCount, isArray, ownName } from '../../formats/variables/naming.ts';
import { canBeTable, vectorTables } from '../../formats/variables/numeric-tables.ts';
import { readSheets } from '../../formats/xlsx/workbook.ts';
import { zipEntries } from '../../formats/zip.ts';
import { SHORTEST_BLOCK } from '../../identify/estimate/settings.ts';

export interface FileContents {
  readonly format: DataFile['format'];
  readonly variables: VariablePreview[];
  /** The names that the `variable` option can take. */
  readonly choices: string[];
  /** Whether a response could be estimated from it. */
  readonly hasSignals: boolean;
  /** Why its variables cannot be listed. */
  readonly problem: string | null;
}

/** `plant` is a response, or a file with an open question. A `model` leaves nothing to confirm. */
export type FileUse = 'model' | 'plant' | 'records' | 'generalized';

export interface OpenFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Throws where the file holds no variables. */
  data(): DataFile;
}

export function orRefusal<Value>(read: () => Value): Value | InputError {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

const isTable = ({ format }: DataFile): boolean => format === 'text' || format === 'xlsx';

/** A table with a column of frequencies is a response, whatever else is wrong with it. */
function signalsIn(file: DataFile): ArrayVariable[] {
  const isFrequency = (array: ArrayVariable): boolean =>
    columnMeaning(isTable(file) ? array.name : ownName(array)).role === 'frequency';
  const arrays = file.variables.filter(isArray);
  if (file.format === 'text' && arrays.some(isFrequency)) return [];
  return arrays.filter(
    (array) =>
      !array.isComplex && !isFrequency(array) && Math.max(...array.shape) >= SHORTEST_BLOCK,
  );
}

const channelCount = (signals: readonly ArrayVariable[]): number =>
  sum(signals.map(({ shape }) => elementCount(shape) / Math.max(...shape)));

/** Frequencies run one way, apart from the odd slip; a measured signal keeps turning. */
function keepsTurning(signal: ArrayVariable): boolean {
  const { real } = signal.read();
  const [length, step] = [
    Math.max(...signal.shape),
    signal.shape[0] < signal.shape[1] ? signal.shape[0] : 1,
  ];
  let [rises, falls] = [0, 0];
  for (let k = step; k < step * length; k += step) {
    if (real[k] > real[k - step]) rises++;
    else if (real[k] < real[k - step]) falls++;
  }
  return Math.min(rises, falls) > (rises + falls) / 10;
}

/** For a file that was not read as a response, though it did not say that it holds records. */
function seemsRecorded(file: DataFile): boolean {
  const signals = signalsIn(file);
  const arrays = file.variables.filter(isArray);
  const isBare = isTable(file) || file.variables.length === 1;
  return isBare && signals.length === arrays.length && signals.slice(0, 1).some(keepsTurning);
}

/** How to take a new file. Throws for one that no choice could make a plant or records of. */
export function useOf(file: OpenFile): FileUse {
  const input: Input | InputError = orRefusal(() => readInput(file.bytes, file.name));
  if (!(input instanceof InputError)) {
    if (input.kind === 'plant') return 'generalized';
    if (input.warnings.length === 0) return input.kind === 'model' ? 'model' : 'plant';
  }
  const data = orRefusal(() => file.data());
  if (input instanceof HoldsTimeRecords) {
    if (data instanceof InputError && !(data instanceof ChoiceNeeded)) throw data;
    return 'records';
  }
  if (!(data instanceof InputError) && seemsRecorded(data)) return 'records';
  if (!(input instanceof InputError) || input instanceof ChoiceNeeded) return 'plant';
  // One unusable variable must not bar the way to the others.
  if (!(data instanceof InputError) && !isTable(data) && channelCount(signalsIn(data)) > 1)
    return 'plant';
  throw input;
}

function choicesIn({ variables }: DataFile): string[] {
  const groups = [...looseSystems(variables), ...vectorTables(variables)];
  const grouped = new Set(groups.flatMap(({ members }) => members));
  const single = variables.filter((variable) =>
    isArray(variable)
      ? !grouped.has(variable) && (variable.isComplex || canBeTable(variable))
      : variable.kind === 'response' || variable.kind === 'model',
  );
  return [...groups, ...single].map(({ name }) => name);
}

export function contentsOf(file: OpenFile): FileContents {
  const { bytes, name } = file;
  const format = formatOf(bytes, name);
  const sheets = format === 'xlsx' ? readSheets(zipEntries(bytes, name), name) : undefined;
  const sheetNames = sheets?.map((sheet) => sheet.name);
  const data = orRefusal(() => file.data());
  if (data instanceof InputError)
    return {
      format,
      variables: [],
      choices: sheetNames ?? [],
      hasSignals: false,
      problem: data.message,
    };
  return {
    format,
    variables: describeVariables(data),
    choices: sheetNames ?? (format === 'text' ? [] : choicesIn(data)),
    hasSignals: channelCount(signalsIn(data)) > 1,
    problem: null,
  };
}

import { listed, quoted } from '../../base/phrases.ts';
import type { DataFile, Variable } from '../data-file.ts';
import type { Input } from '../input.ts';
import { HoldsNoResponse, HoldsTimeRecords, shortList } from '../refusals.ts';
import type { Reading } from '../table/reading.ts';
import { UFF_MATRIX } from '../uff/read-uff.ts';
import { complexArrayResponse, frequencyCandidates } from './complex-array.ts';
import { looseSystems, type Candidate } from './loose-systems.ts';
import { isArray, nameAndSize } from './naming.ts';
import { arrayTable, canBeTable, looksLikeTable, vectorTables } from './numeric-tables.ts';

/** A real array this long, with nothing that makes it a response, is taken for a signal. */
const FEWEST_SAMPLES = 64;

/** How one variable reads on its own, if it can. */
function asCandidate(variable: Variable, all: readonly Variable[]): Candidate | undefined {
  const candidate = (read: (reading: Reading) => Input): Candidate => ({
    name: variable.name,
    members: [variable],
    read,
  });
  if (variable.kind === 'model') {
    return candidate(({ warnings: earlier }) => {
      const { model, warnings } = variable.read();
      return { kind: 'model', model, warnings: [...earlier, ...warnings] };
    });
  }
  if (variable.kind === 'response') {
    return candidate(({ warnings: earlier, options }) => {
      const { response, warnings } = variable.read(options.frequencyUnit);
      return { kind: 'response', response, layout: null, warnings: [...earlier, ...warnings] };
    });
  }
  if (!isArray(variable)) return undefined;
  if (!variable.isComplex) return canBeTable(variable) ? arrayTable(variable) : undefined;
  return candidate((reading) => {
    const response = complexArrayResponse(variable, all, reading);
    return { kind: 'response', response, layout: null, warnings: reading.warnings };
  });
}

/** What the user could mean without saying. Plain real arrays count only where nothing else does. */
function sensibleCandidates({ format, variables }: DataFile, reading: Reading): Candidate[] {
  const each = (isSensible: (variable: Variable) => boolean): Candidate[] =>
    variables.filter(isSensible).flatMap((variable) => asCandidate(variable, variables) ?? []);
  const { frequencyVariable } = reading.options;
  const complexArrays = each((variable) => {
    if (!isArray(variable) || !variable.isComplex) return false;
    const found = frequencyCandidates(variable, variables);
    return found.some(({ name }) => name === (frequencyVariable ?? name));
  });
  if (frequencyVariable !== undefined) {
    return complexArrays.length > 0 ? complexArrays : each((it) => isArray(it) && it.isComplex);
  }
  const objects = each(({ kind }) => kind === 'response' || kind === 'model');
  if (format === 'uff' && objects.at(0)?.name === UFF_MATRIX) return objects.slice(0, 1);
  const clear = [
    ...objects,
    ...complexArrays,
    ...looseSystems(variables),
    ...vectorTables(variables),
  ];
  if (clear.length > 0) return clear;
  const tables = each((variable) => isArray(variable) && looksLikeTable(variable));
  return tables.length > 0 ? tables : looseSystems(variables, true);
}

function nothingFound({ variables }: DataFile, reading: Reading): Error {
  const all = shortList(variables.map(nameAndSize), 'and') || 'nothing';
  const arrays = variables.filter(isArray);
  const signals = arrays.filter(
    ({ isComplex, shape, sampleTime }) =>
      !isComplex && (sampleTime !== undefined || Math.max(...shape) >= FEWEST_SAMPLES),
  );
  const isWideTable = arrays.length === 1 && canBeTable(arrays[0]);
  if (isWideTable) {
    return reading.question(
      `it holds only ${all}: give --variable and --columns if that is a response, or use "loopwright estimate" for time records`,
    );
  }
  if (signals.length > 0)
    return new HoldsTimeRecords(reading.name, shortList(signals.map(nameAndSize), 'and'));
  return new HoldsNoResponse(
    `${reading.name}: no response or model among ${all}: save a complex array with its frequencies, A, B, C and D, or num and den.`,
  );
}

function namedCandidate(file: DataFile, wanted: string, reading: Reading): Candidate {
  const { variables } = file;
  const groups = [...looseSystems(variables), ...vectorTables(variables)];
  const variable = variables.find(({ name }) => name === wanted);
  const found =
    groups.find(({ name }) => name === wanted) ??
    groups.find(({ members }) => variable && members.includes(variable)) ??
    (variable && asCandidate(variable, variables)) ??
    looseSystems(variables, true).find(
      ({ name, members }) => name === wanted || (variable && members.includes(variable)),
    );
  if (found) return found;
  const problem = variable
    ? `${nameAndSize(variable)} is no response or model`
    : `no variable is called ${quoted(wanted)}`;
  const sensible = sensibleCandidates(file, reading).map(({ name }) => name);
  const objects = variables.filter(({ kind }) => kind === 'response').map(({ name }) => name);
  const names = [...new Set([...sensible, ...objects])];
  const cure =
    names.length > 0
      ? `give --variable ${shortList(names, 'or')}`
      : `correct --variable; the file holds ${shortList(variables.map(nameAndSize), 'and')}`;
  throw reading.question(`${problem}: ${cure}`);
}

/** The response, model or plant among a file's variables: the one named, or the only sensible one. */
export function chooseInput(file: DataFile, reading: Reading): Input {
  reading.warnings.push(...file.warnings);
  const wanted = reading.options.variable;
  if (wanted !== undefined) return namedCandidate(file, wanted, reading).read(reading);
  const candidates = sensibleCandidates(file, reading);
  if (candidates.length === 0) throw nothingFound(file, reading);
  if (candidates.length > 1) {
    const labels = candidates.map(({ name, members }) =>
      members.length === 1 ? nameAndSize(members[0]) : `${name} (${members.length} variables)`,
    );
    throw reading.question(
      `it holds ${candidates.length} responses or models: give --variable ${shortList(labels, 'or')}`,
    );
  }
  const [only] = candidates;
  const isGuess = only.members.length === 1 && isArray(only.members[0]);
  if (isGuess) {
    const names = listed(only.members.map(nameAndSize), 'and');
    reading.warn(
      `took ${names} as a response; give --variable for another, or use "loopwright estimate" for time records`,
    );
  }
  return only.read(reading);
}

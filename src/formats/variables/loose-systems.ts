// Models and plants that are saved as separate variables, such as A, B, C and D.
import { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { range } from '../../base/numbers.ts';
import { listed } from '../../base/phrases.ts';
import type { ArrayVariable, Variable } from '../data-file.ts';
import type { Input } from '../input.ts';
import { grouped } from '../lists.ts';
import { parseModel } from '../model-json.ts';
import { parsePlant } from '../plant-json.ts';
import { folded } from '../spelling.ts';
import type { Reading } from '../table/reading.ts';
import { elementCount, isArray, nameAndSize, ownName, parentOf } from './naming.ts';

/** One way to read a file as a response, model or plant. */
export interface Candidate {
  /** What `--variable` takes. */
  readonly name: string;
  /** The variables that it is made of; any of them names it too. */
  readonly members: readonly Variable[];
  read(reading: Reading): Input;
}

const PLANT = ['A', 'B1', 'B2', 'C1', 'C2', 'D11', 'D12', 'D21'];
const FORMS = [
  { name: 'B1', keys: PLANT, optional: ['D22'] },
  { name: 'A', keys: ['A', 'B', 'C', 'D'], optional: ['delay'] },
  { name: 'num', keys: ['num', 'den'], optional: ['delay'] },
];
const SAMPLE_TIMES = ['Ts', 'ts', 'dt', 'Te', 'TS', 'dT', 'DT'];

/** A system's variables, by the keys that JSON gives them. */
type Fields = ReadonlyMap<string, ArrayVariable>;

const isColumn = ({ shape }: ArrayVariable): boolean => shape[1] === 1;

/** As JSON would hold it, so that the same checks apply. A vector that `isLoose` has no direction. */
function written(variable: ArrayVariable, isLoose: boolean, reading: Reading): unknown {
  const [rows, columns] = [variable.shape[0], elementCount(variable.shape.slice(1))];
  const isFlat = variable.shape.slice(2).every((size) => size === 1);
  if (variable.isComplex || !isFlat || Math.max(rows, columns) > limits.states + 1)
    throw reading.error(
      `${nameAndSize(variable)} must be a real matrix of up to ${limits.states} rows and columns`,
    );
  const { real } = variable.read();
  if (real.length === 1) return real[0];
  if (real.length === 0 || (isLoose && Math.min(rows, columns) === 1)) return [...real];
  return range(rows).map((i) => range(columns).map((j) => real[i + rows * j]));
}

function systemOf(fields: Fields, time: ArrayVariable | undefined, reading: Reading): Input {
  const members = [...fields.values()];
  const Ts = time?.read().real[0] ?? 0;
  const names = listed(
    members.map(({ name }) => name),
    'and',
  );
  if (!time) reading.warn(`no Ts stands beside ${names}: read them in continuous time`);
  else if (ownName(time) !== 'Ts') reading.warn(`took ${time.name} as the sample time in seconds`);
  if (
    Ts > 0 &&
    fields.has('num') &&
    elementCount(members[0].shape) !== elementCount(members[1].shape)
  )
    reading.warn(
      `read ${names} in descending powers of z; for powers of 1/z, pad them to one length`,
    );
  const { name, warnings } = reading;
  const parsed = (isLoose: (variable: ArrayVariable) => boolean): Input => {
    const entries = [...fields].map(([key, each]): [string, unknown] => [
      key,
      written(each, fields.has('num') || isLoose(each), reading),
    ]);
    const value = { ...Object.fromEntries(entries), Ts };
    return fields.has('B1')
      ? { kind: 'plant', plant: parsePlant(value, name), warnings }
      : { kind: 'model', model: parseModel(value, name), warnings };
  };
  try {
    // Many writers save any vector as a column, so the other matrices tell its direction if they can.
    return parsed(isColumn);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return parsed(({ hasOneAxis }) => hasOneAxis === true);
  }
}

/** A·y = B·u in rising powers of 1/z, as system identification writes it. */
function differenceEquation(
  parent: string,
  members: ArrayVariable[],
  time: ArrayVariable,
): Candidate {
  function read(reading: Reading): Input {
    const [a, b] = members.map((each) => [written(each, true, reading)].flat());
    const padded = (list: unknown[]): unknown[] =>
      range(Math.max(a.length, b.length)).map((k) => list.at(k) ?? 0);
    reading.warn(
      `read ${parent}B/${parent}A in rising powers of 1/z, with ${time.name} as the sample time in seconds`,
    );
    const model = parseModel(
      { num: padded(b), den: padded(a), Ts: time.read().real[0] },
      reading.name,
    );
    return { kind: 'model', model, warnings: reading.warnings };
  }
  return { name: `${parent}A`, members, read };
}

const isCoefficientList = ({ shape }: ArrayVariable): boolean =>
  elementCount(shape) === Math.max(...shape) && elementCount(shape) <= limits.states;

/** The variables of each struct, and those of the top level. */
export const siblingGroups = (variables: readonly Variable[]): Map<string, ArrayVariable[]> =>
  grouped(variables.filter(isArray), parentOf);

/** The sibling of that name, or else the only one that has it in another letter case. */
function inAnyCase(siblings: readonly ArrayVariable[], key: string): ArrayVariable | undefined {
  const alike = siblings.filter((each) => folded(ownName(each)) === folded(key));
  return alike.length === 1 ? alike[0] : alike.find((each) => ownName(each) === key);
}

/** With `isAnyCase`, also `a`, `b`, `c` and `d`, which may be anything beside a response. */
export function looseSystems(variables: readonly Variable[], isAnyCase = false): Candidate[] {
  return [...siblingGroups(variables)].flatMap(([parent, siblings]) => {
    const called = (keys: string[]): ArrayVariable[] =>
      keys.flatMap((key) => siblings.find((each) => ownName(each) === key) ?? []);
    const fieldsOf = (keys: string[]): Fields =>
      new Map(
        keys.flatMap((key) => {
          const variable = inAnyCase(siblings, key);
          return variable ? [[key, variable]] : [];
        }),
      );
    const time = called(SAMPLE_TIMES).find(({ shape }) => elementCount(shape) === 1);
    const forms = FORMS.filter(
      ({ keys }) => (isAnyCase ? fieldsOf(keys).size : called(keys).length) === keys.length,
    );
    const polynomials =
      called(['C']).length === 0 ? called(['A', 'B']).filter(isCoefficientList) : [];
    if (forms.length === 0 && polynomials.length === 2 && time && time.read().real[0] > 0) {
      return [differenceEquation(parent, polynomials, time)];
    }
    return forms.map(({ name, keys, optional }) => {
      const fields = fieldsOf([...keys, ...optional]);
      return {
        name: forms.length === 1 && parent !== '' ? parent.slice(0, -1) : parent + name,
        members: [...fields.values()],
        read: (reading: Reading) => systemOf(fields, time, reading),
      };
    });
  });
}

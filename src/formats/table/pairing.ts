import { largest } from '../../base/numbers.ts';
import { listed } from '../../base/phrases.ts';
import { grouped, preferred } from '../lists.ts';
import { rowCells } from './cells.ts';
import { FORM_ROLES, FORMS, type ColumnMeaning, type Role } from './column-meaning.ts';
import type { Form } from './options.ts';
import type { Outline } from './outline.ts';
import { columnLabel, lineLabel, type Reading } from './reading.ts';

export type Pair = readonly [realOrMagnitude: number, imagOrPhase: number];

/** The columns that hold the response. */
export interface ColumnChoice {
  readonly frequency: number;
  /** By output, then input. */
  readonly pairs: readonly Pair[];
  readonly inputs: number;
  /** Absent where only the numbers can tell. */
  readonly form?: Form;
}

export type Column = ColumnMeaning & { readonly index: number };
interface Candidate {
  readonly form: Form;
  readonly columns: readonly [Column, Column];
}

const MOST_SUGGESTIONS = 4;
export const NAME_THE_COLUMNS =
  'give --columns with the numbers of the frequency and the two value columns, as in --columns 1,2,3';

export const entryKey = ({ entry }: ColumnMeaning): string =>
  entry ? `${entry.output},${entry.input}` : '';
const pairOf = ({ columns: [a, b] }: Candidate): Pair => [a.index, b.index];

/** Whether each list of columns repeats the first list, cell for cell. */
const areCopies = ({ lines, rows, separator }: Outline, lists: (readonly number[])[]): boolean =>
  lists.length < 2 ||
  rows.every((row) => {
    const cells = rowCells(lines[row], separator);
    return lists.every((list) => list.every((column, k) => cells[column] === cells[lists[0][k]]));
  });

/** The one column with a role, where any others only repeat it or are named less clearly. */
function soleColumn(outline: Outline, columns: readonly Column[], role: Role): Column | undefined {
  const all = columns.filter((column) => column.role === role);
  const rivals = preferred(
    all,
    ({ isNamed }) => isNamed === true,
    ({ unit }) => unit !== undefined && unit !== 'foreign',
  );
  const isFirstInOtherUnit = ({ unit, signal }: Column): boolean =>
    unit !== rivals[0].unit && signal === rivals[0].signal;
  const alike = rivals.filter((column) => !isFirstInOtherUnit(column)).map(({ index }) => [index]);
  return areCopies(outline, alike) ? rivals.at(0) : undefined;
}

/** The pair that a group of columns offers. Real and imaginary parts go first: they have no units. */
function pairAmong(outline: Outline, group: readonly Column[], forms: Form[]): Candidate[] {
  for (const form of forms) {
    const [a, b] = FORM_ROLES[form].map((role) => soleColumn(outline, group, role));
    if (a && b) return [{ form, columns: [a, b] }];
  }
  return [];
}

function matrixChoice(candidates: Candidate[], reading: Reading): Omit<ColumnChoice, 'frequency'> {
  const entries = candidates.flatMap(({ columns: [{ entry }] }) => entry ?? []);
  if (entries.some(({ output, input }) => output < 1 || input < 1)) {
    throw reading.error('the header counts from 0: call output 1 from input 1 "G11"');
  }
  const outputs = largest(entries.map(({ output }) => output));
  const inputs = largest(entries.map(({ input }) => input));
  const byEntry = grouped(candidates, ({ columns }) => entryKey(columns[0]));
  const { form } = candidates[0];
  const pairs: Pair[] = [];
  for (let output = 1; output <= outputs; output++) {
    for (let input = 1; input <= inputs; input++) {
      const found = byEntry.get(`${output},${input}`)?.[0];
      if (found?.form !== form) {
        throw reading.question(
          `the ${outputs}×${inputs} response lacks ${FORM_ROLES[form].join(' and ')} columns for output ${output} from input ${input}: add them, or pick one entry with --columns`,
        );
      }
      pairs.push(pairOf(found));
    }
  }
  return { pairs, inputs, form };
}

export function chooseByHeader(
  outline: Outline,
  columns: Column[],
  reading: Reading,
): ColumnChoice {
  const refusal = (problem: string, cure = NAME_THE_COLUMNS): Error =>
    reading.question(`${problem}: ${cure}`, lineLabel(outline.headerLine ?? 0));
  const frequency = soleColumn(outline, columns, 'frequency')?.index;
  if (frequency === undefined) throw refusal('the header does not name one frequency column');

  const forms = reading.options.form ? [reading.options.form] : FORMS;
  const values = columns.filter(({ role }) => role !== undefined && role !== 'frequency');
  const pairsBy = (keyOf: (column: Column) => string): Candidate[] =>
    [...grouped(values, keyOf).values()].flatMap((group) => pairAmong(outline, group, forms));
  const bySignal = pairsBy((column) => `${entryKey(column)} ${column.signal}`);
  const candidates = bySignal.length > 0 ? bySignal : pairsBy(entryKey);
  if (candidates.length === 0) {
    const wanted = forms.map((form) => FORM_ROLES[form].join(' and '));
    throw refusal(`the header does not name one pair of ${listed(wanted, 'or')} columns`);
  }

  const [first] = candidates;
  const keys = new Set(candidates.map(({ columns }) => entryKey(columns[0])));
  const letters = new Set(candidates.map(({ columns }) => columns[0].entry?.letter));
  const isMatrix = !keys.has('') && keys.size === candidates.length && letters.size === 1;
  // Half a pair counts too: a matrix must not shrink because one of its columns is missing.
  const mentioned = new Set(values.map(entryKey).filter(Boolean));
  const lonely = values.find((column) => column.entry && !keys.has(entryKey(column)));
  if (lonely && mentioned.size > 1) {
    const problem = `${columnLabel(outline.names, lonely.index)} has no single partner`;
    throw refusal(problem, 'give each entry two columns, or pick one entry with --columns');
  }
  if (isMatrix && candidates.length > 1) return { frequency, ...matrixChoice(candidates, reading) };

  if (!areCopies(outline, candidates.map(pairOf))) {
    const flags = candidates
      .slice(0, MOST_SUGGESTIONS)
      .map((each) => `--columns ${[frequency, ...pairOf(each)].map((k) => k + 1).join(',')}`);
    throw refusal('the table holds several responses', `choose one with ${listed(flags, 'or')}`);
  }
  return { frequency, pairs: [pairOf(first)], inputs: 1, form: first.form };
}

/** Says so where another column could have been meant, or where a pair's names differ. */
export function warnOfRivals(
  choice: ColumnChoice,
  columns: Column[],
  names: readonly string[],
  reading: Reading,
): void {
  const used = new Set([choice.frequency, ...choice.pairs.flat()]);
  const roles = new Set([...used].map((index) => columns[index].role));
  const rival = columns.find(({ role, index }) => !used.has(index) && roles.has(role));
  const signalsOf = (pair: Pair): string[] => pair.map((k) => columns[k].signal).filter(Boolean);
  const odd = choice.pairs.find((pair) => new Set(signalsOf(pair)).size > 1);
  if (!rival && !odd) return;
  const read = [choice.frequency, ...(odd ?? choice.pairs[0])].map((k) => columnLabel(names, k));
  const left = rival ? `, but not ${columnLabel(names, rival.index)}` : '';
  reading.warn(`read ${listed(read, 'and')}${left}; give --columns to choose otherwise`);
}

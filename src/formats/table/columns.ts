import { largest, range } from '../../base/numbers.ts';
import { FEWEST_COLUMNS, isComplexCell, writtenCells } from './cells.ts';
import { columnMeaning, FORM_ROLES, FORMS } from './column-meaning.ts';
import type { Outline } from './outline.ts';
import {
  chooseByHeader,
  NAME_THE_COLUMNS,
  warnOfRivals,
  type Column,
  type ColumnChoice,
} from './pairing.ts';
import { columnLabel, type Reading } from './reading.ts';

function chooseAsGiven(
  given: number[],
  outline: Outline,
  columns: Column[],
  reading: Reading,
): ColumnChoice {
  const count = Math.max(outline.width, columns.length);
  if (largest(given) >= count) {
    throw reading.question(
      `the table has ${count} columns, not ${largest(given) + 1}: correct --columns`,
    );
  }
  const named = given.map((index) => columns.at(index)?.role);
  const form =
    reading.options.form ??
    FORMS.find((each) => FORM_ROLES[each].some((role) => named.slice(1).includes(role)));
  const roles = ['frequency', ...(form ? FORM_ROLES[form] : ['a value', 'a value'])];
  const clash = range(given.length).find((k) => named[k] !== undefined && named[k] !== roles[k]);
  if (clash !== undefined) {
    const column = columnLabel(outline.names, given[clash]);
    if (!reading.options.form) {
      throw reading.question(
        `--columns puts ${column} in the place of ${roles[clash]}: list frequency, then real and imag or magnitude and phase, or overrule the header with --form`,
      );
    }
    reading.warn(`read ${column} as ${roles[clash]}, as --columns and --form say`);
  }
  return { frequency: given[0], pairs: [[given[1], given[2]]], inputs: 1, form };
}

/** Picks the columns from the options, or else from the header. Refuses where it could be either. */
export function chooseColumns(outline: Outline, reading: Reading): ColumnChoice {
  const columns = outline.names.map((name, index) => ({ ...columnMeaning(name), index }));
  const given = reading.options.columns?.map((number) => number - 1);
  if (given) return chooseAsGiven(given, outline, columns, reading);
  if (outline.headerLine !== null) {
    const choice = chooseByHeader(outline, columns, reading);
    warnOfRivals(choice, columns, outline.names, reading);
    return choice;
  }
  if (outline.width > FEWEST_COLUMNS) {
    throw reading.question(`no header names the ${outline.width} columns: ${NAME_THE_COLUMNS}`);
  }
  reading.warn('no header: read column 1 as the frequency; give --columns if it is not');
  const isComplex = writtenCells(outline.lines[outline.rows[0]], outline.separator).some(
    isComplexCell,
  );
  const form = isComplex ? 'real-imag' : reading.options.form;
  return { frequency: 0, pairs: [[1, 2]], inputs: 1, form };
}

/** Read as they stand, such columns would mirror or rescale the response. */
const ALTERATIONS: readonly (readonly [RegExp, string])[] = [
  [/^[-−]\s*\p{L}|(?<![a-z])lag(?![a-z])/iu, 'its sign reversed: make a lag negative'],
  [/(?:[x×*/([]\s*)(?:1e[+-]?\d|10\^|1000)/i, 'a scale factor: multiply it out'],
];

export function refuseAlteredColumns(
  { pairs }: ColumnChoice,
  names: readonly string[],
  reading: Reading,
): void {
  for (const column of pairs.flat()) {
    const found = ALTERATIONS.find(([pattern]) => pattern.test(names.at(column) ?? ''));
    if (!found) continue;
    throw reading.error(
      `${columnLabel(names, column)} seems to have ${found[1]}, and rename the column`,
    );
  }
}

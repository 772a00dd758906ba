import { largest } from '../../base/numbers.ts';
import { figure, quoted } from '../../base/phrases.ts';
import type { Model } from '../../lti/state-space.ts';
import { validated } from '../json.ts';
import { shortList } from '../refusals.ts';
import { realized } from '../system-fields.ts';
import { TO_HZ } from '../table/assembly.ts';
import { rowCells, withoutCommentMark } from '../table/cells.ts';
import { columnMeaning } from '../table/column-meaning.ts';
import { isNumeral, numberIn } from '../table/numerals.ts';
import type { DecimalMark } from '../table/options.ts';
import type { Outline } from '../table/outline.ts';
import { columnLabel, lineLabel, type Reading } from '../table/reading.ts';
import { findDecimalMark, readColumns } from '../table/rows.ts';
import { settleFrequencyUnit } from '../table/units.ts';
import { fromModes, modesSchema } from './modes.ts';

const NAMES = {
  damping: /^(modal[ _]?)?(zeta|ζ|damping)([ _]?ratio)?[ _]?([([]?(%|percent|pct|-)[)\]]?)?$/i,
  gain: /^(kappa|κ|k|gain|residue|modal[ _]?(constant|gain))( ?[([](?!db)[^)\]]*[)\]])?$/i,
  inputs: /^in(?:put)?[ _]?(\d+)$/i,
  outputs: /^out(?:put)?[ _]?(\d+)$/i,
  group: /^(actuator|axis|input|channel|case|plant)$/i,
  remark:
    /^(|#|no\.?|nr\.?|index|modes?([ _]?(no\.?|number|name))?|name|notes?|comments?|description)$/i,
};
const SETTING = /^\s*"?(gain|delay)\b["\s=:,;|]*(.*?)["\s,;|]*$/i;

const isFrequency = (name: string): boolean =>
  columnMeaning(name).role === 'frequency' || /^[fw]_?n$/i.test(name.trim());

export const namesModes = (names: readonly string[]): boolean =>
  names.some((name) => /zeta|ζ|damping/i.test(name)) &&
  names.some(isFrequency) &&
  !names.some((name) => ['phase', 'imag'].includes(columnMeaning(name).role ?? ''));

/** `gain = 3.8e7` or `delay = 250e-6` above the header. */
function setting(
  key: string,
  outline: Outline,
  mark: DecimalMark,
  reading: Reading,
): number | null {
  const found = outline.lines.slice(0, outline.headerLine ?? 0).flatMap((text, line) => {
    const parts = SETTING.exec(withoutCommentMark(text).slice(0, 200));
    return parts?.[1].toLowerCase() === key ? [{ line, cell: parts[2] }] : [];
  });
  const last = found.at(-1);
  if (!last) return null;
  const value = numberIn(key === 'delay' ? last.cell.replace(/ ?s$/, '') : last.cell, mark);
  const isGrouped = last.cell.includes(mark === '.' ? ',' : '.');
  if (found.length === 1 && Number.isFinite(value) && !isGrouped && (key === 'gain' || value >= 0))
    return value;
  throw reading.error(
    `give the ${key} once, as a plain number with the table's decimal mark${key === 'delay' ? ', in seconds' : ''}`,
    lineLabel(last.line),
  );
}

/** The rows of one actuator, where a column names several. */
function chosenRows(outline: Outline, column: number | undefined, reading: Reading): number[] {
  const { lines, rows, separator, names } = outline;
  if (column === undefined) return [...rows];
  const labels = rows.map((line) => rowCells(lines[line], separator).at(column) ?? '');
  const groups = [...new Set(labels)];
  const blank = labels.indexOf('');
  if (blank >= 0 && groups.length > 1)
    throw reading.error(`fill in ${columnLabel(names, column)}`, lineLabel(rows[blank]));
  const wanted = reading.options.variable ?? (groups.length === 1 ? groups[0] : undefined);
  if (wanted !== undefined && groups.includes(wanted))
    return rows.filter((_, k) => labels[k] === wanted);
  throw reading.question(
    `${columnLabel(names, column)} divides the modes: give --variable ${shortList(groups, 'or')}`,
  );
}

/** Reads a table with a row for each mode. */
export function modesIn(outline: Outline, reading: Reading): Model {
  const { names, lines, separator } = outline;
  const place = lineLabel(outline.headerLine ?? 0);
  const where = (isIt: (name: string, column: number) => boolean): number[] =>
    [...names.keys()].filter((k) => isIt(names[k].trim(), k));
  const named = (key: keyof typeof NAMES): number[] => where((name) => NAMES[key].test(name));
  const [inputs, outputs] = (['inputs', 'outputs'] as const).map((side) => {
    const numberOf = (column: number): number => Number(NAMES[side].exec(names[column])?.[1]);
    const columns = named(side).sort((a, b) => numberOf(a) - numberOf(b));
    if (columns.every((column, k) => numberOf(column) === k + 1)) return columns;
    throw reading.error(`number the ${side} from 1, each once and without a gap`, place);
  });
  const [frequency, damping, gain] = [where(isFrequency), named('damping'), named('gain')];
  const hasShapes = inputs.length + outputs.length > 0;
  if (
    frequency.length !== 1 ||
    damping.length !== 1 ||
    gain.length > 1 ||
    !(gain.length || hasShapes)
  ) {
    throw reading.error(
      'a table of modes needs one column each of "Frequency (Hz)", "Damping" and "Gain"',
      place,
    );
  }
  const used = [...frequency, ...damping, ...gain, ...inputs, ...outputs];
  const unknown = where((name, k) => !used.includes(k) && !NAMES.remark.test(name));
  const firstRow = rowCells(lines[outline.rows[0]], separator);
  const group = named('group').at(0) ?? unknown.find((k) => !isNumeral(firstRow.at(k) ?? ''));
  for (const column of unknown.filter((k) => k !== group))
    reading.warn(`left out ${columnLabel(names, column)}`);

  const own = { ...outline, rows: chosenRows(outline, group, reading) };
  const mark = findDecimalMark(outline, used, reading);
  const numbers = readColumns(own, used, mark, reading);
  const toHz = TO_HZ[settleFrequencyUnit(frequency[0], names, reading)];
  const whole = /%|percent|pct/i.test(names[damping[0]]) ? 100 : 1;
  if (largest(numbers[1]) > whole) {
    reading.warn(
      `read a damping of ${figure(largest(numbers[1]))} as above critical; if it is in per cent, name the column ${quoted('Damping (%)')}`,
    );
  }
  const modes = own.rows.map((_, row) => {
    const cells = (columns: number[]): number[] | undefined =>
      columns.length > 0 ? columns.map((column) => numbers[used.indexOf(column)][row]) : undefined;
    const shapes = { inputs: cells(inputs), outputs: cells(outputs) };
    return {
      hz: toHz(numbers[0][row]),
      damping: numbers[1][row] / whole,
      gain: cells(gain)?.[0],
      ...shapes,
    };
  });
  const [overall, delay] = ['gain', 'delay'].map((key) => setting(key, outline, mark, reading));
  if (overall === null)
    reading.warn('no overall gain is given: took 1; to set it, write "gain = …" above the header');
  const checked = validated(modesSchema, modes, reading.name);
  return { system: realized(reading.name, () => fromModes(checked, overall ?? 1)), delay };
}

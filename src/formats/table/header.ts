import {
  isComplexCell,
  isPolarCell,
  numeralCount,
  withoutCommentMark,
  withoutTrailingBlanks,
  writtenCells,
  type Separator,
} from './cells.ts';
import { columnMeaning, isBareUnit } from './column-meaning.ts';

const isValueName = (name: string): boolean =>
  ![undefined, 'frequency'].includes(columnMeaning(name).role);

/** Whether the cells name a frequency and at least two columns of values. */
export const namesResponse = (cells: readonly string[]): boolean =>
  numeralCount(cells) === 0 &&
  cells.some((cell) => columnMeaning(cell).role === 'frequency') &&
  cells.filter(isValueName).length >= 2;

/** A row such as "Hz, m/N, deg": it holds a unit, and names no role in words. */
export const isUnitsRow = (cells: readonly string[]): boolean =>
  cells.some(isBareUnit) && cells.every((cell) => isBareUnit(cell) || !columnMeaning(cell).role);

/** Joins each piece to the one before it where `continues` says so. */
function joined(
  pieces: readonly string[],
  glue: string,
  continues: (previous: string, piece: string) => boolean,
): string[] {
  const names: string[] = [];
  for (const piece of pieces) {
    const previous = names.at(-1);
    if (previous === undefined || !continues(previous, piece)) names.push(piece);
    else names[names.length - 1] = previous + glue + piece;
  }
  return names;
}

/** Names that are cut apart are mended only up to this length. */
const LONGEST_PIECE = 60;
const hasOpenIndex = (name: string): boolean =>
  name.length < LONGEST_PIECE && /[([{]\d+$/.test(name);

/** A bracket belongs to the name before it, except in a row of bracketed units. */
const continuesBracket = (previous: string, word: string): boolean =>
  previous.length < LONGEST_PIECE &&
  (/[([][^)\]]*$/.test(previous) ||
    (/^[([]/.test(word) && !/^[([]/.test(previous) && !isBareUnit(previous)));

/** Names between single spaces, where a unit or an entry such as G12 belongs to its neighbour. */
function namesAmongWords(words: readonly string[]): string[] {
  const isEntry = (word: string): boolean =>
    !isValueName(word) && columnMeaning(word).entry !== undefined;
  const entriesLead = words.findIndex(isEntry) < words.findIndex(isValueName);
  return joined(
    words,
    ' ',
    (previous, word) =>
      previous.length < LONGEST_PIECE &&
      (/^(in|part)$/i.test(word) || isBareUnit(word) || isEntry(entriesLead ? previous : word)),
  );
}

/**
 * The cells of a line above the data. Writers often separate names otherwise than numbers, and names
 * hold spaces, so other cuts are tried; one counts only if it gives `width` accepted names.
 */
export function headerCells(
  line: string,
  separator: Separator,
  width: number,
  accepts = namesResponse,
): string[] {
  const text = withoutCommentMark(line);
  const cutAt = (at: Separator): string[] =>
    withoutTrailingBlanks(joined(writtenCells(text, at), ',', hasOpenIndex));
  const words = joined(writtenCells(text, 'spaces'), ' ', continuesBracket);
  const own = separator === 'spaces' ? words : cutAt(separator);
  if (separator !== 'spaces' && own.length > 1) return own;
  const cuts = [
    ...(['tab', 'semicolon', 'comma'] as const).map(cutAt),
    text.trim().split(/\s{2,}/),
    namesAmongWords(words),
    words,
  ];
  return cuts.find((cells) => cells.length === width && accepts(cells)) ?? own;
}

/** Adds each column's unit to its name. */
export const withUnits = (names: readonly string[], units: readonly string[]): string[] =>
  names.map((name, k) => {
    const unit = units.at(k)?.replace(/^[([](.*)[)\]]$/, '$1');
    return unit && unit !== '-' && !name.endsWith(`(${unit})`) ? `${name} (${unit})` : name;
  });

/** A polar or complex cell counts as two columns, so its name does too. */
export const withPolarNames = (names: readonly string[], firstRow: readonly string[]): string[] =>
  names.flatMap((name, k) => {
    const cell = firstRow.at(k) ?? '';
    if (isPolarCell(cell)) return [`${name} (dB)`, `${name} (deg)`];
    if (!isComplexCell(cell)) return [name];
    // NumPy writes the frequency as a complex number too.
    return columnMeaning(name).role === 'frequency'
      ? [name, 'zero']
      : [`Real ${name}`, `Imag ${name}`];
  });

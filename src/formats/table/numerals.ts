import type { DecimalMark } from './options.ts';

const EXPONENT = '(?:[eE][+-]?\\d+)?';
const plainPattern = (mark: string): RegExp =>
  new RegExp(`^[+-]?(?:\\d+(?:[${mark}]\\d*)?|[${mark}]\\d+)${EXPONENT}$`);
const groupedPattern = (mark: string, other: string): RegExp =>
  new RegExp(`^[+-]?[1-9]\\d{0,2}([${other}'’\\s])\\d{3}(?:\\1\\d{3})*(?:[${mark}]\\d*)?$`);

const PLAIN = { '.': plainPattern('.'), ',': plainPattern(',') };
const GROUPED = { '.': groupedPattern('.', ','), ',': groupedPattern(',', '.') };
/** What programs write where a computation gave no number. */
const FAILED_NUMBER = /^[+-]?(nan|inf(inity)?|∞|n\/?a|#[a-z/0]+[!?]|#n\/a|1\.#[a-z]+\d*)$/i;

/** The cell's value under one decimal mark, or NaN. Takes thousands separators and Fortran's D. */
export function numberIn(cell: string, mark: DecimalMark): number {
  if (PLAIN[mark].test(cell)) return Number(mark === ',' ? cell.replace(',', '.') : cell);
  const text = cell.replace(/[−–‒‐‑－]/g, '-').replace(/[dD](?=[+-]\d+$)/, 'e');
  const separator = GROUPED[mark].exec(text)?.[1];
  const digits = separator ? text.replaceAll(separator, '') : text;
  return PLAIN[mark].test(digits) ? Number(digits.replace(',', '.')) : NaN;
}

/** The decimal marks under which the cell is a number. */
export const possibleMarks = (cell: string): DecimalMark[] =>
  (['.', ','] as const).filter((mark) => !Number.isNaN(numberIn(cell, mark)));

export const isFailedNumber = (cell: string): boolean => FAILED_NUMBER.test(cell);

/** Whether the cell stands for a number, under either mark, even one that failed. */
export const isNumeral = (cell: string): boolean =>
  possibleMarks(cell).length > 0 || isFailedNumber(cell);

/** Whether the mark in a cell such as 1,234 could equally set off thousands. */
export const hasDoubtfulMark = (cell: string, mark: DecimalMark): boolean =>
  cell.includes(mark) && possibleMarks(cell).length === 2;

/** Also a number in a form that is not read, such as (1.5) or 1.5-, which must not pass for a name. */
export const resemblesNumber = (cell: string): boolean =>
  isNumeral(cell) || /^\(?[+-]?\d[\d.,]*(e[+-]?\d+)?[)-]?$/i.test(cell.normalize('NFKC'));

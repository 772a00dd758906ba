import { NoResultError } from '../base/errors.ts';
import { range } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { cLiteral } from './c-text.ts';

export const SMALLEST_NORMAL_FLOAT = 2 ** -126;
const FLOAT_DIGITS = 9;
/** What compensated summation adds for one state. */
export const COMPENSATING_ADDITIONS = 3;

export function toFloat(value: number): number {
  const rounded = Math.fround(value);
  if (Number.isFinite(rounded)) return Math.abs(rounded) < SMALLEST_NORMAL_FLOAT ? 0 : rounded;
  throw new NoResultError(
    `A coefficient of ${figure(value)} is too large for single precision: give --precision double.`,
  );
}

/** The shortest decimal that reads back as the same float. */
export const shortestDecimal = (float: number): number =>
  range(FLOAT_DIGITS)
    .map((k) => Number(float.toPrecision(k + 1)))
    .find((decimal) => Math.fround(decimal) === float) ?? float;

export const floatLiteral = (value: number): string =>
  `${cLiteral(shortestDecimal(toFloat(value)))}f`;

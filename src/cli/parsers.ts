// From the text of a flag to its value.
import { InvalidArgumentError } from 'commander';
import { limits } from '../base/limits.ts';

type Parser<Value> = (text: string) => Value;

export function numberWhere(isValid: (value: number) => boolean, wanted: string): Parser<number> {
  return (text) => {
    const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
    if (Number.isFinite(value) && isValid(value)) return value;
    throw new InvalidArgumentError(`Give ${wanted}.`);
  };
}

export const anyNumber = numberWhere(() => true, 'a number, without a unit');
export const positive = numberWhere((value) => value > 0, 'a number above zero, without a unit');
export const nonNegative = numberWhere(
  (value) => value >= 0,
  'zero or a larger number, without a unit',
);
export const wholeNumber = (low: number, high: number, or = ''): Parser<number> =>
  numberWhere(
    (value) => Number.isInteger(value) && value >= low && value <= high,
    `a whole number from ${low} to ${high}${or}`,
  );

export const listOf =
  <Value>(parse: Parser<Value>): Parser<Value[]> =>
  (text) =>
    text.split(',').map(parse);

/** One value each time its flag is given. */
export const repeatable =
  <Value>(parse: Parser<Value>) =>
  (text: string, earlier: Value[] = []): Value[] => [...earlier, parse(text)];

/** A list that grows each time its flag is given. */
export const gathered =
  <Value>(parse: Parser<Value>) =>
  (text: string, earlier: Value[] = []): Value[] => [...earlier, ...listOf(parse)(text)];

export const controllerOrder: Parser<number | 'full'> = (text) =>
  text === 'full' ? text : wholeNumber(0, limits.controllerOrder, ', or "full"')(text);

export function band(text: string): [number, number] {
  const ends = listOf(nonNegative)(text);
  if (ends.length === 2 && ends[0] < ends[1]) return [ends[0], ends[1]];
  throw new InvalidArgumentError('Give two frequencies in Hz, the lower first, such as 10,800.');
}

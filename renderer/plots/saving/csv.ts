import Papa from 'papaparse';
import { range } from '../../../src/base/numbers.ts';

export interface Column {
  readonly heading: string;
  readonly values: ArrayLike<number>;
}

/** Papa's own pattern misses text with a line break in it, or with blanks before the sign. */
const FORMULA = /^(\s*[=+\-@]|[\t\r])/;

const areEqual = (a: ArrayLike<number>, b: ArrayLike<number>): boolean =>
  a === b || (a.length === b.length && range(a.length).every((i) => a[i] === b[i]));

/** Sets the curves side by side, with a new x column only where it differs from the one before. */
export function tabulate(
  xHeading: string,
  curves: readonly { readonly x: ArrayLike<number>; readonly columns: readonly Column[] }[],
): Column[] {
  return curves.flatMap(({ x, columns }, i) =>
    i > 0 && areEqual(x, curves[i - 1].x)
      ? columns
      : [{ heading: xHeading, values: x }, ...columns],
  );
}

/** Every digit of every point. What is not a finite number is left blank. */
export function toCsv(columns: readonly Column[]): string {
  const rows = range(Math.max(0, ...columns.map(({ values }) => values.length))).map((i) =>
    columns.map(({ values }) => (Number.isFinite(values[i]) ? values[i] : null)),
  );
  const text = Papa.unparse([columns.map(({ heading }) => heading), ...rows], {
    quotes: (value) => typeof value === 'string',
    escapeFormulae: FORMULA,
  });
  return `${text}\r\n`;
}

// Numbers, declarations and names in the part of IEC 61131-3 that vendors share.
import { NoResultError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { indented, inLines } from '../script-text.ts';
import { shortestDecimal, SMALLEST_NORMAL_FLOAT } from '../single-precision.ts';
import type { ExportJob } from '../target.ts';

export interface RealType {
  readonly name: 'REAL' | 'LREAL';
  /** The value that the PLC holds. */
  readonly round: (value: number) => number;
  readonly literal: (value: number) => string;
}

const FORMATS = {
  float: { name: 'REAL', nearest: Math.fround, smallestNormal: SMALLEST_NORMAL_FLOAT },
  double: { name: 'LREAL', nearest: (value: number) => value, smallestNormal: 2 ** -1022 },
} as const;
const ITEMS_PER_LINE = 3;

export function realType(precision: ExportJob['precision']): RealType {
  const { name, nearest, smallestNormal } = FORMATS[precision];
  function round(value: number): number {
    if (!Number.isFinite(nearest(value))) {
      throw new NoResultError(
        `The number ${figure(value)} does not fit in ${name}: use --precision double, or other units.`,
      );
    }
    // Many PLCs flush or trap subnormal numbers.
    return Math.abs(value) < smallestNormal ? 0 : nearest(value);
  }
  /** Typed, since some compilers read a bare literal as REAL. The standard asks for a decimal point. */
  function literal(value: number): string {
    const held = round(value);
    const near = precision === 'float' ? shortestDecimal(held) : held;
    const digits = Math.abs(near) < 1e6 ? String(near) : near.toExponential();
    return `${name}#${digits.replace(/^-?\d+(?=e|$)/, '$&.0').toUpperCase()}`;
  }
  return { name, round, literal };
}

export const block = (opening: string, lines: readonly string[], closing: string): string[] => [
  opening,
  ...indented(lines),
  closing,
];

/** No array may be empty, so one without items is not declared. */
export const blankArray = (name: string, type: string, count: number): string[] =>
  count > 0 ? [`${name} : ARRAY[0..${count - 1}] OF ${type};`] : [];

export const filledArray = (name: string, type: string, items: readonly string[]): string[] =>
  blankArray(name, type, items.length).flatMap((declaration) =>
    block(
      declaration.replace(';', ' := ['),
      inLines(items, ITEMS_PER_LINE).join(',\n').split('\n'),
      '];',
    ),
  );

/** Each signal is a pin of its own: vendors differ on arrays as inputs. */
export const pins = (name: string, count: number): string[] =>
  range(count).map((k) => (count > 1 ? `${name}${k + 1}` : name));

/** For a line inside (* *). Comments nest, and braces open a pragma. */
export const harmless = (line: string): string =>
  line
    .replaceAll('{', '(')
    .replaceAll('}', ')')
    .replace(/\((?=\*)|\*(?=\))|\/(?=\/)/g, '$& ');

// Rational expressions over one common denominator, in any kind of polynomial arithmetic.
import { compileExpression, type Algebra, type Formula } from './expression.ts';

/** Factors that are written alike are one factor. */
interface Factor<Value> {
  readonly text: string;
  readonly value: Value;
  readonly isConstant: boolean;
}

interface Fraction<Value> {
  readonly top: readonly Factor<Value>[];
  readonly bottom: readonly Factor<Value>[];
}

/** `all` less one of each of `some`. */
function without<Value>(
  all: readonly Factor<Value>[],
  some: readonly Factor<Value>[],
): Factor<Value>[] {
  const left = [...all];
  for (const { text } of some) {
    const place = left.findIndex((factor) => factor.text === text);
    if (place >= 0) left.splice(place, 1);
  }
  return left;
}

const commonBottom = <Value>(fractions: readonly Fraction<Value>[]): Factor<Value>[] =>
  fractions.reduce<Factor<Value>[]>((all, { bottom }) => [...all, ...without(bottom, all)], []);

/** Nothing is cancelled: x/x is over x. */
export function overCommonDenominator<Value>(
  formulas: readonly (readonly Formula[])[],
  names: readonly string[],
  values: readonly Value[],
  algebra: Algebra<Value>,
): { numerators: Value[][]; denominator: Value } {
  const one = algebra.constant(1);
  const product = (factors: readonly Factor<Value>[]): Factor<Value> => ({
    text: factors.map(({ text }) => text).join('*'),
    value: factors.map(({ value }) => value).reduce(algebra.times, one),
    isConstant: factors.every(({ isConstant }) => isConstant),
  });
  const topOver = (all: Factor<Value>[], { top, bottom }: Fraction<Value>): Factor<Value> =>
    product([...top, ...without(all, bottom)]);
  const joined = (
    operator: 'plus' | 'minus' | 'over',
    a: Factor<Value>,
    b: Factor<Value>,
  ): Factor<Value> => ({
    text: `${operator}(${a.text},${b.text})`,
    value: algebra[operator](a.value, b.value),
    isConstant: a.isConstant && b.isConstant,
  });
  const adding =
    (operator: 'plus' | 'minus') =>
    (a: Fraction<Value>, b: Fraction<Value>): Fraction<Value> => {
      const bottom = commonBottom([a, b]);
      return { top: [joined(operator, topOver(bottom, a), topOver(bottom, b))], bottom };
    };
  const fractions: Algebra<Fraction<Value>> = {
    constant: (value) => ({
      top: [{ text: String(value), value: algebra.constant(value), isConstant: true }],
      bottom: [],
    }),
    plus: adding('plus'),
    minus: adding('minus'),
    times: (a, b) => ({ top: [...a.top, ...b.top], bottom: [...a.bottom, ...b.bottom] }),
    over(a, b) {
      const numbers = product(b.top.filter(({ isConstant }) => isConstant));
      return {
        top: [...a.top, ...b.bottom, joined('over', product([]), numbers)],
        bottom: [...a.bottom, ...b.top.filter(({ isConstant }) => !isConstant)],
      };
    },
  };
  const named = values.map((value, k) => ({
    top: [{ text: `#${k}`, value, isConstant: false }],
    bottom: [],
  }));
  const entries = formulas.map((row) =>
    row.map((formula) => compileExpression(formula, names, fractions)(named)),
  );
  const bottom = commonBottom(entries.flat());
  return {
    numerators: entries.map((row) => row.map((entry) => topOver(bottom, entry).value)),
    denominator: product(bottom).value,
  };
}

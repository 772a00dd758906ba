// Rational expressions in named parameters, such as "-k/(m + 0.1*m^2)". They are parsed, never run as code.
// JavaScript's expression parsers read -x^2 as (-x)^2, so none of them serves.
import { InputError } from './errors.ts';
import { limits } from './limits.ts';

type Operator = 'plus' | 'minus' | 'times' | 'over';

export type Expression =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'power'; readonly base: Expression; readonly exponent: number }
  | { readonly kind: Operator; readonly left: Expression; readonly right: Expression };

/** As text, or a plain number. */
export type Formula = string | number;

export type Algebra<Value> = Readonly<Record<Operator, (left: Value, right: Value) => Value>> & {
  readonly constant: (value: number) => Value;
};

export const NAME = /^[\p{L}_][\p{L}\p{N}_]*(\.[\p{L}\p{N}_]+)*$/u;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[\p{L}_][\p{L}\p{N}_.]*|\*\*|\S/giu;
const SPELLINGS = new Map([
  ['−', '-'],
  ['–', '-'],
  ['·', '*'],
  ['×', '*'],
  ['**', '^'],
]);
const OPERATORS = { '+': 'plus', '-': 'minus', '*': 'times', '/': 'over' } as const;

/** No less than the degree of any term. A power of a number counts too, as it may be written out. */
function degreeOf(node: Expression): number {
  if (node.kind === 'number') return 0;
  if (node.kind === 'name') return 1;
  if (node.kind === 'power')
    return Math.max(1, degreeOf(node.base)) * Math.max(1, Math.abs(node.exponent));
  const [left, right] = [degreeOf(node.left), degreeOf(node.right)];
  return node.kind === 'plus' || node.kind === 'minus' ? Math.max(left, right) : left + right;
}

export function parseExpression(formula: Formula): Expression {
  if (typeof formula === 'number') return { kind: 'number', value: formula };
  const tokens = (formula.match(TOKEN) ?? []).map((token) => SPELLINGS.get(token) ?? token);
  let [at, depth] = [0, 0];
  function fail(problem: string): never {
    const shown = formula.toString().length > 60 ? `${String(formula).slice(0, 57)}…` : formula;
    throw new InputError(`The expression "${shown}" ${problem}.`);
  }
  const take = <Mark extends string>(...marks: Mark[]): Mark | undefined => {
    const found = marks.find((mark) => mark === tokens[at]);
    if (found) at++;
    return found;
  };
  function unexpected(wanted: string): never {
    const found = tokens.at(at);
    if (found === undefined) fail(`ends where ${wanted} should follow`);
    fail(`has "${found}" where ${wanted} should be${found === ',' ? ': use a decimal point' : ''}`);
  }
  function chain(operand: () => Expression, ...marks: (keyof typeof OPERATORS)[]): Expression {
    let left = operand();
    for (let mark = take(...marks); mark; mark = take(...marks))
      left = { kind: OPERATORS[mark], left, right: operand() };
    return left;
  }
  const total = (): Expression => chain(() => chain(signed, '*', '/'), '+', '-');
  function signed(): Expression {
    const sign = take('+', '-');
    if (sign !== '-') return sign ? signed() : power();
    return { kind: 'minus', left: { kind: 'number', value: 0 }, right: signed() };
  }
  function power(): Expression {
    const base = atom();
    if (!take('^')) return base;
    const isBracketed = take('(') !== undefined;
    const exponent = (take('-', '+') === '-' ? -1 : 1) * Number(tokens[at++]);
    const isWhole = Number.isInteger(exponent) && Math.abs(exponent) <= limits.exponent;
    if (!isWhole || (isBracketed && !take(')')))
      fail(`needs whole numbers up to ${limits.exponent} as exponents`);
    return { kind: 'power', base, exponent };
  }
  function atom(): Expression {
    if (take('(')) {
      if (++depth > limits.expressionNesting)
        fail(`has brackets nested more than ${limits.expressionNesting} deep`);
      const inner = total();
      depth--;
      return take(')') ? inner : unexpected('an operator or ")"');
    }
    const token = tokens.at(at) ?? '';
    if (!/^\.?\d/.test(token) && !NAME.test(token)) unexpected('a number or a name');
    at++;
    if (tokens[at] === '(')
      fail(`has "${token}(": write * for a product, as there are no functions`);
    if (NAME.test(token)) return { kind: 'name', name: token };
    const value = Number(token);
    return Number.isFinite(value) ? { kind: 'number', value } : fail('has too large a number');
  }
  if (tokens.length > limits.expressionTokens)
    fail(`has more than ${limits.expressionTokens} numbers, names and signs`);
  const expression = total();
  if (at < tokens.length) unexpected('an operator, such as *,');
  if (degreeOf(expression) > limits.expressionDegree)
    fail(`has a degree above ${limits.expressionDegree}: lower its powers`);
  return expression;
}

/** A function of the values of `names`, in any kind of arithmetic. Refuses other names. */
export function compileExpression<Value>(
  formula: Formula,
  names: readonly string[],
  algebra: Algebra<Value>,
): (values: readonly Value[]) => Value {
  const one = algebra.constant(1);
  function compile(node: Expression): (values: readonly Value[]) => Value {
    if (node.kind === 'number') {
      const value = algebra.constant(node.value);
      return () => value;
    }
    if (node.kind === 'name') {
      const place = names.indexOf(node.name);
      if (place >= 0) return (values) => values[place];
      throw new InputError(
        `An expression names "${node.name}", which is no parameter: ${names.length > 0 ? `choose from ${names.join(', ')}` : 'declare it'}.`,
      );
    }
    if (node.kind === 'power') {
      const [base, count] = [compile(node.base), Math.abs(node.exponent)];
      return (values) => {
        const factor = node.exponent < 0 ? algebra.over(one, base(values)) : base(values);
        let product = count === 0 ? one : factor;
        for (let k = 1; k < count; k++) product = algebra.times(product, factor);
        return product;
      };
    }
    const [left, right, operate] = [compile(node.left), compile(node.right), algebra[node.kind]];
    return (values) => operate(left(values), right(values));
  }
  return compile(parseExpression(formula));
}

export const realAlgebra: Algebra<number> = {
  constant: (value) => value,
  plus: (a, b) => a + b,
  minus: (a, b) => a - b,
  times: (a, b) => a * b,
  over: (a, b) => a / b,
};

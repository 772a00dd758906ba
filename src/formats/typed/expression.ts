import { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { quoted } from '../../base/phrases.ts';
import {
  added,
  constant,
  isConstant,
  isVariableFactor,
  power,
  product,
  quotient,
  VARIABLE,
  type Rational,
} from './rational.ts';

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|\p{L}[\p{L}\d_]*|\*\*|\S/giu;
const WORD = /^(s|z|e|pi|exp|sqrt)$/i;
const SPELLINGS = new Map(
  Object.entries({
    '**': '^',
    '−': '-',
    '–': '-',
    '·': '*',
    '×': '*',
    π: 'pi',
  }),
);
const CLOSING: Partial<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };
/** `G(s) =` before the expression. */
const LEFT_SIDE = /^\s*\w+\s*(\([sz]\))?\s*=/i;

const negated = (value: Rational): Rational => product(constant(-1), value);

/** A recursive-descent parser. It builds factors as it goes, and runs nothing as code. */
export class Expression {
  private readonly tokens: { readonly text: string; readonly at: number }[];
  private readonly variable: 's' | 'z';
  private next = 0;
  private depth = 0;

  constructor(text: string, variable: 's' | 'z') {
    const bare = text.replace(LEFT_SIDE, ({ length }) => ' '.repeat(length)).trimEnd();
    this.tokens = [...bare.replace(/;$/, '').matchAll(TOKEN)].map(({ 0: token, index }) => ({
      text: WORD.test(token) ? token.toLowerCase() : (SPELLINGS.get(token) ?? token),
      at: index,
    }));
    this.tokens.push({ text: '', at: text.length });
    this.variable = variable;
  }

  /** The character that reading has reached, counted from 1. */
  get place(): number {
    return this.tokens[this.next].at + 1;
  }

  whole(): Rational {
    const value = this.sum();
    if (this.ahead !== '') this.unexpected('an operator');
    return value;
  }

  private get ahead(): string {
    return this.tokens[this.next].text;
  }

  private skip(token: string): boolean {
    if (this.ahead !== token) return false;
    this.next++;
    return true;
  }

  private sum(): Rational {
    let value = this.term();
    while (this.ahead === '+' || this.ahead === '-') value = added(value, this.term());
    return value;
  }

  private term(): Rational {
    let value = this.signed(() => this.factor());
    for (let isDivisor = false; ;) {
      if (this.ahead === '*' || this.ahead === '/') {
        isDivisor = this.tokens[this.next++].text === '/';
        value = (isDivisor ? quotient : product)(
          value,
          this.signed(() => this.factor()),
        );
      } else if (/^[\p{L}([{]/u.test(this.ahead)) {
        if (isDivisor) {
          throw new InputError(
            'this factor could be above or below the line: put the whole divisor in brackets, or write "*"',
          );
        }
        value = product(value, this.factor());
      } else return value;
    }
  }

  private signed(operand: () => Rational): Rational {
    let isNegative = false;
    for (;;) {
      if (this.skip('-')) isNegative = !isNegative;
      else if (!this.skip('+')) return isNegative ? negated(operand()) : operand();
    }
  }

  private factor(): Rational {
    const isExponential = this.ahead === 'e' && this.tokens[this.next + 1].text === '^';
    const base = isExponential && this.skip('e') ? null : this.atom();
    if (!this.skip('^')) return base ?? constant(Math.E);
    const exponent = this.signed(() => this.atom());
    // MATLAB and Python read a^b^c differently.
    if (this.ahead === '^') throw new InputError('a power of a power needs brackets: add them');
    if (!base) return this.exponential(exponent);
    if (!isConstant(exponent)) throw new InputError('a power must be a number: correct it');
    return power(base, exponent.gain);
  }

  private atom(): Rational {
    const token = this.ahead;
    if (/^\.?\d/.test(token) && this.skip(token)) return power(constant(Number(token)), 1);
    if (this.skip(this.variable)) return VARIABLE;
    if (this.skip('pi')) return constant(Math.PI);
    if (this.skip('exp')) return this.exponential(this.bracketed());
    if (this.skip('sqrt')) return power(this.bracketed(), 0.5);
    if (token === 'z') throw new InputError('a function of z needs a sample time: give Ts');
    if (token === 's')
      throw new InputError('with a sample time the variable is z: use it, or remove Ts');
    return this.bracketed(`a number, ${this.variable}, pi, sqrt, exp or "("`);
  }

  private bracketed(wanted = '"("'): Rational {
    const closing = /^[([{]$/.test(this.ahead) ? CLOSING[this.ahead] : undefined;
    if (!closing) this.unexpected(wanted);
    if (++this.depth > limits.nesting)
      throw new InputError(
        `the brackets nest too deeply, beyond ${limits.nesting} levels: remove some`,
      );
    this.next++;
    const value = this.sum();
    if (!this.skip(closing)) this.unexpected(`an operator or "${closing}"`);
    this.depth--;
    return value;
  }

  private exponential(exponent: Rational): Rational {
    if (isConstant(exponent)) return power(constant(Math.E), exponent.gain);
    const { gain, above, below, delay } = exponent;
    const isLinear = above.length === 1 && isVariableFactor(above[0]) && below.length === 0;
    if (isLinear && delay === 0 && this.variable === 's') return { ...constant(1), delay: -gain };
    const delayed = this.variable === 's' ? 'exp(-T*s)' : 'z^-n';
    throw new InputError(`this exponential is no delay: write one as ${delayed}`);
  }

  private unexpected(wanted: string): never {
    if (this.ahead === '') throw new InputError(`the text ends where ${wanted} should follow`);
    const cure = this.ahead === ',' ? ': write decimals with a point' : '';
    throw new InputError(`expected ${wanted}, not ${quoted(this.ahead)}${cure}`);
  }
}

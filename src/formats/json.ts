import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { quoted } from '../base/phrases.ts';
import { requireFewValues } from './json-size.ts';

export { isJsonObject } from './respelling.ts';
export { validated } from './validation.ts';

const SPACE = /[ \t\r\n]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.])/y;
const LITERAL = /(?:true|false|null)\b/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const WORD = /[\w.+-]{1,40}|[^]/uy;

/** Habits from MATLAB, Python and word processors, by the text at the place of the error. */
const CURES: readonly (readonly [RegExp, string])[] = [
  [/^[/#%]/, 'JSON has no comments, so remove this one'],
  [/^['‘’“”„]/, 'use straight double quotes'],
  [/^[+-]?(nan|inf)/i, 'write a finite number'],
  [/^(true|false|null|none)$/i, 'write true, false or null'],
  [/^;/, 'write a matrix as an array of rows, like [[1, 2], [3, 4]]'],
  [/^`/, 'remove the lines of backticks around the JSON'],
  [/^\s/, 'replace this special space with a plain one'],
  [/^[−–]/, 'use the plain minus sign "-"'],
  [
    /^[+-]?[\d.]/,
    'write numbers like 0.5, -3 or 1e-6, with a decimal point, and commas between them',
  ],
];

/** Whether an object opens on some later line, as it does below a title. */
export const hasObjectBelowText = (text: string): boolean => /\n[ \t]*\{\s*"/.test(text);

/** Walks the text once. `JSON.parse` gives no place for its errors and lets a repeated key pass. */
class SyntaxCheck {
  private readonly text: string;
  private readonly name: string;
  private at = 0;

  constructor(text: string, name: string) {
    this.text = text;
    this.name = name;
  }

  document(): void {
    this.take(SPACE);
    if (/\p{L}/u.test(this.text.charAt(this.at)) && hasObjectBelowText(this.text))
      this.fail('JSON has no title: remove the text above "{", or give it as "description"');
    this.value(0);
    this.take(SPACE);
    if (this.at < this.text.length) this.unexpected('the end of the file');
  }

  private value(depth: number): void {
    if (depth > limits.nesting)
      this.fail(`the brackets nest too deeply, beyond ${limits.nesting} levels: flatten the data`);
    if (this.skip('[')) this.items(']', () => this.value(depth + 1));
    else if (this.skip('{')) {
      const keys = new Set<string>();
      this.items('}', () => this.member(keys, depth));
    } else if (this.text[this.at] === '"') this.string();
    else this.scalar();
  }

  private scalar(): void {
    const start = this.at;
    const number = this.take(NUMBER);
    if (number === undefined && this.take(LITERAL) === undefined) this.unexpected('a value');
    if (Math.abs(Number(number)) === Infinity) {
      this.fail('this number is too large for double precision: correct its exponent', start);
    }
  }

  private items(closing: string, item: () => void): void {
    if (this.skip(closing)) return;
    for (;;) {
      item();
      if (this.skip(closing)) return;
      const comma = this.at;
      if (!this.skip(',')) this.unexpected(`"," or "${closing}"`);
      if (this.skip(closing)) this.fail('nothing follows this comma: remove it', comma);
    }
  }

  private member(keys: Set<string>, depth: number): void {
    const start = this.at;
    if (this.text[start] !== '"') this.unexpected('a key in double quotes');
    this.string();
    const key = JSON.parse(this.text.slice(start, this.at)) as string;
    if (keys.has(key)) this.fail(`the key ${quoted(key)} appears twice: keep one`, start);
    keys.add(key);
    if (!this.skip(':')) this.unexpected('":"');
    this.value(depth + 1);
  }

  private string(): void {
    const start = this.at++;
    while (this.text[this.at] !== '"') {
      const character = this.text.charAt(this.at);
      if (character === '\t') this.fail('a string cannot hold a tab: write \\t');
      if (character < ' ') this.fail('this string does not end: add its closing quote', start);
      if (character !== '\\') this.at++;
      else if (!this.take(ESCAPE)) this.fail('a backslash starts an escape: write \\\\ or /');
    }
    this.at++;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  /** Passes white space, and then `mark` if it is next. */
  private skip(mark: string): boolean {
    this.take(SPACE);
    if (this.text[this.at] !== mark) return false;
    this.at++;
    return true;
  }

  private unexpected(wanted: string): never {
    const start = this.at;
    const found = this.take(WORD);
    if (found === undefined) this.fail(`the file ends where ${wanted} should follow: complete it`);
    const cure = CURES.find(([pattern]) => pattern.test(found))?.[1] ?? 'correct the JSON here';
    this.fail(`expected ${wanted}, not ${quoted(found)}: ${cure}`, start);
  }

  private fail(problem: string, at = this.at): never {
    let [line, lineStart] = [1, 0];
    for (let k = 0; k < at; k++) if (this.text[k] === '\n') [line, lineStart] = [line + 1, k + 1];
    throw new InputError(`${this.name}, line ${line}, column ${at - lineStart + 1}: ${problem}.`);
  }
}

/** Strict JSON. Also refuses a repeated key and a number that would become infinite. */
export function parseJson(text: string, name: string): unknown {
  requireFewValues(text, name);
  new SyntaxCheck(text, name).document();
  return JSON.parse(text);
}

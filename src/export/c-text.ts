// Numbers and free text as they may stand in C source.
import { NumericalError } from '../base/errors.ts';

const COMMENT_WIDTH = 92;
/** Smaller numbers are subnormal, and some compilers refuse or flush them. */
const SMALLEST_NORMAL = 2 ** -1022;

/** The shortest decimal that reads back as the same double. */
export function cLiteral(value: number): string {
  if (!Number.isFinite(value)) throw new NumericalError('A coefficient is not finite.');
  const digits = String(Math.abs(value) < SMALLEST_NORMAL ? 0 : value);
  return /[.e]/.test(digits) ? digits : `${digits}.0`;
}

/**
 * Any text as lines for the inside of a block comment. What could end or nest the comment, splice lines,
 * form a trigraph or depend on an encoding is replaced.
 */
export function commentLines(text: string): string[] {
  const codePoint = (character: string): string =>
    `<U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}>`;
  const plain = text
    .replace(/\s+/g, ' ')
    .replace(/[^ -~]/gu, codePoint)
    .replaceAll('\\', '/')
    .replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, '$& ');
  const line = new RegExp(`\\S.{0,${COMMENT_WIDTH - 1}}(?= |$)|\\S{${COMMENT_WIDTH}}`, 'g');
  return (plain.match(line) ?? []).map((each) => each.trimEnd());
}

/** A block comment of paragraphs. */
export const blockComment = (paragraphs: readonly (readonly string[])[]): string =>
  [
    '/*',
    paragraphs
      .map((paragraph) => paragraph.flatMap(commentLines))
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.map((line) => ` * ${line}`).join('\n'))
      .join('\n *\n'),
    ' */',
  ].join('\n');

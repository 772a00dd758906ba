// SDPA's sparse format (.dat-s): minimize cᵀx with Σ xᵢ·Fᵢ − F₀ positive semidefinite. After any comments come
// the number of variables, the number of blocks, their sizes (negative for a diagonal one), the costs, and a
// line "matrix block row column value" for each entry of an upper triangle.
import { InputError } from '../base/errors.ts';
import { range } from '../base/numbers.ts';
import { quoted } from '../base/phrases.ts';
import { CONSTANT, type ConeBlock, type ConicProblem, type Entry } from '../conic/problem.ts';
import { requireAffordable } from '../conic/size.ts';
import { decodeText } from './text.ts';

interface Line {
  readonly number: number;
  readonly words: string[];
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;
/** Lists may be written {1, 2} or (1, 2). */
const SEPARATORS = /[\s,(){}]+/;

function linesOf(text: string): Line[] {
  return text.split(/\r\n?|\n/).flatMap((line, k) => {
    // What follows "=", as in "3 = mDIM", or an opening "*" or quote, is a comment.
    const end = line.search(/[=*"]/);
    const words = (end < 0 ? line : line.slice(0, end)).split(SEPARATORS).filter(Boolean);
    return words.length > 0 ? { number: k + 1, words } : [];
  });
}

export function readSdpa(bytes: Uint8Array, name: string): ConicProblem {
  const lines = linesOf(decodeText(bytes, name));
  const refusal = ({ number }: Line, complaint: string): InputError =>
    new InputError(`${name}, line ${number}: ${complaint}.`);
  function numberIn(line: Line, word: string, what: string): number {
    const value = NUMBER.test(word) ? Number(word.replace(/d/i, 'e')) : NaN;
    if (Number.isFinite(value)) return value;
    throw refusal(line, `${quoted(word)} is not a number, where an SDPA file has ${what}`);
  }
  function wholeIn(line: Line, word: string, what: string, low: number, high: number): number {
    const value = numberIn(line, word, what);
    if (Number.isInteger(value) && value >= low && value <= high) return value;
    throw refusal(line, `${what} must be a whole number from ${low} to ${high}, not ${word}`);
  }
  let next = 0;
  /** A list may run over several lines. Words may follow it, but no more numbers. */
  function listOf(
    count: number,
    what: string,
    read: (line: Line, word: string) => number,
  ): number[] {
    const values: number[] = [];
    while (values.length < count) {
      const line = lines.at(next++);
      if (!line) throw new InputError(`${name} ends before ${what}: it is no whole SDPA file.`);
      const room = count - values.length;
      for (const word of line.words.slice(0, room)) values.push(read(line, word));
      if (NUMBER.test(line.words.at(room) ?? ''))
        throw refusal(line, `there are more numbers than the ${count} of ${what}`);
    }
    return values;
  }
  const wholes = (count: number, what: string, low: number): number[] =>
    listOf(count, what, (line, word) => wholeIn(line, word, what, low, 2 ** 31));

  const [variables] = wholes(1, 'the number of variables', 1);
  const sizes = wholes(wholes(1, 'the number of blocks', 1)[0], 'the block sizes', -(2 ** 31));
  if (sizes.includes(0)) throw refusal(lines[next - 1], 'a block cannot have the size 0');
  const blocks = sizes.map((size) => ({
    kind: size < 0 ? ('linear' as const) : ('semidefinite' as const),
    size: Math.abs(size),
    entries: [] as Entry[],
  }));
  requireAffordable({ variables, blocks: blocks.map((block) => ({ ...block, entries: 0 })) });
  const cost = listOf(variables, 'the costs', (line, word) => numberIn(line, word, 'a cost'));
  const seen = blocks.map(() => new Set<number>());
  for (const line of lines.slice(next)) {
    const { words } = line;
    if (words.length !== 5)
      throw refusal(
        line,
        `an entry is "matrix block row column value", but this has ${words.length} fields`,
      );
    const matrix = wholeIn(line, words[0], 'the matrix', 0, variables);
    const k = wholeIn(line, words[1], 'the block', 1, blocks.length) - 1;
    const { kind, size, entries } = blocks[k];
    const i = wholeIn(line, words[2], 'the row', 1, size) - 1;
    const j = wholeIn(line, words[3], 'the column', 1, size) - 1;
    const value = numberIn(line, words[4], 'a value');
    const [row, column] = i <= j ? [i, j] : [j, i];
    if (kind === 'linear' && i !== j)
      throw refusal(line, `block ${k + 1} is diagonal, but this entry is not`);
    const place = kind === 'linear' ? matrix * size + row : (matrix * size + row) * size + column;
    if (seen[k].has(place))
      throw refusal(
        line,
        'this entry, or its mirror image, was given before: give one triangle, once',
      );
    seen[k].add(place);
    if (value !== 0)
      entries.push({ variable: matrix - 1, row, column, value: matrix === 0 ? -value : value });
  }
  return { cost, blocks };
}

/** The format has no equalities and no second-order cones: they become two inequalities, and an arrow matrix. */
function asSdpaBlock(block: ConeBlock): ConeBlock {
  const { kind, size, entries } = block;
  if (kind === 'zero') {
    const negated = entries.map(({ variable, row, value }) => ({
      ...{ variable, row: size + row, column: size + row, value: -value },
    }));
    return { kind: 'linear', size: 2 * size, entries: [...entries, ...negated] };
  }
  if (kind !== 'second-order') return block;
  const arrow = entries.flatMap((entry) =>
    entry.row === 0
      ? range(size).map((i) => ({ ...entry, row: i, column: i }))
      : { ...entry, row: 0 },
  );
  return { kind: 'semidefinite', size, entries: arrow };
}

/** Numbers read back as the same doubles. */
export function writeSdpa({ cost, blocks: given }: ConicProblem): string {
  const blocks = given.map(asSdpaBlock);
  const values = new Map<string, number>();
  blocks.forEach(({ entries }, k) => {
    for (const { variable, row, column, value } of entries) {
      const place = [variable, k, Math.min(row, column), Math.max(row, column)]
        .map((at) => at + 1)
        .join(' ');
      values.set(place, (values.get(place) ?? 0) + (variable === CONSTANT ? -value : value));
    }
  });
  return [
    ...[cost.length, blocks.length],
    blocks.map(({ kind, size }) => (kind === 'linear' ? -size : size)).join(' '),
    cost.join(' '),
    ...[...values].map(([place, value]) => `${place} ${value}`),
    '',
  ].join('\n');
}

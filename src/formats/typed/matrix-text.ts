import { InputError } from '../../base/errors.ts';
import { counted, quoted } from '../../base/phrases.ts';
import { unlessRefused } from '../refusals.ts';
import { withPlainLineEnds } from '../text.ts';
import { Expression } from './expression.ts';
import { isConstant } from './rational.ts';

/** As in MATLAB, `1 -2` is two entries, and `1 - 2` and `1-2` are one. */
function entriesOf(row: string): string[] {
  const entries: string[] = [];
  let [open, isJoined] = [0, false];
  for (const piece of row.match(/\S+/g) ?? []) {
    if (entries.length > 0 && (isJoined || /^([*/^]|[+−-]$)/.test(piece)))
      entries[entries.length - 1] += ` ${piece}`;
    else entries.push(piece);
    open += piece.split('(').length - piece.split(')').length;
    isJoined = open > 0 || /[+−*/^-]$/.test(piece);
  }
  return entries;
}

function valueOf(entry: string, place: string): number {
  const value = unlessRefused(() => new Expression(entry, 's').whole());
  if (value && isConstant(value) && !entry.includes('=')) return value.gain;
  throw new InputError(`${place}: ${quoted(entry)} is not a finite number: correct it.`);
}

/**
 * The rows of a matrix written as in MATLAB, `[0 1; -5 -2]`, as nested lists, or as pasted lines.
 * An entry may be arithmetic, such as `-2*pi*50`. The rows suit `parseModel`.
 */
export function parseMatrixText(text: string, name = 'The matrix'): number[][] {
  const bare = withPlainLineEnds(text)
    .replace(/%.*/g, '')
    .replace(/\.\.\..*\n/g, ' ')
    .trim()
    .replace(/^\w+\s*=\s*/, '')
    .replace(/;$/, '')
    .replace(/^\[([^]*)\]$/, '$1')
    .trim();
  const isNested = /^\[[^]*\]$/.test(bare);
  const lines = isNested
    ? bare.slice(1, -1).split(/\]\s*[,;\n]\s*\[/)
    : bare.split(/[;\n]/).filter((line) => line.trim() !== '');
  const rows = lines.map((line, i) => {
    const place = `${name}, row ${i + 1}`;
    const groups = line.trim().replace(/,$/, '').split(',').map(entriesOf);
    if (groups.some(({ length }) => length === 0))
      throw new InputError(`${place}: an entry is missing: write 0 for it.`);
    if (/\d,\d/.test(line) && groups.some(({ length }) => length > 1))
      throw new InputError(
        `${place}: a comma may be a decimal mark here: write decimals with a point.`,
      );
    return groups.flat().map((entry) => valueOf(entry, place));
  });
  const odd = rows.findIndex((row) => row.length !== rows[0].length);
  if (odd < 0) return rows;
  throw new InputError(
    `${name}, row ${odd + 1}: has ${counted(rows[odd].length, 'entry', 'entries')}, but row 1 has ${rows[0].length}: make all rows one length.`,
  );
}

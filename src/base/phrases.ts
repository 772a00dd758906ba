/** A figure for a message or summary, without trailing zeros. */
export function figure(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

/** "1 state", "3 states". */
export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : plural}`;

/** A piece of the user's text for a message: in quotes, on one line, and cut if long. */
export const quoted = (text: string, room = 40): string =>
  JSON.stringify(text.length > room ? `${text.slice(0, room)}…` : text);

/** "a", "a or b", "a, b or c". */
export const listed = (items: readonly (string | number)[], conjunction: 'and' | 'or'): string =>
  [items.slice(0, -1).join(', '), ...items.slice(-1)]
    .filter((part) => part !== '')
    .join(` ${conjunction} `);

const isContainer = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** `next`, with every part that equals one of `previous` being that very part, so that memos hold. */
export function reusing<Value>(previous: unknown, next: Value): Value {
  if (!isContainer(previous) || !isContainer(next)) return next;
  if (Array.isArray(previous) !== Array.isArray(next)) return next;
  const entries = Object.entries(next).map(
    ([key, part]) => [key, reusing(previous[key], part)] as const,
  );
  const isSame =
    entries.length === Object.keys(previous).length &&
    entries.every(([key, part]) => key in previous && part === previous[key]);
  if (isSame) return previous as Value;
  return (
    Array.isArray(next) ? entries.map(([, part]) => part) : Object.fromEntries(entries)
  ) as Value;
}

/** As `Map.groupBy`, which Node 20 lacks. */
export function grouped<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

/** Narrows the items by each test in turn, passing over a test that none of them meets. */
export const preferred = <Item>(
  items: readonly Item[],
  ...tests: ((item: Item) => boolean)[]
): readonly Item[] =>
  tests.reduce((left, isBetter) => (left.some(isBetter) ? left.filter(isBetter) : left), items);

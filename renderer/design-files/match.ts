/** Without its folders, and however a file system spells it. */
const plain = (path: string): string =>
  path
    .replace(/^.*[\\/]/, '')
    .normalize()
    .toLowerCase();

/** Pairs the names in a design file with the chosen files. What could be either of two is left open. */
export function matchFiles<Named extends { readonly name: string }>(
  names: readonly string[],
  files: readonly Named[],
): [string, Named][] {
  return names.flatMap((name): [string, Named][] => {
    const alike = files.filter((file) => plain(file.name) === plain(name));
    const isAlone = names.filter((other) => plain(other) === plain(name)).length === 1;
    return isAlone && alike.length === 1 ? [[name, alike[0]]] : [];
  });
}

// A design file travels between systems, and its file names may not arrive as the disk spells them.
import { existsSync, readdirSync } from 'node:fs';
import { join, parse, sep } from 'node:path';
import { InputError } from '../base/errors.ts';
import { listed, quoted } from '../base/phrases.ts';

/** From the stricter down: macOS decomposes accents, and both it and Windows ignore letter case. */
const SPELLINGS = [
  (name: string): string => name.normalize(),
  (name: string): string => name.normalize().toLowerCase(),
];

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder || '.');
  } catch {
    // Reading the file reports the cause.
    return [];
  }
}

function entryLike(folder: string, name: string): string | undefined {
  if (existsSync(join(folder, name))) return name;
  const entries = entriesOf(folder);
  for (const spelt of SPELLINGS) {
    const alike = entries.filter((entry) => spelt(entry) === spelt(name));
    if (alike.length === 1) return alike[0];
    if (alike.length > 1) {
      const names = alike.sort().map((entry) => quoted(entry, Infinity));
      throw new InputError(
        `${join(folder, name)} could be ${listed(names, 'or')}: give the name exactly.`,
      );
    }
  }
  return undefined;
}

/** The path itself, unless it names nothing and one that differs in slashes, accents or case exists. */
export function findFile(path: string): string {
  if (existsSync(path)) return path;
  const plain = path.replace(/[\\/]/g, sep);
  const { root } = parse(plain);
  let found = root;
  for (const name of plain.slice(root.length).split(sep).filter(Boolean)) {
    const entry = entryLike(found, name);
    if (entry === undefined) return path;
    found = join(found, entry);
  }
  return found;
}

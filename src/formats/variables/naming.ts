import type { ArrayVariable, Variable } from '../data-file.ts';

export const elementCount = (shape: readonly number[]): number =>
  shape.reduce((product, size) => product * size, 1);

/** MATLAB's subscripts, counted from 1, of the entry at a place counted from 0. */
export const subscriptsAt = (shape: readonly number[], place: number): number[] =>
  shape.map((size, axis) => (Math.floor(place / elementCount(shape.slice(0, axis))) % size) + 1);

export const isArray = (variable: Variable): variable is ArrayVariable => variable.kind === 'array';

export const isRealVector = (variable: Variable): variable is ArrayVariable =>
  isArray(variable) && !variable.isComplex && variable.shape.filter((n) => n !== 1).length === 1;

export const baseName = (path: string): string => path.split(/[\\/]/).at(-1) ?? path;
export const fileStem = (path: string): string => baseName(path).replace(/(?<=.)\.\w+$/, '');

/** `Data.signals.` for `Data.signals.r`, and nothing at the top level. */
export const parentOf = ({ name }: Variable): string => name.slice(0, name.lastIndexOf('.') + 1);
export const ownName = ({ name }: Variable): string => name.slice(name.lastIndexOf('.') + 1);

/** The name, with an array's size or else what it is. */
export const nameAndSize = (variable: Variable): string =>
  `${variable.name} (${isArray(variable) ? variable.shape.join('×') : (variable.description ?? variable.kind)})`;

/** Puts each name on one line, and numbers those that repeat: `Volt#1`, `Volt#2`. */
export function withUniqueNames<Item extends { readonly name: string }>(
  items: readonly Item[],
): Item[] {
  const names = items.map(({ name }) => name.replace(/\s+/g, ' '));
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const lastNumbers = new Map<string, number>();
  return items.map((item, k) => {
    const name = names[k];
    if (counts.get(name) === 1) return { ...item, name };
    let number = (lastNumbers.get(name) ?? 0) + 1;
    while (counts.has(`${name}#${number}`)) number++;
    lastNumbers.set(name, number);
    return { ...item, name: `${name}#${number}` };
  });
}

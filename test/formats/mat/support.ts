import { readFileSync } from 'node:fs';
import { prepareMat, readMat } from '../../../src/formats/mat/index.ts';

/** The fixtures come from make-fixtures.py. */
export async function fixture(name) {
  const bytes = readFileSync(new URL(`${name}.mat`, import.meta.url));
  await prepareMat(bytes);
  return bytes;
}

export const byName = (bytes) =>
  Object.fromEntries(readMat(bytes, 'a.mat').variables.map((each) => [each.name, each]));

/** An array as its size and its numbers, a text as itself, and anything else as its kind. */
export function plain(variable) {
  if (variable.kind !== 'array') return variable.text ?? variable.kind;
  const { real, imag } = variable.read();
  return [variable.shape.join('×'), [...real], ...(imag ? [[...imag]] : [])];
}

export const contents = (bytes) =>
  Object.fromEntries(Object.entries(byName(bytes)).map(([name, each]) => [name, plain(each)]));

import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { expect } from 'vitest';
import { InputError } from '../../src/base/errors.ts';

export const utf8 = (text) => new TextEncoder().encode(text);

/** The message of the `InputError` that the action must throw. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('The input was accepted.');
}

export function expectClose(actual, expected, tolerance = 1e-12) {
  expect(actual.length).toBe(expected.length);
  const scale = Math.max(...expected.map(Math.abs));
  expected.forEach((value, k) =>
    expect(Math.abs(actual[k] - value), `entry ${k}`).toBeLessThanOrEqual(tolerance * scale),
  );
}

/** Written by NumPy or openpyxl: see files/make.py. */
export const sampleFile = (name) =>
  new Uint8Array(readFileSync(new URL(`files/${name}`, import.meta.url)));

export const variableOf = (file, name) => file.variables.find((each) => each.name === name);
export const valuesOf = (file, name) => [...variableOf(file, name).read().real];

/** An npy file of doubles, with the last index running fastest. Complex values are [re, im]. */
export function npy(shape, values) {
  const descr = Array.isArray(values[0]) ? '<c16' : '<f8';
  const sizes = shape.map((size) => `${size},`).join(' ');
  const header = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${sizes}), }`;
  const head = Buffer.from(`\x93NUMPY\x01\0\x76\0${header.padEnd(117)}\n`, 'latin1');
  return new Uint8Array(
    Buffer.concat([head, Buffer.from(Float64Array.from(values.flat()).buffer)]),
  );
}

/** From `{ name: [shape, values] }`. */
export const npz = (arrays, level = 6) =>
  zipSync(
    Object.fromEntries(
      Object.entries(arrays).map(([name, array]) => [`${name}.npy`, npy(...array)]),
    ),
    { level, mtime: '2020-01-01' },
  );

const fields = (widths, values) => values.map((v, k) => String(v).padStart(widths[k])).join('');

/** One dataset 58, in the columns of its specification. `data` is text, or bytes for 58b. */
export function uffRecord({
  type = 4,
  to = 1,
  from = 1,
  ordinate = 5,
  count = 2,
  even = 1,
  step = 0.5,
  unit = 'Hz',
  order = 1,
  data,
}) {
  const axis = (kind, label) =>
    `${fields([10, 5, 5, 5], [kind, 0, 0, 0])} ${'NONE'.padEnd(20)} ${label}`;
  const isText = typeof data === 'string';
  const head = [
    '    -1',
    isText ? '    58' : `    58b${fields([6, 6, 12, 12], [order, 2, 11, data.length])}`,
    ...Array(5).fill('NONE'),
    fields([5, 10, 5, 10, 11, 10, 4, 11, 10, 4], [type, 0, 0, 0, 'NONE', to, 3, 'NONE', from, 3]),
    fields(
      [10, 10, 10, 13, 13, 13],
      [ordinate, count, even, '1.0E+00', step.toExponential(5), '0.0'],
    ),
    axis(type === 1 ? 17 : 18, unit),
    ...[8, 13, 0].map((kind) => axis(kind, 'NONE')),
    '',
  ].join('\n');
  return Buffer.concat([utf8(head), isText ? utf8(`${data}\n`) : data, utf8('    -1\n')]);
}

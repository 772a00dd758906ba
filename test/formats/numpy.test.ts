import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/numbers.ts';
import { describeVariables, readDataFile } from '../../src/formats/read-data-file.ts';
import { npy, npz, refusal, sampleFile, valuesOf, variableOf } from './support.ts';

const types = readDataFile(sampleFile('types.npz'), 'types.npz');
const readAll = (bytes) => readDataFile(bytes, 'f').variables.map((each) => each.read());
const patched = (bytes, from, to) =>
  Buffer.from(Buffer.from(bytes).toString('latin1').replace(from, to), 'latin1');

describe('arrays saved by NumPy', () => {
  // arange(24).reshape(2, 3, 4), with the first index running fastest.
  const grid = range(24).map((k) => 12 * (k % 2) + 4 * ((k >> 1) % 3) + Math.floor(k / 6));

  it.each('i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 c8 c16'.split(' '))(
    'reads %s in every order',
    (code) => {
      const whole = grid.map((value) => (code[0] === 'u' ? value : value - 5));
      for (const order of ['little_C', 'little_F', 'big_C', 'big_F']) {
        const array = variableOf(types, `${code}_${order}`);
        const { real, imag } = array.read();
        expect(array.shape).toEqual([2, 3, 4]);
        expect([...real]).toEqual(
          whole.map((value) => ('fc'.includes(code[0]) ? value / 4 : value)),
        );
        expect(imag && [...imag].map((v) => v + 0)).toEqual(
          code[0] === 'c' ? whole.map((v) => 0 - v / 2) : null,
        );
      }
    },
  );

  it.each([
    ['flags', [1, 0]],
    ['long', [0.1, -3e100, 0]],
    ['scalar', [2.5]],
    ['log.t', [0, 0.5]],
    ['log.u', [7, -8]],
    ['version2', [1.5, 2]],
    ['version3', [1.5, 3]],
  ])('reads %s', (name, values) => expect(valuesOf(types, name)).toEqual(values));

  it('lists text and pickles, as plain JSON', () => {
    const previews = describeVariables(types);
    expect(JSON.parse(JSON.stringify(previews))).toEqual(previews);
    const preview = (name) => previews.find((each) => each.name === name);
    expect(preview('note')).toMatchObject({ kind: 'text', values: ['µm'] });
    expect(preview('pickle')).toMatchObject({
      kind: 'other',
      description: expect.stringMatching(/pickled/),
    });
    expect(preview('c8_big_C').values[0]).toBe('-1.25+2.5i');
  });
});

describe('damage', () => {
  const whole = npy([3], [1, 2, 3]);

  it.each([
    [whole.subarray(0, -1), /23 bytes of data, not 24.*cut off/],
    [Buffer.concat([whole, whole]), /one array per file/],
    [patched(whole, '<f8', '|O8'), /pickled/],
    [patched(whole, 'shape', 'shade'), /damaged NumPy header/],
    [patched(whole, '\x01\0', '\x04\0'), /version 4/],
    [npz({ u: [[3], [1, 2, 3]] }).subarray(0, -30), /cut-off or damaged archive/],
    [patched(npz({ u: [[1], [1]] }, 0), '\xf0\x3f', '\xf1\x3f'), /damaged archive/],
  ])('refuses case %#', (bytes, message) => expect(refusal(() => readAll(bytes))).toMatch(message));

  it.each([
    [2 ** 30 + 1, /unpacks to more than 1024 MiB/],
    [136, /damaged archive/],
  ])('refuses an archive that claims %i bytes', (size, message) => {
    const bytes = Buffer.from(npz({ u: [[1000], Array(1000).fill(0)] }));
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    expect(refusal(() => readAll(bytes))).toMatch(message);
  });
});

import { deflateSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { isMatFile, readMat } from '../../src/formats/mat/index.ts';
import { byName, contents, fixture, plain } from './mat/support.ts';
import { array, cell, integers, matFile, object, sparse, structs } from './mat/writer.ts';
import { refusal, utf8 } from './support.ts';

// What make-fixtures.py hands to SciPy and h5py, by column.
const PLAIN = {
  matrix: ['2×3', [1.5, 4, 2, 5, 3, -6e-9]],
  z: ['1×2', [1, 3], [2, -4]],
  counts: ['1×2', [-300, 7]],
  single: ['1×1', [0.25]],
  thin: ['2×3', [0, 1, 0, 0, 0, 0], [0, 0, 2, 0, 0, 0]],
  word: 'stage',
};
const RICH = {
  ...PLAIN,
  cube: ['2×3×2', [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]],
  wide: ['1×2', [-(2 ** 40), 2 ** 53]],
  flags: ['1×2', [1, 0]],
  nothing: ['0×3', []],
  'c{1,1}': ['1×1', [1]],
  'c{2,1}': ['1×1', [2]],
  'c{1,2}': 'µm',
  'c{2,2}.k': ['1×1', [3]],
  's(1).Data': ['1×2', [1, 2]],
  's(1).Name': 'x',
  's(1).Unit': 'mm',
  's(2).Data': ['1×2', [3, 4]],
  's(2).Name': 'y',
  's(2).Unit': '',
};

const refused = (bytes) => refusal(() => contents(bytes));

describe('arrays', () => {
  it.each([
    ['scipy-4', PLAIN],
    ['scipy-6', RICH],
    ['scipy-7', RICH],
    ['h5py-7.3', RICH],
  ])('reads %s, wherever its bytes lie in memory', async (name, expected) => {
    const bytes = await fixture(name);
    expect(isMatFile(bytes)).toBe(true);
    expect(contents(bytes)).toEqual(expected);
    expect(contents(Uint8Array.of(0, ...bytes).subarray(1))).toEqual(expected);
  });

  it('reads past the lengths that Octave overstates', async () => {
    expect(contents(await fixture('octave'))).toMatchObject({
      'log.rows': 'ab\ncd',
      'log.unit': 'µm',
      'log.last': ['1×1', [5]],
    });
  });

  it.each([false, true])('reads big-endian files (compressed: %s)', (isPacked) => {
    const variables = { s: { z: array([1, 1], [1.5], [-2]), n: integers(4, [70000]), t: 'Ω' } };
    expect(contents(matFile(variables, { isBigEndian: true, isPacked }))).toEqual({
      's.z': ['1×1', [1.5], [-2]],
      's.n': ['1×1', [70000]],
      's.t': 'Ω',
    });
  });

  it('reads big-endian HDF5', async () => {
    const { swapped, swappedComplex } = byName(await fixture('h5py-objects'));
    expect([swapped, swappedComplex].map(plain)).toEqual([PLAIN.matrix, PLAIN.z]);
  });

  it('reads a long compressed record, and does not copy a plain one', () => {
    const u = Array.from({ length: 100_000 }, (_, k) => Math.sin(k));
    expect(byName(matFile({ u }, { isPacked: true })).u.read().real).toEqual(Float64Array.from(u));
    const bytes = matFile({ u });
    expect(byName(bytes).u.read().real.buffer === bytes.buffer).toBe(true);
  });

  it('claims no other files', () => {
    const others = ['', '1,2,3\n'.repeat(40), 'MATLAB results\n1 2 3', '\0'.repeat(200)];
    expect(others.map(utf8).filter(isMatFile)).toEqual([]);
  });

  it('loads HDF5 only for version 7.3, and needs it then', async () => {
    const [old, recent] = [await fixture('scipy-7'), await fixture('h5py-7.3')];
    vi.resetModules();
    const fresh = await import('../../src/formats/mat/index.ts');
    await fresh.prepareMat(old);
    expect(() => fresh.readMat(recent, 'a.mat')).toThrow(/Await prepareMat/);
  });
});

describe('logs', () => {
  it('gives a dSPACE channel its name, unit and raster', () => {
    const X = structs({ Data: [0, 1, 2], Unit: '' }, { Data: [0, 2, 4], Unit: 'ms' });
    const found = byName(
      matFile({ e: { X, Y: { Name: 'x', Unit: 'mm', XIndex: 2, Data: [5, 6, 7] } } }),
    );
    expect(found['e.Y.Data']).toMatchObject({ description: 'x [mm]', sampleTime: 0.002 });
    expect(found['e.Y.XIndex'].description).toBeUndefined();
  });

  it('gives a Simulink signal its label and time, even or not', () => {
    const signal = (time) =>
      byName(matFile({ out: { time, signals: { values: [1, 2, 3, 4], label: 'force' } } }))[
        'out.signals.values'
      ];
    expect(signal([1, 1.5, 2, 2.5])).toMatchObject({ description: 'force', sampleTime: 0.5 });
    expect(signal([0, 1, 2, 9]).unevenTime).toMatch(/from 2 to 9 at sample 4/);
  });

  it('reads a timeseries', () => {
    const info = { Units: 'milliseconds', Start_: 10, Increment_: 2, Length: 3, Time_: [] };
    const ts = object('timeseries', {
      Name: 'y',
      Data_: [4, 5, 6],
      TimeInfo: object('tsdata.timemetadata', info),
      DataInfo: object('tsdata.datametadata', { Units: 'V' }),
    });
    const found = byName(matFile({ ts }));
    expect(found['ts.Data']).toMatchObject({ description: 'y [V]', sampleTime: 0.002 });
    expect(Object.values(found).map(plain)).toEqual([
      ['1×3', [4, 5, 6]],
      ['3×1', [0.01, 0.012, 0.014]],
    ]);
  });

  it('reads strings, and lists objects of other classes', () => {
    const any = integers(8, [1n, 2n, 1n, 2n, 1n, 2n, 0x0063_0062_0061n]);
    const found = byName(matFile({ s: object('string', { any }), t: object('table', {}) }));
    expect(Object.values(found).map(plain)).toEqual(['a', 'bc', 'other']);
    expect(found.t.description).toMatch(/class table/);
  });
});

describe('refusals', () => {
  it.each(['scipy-4', 'scipy-6', 'scipy-7', 'h5py-7.3'])(
    'says that %s is cut off',
    async (name) => {
      const bytes = await fixture(name);
      for (const length of [60, 135, bytes.length - 9])
        expect(refused(bytes.subarray(0, length))).toMatch(/^a\.mat: .*cut off or damaged/);
    },
  );

  it('notices a changed bit that still unpacks', () => {
    const plainFile = matFile({ x: [1, 2] });
    const packed = deflateSync(plainFile.subarray(128), { level: 0 });
    const tag = Buffer.from(Uint32Array.of(15, packed.length).buffer);
    const file = () => Buffer.concat([plainFile.subarray(0, 128), tag, packed]);
    expect(contents(file())).toEqual({ x: ['1×2', [1, 2]] });
    packed[packed.length - 6] ^= 1;
    expect(refused(file())).toMatch(/checksum/);
  });

  it('refuses what would unpack past the limit, alone or together', async () => {
    const claiming = (bytes) => Buffer.from(Uint32Array.of(14, bytes).buffer);
    const [large, half] = [claiming(2 ** 31), claiming(0.6 * 2 ** 30)];
    for (const variables of [{ large }, { a: half, b: half }])
      expect(refused(matFile(variables, { isPacked: true }))).toMatch(/more than 1024 MiB/);
    const { vast } = byName(await fixture('h5py-objects'));
    expect(refusal(() => vast.read())).toMatch(/more than 1024 MiB/);
  });

  it('stops at a stream that is longer than it declares', () => {
    const x = Buffer.concat([Buffer.from(Uint32Array.of(14, 0).buffer), Buffer.alloc(2 ** 20)]);
    expect(refused(matFile({ x }, { isPacked: true }))).toMatch(/damaged/);
  });

  it('bounds nesting, counts and sparse matrices', () => {
    const deep = Array.from({ length: 70 }).reduce((inner) => cell([1, 1], inner), 1);
    expect(refused(matFile({ deep }))).toMatch(/nested more than 64 deep/);
    const empties = Buffer.alloc(8 * 100_001, Uint8Array.of(14, 0, 0, 0, 0, 0, 0, 0));
    expect(refused(matFile({ c: cell([1, 100_001], empties) }))).toMatch(/more than 100000/);
    const tall = sparse([2 ** 30, 1], [0], [0, 1], [1]);
    expect(byName(matFile({ tall })).tall.description).toMatch(/too large/);
    expect(refused(matFile({ s: sparse([2, 1], [2], [0, 1], [1]) }))).toMatch(/outside/);
  });

  it('keeps the arrays, with a warning, where the objects are lost', () => {
    const variables = { x: 1, G: object('tf', {}) };
    const whole = matFile(variables);
    const cut = whole.subarray(0, whole.readUInt32LE(116));
    for (const bytes of [cut, matFile(variables, { indexVersion: 9 })]) {
      expect(contents(bytes)).toEqual({ x: ['1×1', [1]], G: 'other' });
      expect(readMat(bytes, 'a.mat').warnings).toEqual([expect.stringMatching(/left unread/)]);
    }
  });
});

import { describe, expect, it } from 'vitest';
import { readInput } from '../../src/formats/input.ts';
import { readDataFile } from '../../src/formats/read-data-file.ts';
import { refusal, uffRecord, utf8, valuesOf } from './support.ts';

const joined = (...records) => Buffer.concat(records.map(uffRecord));
const read = (bytes, options?) => readInput(bytes, 'f', options);

/** `sizes` repeats over the values. */
function packed(values, sizes, order) {
  const parts = values.map((value, k) => {
    const part = Buffer.alloc(sizes[k % sizes.length]);
    part[`write${part.length === 4 ? 'Float' : 'Double'}${order}`](value);
    return part;
  });
  return Buffer.concat(parts);
}

describe('dataset 58', () => {
  const uneven = [1, 2, -3, 1.5, -4, 5];

  it.each([
    ['fields that touch', { data: '  2.00000E+00-3.000000E+00-4.000000D+00  5.00000E+00' }],
    ['a line padded with zeros', { data: ' 2.0 -3.0 -4.0 5.0 0.0 0.0' }],
    ['an uneven abscissa', { even: 0, ordinate: 6, data: ' 1.0 2.0 -3.0\n 1.5 -4.0 5.0' }],
    ['little-endian singles', { data: packed([2, -3, -4, 5], [4], 'LE') }],
    ['big-endian doubles', { ordinate: 6, order: 2, data: packed([2, -3, -4, 5], [8], 'BE') }],
    ['a single abscissa', { even: 0, ordinate: 6, data: packed(uneven, [4, 8, 8], 'LE') }],
    ['a double abscissa', { even: 0, ordinate: 6, data: packed(uneven, [8], 'LE') }],
  ])('reads %s', (_, record) => {
    const { response, warnings } = read(uffRecord(record));
    expect([...response.frequencyHz, ...response.values]).toEqual([1, 1.5, 2, -3, -4, 5]);
    expect(warnings).toEqual([]);
  });

  it('takes the stated unit, unless it is overruled', () => {
    const bytes = uffRecord({ unit: 'kHz', data: '1 2 3 4' });
    expect(read(bytes).response.frequencyHz[0]).toBe(1000);
    expect(read(bytes, { frequencyUnit: 'rad/s' }).response.frequencyHz[0]).toBe(1 / (2 * Math.PI));
    expect(refusal(() => read(uffRecord({ unit: 'rpm', data: '1 2 3 4' })))).toMatch(
      /--frequency-unit/,
    );
  });

  it('passes over other datasets, and warns of units that are not SI', () => {
    const units = utf8(
      '    -1\n   164\n         5mm (milli newton)            2\n 1.0D+03\n    -1\n',
    );
    const { warnings } = read(Buffer.concat([units, uffRecord({ data: '1 2 3 4' })]));
    expect(warnings).toEqual([expect.stringMatching(/not SI.*mm \(milli newton\)/)]);
  });

  it('gives a time record its sample time', () => {
    const record = { type: 1, ordinate: 2, count: 3, unit: 'ms', data: '7 8 9' };
    const file = readDataFile(uffRecord(record), 'f');
    expect([file.variables[0].sampleTime, valuesOf(file, 'record1')]).toEqual([5e-4, [7, 8, 9]]);
  });

  it.each([
    [uffRecord({ data: '1 2 3' }), /record 1 is cut off/],
    [uffRecord({ data: '1 2 3 4 5' }), /does not hold the 2 points/],
    [uffRecord({ data: '1 2 3 4' }).subarray(0, -7), /cut off/],
    [uffRecord({ data: new Uint8Array(12) }), /cut off/],
    [uffRecord({ data: '1 2,5 3 4' }), /line 14: "2,5" is not a number/],
    [uffRecord({ data: '1 2 NaN 4' }), /not finite at point 2 \(1.5 Hz\)/],
    [uffRecord({ ordinate: 3, data: '1 2 3 4' }), /line 9.*columns of dataset 58/],
  ])('refuses case %#', (bytes, message) => expect(refusal(() => read(bytes))).toMatch(message));
});

describe('several records', () => {
  const places = [
    [2, 1],
    [1, 2],
    [2, 2],
    [1, 1],
  ];
  const responses = places.map(([to, from]) => ({ to, from, count: 1, data: `${to} ${from}` }));
  const coherences = places.map(([to, from]) => ({
    type: 6,
    ordinate: 2,
    to,
    from,
    count: 1,
    data: `0.${to}${from}`,
  }));

  it('form a matrix, with their coherence', () => {
    const bytes = joined(...responses, ...coherences);
    const { response, warnings } = read(bytes);
    expect([...response.values]).toEqual([1, 1, 1, 2, 2, 1, 2, 2]);
    expect([...response.coherence]).toEqual([0.11, 0.12, 0.21, 0.22]);
    expect(warnings).toEqual([expect.stringMatching(/to 1\+Z and 2\+Z from 1\+Z and 2\+Z/)]);
    const entry = read(bytes, { entry: [2, 1] }).response;
    expect(entry).toEqual(read(bytes, { variable: 'record1' }).response);
    expect([...entry.values, ...entry.coherence]).toEqual([2, 1, 0.21]);
  });

  it('need a choice where they leave a gap, repeat or differ in grid', () => {
    for (const last of [[], [responses[0]], [{ ...responses[3], count: 2, data: '1 2 3 4' }]]) {
      const bytes = joined(...responses.slice(0, 3), ...last);
      expect(refusal(() => read(bytes))).toMatch(/--variable record1 \(2\+Z from 1\+Z\), record2/);
    }
  });
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readInput } from '../../src/formats/input.ts';
import { responseToCsv } from '../../src/formats/response-csv.ts';
import { utf8 } from './support.ts';

const read = (text, options?) => readInput(utf8(text), 'f', options);

describe('complex cells', () => {
  it.each([
    'Frequency (Hz),G\n1,1.5+2j\n2,-3e-1-4e+2j\n3,5j\n',
    'f [Hz];H\n1;(1,5+2i)\n2;-0,3 - 400i\n3;0+5i\n',
    '1   1.5 + 2i\n2  -0.3 - 400i\n3  0 + 5i\n',
    '# freq_hz G\n (1+0j)  (1.5+2j)\n (2+0j)  (-0.3+-400j)\n (3+0j)  (0+5j)\n',
  ])('reads %j', (text) =>
    expect([...read(text).response.values]).toEqual([1.5, 2, -0.3, -400, 0, 5]),
  );
});

describe('coherence and variance', () => {
  it('reads per cent and a standard deviation, and pools repeats', () => {
    const { response, layout } = read(
      'Hz,Re,Im,Coherence (%),Std\n2,1,1,50,3\n1,1,1,100,2\n1,1,1,50,4\n',
    );
    expect([...response.coherence, ...response.variance]).toEqual([0.75, 0.5, 5, 9]);
    expect(layout.columns.slice(3).map(({ role }) => role)).toEqual(['coherence', 'variance']);
  });

  it('gives a chosen pair its own coherence', () => {
    const text = 'Hz,Re A,Im A,Re B,Im B,Coherence A\n1,2,3,4,5,0.5\n';
    expect([...read(text, { columns: [1, 2, 3] }).response.coherence]).toEqual([0.5]);
    expect(read(text, { columns: [1, 4, 5] }).response.coherence).toBeUndefined();
  });

  it.each([
    ['Hz,Re,Im,Coherence\n1,2,3,7\n', /from 0 to 1/],
    ['Hz,Re,Im,Variance\n1,2,3,NaN\n', /0 or more/],
    ['Hz,dB,deg,Std\n1,2,3,1\n', /may be in dB/],
    ['Hz,Re G11,Im G11,Re G12,Im G12,Coherence G12\n1,2,3,4,5,1\n', /each entry/],
    ['Hz,Re,Im,Phase std\n1,2,3,1\n', /^$/],
  ])('leaves them out of %j', (text, warning) => {
    const { response, warnings } = read(text);
    expect([response.coherence, response.variance]).toEqual([undefined, undefined]);
    expect(warnings.join()).toMatch(warning);
  });
});

it('reads back exactly what it writes', () => {
  const numbers = (count, bounds) =>
    fc
      .array(fc.double({ noNaN: true, noDefaultInfinity: true, ...bounds }), {
        minLength: count,
        maxLength: count,
      })
      .map((values) => Float64Array.from(values, (value) => value + 0));
  const responses = fc.constantFrom([1, 1], [2, 3], [1, 11]).chain(([outputs, inputs]) =>
    fc.record(
      {
        frequencyHz: fc.constant(Float64Array.of(0, 1.234)),
        outputs: fc.constant(outputs),
        inputs: fc.constant(inputs),
        values: numbers(4 * outputs * inputs, {}),
        variance: numbers(2 * outputs * inputs, { min: 0 }),
        coherence: numbers(2 * outputs * inputs, { min: 0, max: 1 }),
      },
      { requiredKeys: ['frequencyHz', 'outputs', 'inputs', 'values'] },
    ),
  );
  const note = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('a\n1,2,3', 'Hz,dB,deg', 'x,"y'),
  );
  const readsBack = (response, notes) => {
    const { response: back, warnings } = read(responseToCsv(response, notes));
    expect([back, warnings]).toEqual([response, []]);
  };
  fc.assert(fc.property(responses, fc.array(note, { maxLength: 3 }), readsBack), {
    seed: 1,
    numRuns: 150,
  });
});

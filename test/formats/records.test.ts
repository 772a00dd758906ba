import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/numbers.ts';
import { NumberScanner } from '../../src/formats/number-scanner.ts';
import { readDataFile } from '../../src/formats/read-data-file.ts';
import { refusal, utf8, valuesOf } from './support.ts';

const read = (text, options?) =>
  readDataFile(typeof text === 'string' ? utf8(text) : text, 'f', options);
const columns = (file) =>
  Object.fromEntries(
    file.variables
      .filter(({ kind }) => kind === 'array')
      .map(({ name }) => [name, valuesOf(file, name)]),
  );

const ROWS = '0,1.5,-2\n0.25,1250.5,3e-3\n0.5,-4,5\n';
const PLAIN = `Time (s),u,y\n${ROWS}`;
const VALUES = [
  [0, 0.25, 0.5],
  [1.5, 1250.5, -4],
  [-2, 0.003, 5],
];
/** Long enough that the last rows lie beyond the lines that are decoded to find the dialect. */
const LONG = `u;y\n${range(3000)
  .map((k) => `${k};1\n`)
  .join('')}`;

describe('text records', () => {
  it.each([
    PLAIN,
    PLAIN.trimEnd(),
    `\ufeff${PLAIN.replaceAll('\n', '\r\n')}\x1a`,
    PLAIN.replaceAll('\n', ',\r'),
    PLAIN.replaceAll(',', ';').replaceAll('.', ','),
    PLAIN.replaceAll(',', '\t').replaceAll('-', '−'),
    PLAIN.replaceAll(',', ',\t'),
    PLAIN.replaceAll(',', '   ').replaceAll('.', ','),
    PLAIN.replace(/[^,\n]+/g, '"$&"').replace('1250', '1,250'),
    `Logger 2\nRate,4\n\nTime,u,y\ns,,\n${ROWS}# done\n`,
    `# Time (s) u y\n${ROWS.replaceAll(',', ' ')}`,
    PLAIN.replace('0.5,-4', '# paused\n\nTime (s),u,y\n0.5,-4'),
    Buffer.from(`\ufeff${PLAIN}`, 'utf16le'),
  ])('reads dialect %#', (text) => {
    const file = read(text);
    expect(columns(file)).toEqual({ 'Time (s)': VALUES[0], u: VALUES[1], y: VALUES[2] });
    expect([file.variables[1].sampleTime, file.warnings]).toEqual([0.25, []]);
  });

  it.each([
    [ROWS, { 1: VALUES[0], 2: VALUES[1], 3: VALUES[2] }],
    ['-1\n1\n-1\n', { 1: [-1, 1, -1] }],
    ['    -1\n    15\n    -1\n', { 1: [-1, 15, -1] }],
    ['drive current\n1,5\n2,5\n', { 'drive current': [1.5, 2.5] }],
    ['u,y\n1,5\n2,5\n', { u: [1, 2], y: [5, 5] }],
    ['V,V\n1.5,2\n', { 'V#1': [1.5], 'V#2': [2] }],
    ['At,u,Note\n2024-01-02 10:00:00,1.5,"a, b"\n2024-01-02 10:00:01,2,c\n', { u: [1.5, 2] }],
    ['0,1\n0.5,1.5\n', { 0: [0.5], 1: [1.5] }],
    ['u,y\nNaN,1\n2,\n(3),4\n', { u: [NaN, 2, NaN], y: [1, NaN, 4] }],
  ])('reads %j', (text, expected) => expect(columns(read(text))).toEqual(expected));

  it.each([
    ['1,5\n2,5\n', /one number or two.*--decimal-mark/],
    [`${PLAIN}0.75,2`, /line 5, column 3.*ends after 2 cells/],
    [`${PLAIN}0.75,2,3,4\n`, /line 5.*4 cells/],
    [`${LONG}overrun\n1;2\n`, /line 3002: text interrupts/],
    [`${LONG}1,5;2\n`, /line 3002, column 1.*--decimal-mark/],
    [`${LONG}1,234;2\n`, /decimals or thousands/],
    [`${PLAIN}${'1.25e-7,1.25e-7,1.25e-7\n'.repeat(9)}1,2,1.2`, /may be cut off/],
    ['only words\n', /no rows of plain numbers/],
  ])('refuses case %#', (text, message) => expect(refusal(() => read(text))).toMatch(message));

  it.each([
    ['t_ms', [0, 2, 4], 0.002, []],
    ['time', [1, 1.1, 1.2], 0.1, [/read it in seconds/]],
    ['time', [0, 1, 2], undefined, [/give --sample-rate/]],
    ['Time [s]', [0, 0.33, 0.67, 1], 0.3333333333333, [/strays/]],
  ])('takes the sample time from %s', (name, times, sampleTime, warnings) => {
    const file = read(`${name};u\n${times.map((time) => `${time};1\n`).join('')}`);
    expect(file.variables[1].sampleTime).toBe(sampleTime);
    expect(file.warnings).toEqual(warnings.map((warning) => expect.stringMatching(warning)));
  });

  it('reports progress', () => {
    const stages = [];
    const bytes = utf8('1\n'.repeat(2 ** 19));
    readDataFile(bytes, 'f', {}, { onProgress: ({ stage }) => stages.push(stage) });
    expect(stages).toEqual(['Reading f: 50 %', 'Reading f: 100 %']);
  });
});

describe('NumberScanner', () => {
  const scanned = (text) => new NumberScanner(utf8(text)).number();

  it.each([
    '9007199254740993',
    '9007199254740993.0000001',
    '1e23',
    '4.9e-324',
    '1e999',
    '-0',
    '.5',
    '5.',
  ])('rounds %s as Number does', (text) => expect(scanned(text)).toBe(Number(text)));

  it('agrees with Number at any length and size', () => {
    const written = fc.oneof(
      fc
        .tuple(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.nat(25))
        .map(([value, digits]) => value.toExponential(digits)),
      fc
        .tuple(fc.bigInt(0n, 10n ** 19n), fc.integer({ min: -40, max: 20 }))
        .map(([digits, power]) => `${digits}E${power}`),
    );
    fc.assert(
      fc.property(written, (text) => Object.is(scanned(text), Number(text))),
      { seed: 1, numRuns: 20_000 },
    );
  });
});

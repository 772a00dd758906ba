import { describe, expect, it } from 'vitest';
import { previewTable, readResponseTable } from '../../src/formats/response-table.ts';
import { refusal } from './support.ts';

const HEADER = 'Frequency (Hz),Real,Imag\n';
const ROWS = '1.5,-0.25,200\n1250.5,3,-0.004\n';
const PLAIN = HEADER + ROWS;
const read = (text, options?) => readResponseTable(text, 'f', options);
const separated = (text, separator) => text.replaceAll(',', separator);
const withCommas = (separator) => separated(PLAIN, separator).replaceAll('.', ',');

function expectPlain({ response }) {
  expect([...response.frequencyHz]).toEqual([1.5, 1250.5]);
  expect([...response.values]).toEqual([-0.25, 200, 3, -0.004]);
}

describe('the ways to write one table', () => {
  it.each([
    ...[';', '\t', ' ', '   ', ', ', ' | '].map((mark) => separated(PLAIN, mark)),
    ...[';', '\t', ' '].map(withCommas),
    PLAIN.replace(/[^,\n]+/g, (cell) => `"${cell.replace('.', ',')}"`),
    PLAIN.replace(/[^,\n]+/g, (cell) => ` "${cell}"`),
    `sep=;\n${withCommas(';')}`,
    PLAIN.toUpperCase(),
    PLAIN.trimEnd(),
    PLAIN.replaceAll('-', '−'),
    PLAIN.replaceAll('\n', ',,\r\n,,,,\r\n\r\n'),
    `Axis "X, run 2\nPoints,2\n# a, b, c\n\n${HEADER}-----\n${ROWS}% done`,
    `# ${HEADER}${separated(ROWS, ' ')}`,
    `Frequency,Real,Imag\n[Hz],[m/N],[m/N]\n${ROWS}`,
    separated(`Frequency,Real,Imag\n(Hz),(m/N),(m/N)\n${ROWS}`, ' '),
    `"Frequency\n(Hz)","Real\npart",Imag\n${ROWS}`,
    `${HEADER}1.5,-0.25,200\n# paused\n${HEADER}1250.5,3,-0.004\n`,
    `${HEADER}1250.5,3,-4.0D-03\n+1.5,-.25,2E2\n`,
    'f [Hz];Re;Im\n1,5;-0,25;200\n1.250,5;3;-0,004',
    'f [Hz];Re;Im\n1,5;-0,25;200\n1\u00a0250,5;3;-0,004',
    ',Note,Im(G),freq_hz,Drive,Re(G)\n0,"a, b",200,1.5,NaN,-0.25\n1,,-0.004,1250.5,1,3\n',
  ])('reads %j without a warning', (text) => {
    expectPlain(read(text));
    expect(read(text).warnings).toEqual([]);
  });

  it.each([
    [`${PLAIN}End of data\nPoints,2\n`, /skipped line 4 and 1 more/],
    [`Started,2024,10,5\n${PLAIN}`, /skipped line 1 /],
    [`Frequency (Hz),Real,Imag,Drive\n${ROWS}`, /header has 4 cells, but the rows 3/],
  ])('reads %j with a warning', (text, warning) => {
    expectPlain(read(text));
    expect(read(text).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it('does not let stray quotes swallow rows', () => {
    const text = 'Hz,Re,Im,Note\n1,2,3,"a\n2,2,3,b\n3,2,3,c"\n';
    expect([...read(text).response.frequencyHz]).toEqual([1, 2, 3]);
  });
});

describe('marks that may set off thousands', () => {
  const text = 'Hz;Re;Im\n1,000;2,500;3\n';

  it('asks where no cell decides', () => {
    expect(refusal(() => read(text))).toMatch(/line 2, column 1.*"1,000".*--decimal-mark/);
    expect(refusal(() => read(`${text}2000;0.5;1\n`))).toMatch(/--decimal-mark/);
    expect(read(text.replaceAll(',', '.')).warnings[0]).toMatch(/--decimal-mark/);
  });

  it.each([
    [text, { decimalMark: ',' }, 2.5],
    [text, { decimalMark: '.' }, 2500],
    [`${text}2,000;0,500;1\n`, {}, 2.5],
    [`${text}2,000.5;1;1\n`, {}, 2500],
  ])('follows the option or another cell in case %#', (table, options, real) =>
    expect(read(table, options).response.values[0]).toBe(real),
  );
});

describe('damaged tables', () => {
  const sweep = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((hz) => `${hz},1.25e-06,3.75e-06`).join('\n');

  it.each([
    [`${PLAIN}2000,NaN,1\n`, /^f, line 4, column 2 \("Real"\): "NaN"/],
    [`${HEADER}oops,1,1\n${ROWS}`, /line 2, column 1.*"oops"/],
    [`${HEADER}1,x,y\n${ROWS}`, /line 2, column 2/],
    [`1,x,1\n${ROWS}`, /line 1, column 2/],
    [`${HEADER}#N/A,1,1\n${ROWS}`, /line 2, column 1/],
    [`${PLAIN}2000,,1\n`, /line 4, column 2.*empty/],
    [`${PLAIN}2000,1e999,1\n`, /line 4, column 2/],
    [`${PLAIN}2000,0x10,1\n`, /line 4, column 2/],
    [`${PLAIN}2000,1`, /line 4, column 3.*ends after 2 cells/],
    [`${PLAIN}20`, /line 4, column 2/],
    [`${PLAIN}second sweep\n${ROWS}`, /line 4.*"second sweep"/],
    [`${PLAIN}# Frequency (kHz),Real,Imag\n${ROWS}`, /line 4/],
    [`${PLAIN}-5,1,1\n`, /line 4, column 1.*-5 Hz/],
    [`${withCommas(';')}2000;0.5;1\n`, /line 4, column 2.*decimal mark/],
    [withCommas(','), /line 2, column 4.*decimal commas/],
    ['Hz,Re,Im,Coherence\n1,2,1\n2,2,3,1\n3,2,3,1\n', /line 2, column 4/],
    ['Hz\t\tRe\tIm\tCoherence\n1\t2\t3\t1\n', /line 2, column 5/],
    ['Frequency (Hz) Real Imag\n1 2 3 4\n', /line 2, column 4/],
    [HEADER + sweep.slice(0, -4), /line 10, column 3.*cut off within "3.75"/],
    [HEADER, /no row holds three plain numbers/],
    [`${HEADER}1 Hz,2 V,3 V\n`, /line 2 is "1 Hz,2 V,3 V"/],
  ])('refuses case %#', (text, message) => expect(refusal(() => read(text))).toMatch(message));

  it('warns of a last number that lacks digits', () => {
    const text = HEADER + sweep.replaceAll('e-06', '');
    expect(read(text).warnings).toEqual([]);
    expect(read(text.slice(0, -1)).warnings[0]).toMatch(/cut off within "3.7"/);
  });
});

describe('what the user is shown', () => {
  it('describes the layout', () => {
    expect(read('Title\nn;Phase (deg);kHz;Gain (dB)\n1;0;0,5;0\n').layout).toStrictEqual({
      separator: 'semicolon',
      decimalMark: ',',
      headerLine: 2,
      firstDataLine: 3,
      dataRows: 1,
      form: 'magnitude-phase',
      frequencyUnit: 'kHz',
      magnitudeUnit: 'dB',
      phaseUnit: 'deg',
      columns: [
        { name: 'n', role: 'ignored' },
        { name: 'Phase (deg)', role: 'phase', output: 1, input: 1 },
        { name: 'kHz', role: 'frequency' },
        { name: 'Gain (dB)', role: 'magnitude', output: 1, input: 1 },
      ],
    });
  });

  it('previews a table whose meaning is unclear', () => {
    expect(previewTable('a;b;c\n1,000;2;3\n4;5;6\n7;8;9\n', 'f', 2)).toMatchObject({
      header: ['a', 'b', 'c'],
      rows: [
        ['1,000', '2', '3'],
        ['4', '5', '6'],
      ],
      dataRows: 3,
    });
  });
});

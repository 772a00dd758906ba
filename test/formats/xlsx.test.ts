import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readInput } from '../../src/formats/input.ts';
import { readDataFile } from '../../src/formats/read-data-file.ts';
import { expectClose, refusal, sampleFile, utf8, valuesOf, variableOf } from './support.ts';

const book = sampleFile('book.xlsx');
const withFirstSheet = (rows) =>
  zipSync({
    ...unzipSync(book),
    'xl/worksheets/sheet1.xml': utf8(
      `<x:worksheet xmlns:x="x"><x:sheetData>${rows}</x:sheetData></x:worksheet>`,
    ),
  });
const row = (...cells) => `<x:row>${cells.join('')}</x:row>`;
const number = (value) => `<x:c><x:f>A1*2</x:f><x:v>${value}</x:v></x:c>`;
const inline = (...runs) =>
  `<x:c t="inlineStr"><x:is>${runs.map((run) => `<x:r><x:t>${run}</x:t></x:r>`).join('')}</x:is></x:c>`;
const HEADER = row(inline('f (k', 'Hz)'), inline('Re'), inline('Im'));

describe('a workbook', () => {
  it('gives the one sheet with a response, and counts lines as rows', () => {
    const { response, layout, warnings } = readInput(book, 'f');
    expect([...response.frequencyHz]).toEqual([1.25, 1000]);
    expectClose(response.values, [0, -10, -0.01, 0]);
    expect([layout.headerLine, layout.firstDataLine]).toEqual([4, 5]);
    expect(warnings).toEqual([expect.stringMatching(/took sheet "Bode"/)]);
  });

  it('gives columns as records, and never takes a time of day for seconds', () => {
    const file = readDataFile(book, 'f');
    expect(valuesOf(file, 'Log.u')).toEqual([0, 1.125, 2.25, 3.375]);
    expect(variableOf(file, 'Log.y').sampleTime).toBe(5e-4);
    const kinds = ['Notes', 'Bode', 'Log.Clock'].map((name) => variableOf(file, name).kind);
    expect(kinds).toEqual(['other', 'response', 'other']);
    expect(refusal(() => readInput(book, 'f', { variable: 'Log' }))).toMatch(/loopwright estimate/);
  });

  it('asks which of two sheets, and reads prefixes, inline text and formulas', () => {
    const bytes = withFirstSheet(HEADER + row(...[2, 3, 4].map(number)));
    expect(refusal(() => readInput(bytes, 'f'))).toMatch(/--variable "Notes" or "Bode"/);
    const { response } = readInput(bytes, 'f', { variable: 'Notes' });
    expect([...response.frequencyHz, ...response.values]).toEqual([2000, 3, 4]);
  });

  it.each([
    [
      HEADER + row(number(2), number(3), '<x:c t="e"><x:v>#DIV/0!</x:v></x:c>'),
      /sheet "Notes", line 2, column 3/,
    ],
    ['<x:row r="99999999"/>', /damaged/],
    [row('<x:c t="s"><x:v>999</x:v></x:c>'), /damaged/],
    ['<x:row>', /damaged workbook/],
  ])('refuses case %#', (rows, message) =>
    expect(refusal(() => readInput(withFirstSheet(rows), 'f', { variable: 'Notes' }))).toMatch(
      message,
    ),
  );
});

// Files as people save them give the result of a clean file, or a message that names the cause.
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/numbers.ts';
import { readInput } from '../../src/formats/input.ts';
import { writeMat } from '../../src/formats/mat/write-mat.ts';
import { modelToJson } from '../../src/formats/model-json.ts';
import { readDataFile } from '../../src/formats/read-data-file.ts';
import { readSignals } from '../../src/formats/signals.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { readSpectra } from '../../src/workflow/spectra/read-spectra.ts';
import { locate } from '../../src/workflow/records/channels.ts';
import { npz, refusal, utf8 } from './support.ts';

const table = (header, row, count = 12) => [...header, ...range(count).map(row), ''].join('\n');
const input = (bytes) => ({ ...readInput(bytes, 'f'), warnings: null, layout: null });
const signals =
  (...selectors) =>
  (bytes) =>
    selectors.map((each) => readSignals([{ name: 'f', file: readDataFile(bytes, 'f') }], each));
const spectra = (bytes) =>
  readSpectra(bytes, { file: 'f' }).channels.map((each) => ({ ...each, name: null }));

const TABLES = {
  response: [
    table(
      ['Fréquence (kHz),Magnitude (dB),Phase (°),Coherence'],
      (k) => `${k + 0.25},${-20.5 - k},${-1.5 - k / 4},0.95`,
    ),
    input,
  ],
  modes: [table(['Frequency (Hz),Damping (%),Gain'], (k) => `${50.5 * k},2.5,-0.25`, 3), input],
  record: [
    table(['Time (µs),Force (N),Déplacement (m)'], (k) => `${62.5 * k},${k / 4},${-k / 8}`),
    signals('Force', 'Déplacement'),
  ],
  'record of u and y': [table(['Time (s),u,y'], (k) => `${k / 8},${k / 4},1.5`), signals('u', 'y')],
  'record with a row of units': [
    table(['Time,Torque,Angle', 'ms,Nm,rad'], (k) => `${0.5 * k},${k / 4},${-k / 8}`),
    signals('Torque', 'Angle'),
  ],
  spectrum: [table(['Frequency (Hz),PSD (m²/Hz)'], (k) => `${k + 0.5},${k + 1}.5e-3`), spectra],
};

const ENCODINGS = {
  'UTF-8': utf8,
  'UTF-8 with a mark': (text) => utf8(`\ufeff${text}`),
  'decomposed UTF-8': (text) => utf8(text.normalize('NFD')),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
};
const LINE_ENDS = ['\n', '\r\n', '\r'];
const DIALECTS = [
  [',', '.'],
  [';', '.'],
  [';', ','],
  ['\t', '.'],
  ['\t', ','],
];
const LAYOUTS = {
  plain: (text) => text,
  capitals: (text) => text.replace(/[a-zé]/g, (letter) => letter.toUpperCase()),
  'small letters': (text) => text.toLowerCase(),
  'a title': (text) => `Axis 2 after repair\nOperator,Ann\n\n${text}`,
  'empty rows': (text) => `\n${text.replaceAll('\n', '\n\n')},,\n`,
};

describe.each(Object.entries(TABLES))('a %s', (_, [clean, read]) => {
  it.each(Object.entries(LAYOUTS))('reads with %s in any dialect and encoding', (_, laidOut) => {
    const expected = read(utf8(clean));
    DIALECTS.forEach(([separator, mark], d) => {
      const text = laidOut(clean).replace(/[,.]/g, (c) => (c === ',' ? separator : mark));
      Object.entries(ENCODINGS).forEach(([encoding, encoded], e) => {
        const saved = encoded(text.replaceAll('\n', LINE_ENDS[(d + e) % LINE_ENDS.length]));
        expect(read(saved), `${encoding}:\n${text}`).toEqual(expected);
      });
    });
  });
});

describe('a table', () => {
  it('names the decimal mark that costs it a variance', () => {
    const text = table(['f (Hz);Real;Imag;Variance'], (k) => `${k},5;1,5;2,5;1.5e-9`);
    expect(readInput(utf8(text), 'f').warnings.join()).toMatch(/line 2.*"1.5e-9".*decimal mark/);
  });

  it.each([
    ['Frequency,PSD', (k) => `${k + 1} Hz,${k + 1}e-3`],
    ['f;PSD x;PSD y', (k) => `${k},5kHz;${k + 1},5;2,5`],
    ['PSD\tomega', (k) => `${k + 1}e-3\t${k + 1} rad/s`],
  ])('names the units in the frequencies below %s', (header, row) => {
    const bytes = utf8(table([header], row));
    for (const given of [{}, { quantity: 'psd' }, { sampleRateHz: 1000 }])
      expect(refusal(() => readSpectra(bytes, { file: 'f', ...given }))).toMatch(
        /line 2, column \d .* is no plain number: write units only in the header/,
      );
  });

  it('names the units in a signal, and reads the others', () => {
    const bytes = utf8(table(['u,y,Rate'], (k) => `${k / 4},${k}.5 mm,50 Hz`));
    expect(signals('u')(bytes)[0].samples[0][0][2]).toBe(0.5);
    expect(refusal(() => signals('y')(bytes))).toMatch(/"0.5 mm": write units only in the header/);
  });

  it('names a time stamp that is no number', () => {
    const bytes = utf8(table(['Time (s),u'], (k) => `${k === 3 ? '#N/A' : k / 8},1.5`));
    expect(refusal(() => signals('u')(bytes))).toMatch(/column 1.*not a finite number at sample 4/);
  });

  it('keeps signals apart that differ only in case', () => {
    const bytes = utf8(table(['t,Pos,POS,u'], (k) => `${k / 100},1,2,3`));
    expect(signals('Pos', 'POS')(bytes).map(({ samples }) => samples[0][0][0])).toEqual([1, 2]);
    expect(refusal(() => signals('pos')(bytes))).toMatch(/several signals: give "Pos" or "POS"/);
    expect(refusal(() => signals('T')(bytes))).toMatch(/No signal/);
  });

  it('keeps such signals apart in two files too', () => {
    const files = ['Pos,a', 'pos,b'].map((header) => ({
      name: header,
      file: readDataFile(utf8(table([header], (k) => `${k}.5,2.5`)), 'f'),
    }));
    const filesOf = (selector) =>
      locate(files, selector, '--output').selections.map(({ source }) => source.name);
    expect(['Pos', 'pos', 'POS'].map(filesOf)).toEqual([['Pos,a'], ['pos,b'], ['Pos,a', 'pos,b']]);
  });

  it('is known by its name however the accents are composed', () => {
    const file = readDataFile(utf8(table(['u,y'], (k) => `${k}.5,2.5`)), 'f');
    const files = [{ name: 'mesure été.csv'.normalize('NFD'), file }];
    expect(readSignals(files, 'mesure été.csv:y').samples[0][0][0]).toBe(2.5);
  });
});

describe('a system in JSON', () => {
  const blocks = ['A', 'B1', 'B2', 'C1', 'C2', 'D11', 'D12', 'D21', 'D22'];

  it.each([
    { A: [[-1.5]], B: [[1]], C: [[2]], D: [[3]], Ts: 0.1, delay: 0.2, name: 'Axis' },
    { num: [3, 6], den: [1, 2, 5] },
    {
      zeros: [-2],
      poles: [
        [-1, 2],
        [-1, -2],
      ],
      gain: 3,
    },
    { tf: 'G(s) = sqrt(2)*pi/(s + 1e3)*exp(-0.01*s)' },
    { tf: '1/(z - 0.5)', Ts: 0.1 },
    { modes: [{ hz: 53, damping: 0.02, gain: -1 }], gain: 25 },
    { ...Object.fromEntries(blocks.map((key, k) => [key, k + 0.5])), Ts: 0.1 },
  ])('reads %j in any case and encoding', (system) => {
    const text = JSON.stringify(system, null, 1);
    for (const cased of [text.toUpperCase(), text.toLowerCase()])
      for (const encoded of Object.values(ENCODINGS))
        expect(input(encoded(`\n${cased}`.replaceAll('\n', '\r\n')))).toEqual(input(utf8(text)));
  });

  it.each([
    ['{"num": 1, "den": 1, "Ts": 1, "TS": 2}', /"Ts" and "TS" are the same/],
    ['{"num": 1, "den": 1, "ts": 1, "TS": 2}', /"Ts" and "TS" are the same/],
    ['Axis 2\n{"num": 1,\n"den": [1, 2, 3, 4, 5]}', /line 1.*JSON has no title/],
    ['```json\n{"num": 1, "den": 1}\n```\n', /backticks/],
    ['{"num":\u00a01, "den": 1}', /special space/],
    ['{"num": 1,5, "den": 1}', /decimal point/],
  ])('names the cause in %j', (text, message) =>
    expect(refusal(() => input(utf8(text)))).toMatch(message),
  );
});

describe('a model in separate variables', () => {
  const fromMat = (rows) => {
    const matrices = Object.entries(rows).map(([name, each]) => [
      name,
      each.length > 0 ? Matrix.from(each) : Matrix.zeros(0, 0),
    ]);
    return modelToJson(readInput(writeMat(Object.fromEntries(matrices)), 'f').model);
  };
  const none = { A: [], B: [], C: [] };

  it.each([[[[1], [2]]], [[[1, 2]]]])('keeps the direction of the static gain %j', (D) =>
    expect(fromMat({ ...none, D })).toEqual({ ...none, D }),
  );

  it('guesses no direction for a NumPy vector', () => {
    const empty = [[0], []];
    const read = (shape) =>
      readInput(npz({ A: empty, B: empty, C: empty, D: [shape, [1, 2]] }), 'f');
    expect(modelToJson(read([2, 1]).model).D).toEqual([[1], [2]]);
    expect(refusal(() => read([2]))).toMatch(/does not show its shape/);
  });

  it('turns a column where the other matrices demand it', () => {
    const A = [
      [0, 1],
      [-5, -2],
    ];
    expect(fromMat({ A, B: [[0], [1]], C: [[6], [3]], D: [[0]] }).C).toEqual([[6, 3]]);
  });

  it('reads names in any case', () => {
    const clean = { A: [[0.5]], B: [[1]], C: [[2]], D: [[3]] };
    const { A: a, B: b, C: c, D: d } = clean;
    const timed = { ...clean, Ts: 0.1, delay: 0.2 };
    expect(fromMat({ ...clean, TS: [[0.1]], Delay: [[0.2]] })).toEqual(timed);
    expect(fromMat({ a, b, c, d })).toEqual(clean);
    expect(fromMat({ ...clean, a: [[9]] })).toEqual(clean);
  });
});

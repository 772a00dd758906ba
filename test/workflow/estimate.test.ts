import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { largest } from '../../src/base/numbers.ts';
import { readInput } from '../../src/formats/input.ts';
import { runArchive } from '../../src/workflow/archive.ts';
import { parseDesignFile } from '../../src/workflow/design-file.ts';
import { estimatedResponse } from '../../src/workflow/estimate.ts';
import { resultFiles } from '../../src/workflow/result-files.ts';
import { runDesignFile } from '../../src/workflow/run.ts';
import {
  coupled,
  errorsOf,
  RATE,
  repeated,
  simulate,
  sines,
  single,
} from '../identify/estimate/simulation.ts';

const d = repeated(sines(200, 200, [2, 3, 5, 8, 13, 21, 34]), 6);
const {
  u: [u],
  y: [y],
} = simulate(single, [d], { K: [[0.3]] });
const t = d.map((_, n) => n / RATE);

const csv = (columns) =>
  [Object.keys(columns), ...Array.from(d, (_, n) => Object.values(columns).map((x) => x[n]))].join(
    '\n',
  );
const bytesOf = (contents) =>
  typeof contents === 'string' ? new TextEncoder().encode(contents) : contents;
const designOf = (files, settings) =>
  parseDesignFile(
    {
      version: 1,
      kind: 'estimate',
      records: Object.keys(files)
        .filter((file) => !file.endsWith('.json'))
        .map((file) => ({ file })),
      ...settings,
    },
    'design.json',
  );
const estimate = (files, settings = {}) =>
  runDesignFile(designOf(files, settings), { readFile: (file) => bytesOf(files[file]) });
const worst = (result, plant = single) => largest(errorsOf(estimatedResponse(result), plant));

describe('choosing signals and time', () => {
  test('takes obvious names, and says so', () => {
    const result = estimate({ 'log.csv': csv({ t, d, u, y }) });
    expect(worst(result)).toBeLessThan(1e-8);
    expect(result.frequencyHz).toEqual([10, 15, 25, 40, 65, 105, 170]);
    expect(result.warnings.join('\n')).toMatch(
      /Took u as the plant's input[^]*Took y[^]*give --excitation d/,
    );
  });

  test('takes the error with its sign, and warns without', () => {
    const files = { 'log.csv': csv({ t, d, u, e: y.map((v) => -v) }) };
    expect(worst(estimate(files, { excitation: ['d'], output: ['-e'] }))).toBeLessThan(1e-8);
    expect(estimate(files, { output: ['e'] }).warnings.join()).toContain('give --output -e');
  });

  test('takes the sensitivity and a discrete controller with dynamics', () => {
    // K = 0.1 z⁻¹ delays the plant of a static loop by one more sample.
    const [{ a, b }] = single[0];
    const loop = simulate([[{ a: [...a, 0], b: [0, ...b] }]], [d], { K: [[0.1]] });
    const files = {
      'log.csv': csv({ t, d, u: loop.u[0] }),
      'K.json': JSON.stringify({ num: [0.1], den: [1, 0], Ts: 1 / RATE }),
    };
    const result = estimate(files, { excitation: ['d'], controller: { file: 'K.json' } });
    expect(worst(result)).toBeLessThan(1e-6);
  });

  test.each([
    [{ time: 'ticks', timeUnit: 'us' }],
    [{ time: '1e-6*ticks' }],
    [{ sampleRateHz: 1000 }],
    [{ sampleTime: 0.001 }],
  ])('%j sets the time base', (settings) => {
    const files = { 'log.csv': csv({ ticks: d.map((_, n) => 1000 * n), u, y }) };
    expect(estimate(files, settings).sampleRateHz).toBe(RATE);
  });

  test('warns where the stated rate contradicts the time stamps', () => {
    const { warnings } = estimate({ 'log.csv': csv({ t, u, y }) }, { sampleRateHz: 2000 });
    expect(warnings.join()).toContain('sampled at 1000 Hz, not 2000 Hz');
  });
});

describe('several files', () => {
  const logs = [1, -1].map((sign) => {
    const run = simulate(coupled, [d, d.map((v) => sign * v)]);
    return csv({ t, u1: run.u[0], u2: run.u[1], y1: run.y[0], y2: run.y[1] });
  });

  test('are experiments, whose response reads back from its table', () => {
    const result = estimate({ 'a.csv': logs[0], 'b.csv': logs[1] });
    expect(worst(result, coupled)).toBeLessThan(1e-8);
    const [{ name, text }] = resultFiles(result);
    expect(readInput(bytesOf(text), name).response).toEqual(estimatedResponse(result));
  });

  test('keep their selectors working when the archive renames them', () => {
    const files = {
      'in/log.csv': csv({ t, x: u }),
      'out/log.csv': csv({ t, x: y.map((v) => -v) }),
    };
    const settings = { input: ['in/log.csv:x'], output: ['-out/log.csv:x'] };
    const result = estimate(files, settings);
    const archive = runArchive(designOf(files, settings), result, (file) => bytesOf(files[file]));
    const saved = parseDesignFile(JSON.parse(archive.get('design.json')), 'design.json');
    expect(saved.records.map(({ file }) => file)).toEqual(['inputs/log.csv', 'inputs/2-log.csv']);
    expect(runDesignFile(saved, { readFile: (file) => archive.get(file) })).toEqual(result);
    expect(worst(result)).toBeLessThan(1e-8);
  });
});

test.each([
  ['--input: the signals are t (1200×1), force', { 'a.csv': csv({ t, force: u, y }) }],
  ['--output: No signal in a.csv is called "z"', { 'a.csv': csv({ t, u, y }) }, { output: ['z'] }],
  ['give --sample-rate', { 'a.csv': csv({ u, y }) }],
  ['is uneven', { 'a.csv': csv({ t: t.map((v, n) => (n < 500 ? v : v + 0.003)), u, y }) }],
  ['give --time-unit', { 'a.csv': csv({ n: d.map((_, n) => n), u, y }) }, { time: 'n' }],
  ['no single number is called "fs"', { 'a.csv': csv({ u, y }) }, { sampleRateHz: 'fs' }],
  ['Give only one of', { 'a.csv': csv({ t, u, y }) }, { time: 't', sampleRateHz: 1 }],
  ['sample 8 of y is not a finite number', { 'a.csv': csv({ t, u, y: y.with(7, NaN) }) }],
  [
    'both 500 and 1000 Hz',
    { 'a.csv': csv({ t, u, y }), 'b.csv': csv({ t: t.map((v) => 2 * v), u, y }) },
  ],
  ['b.csv has "u" but no single signal "y"', { 'a.csv': csv({ t, u, y }), 'b.csv': csv({ t, u }) }],
  [
    'b.csv holds none of the chosen signals',
    { 'a.csv': csv({ t, u, y }), 'b.csv': csv({ t, z: u }) },
  ],
])('refuses with: %s', (message, files, settings) => {
  expect(() => estimate(files, settings)).toThrow(InputError);
  expect(() => estimate(files, settings)).toThrow(message);
});

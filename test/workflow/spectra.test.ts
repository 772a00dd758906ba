import { describe, expect, it } from 'vitest';
import { logSpaced, range, sum } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { amplitudeDensity } from '../../src/specify/spectrum/density.ts';
import { fitPeaks } from '../../src/specify/spectrum/fit-peaks.ts';
import { runArchive } from '../../src/workflow/archive.ts';
import { parseDesignFile } from '../../src/workflow/design-file.ts';
import { runDesignFile } from '../../src/workflow/run.ts';
import { expectRelative } from '../support/closeness.ts';

/** The gain of (s² + 2ζhωs + ω²)/(s² + 2ζωs + ω²). */
const bump = (hz, db, damping) => (f) =>
  Math.hypot(hz ** 2 - f ** 2, 2 * damping * 10 ** (db / 20) * hz * f) /
  Math.hypot(hz ** 2 - f ** 2, 2 * damping * hz * f);
const lines = logSpaced(0.1, 500, 3000);
const table = (header, row) => [header, ...lines.map((f) => row(f).join(','))].join('\n');
const error = (f) => (1e-9 * bump(7, 14, 0.02)(f)) / Math.hypot(1, f / 100);

function run(spectrum, files, plant = { tf: '1/s^2' }) {
  const all = { 'plant.json': JSON.stringify(plant), ...files };
  const readFile = (name) => new TextEncoder().encode(all[name]);
  const design = parseDesignFile(
    {
      version: 1,
      kind: 'design',
      plants: [{ file: 'plant.json' }],
      goals: { bandwidthHz: 20 },
      structure: { kind: 'full-order' },
      target: { sampleRateHz: 1e4 },
      spectra: [{ file: 'e.csv', ...spectrum }],
    },
    'design',
  );
  return { design, readFile, result: runDesignFile(design, { readFile }) };
}

function expectOnePeak({ peaks }, hz, db) {
  expect(peaks).toHaveLength(1);
  expectRelative(peaks[0].hz, hz, 5e-3);
  expect(Math.abs(peaks[0].db - db)).toBeLessThan(1);
}

it('fits a product of two peaks exactly', () => {
  const frequencyHz = logSpaced(1, 100, 900);
  const db = frequencyHz.map((f) => 20 * Math.log10(bump(5, 12, 0.1)(f) * bump(31, 18, 0.01)(f)));
  const { peaks, worstErrorDb } = fitPeaks({ frequencyHz, db }, 3, 40);
  const found = peaks.flatMap((peak) => [peak.hz, peak.db, peak.widthHz]);
  expect(found).toEqual([5, 12, 1, 31, 18, 0.62].map((value) => expect.closeTo(value, 2)));
  expect(worstErrorDb).toBeLessThan(0.01);
});

it("gives white noise the density that Parseval's theorem does", () => {
  const random = seededRandom(1);
  const samples = [Float64Array.from(range(40_000), () => 3 * random.normal())];
  const { amplitude } = amplitudeDensity({ name: 'e', samples }, 500);
  expectRelative(sum(amplitude.map((value) => value ** 2)) / amplitude.length, 9 / 250, 0.03);
});

describe('a weight from a spectrum', () => {
  it.each([
    ['f (Hz),PSD (m^2/Hz)', (f) => [f, error(f) ** 2]],
    ['ASD (m/√Hz),Frequency (kHz)', (f) => [error(f), f / 1000]],
    ['omega (rad/s),PSD (dB)', (f) => [2 * Math.PI * f, 20 * Math.log10(error(f))]],
  ])('finds the peak in a table of %s', (header, row) => {
    const { result } = run({}, { 'e.csv': table(header, row) });
    expectOnePeak(result.spectra[0], 7, 14);
    expect(result.spectra[0].rmsErrorDb).toBeLessThan(0.5);
    expect(result.goals[0].peaks).toEqual(result.spectra[0].peaks);
  });

  it('finds a tone in a noisy record, and nothing in the noise', () => {
    const random = seededRandom(2);
    const tone = (n) => 0.5 * Math.sin((2 * Math.PI * 12.3 * n) / 500);
    const rows = range(20_000).map((n) => [n / 500, tone(n) + random.normal(), random.normal()]);
    const files = { 'e.csv': ['time (s),x,y', ...rows].join('\n') };
    const [A, B, C] = [
      [
        [0, 0],
        [0, 0],
      ],
      [
        [1, 0],
        [0, 1],
      ],
      [
        [1, 0],
        [0, 2],
      ],
    ];
    const { spectra, warnings } = run({}, files, { A, B, C, D: A }).result;
    expect(spectra.map(({ peaks }) => peaks.length)).toEqual([1, 0]);
    expectRelative(spectra[0].peaks[0].hz, 12.3, 0.01);
    expect(warnings.join()).toMatch(/nothing in y stands out/);
  });

  it("does not take the old loop's own peak for a disturbance, and archives both files", () => {
    const w = 2 * Math.PI * 25;
    const files = {
      'e.csv': table('f (Hz),amplitude', (f) => [f, error(f) * bump(25, 20, 0.02)(f)]),
      's.json': JSON.stringify({ num: [1, 0.4 * w, w * w], den: [1, 0.04 * w, w * w] }),
    };
    expect(run({}, files).result.spectra[0].peaks).toHaveLength(2);
    const { design, result, readFile } = run({ sensitivity: { file: 's.json' } }, files);
    expectOnePeak(result.spectra[0], 7, 14);
    expect(JSON.parse(runArchive(design, result, readFile).get('design.json')).spectra).toEqual([
      { file: 'inputs/e.csv', sensitivity: { file: 'inputs/s.json' } },
    ]);
  });

  it('weights what lies above a given level', () => {
    const broad = table('f (Hz),amplitude', (f) => [f, 1e-9 * bump(2, 12, 0.5)(f)]);
    expectOnePeak(run({ level: 1e-9 }, { 'e.csv': broad }).result.spectra[0], 2, 12);
  });

  it.each([
    [{}, table('f (Hz),x', (f) => [f, 1]), /does not tell what it holds/],
    [{}, table('f (Hz),PSD', (f) => [f, -1]), /value 1 of PSD is -1/],
    [{}, table('f (Hz),PSD x,PSD y', (f) => [f, 1, 1]), /2 signals for 1 axis/],
    [{}, table('f (Hz),PSD', (f) => [1e4 + f, 1]), /no lines from 0.2 to 60 Hz/],
    [{}, table('x', (f) => [Math.sin(f)]), /neither frequencies nor times/],
    [{ axis: 2 }, table('f (Hz),PSD', (f) => [f, 1]), /for axis 2/],
  ])('is refused where it is unclear: %#', (spectrum, text, message) => {
    expect(() => run(spectrum, { 'e.csv': text })).toThrow(message);
  });
});

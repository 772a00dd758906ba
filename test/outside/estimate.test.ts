// Raw records of real rigs, against the responses that others computed from them.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { largest, range, toDecibels, toDegrees } from '../../src/base/numbers.ts';
import { readInput } from '../../src/formats/input.ts';
import { prepareReaders, readDataFile } from '../../src/formats/read-data-file.ts';
import { abs, arg, complex, distance, divide } from '../../src/linalg/complex.ts';
import { responseEntry } from '../../src/lti/frequency-response.ts';
import { parseDesignFile } from '../../src/workflow/design-file.ts';
import { resultFiles } from '../../src/workflow/result-files.ts';
import { runDesignFile } from '../../src/workflow/run.ts';
import { outsidePath } from '../support/outside.ts';

const run = (design, readFile) =>
  runDesignFile(parseDesignFile({ version: 1, ...design }, 'test'), { readFile });
const bytesOf = (context, name) => readFileSync(outsidePath(context, `measured/${name}`));

async function estimate(context, names, settings = {}) {
  for (const name of names) await prepareReaders(bytesOf(context, name));
  const records = names.map((file) => ({ file }));
  return run({ kind: 'estimate', records, ...settings }, (name) => bytesOf(context, name));
}

const arrayIn = (context, file, wanted) =>
  readDataFile(bytesOf(context, file), file)
    .variables.find(({ name }) => name === wanted)
    .read();
const valueAt = ({ real, imag }, k, i = 0, j = 0) => complex(real[i][j][k], imag[i][j][k]);
const relativeError = (value, truth) => distance(value, truth) / abs(truth);

const rig = 'two-mass-rig/closed-loop.mat';

test.for(['y', '-e'])(
  "two-mass rig: the estimate from %s matches the authors'",
  async (output, context) => {
    const result = await estimate(context, [rig], { excitation: ['d'], output: [output] });
    expect(result).toMatchObject({ method: 'welch', sampleRateHz: 4000 });
    const theirs = arrayIn(context, rig, 'Data.calculatedData.H');
    // Their lines are 1 Hz apart, from 0.
    const ratios = result.frequencyHz.flatMap((hz, k) =>
      result.coherence[0][0][k] > 0.95
        ? divide(valueAt(result, k), complex(theirs.real[hz], theirs.imag[hz]))
        : [],
    );
    expect(ratios.length).toBeGreaterThan(40);
    expect(largest(ratios.map((ratio) => Math.abs(toDecibels(abs(ratio)))))).toBeLessThan(1);
    expect(largest(ratios.map((ratio) => Math.abs(toDegrees(arg(ratio)))))).toBeLessThan(5);
  },
);

test('two-mass rig: the fit finds the mode, and the design is stable on the data', async (context) => {
  const [{ name, text }] = resultFiles(await estimate(context, [rig], { excitation: ['d'] }));
  const readFile = () => Buffer.from(text);
  const { modes } = run({ kind: 'fit', plant: { file: name } }, readFile);
  expect(modes.some(({ hz }) => Math.abs(hz - 53) < 1)).toBe(true);
  const design = run(
    {
      kind: 'design',
      plants: [{ file: name }],
      goals: { bandwidthHz: 10 },
      structure: { kind: 'pid', notches: 1 },
      target: { sampleRateHz: 4000 },
    },
    readFile,
  );
  expect(design).toMatchObject({ status: 'ok', margins: { stable: true } });
  expect(design.margins.basis).not.toBe('model');
});

test.for([
  ['theta_mx', 'motor.csv'],
  ['-theta_my', 'load.csv'],
])('motor bench: %s reproduces %s', async ([output, table], context) => {
  const settings = { input: ['iq_adx'], output: [output] };
  const result = await estimate(context, ['motor-bench/MultisineTypeA.mat'], settings);
  const { response } = readInput(bytesOf(context, `motor-bench/${table}`), table);
  expect(result).toMatchObject({
    blockLength: 2500,
    averages: 19,
    frequencyHz: [...response.frequencyHz],
  });
  const errors = result.frequencyHz.map((_, k) =>
    relativeError(valueAt(result, k), responseEntry(response, k)),
  );
  expect(largest(errors)).toBeLessThan(1e-7);
});

test('steering mirror: three experiments reproduce the 3×3 response', async (context) => {
  const files = ['u', 'y'].map((name) => `steering-mirror/${name}_100mV_test.npy`);
  const result = await estimate(context, files, { sampleRateHz: 6400 });
  const [hz, G] = ['freq_Hz', 'G'].map((name) => arrayIn(context, 'steering-mirror/frf.npz', name));
  expect(result.frequencyHz).toEqual([...hz.real]);
  const lines = hz.real.length;
  const errors = range(9 * lines).map((at) => {
    const [k, entry] = [at % lines, Math.floor(at / lines)];
    return relativeError(
      valueAt(result, k, entry % 3, Math.floor(entry / 3)),
      complex(G.real[at], G.imag[at]),
    );
  });
  expect(largest(errors)).toBeLessThan(1e-9);
});

test('Grenoble suspension: signals, rate and PRBS period are found unasked', async (context) => {
  const result = await estimate(context, ['grenoble-suspension/data_sec2.mat']);
  expect(result).toMatchObject({
    method: 'periodic',
    blockLength: 2046,
    averages: 3,
    sampleRateHz: 800,
  });
  // NumPy: the ratio of the mean spectra of periods 2–4, at line 128.
  expect(relativeError(valueAt(result, 127), complex(-0.56504578, 0.15903017))).toBeLessThan(1e-6);
});

test('linear guide: a period that is one sample short of its nominal 5 s', async (context) => {
  const settings = { input: ['exp1.Y(3).Data'], output: ['exp1.Y(1).Data'], time: 'exp1.X.Data' };
  const result = await estimate(context, ['linear-guide/exp1.mat'], {
    ...settings,
    detrend: 'mean',
  });
  expect(result.blockLength).toBe(4999);
  expect(result.frequencyHz).toHaveLength(100);
  // NumPy: the ratio of the mean spectra of all 20 periods, at line 10.
  expect(relativeError(valueAt(result, 9), complex(43.076292, 11.638587))).toBeLessThan(1e-6);
});

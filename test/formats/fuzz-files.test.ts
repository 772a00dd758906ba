import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { readInput } from '../../src/formats/input.ts';
import { describeVariables, readDataFile } from '../../src/formats/read-data-file.ts';
import { readSignals } from '../../src/formats/signals.ts';
import { parseMatrixText } from '../../src/formats/typed/matrix-text.ts';
import { parseTransferFunction } from '../../src/formats/typed/transfer-function.ts';
import { npy, npz, sampleFile, uffRecord, utf8 } from './support.ts';

const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns });

function unlessRefused(action) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).not.toMatch(/\n|undefined/);
    return undefined;
  }
}

const piece = fc.oneof(
  fc.constantFrom('', ...',;\t \n\r"#.-e019()<>', 'NaN', '99999999', '    -1\n').map(utf8),
  fc.uint8Array({ maxLength: 4 }),
);
/** Half the edits keep the length, since most others only shift a binary file's offsets. */
const damaged = (sample) =>
  fc
    .array(fc.tuple(fc.noBias(fc.nat(sample.length)), fc.option(fc.nat(8), { freq: 2 }), piece), {
      minLength: 1,
      maxLength: 3,
    })
    .map((edits) =>
      edits.reduce(
        (bytes, [at, cut, put]) =>
          Buffer.concat([bytes.subarray(0, at), put, bytes.subarray(at + (cut ?? put.length))]),
        sample,
      ),
    );
/** Damage inside an archive that is itself sound. */
const repacked = (archive) => {
  const parts = unzipSync(archive, { filter: ({ name }) => !/theme|docProps/.test(name) });
  return fc
    .constantFrom(...Object.keys(parts))
    .chain((name) =>
      damaged(parts[name]).map((bytes) => zipSync({ ...parts, [name]: bytes }, { level: 0 })),
    );
};

function expectSoundOrRefused(bytes) {
  const input = unlessRefused(() => readInput(bytes, 'f'));
  if (input?.response) {
    const { frequencyHz, outputs, inputs, values } = input.response;
    expect(values.filter(Number.isFinite).length).toBe(2 * outputs * inputs * frequencyHz.length);
  }
  const file = unlessRefused(() => readDataFile(bytes, 'f'));
  for (const { name, kind } of file ? describeVariables(file) : []) {
    const signals =
      kind === 'array' && unlessRefused(() => readSignals([{ name: 'f', file }], name));
    if (signals)
      expect(signals.samples.flat().every((each) => each.every(Number.isFinite))).toBe(true);
  }
}

const arrays = npz({
  f: [[3], [1, 2, 3]],
  H: [
    [3, 1],
    [
      [1, 2],
      [3, 4],
      [5, 6],
    ],
  ],
});
const universal = Buffer.concat(
  [
    { data: ' 1.0E+00 2.0E+00 3.0E+00 4.0E+00' },
    { to: 2, data: new Uint8Array(16) },
    { type: 6, ordinate: 2, data: '0.5 1' },
    { type: 1, ordinate: 4, even: 0, unit: 's', data: '0 1 0.1 2' },
  ].map(uffRecord),
);

describe('any file ends in a sound result or an InputError', () => {
  it.each([
    ['npy', 1000, damaged(npy([4, 3], [1, 2, 3, 2, 3, 4, 3, 4, 5, 4, 5, 6]))],
    ['npz', 1000, fc.oneof(damaged(arrays), repacked(arrays))],
    ['UFF', 1000, damaged(universal)],
    ['xlsx', 150, repacked(sampleFile('book.xlsx'))],
    ['records', 1000, damaged(utf8('Log\nTime;u;Note\nms;V;\n0;1,5;a\n1;"2";b\n2;-3e1;c\n'))],
    ['one column', 500, damaged(utf8('u\n1,5\n2\n'))],
    ['modes', 500, damaged(utf8('gain=2\naxis,Hz,zeta,kappa,in1\nx,0,0,1,1\nx,5,0.1,2,1\n'))],
    ['complex cells', 500, damaged(utf8('Hz,G,Coherence,Std\n1,1+2j,1,2\n2,(3-4i),0.5,1\n'))],
  ])('holds for %s', (_, runs, files) => check(runs, files, expectSoundOrRefused));
});

describe('any typed text ends in a sound result or an InputError', () => {
  const text = (...tokens) =>
    fc.array(fc.constantFrom(...tokens), { maxLength: 12 }).map((parts) => parts.join(''));
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('s', 's', '0', '2', '-3', '1e200', '1e-200', 'exp(-s)'),
      fc
        .tuple(tie('expression'), fc.constantFrom(...'+-*//^'), tie('expression'))
        .map((parts) => `(${parts.join('')})`),
    ),
  }));

  it('holds for transfer functions', () =>
    check(3000, fc.oneof(expression, text(...'sze12.+-*/^() ', 'exp', 'sqrt')), (written) => {
      const { A, B, C, D } = unlessRefused(() => parseTransferFunction(written))?.system ?? {};
      if (A) expect([A, B, C, D].every((part) => part.isFinite())).toBe(true);
    }));

  it('holds for matrices', () =>
    check(2000, text(...'[];, \n12.-*()e%'), (written) => {
      const rows = unlessRefused(() => parseMatrixText(written)) ?? [];
      expect(rows.every((row) => row.length === rows[0].length && row.every(Number.isFinite))).toBe(
        true,
      );
    }));

  it('holds for selectors', () => {
    const files = [{ name: 'f', file: readDataFile(npy([3, 2], [1, 2, 3, 4, 5, 6]), 'f') }];
    check(2000, text(...'-2*'), text(...':,[] 012-', 'end'), (lead, indices) => {
      const found = unlessRefused(() => readSignals(files, `${lead.slice(0, 2)}f(${indices})`));
      if (found) expect(found.samples[0][0].every(Number.isFinite)).toBe(true);
    });
  });
});

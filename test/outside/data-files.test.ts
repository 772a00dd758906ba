import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readInput } from '../../src/formats/input.ts';
import { readDataFile } from '../../src/formats/read-data-file.ts';
import { readSignals } from '../../src/formats/signals.ts';
import { systemResponse } from '../../src/index.ts';
import { expectClose } from '../formats/support.ts';
import { outsidePath } from '../support/outside.ts';

const bytesOf = (context, name) => readFileSync(outsidePath(context, name));

/** The start of the SHA-256 of the doubles, with −0 as 0. */
function checksum(...arrays) {
  const hash = createHash('sha256');
  for (const values of arrays) hash.update(values.map((value) => value + 0));
  return hash.digest('hex').slice(0, 16);
}

// The checksums are of what NumPy 1.24 loads; for UFF, of the fixed columns cut apart in Python.
describe('every number agrees with an independent reader', () => {
  it.for([
    ['instruments/frf.uff', [1, 3], '5e0924ec4ae80180', '2b0007f6bc60ed64'],
    ['instruments/latin1.uff', [1, 1], '8f3f53d7f4bc8d98', 'db13e81e587eb30d'],
    ['measured/steering-mirror/frf.npz', [3, 3], '860db118a210debe', 'ac563bc171a4d35a'],
    ['measured/motor-bench/motor.csv', [1, 1], '4f40d6173927cd0c', 'c2446a6b94239bb6'],
    ['measured/motor-bench/load.csv', [1, 1], '4f40d6173927cd0c', 'be71da2d6d0517b7'],
  ])('in the response %s', ([name, ...expected], context) => {
    const { outputs, inputs, frequencyHz, values } = readInput(
      bytesOf(context, name),
      name,
    ).response;
    expect([[outputs, inputs], checksum(frequencyHz), checksum(values)]).toEqual(expected);
  });

  it.for([
    ['instruments/binary-58b.uff', [1, 1, 250], 0.01, '43e59a845be8a7af'],
    ['measured/steering-mirror/u_100mV_test.npy', [3, 3, 16384], undefined, '750d73aab957f069'],
    ['measured/steering-mirror/y_100mV_test.npy', [3, 3, 16384], undefined, '7bbfc985eeaf6162'],
  ])('in the record %s', ([name, ...expected], context) => {
    const file = readDataFile(bytesOf(context, name), name);
    const { samples, sampleTime } = readSignals([{ name, file }], name);
    const shape = [samples.length, samples[0].length, samples[0][0].length];
    expect([shape, sampleTime, checksum(...samples.flat())]).toEqual(expected);
  });
});

// Σ κ/(s² + 2ζωs + ω²) at 1 and 26 kHz, summed in NumPy.
it.for([
  [
    'vcm',
    [-2.6416670664762698e-8, 7.859827570300324e-12, 1.2288045328356118e-9, 4.500149018107675e-9],
  ],
  [
    'pzt',
    [
      3.8116319303568623e-11, -1.4514281349769423e-13, 4.045992613995613e-11,
      6.0682106906691305e-12,
    ],
  ],
])("reads the disk drive's %s modes", ([variable, expected], context) => {
  const name = 'measured/disk-drive/modes.csv';
  const { model } = readInput(bytesOf(context, name), name, { variable });
  expectClose(systemResponse(model.system, [1000, 26000]).values, expected, 1e-10);
});

import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readInput } from '../../src/formats/input.ts';
import { plantToJson } from '../../src/formats/plant-json.ts';
import { expectClose, refusal } from '../formats/support.ts';
import { outsidePath } from '../support/outside.ts';

const bytesOf = (context, name) => readFileSync(outsidePath(context, name));

/** The numbers on one line, taken without the reader under test. */
function numbersOn(bytes, line) {
  const lines = bytes.toString('latin1').split('\n');
  return lines[line - 1].match(/[+-]?\d[\d.]*(e[+-]\d+)?/g).map(Number);
}

const fromParts = (re, im) => [re, im];
const fromBode = (dB, degrees) =>
  [Math.cos, Math.sin].map((part) => 10 ** (dB / 20) * part((degrees * Math.PI) / 180));

describe('instrument files', () => {
  it.for([
    // File, points, the line of the lowest frequency, its columns and form, options.
    ['instruments/bode100.csv', 51, 22, [1, 2, 3], fromParts],
    ['instruments/digilent.csv', 151, 2, [1, 3, 4], fromBode],
    ['instruments/ltspice.txt', 181, 3, [1, 2, 3], fromBode],
    ['instruments/moku.txt', 494, 503, [1, 4, 5], fromBode, { columns: [1, 4, 5] }],
    ['instruments/rohde-schwarz.csv', 67, 3, [2, 3, 4], fromBode],
    ['instruments/siglent.csv', 143, 30, [1, 2, 3], fromBode],
    ['instruments/sr785.dat', 101, 1, [1, 2, 3], fromBode],
    ['measured/motor-bench/load.csv', 240, 2, [1, 2, 3], fromParts],
  ])('reads %s', ([name, points, line, columns, toComplex, options], context) => {
    const bytes = bytesOf(context, name);
    const { response } = readInput(bytes, name, options);
    const [hz, first, second] = columns.map((column) => numbersOn(bytes, line)[column - 1]);
    expect([response.frequencyHz.length, response.frequencyHz[0]]).toEqual([points, hz]);
    expectClose(response.values.subarray(0, 2), toComplex(first, second));
  });

  it.for([
    ['instruments/moku.txt', /--columns 1,2,3 or --columns 1,4,5/],
    ['instruments/binary-58b.uff', /loopwright estimate/],
    ['measured/steering-mirror/u_100mV_test.npy', /loopwright estimate/],
    ['measured/disk-drive/modes.csv', /--variable vcm or pzt/],
  ])('refuses %s', ([name, message], context) => {
    const bytes = bytesOf(context, name);
    expect(refusal(() => readInput(bytes, name))).toMatch(message);
  });
});

it('reads the COMPleib and Grenoble plants entry for entry', (context) => {
  const names = readdirSync(outsidePath(context, 'compleib'))
    .filter((name) => name.endsWith('.json'))
    .map((name) => `compleib/${name}`);
  expect(names.length).toBeGreaterThan(0);
  for (const name of [...names, 'measured/grenoble-suspension/four-block.plant.json']) {
    const bytes = bytesOf(context, name);
    expect(plantToJson(readInput(bytes, name).plant), name).toMatchObject(JSON.parse(bytes));
  }
});

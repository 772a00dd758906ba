// Real measurements: the two-mass motor bench of Beauduin and Ohnishi (FdiTools, MIT licence).
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseModel, readInput, responseEntry, systemResponse } from '../../src/index.ts';
import { abs, add, arg, complex, divide, multiply } from '../../src/linalg/complex.ts';
import { loopwright, temporaryFolder } from '../support/command-line.ts';
import { outsidePath } from '../support/outside.ts';

it.for([
  ['load.csv', '--pid --notches 1'],
  ['load.csv', '--order 4'],
  ['motor.csv', '--pid --notches 1'],
  ['motor.csv', '--order 4'],
])(
  '%s with %s is stable on every measured line, with a peak of at most 7 dB',
  ([name, structure], context) => {
    const path = outsidePath(context, `measured/motor-bench/${name}`);
    const { status, json } = loopwright(
      'design',
      [path],
      '--bandwidth 20 --sample-rate 2500 --json',
      structure,
      '--out',
      [temporaryFolder()],
    );
    expect([status, json.margins.stable]).toEqual([0, true]);

    const { response } = readInput(readFileSync(path), name);
    const K = systemResponse(parseModel(json.discrete, 'discrete').system, response.frequencyHz);
    const distances = [...response.frequencyHz.keys()].map((k) =>
      add(complex(1), multiply(responseEntry(response, k), responseEntry(K, k))),
    );
    expect(-20 * Math.log10(Math.min(...distances.map(abs)))).toBeLessThanOrEqual(7);
    // Below the crossover a stable 1 + L lags; followed to the last line, it must end without a winding.
    const start = arg(distances[0]) > 0 ? arg(distances[0]) - 2 * Math.PI : arg(distances[0]);
    const end = distances
      .slice(1)
      .reduce((phase, value, k) => phase + arg(divide(value, distances[k])), start);
    expect(Math.abs(end)).toBeLessThan(0.5);
  },
);

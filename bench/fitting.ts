// Whole `fit` commands on the simulated stage, and the fit alone on a large simulated response.
import { execFileSync } from 'node:child_process';
import { z } from 'zod';
import { range, toRadPerSecond } from '../src/base/numbers.ts';
import { figure } from '../src/base/phrases.ts';
import { seededRandom } from '../src/base/random.ts';
import { fitResponse } from '../src/identify/fit.ts';
import { Matrix } from '../src/linalg/matrix.ts';
import type { FrequencyResponse } from '../src/lti/frequency-response.ts';
import { parallel } from '../src/lti/interconnect.ts';
import { stateCount, stateSpace } from '../src/lti/state-space.ts';
import { modelResponse } from '../src/lti/sweep.ts';
import { medianSeconds, printTable, projectPath } from './measure.ts';

const RUNS = 3;
const commands = [
  'fit stage-centre.csv',
  'fit stage-corner.csv',
  'fit stage-centre.csv --order 20',
  'fit stage-centre.csv --discrete 5000',
];
const resultSchema = z.object({
  relativeError: z.number(),
  model: z.object({ A: z.array(z.unknown()) }),
});

const tableRow = (name: string, seconds: number, states: number, error: number): string[] => [
  name,
  `${figure(seconds, 2)} s`,
  String(states),
  `${figure(100 * error, 3)} %`,
];

function commandRow(command: string): string[] {
  const words = [projectPath('dist/cli/main.js'), ...command.split(' '), '--json', '--quiet'];
  let output = '';
  const run = (): string =>
    (output = execFileSync(process.execPath, words, {
      cwd: projectPath('test/cases'),
      encoding: 'utf8',
    }));
  const seconds = medianSeconds(RUNS, run, 0);
  const { model, relativeError } = resultSchema.parse(JSON.parse(output));
  return tableRow(`\`${command}\``, seconds, model.A.length, relativeError);
}

/** A free mass per axis and as many modes, measured up to 1 kHz with 1 % noise. */
export function simulated(axes: number, lines: number): FrequencyResponse {
  const random = seededRandom(1);
  const parts = range(2 * axes).map((part) => {
    const omega = part < axes ? 0 : toRadPerSecond(random.uniform(150, 900));
    const shape = (i: number): number =>
      part < axes ? Number(i === part) + 0.1 * random.normal() : 0.5 * random.normal();
    return stateSpace(
      Matrix.from([
        [0, 1],
        [-(omega ** 2), -0.04 * omega],
      ]),
      Matrix.build(2, axes, (row, input) => (row === 1 ? shape(input) : 0)),
      Matrix.build(axes, 2, (output, column) => (column === 0 ? shape(output) : 0)),
      Matrix.zeros(axes),
      null,
    );
  });
  const frequencyHz = range(lines).map((k) => 5 + (995 * k) / lines);
  const response = modelResponse({ system: parallel(...parts), delay: 3e-4 }, frequencyHz);
  const { values } = response;
  for (let i = 0; i < values.length; i += 2) {
    const deviation = (0.01 * Math.hypot(values[i], values[i + 1])) / Math.SQRT2;
    values[i] += deviation * random.normal();
    values[i + 1] += deviation * random.normal();
  }
  return response;
}

function simulatedRow(axes: number, lines: number): string[] {
  const response = simulated(axes, lines);
  const start = performance.now();
  const { model, relativeError } = fitResponse(response);
  const name = `${axes}×${axes} with ${4 * axes} states, ${lines.toLocaleString('en')} lines`;
  return tableRow(
    name,
    (performance.now() - start) / 1000,
    stateCount(model.system),
    relativeError,
  );
}

export function benchFitting(): void {
  printTable(
    ['Fit', 'Time', 'States', 'Relative error'],
    [...commands.map(commandRow), simulatedRow(6, 50_000)],
  );
}

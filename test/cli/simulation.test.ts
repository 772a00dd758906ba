import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loopwright, temporaryFolder } from '../support/command-line.ts';

/** An integrator under a gain of 100, at 1 kHz with no delay but the hold's. */
function integratorLoop() {
  const folder = temporaryFolder();
  const files = Object.entries({
    'gain.json': { num: [100], den: [1], Ts: 0.001 },
    'plant.json': { tf: '1/s', delay: 0.0005 },
  }).map(([name, json]) => {
    writeFileSync(join(folder, name), JSON.stringify(json));
    return join(folder, name);
  });
  return { folder, files };
}

test('verify gives figures in its JSON, traces as CSV, and a design file that repeats them', () => {
  const { folder, files } = integratorLoop();
  const flags = '--step 1.005 --command-limit 10 --duration 0.3 --json --out';
  const { json } = loopwright('verify', files, flags, [folder]);
  // It slews at 10 a second until the error is below 0.1.
  expect(json.time.runs[0].saturatedTime).toBeCloseTo(0.091, 12);
  expect(json.time.runs[0]).not.toHaveProperty('traces');
  const lines = readFileSync(join(folder, 'time-step.csv'), 'utf8').trim().split('\n');
  expect(lines).toHaveLength(302);
  expect(lines[0]).toBe('Case,Axis,Time (s),Reference,Output,Error,Command');
  expect(lines[51].split(',').map(Number)).toEqual(
    [1, 1, 0.05, 1.005, 0.5, 0.505, 10].map((value) => expect.closeTo(value, 12)),
  );
  const { stdout } = loopwright('run', [join(folder, 'verify.design.json')]);
  expect(stdout).toMatch(/At the limit +91 ms/);
  expect(stdout).toMatch(/Feedforward +none/);
});

test.each([
  ['--move 1,2,3', /velocity, acceleration and jerk/],
  ['--command-limit 0:10', /both sides/],
])('verify refuses %s', (flags, message) => {
  expect(loopwright('verify', integratorLoop().files, flags).stderr).toMatch(message);
});

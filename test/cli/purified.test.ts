import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loopwright, projectPath, temporaryFolder } from '../support/command-line.ts';
import { firstOrder, peak } from '../uncertain/purified-cases.ts';

function run(gains) {
  const file = join(temporaryFolder(), 'first-order.design.json');
  writeFileSync(file, JSON.stringify({ version: 1, ...firstOrder(0.5, gains) }));
  return loopwright(['run', file]);
}

it('writes a controller that goes through verify and export', () => {
  const folder = temporaryFolder();
  const example = projectPath('resources/examples/double-pendulum-step-2.design.json');
  const { status, json } = loopwright(['run', example, '--out', folder], '--json');
  expect(status).toBe(0);
  expect(json.gains[0].achieved).toBeLessThanOrEqual(1.9);
  const loop = ['discrete.json', 'model.json'].map((name) => join(folder, name));
  expect(loopwright(['verify', ...loop]).stdout).toMatch(/Stable +yes/);
  expect(loopwright(['export', ...loop, '--out', join(folder, 'code')]).status).toBe(0);
  expect(readFileSync(join(folder, 'code', 'controller.c'), 'utf8')).not.toBe('');
});

it('verifies a loop whose two outputs see one undamped mode', () => {
  // The closed loop has the poles of the stabilizing feedback, within 0.8731.
  const folder = temporaryFolder();
  loopwright([
    'run',
    projectPath('resources/examples/double-pendulum.design.json'),
    '--out',
    folder,
  ]);
  const loop = ['discrete.json', 'model.json'].map((name) => join(folder, name));
  expect(loopwright(['verify', ...loop, '--json']).json.margins.stable).toBe(true);
});

it('shows each gain beside its limit', () => {
  const { stdout } = run([peak('state', { weight: 1 }), peak('control', { atMost: 0.2 })]);
  expect(stdout).toMatch(/Weighted gain +1\.600/);
  expect(stdout).toMatch(/Peak disturbance to control +0\.2 +within the limit of 0\.2/);
});

it('fails with the cure when limits conflict', () => {
  const { status, stdout, stderr } = run([
    peak('state', { atMost: 1.1 }),
    peak('control', { atMost: 0.2 }),
  ]);
  expect(status).not.toBe(0);
  expect(stdout + stderr).toMatch(/raise "Peak disturbance to state" to 1\.601/);
});

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectRelative } from '../support/closeness.ts';
import { loopwright, temporaryFolder } from '../support/command-line.ts';

/** The loop k/(z − 1), whose gain margin is 2/k and whose pole is 1 − k. */
function verify(k, ...flags) {
  const folder = temporaryFolder();
  const files = Object.entries({ gain: [[k], [1]], '=plant': [[1], [1, -1]] }).map(
    ([name, [num, den]]) => {
      const path = join(folder, `${name}.json`);
      writeFileSync(path, JSON.stringify({ num, den, Ts: 1e-3, delay: 0 }));
      return path;
    },
  );
  const out = join(folder, 'out');
  return {
    ...loopwright('verify', files, ['--out', out], ...flags),
    read: (name) => readFileSync(join(out, name), 'utf8'),
  };
}

test('verify prints the margin table and writes it with the poles and the curves', () => {
  const { stdout, read } = verify(0.2);
  expect(stdout).toMatch(/Gain margin, up \(dB\) +20\n/);
  expect(read('margins.csv')).toContain('Margins,Modulus margin,,0.9\n');
  expect(read('poles.csv')).toContain('closed loop,1,0.8');
  const [hz, db] = read('loop-model.csv').split('\n')[1].split(',').map(Number);
  expectRelative(10 ** (db / 20), 0.1 / Math.sin(Math.PI * hz * 1e-3), 1e-9);
  expect(Object.keys(JSON.parse(read('verify.result.json')).frequency)).toEqual(['table', 'poles']);
});

test('an unstable loop has a count and poles, but no margins', () => {
  const { status, json } = verify(3, '--json');
  expect(status).toBe(1);
  expect(json.frequency.table).toMatchObject([
    { outputs: [], nyquist: { encirclements: -1, closedLoopUnstablePoles: 1 } },
  ]);
  expect(json.frequency.poles.cases[0].closedLoop).toMatchObject([{ re: -2, im: 0 }]);
});

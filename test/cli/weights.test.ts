import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { expectRelative } from '../support/closeness.ts';
import { loopwright, temporaryFolder } from '../support/command-line.ts';

it('takes weights and peaks as flags, and writes a plant that synth solves', () => {
  const folder = temporaryFolder();
  const [model, weight, out] = ['g.json', 'w.json', 'out'].map((name) => join(folder, name));
  writeFileSync(model, '{ "tf": "1/(2*s^2)", "delay": 5e-4 }');
  writeFileSync(weight, '{ "num": [1, 20], "den": [1, 10] }');
  const { status, stdout } = loopwright(
    'design --bandwidth 20 --sample-rate 5000 --order full --peak axis1=8:20:0.5 --write-plant',
    [model, '--weight-s', `*${weight}`, '--weight-t', '(s+300)/(s+3000)', '--out', out],
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/The sensitivity at the peaks\n +8 Hz +-\d+/);
  const { goals, gamma } = JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'));
  expect(goals[0]).toMatchObject({
    peaks: [{ axis: 1, hz: 8, db: 20, widthHz: 0.5 }],
    weights: [
      { on: 's', multiply: true, model: { num: [1, 20] } },
      { on: 't', model: { tf: '(s+300)/(s+3000)' } },
    ],
  });
  const { json } = loopwright('synth --order full --json', [join(out, 'plant.json')]);
  expectRelative(json.gamma, gamma, 1e-3);
});

it.each([
  ['--peak 50', /HZ:DB/],
  ['--peak 50:100', /at most 80 dB/],
  ['--spectrum-order 4', /give --spectrum FILE/],
])('refuses %s', (flags, message) => {
  const { status, stderr } = loopwright(
    'design g.json --bandwidth 20 --sample-rate 5000 --pid',
    flags,
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

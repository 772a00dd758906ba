import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { casePath } from '../support/cases.ts';
import { expectRelative } from '../support/closeness.ts';
import { loopwright, temporaryFolder } from '../support/command-line.ts';

const plant = casePath('fourth-order.plant.json');

test('a controller that is not optimal leaves a better one, and a design file that repeats the test', () => {
  const folder = temporaryFolder();
  const controller = join(folder, 'K.json');
  writeFileSync(controller, JSON.stringify({ A: [], B: [], C: [], D: [[-38], [-28]] }));
  const first = loopwright('optimality', [plant, '--controller', controller, '--out', folder]);
  expect(first.status).toBe(0);
  expect(first.stdout).toMatch(/^Not optimal, at γ = 0.6\n[^]*First order +fails/);
  const again = loopwright('run --json', [join(folder, 'optimality.design.json')]).json;
  const better = loopwright('optimality --json', [
    plant,
    '--controller',
    join(folder, 'improved.json'),
  ]);
  expectRelative(better.json.gamma, again.improvement.gamma, 1e-9);

  for (const [words, message] of [
    [[plant], '--controller'],
    [[controller, '--controller', controller], 'needs a generalized plant'],
    [[plant, '--controller', controller, '--tolerance', '5'], '1e-7 to 0.01'],
    [[folder], 'holds no run'],
  ]) {
    const { status, stderr } = loopwright('optimality', words);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  }
});

test('the folder of a synthesis is tested as it is', () => {
  const folder = temporaryFolder();
  loopwright('synth --order 0', [plant, '--out', folder]);
  expect(loopwright('optimality --json', [folder]).json.verdict).toBe('local-minimum');
});

test("a design is tested with its integrator held, and has the design's γ", () => {
  const folder = temporaryFolder();
  loopwright(
    'design --bandwidth 1.30762 --order 4 --roll-off-order 2 --sample-rate 1000 --write-plant',
    [casePath('two-mass.model.json'), '--out', folder],
  );
  const { gamma } = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
  const pair = [join(folder, 'plant.json'), '--controller', join(folder, 'controller.json')];
  for (const words of [[folder], pair]) {
    const { json } = loopwright('optimality --json', words);
    expect(json).toMatchObject({ verdict: 'local-minimum', parameters: 8, warnings: [] });
    expectRelative(json.gamma, gamma, 1e-7);
  }
});

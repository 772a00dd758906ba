import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { casePath } from '../support/cases.ts';
import { expectRelative } from '../support/closeness.ts';
import { loopwright, temporaryFolder } from '../support/command-line.ts';

const [model, plant] = ['two-mass.model.json', 'two-mass.plant.json'].map((name) => [
  casePath(name),
]);
const goals = '--bandwidth 1.30762 --roll-off-order 2 --sample-rate 1000';

function written(folder, name, json) {
  writeFileSync(join(folder, name), JSON.stringify(json));
  return [join(folder, name)];
}

describe('sweep', () => {
  it('writes a table, and controllers that design takes as they are', () => {
    const out = temporaryFolder();
    const { json } = loopwright('sweep', model, goals, '--orders 4..5 --json --out', [out]);
    // Thesis example 7.20: 1.79 at order 4, and 1.78 at full order.
    expect(json.orders[0].gamma).toBeLessThan(1.795);
    expectRelative(json.lowerBound, 1.78, 3e-3);
    const lines = readFileSync(join(out, 'sweep.csv'), 'utf8').trim().split('\n');
    expect(lines.slice(1).map((line) => Number(line.split(',')[1]))).toEqual(
      json.orders.map(({ gamma }) => gamma),
    );
    const start = [join(out, 'controller-5.json')];
    const rated = loopwright(
      'design',
      model,
      goals,
      '--order 5 --search none --json --start',
      start,
    );
    expectRelative(rated.json.gamma, json.orders[1].gamma, 1e-6);
    expect(loopwright('run', [join(out, 'design.json')]).stdout).toMatch(/ 4 +1\.7.*knee/);
  });

  it('says which orders keep the limits, and writes only those', () => {
    const out = temporaryFolder();
    const limited = `${goals} --max-sensitivity 4`;
    const { json } = loopwright('sweep', model, limited, '--orders 2..4 --json --out', [out]);
    const within = json.orders.filter(({ meetsLimits }) => meetsLimits);
    expect(within.length).toBeGreaterThan(1);
    const gammas = within.map(({ gamma }) => gamma);
    expect(gammas).toEqual(gammas.toSorted((a, b) => b - a));
    expect(json.value).toBe(gammas.at(-1));
    expect(json.files.filter((name) => name.startsWith('controller'))).toEqual(
      within.map(({ order }) => `controller-${order}.json`),
    );
    const start = [join(out, 'controller-4.json')];
    const rated = loopwright(
      'design',
      model,
      limited,
      '--order 4 --search none --json --start',
      start,
    );
    expect(rated.json.status).toBe('ok');
    expectRelative(rated.json.gamma, json.value, 1e-6);
  });

  it('keeps a decay rate for a generalized plant, or says that no order does', () => {
    // With x′ = w₁ + u, the gain −k decays at the rate k, and passes k times the noise on to u.
    const integrator = written(temporaryFolder(), 'plant.json', {
      ...{ A: [[0]], B1: [[1, 0]], B2: [[1]], C1: [[1], [0]], C2: [[1]] },
      ...{
        D11: [
          [0, 0],
          [0, 0],
        ],
        D12: [[0], [1]],
        D21: [[0, 1]],
      },
    });
    const { json } = loopwright('sweep', integrator, '--orders 0..1 --min-decay 30 --json');
    expect(json.orders.map(({ meetsLimits }) => meetsLimits)).toEqual([true, true]);
    expectRelative(json.orders[0].controller.D[0][0], -30, 1e-2);
    expect(json.orders[1].gamma).toBeLessThanOrEqual(json.orders[0].gamma * (1 + 1e-9));
    const hopeless = loopwright('sweep', model, goals, '--orders 3..3 --max-sensitivity 0.01');
    expect(hopeless.stdout).toMatch(/NOT MET/);
    expect(hopeless.stderr).toMatch(/No order keeps the hard limits/);
  });

  it.each([
    [plant, '--orders 2..4 --max-sensitivity 6', /no hard limit but --min-decay/],
    [model, `--orders 2..4 ${goals} --direct`, /is a model/],
    [plant, '--orders 4..2', /lower order first/],
    [model, '--orders 2..4', /give --bandwidth and --sample-rate/],
    [model, '--orders 2..4 --bandwidth 1', /give --sample-rate too/],
    [plant, `--orders 2..4 ${goals}`, /holds its own weights/],
    [model, `--orders 0..4 ${goals}`, /begin --orders at 1/],
  ])('refuses what it cannot do: %#', (file, flags, message) => {
    expect(loopwright('sweep', file, flags)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

describe('reduce', () => {
  it('rates a controller on its generalized plant, and repeats from the output folder', () => {
    const folder = temporaryFolder();
    const full = loopwright('synth', plant, '--order full --json').json;
    const K = written(folder, 'K.json', full.controller);
    const out = join(folder, 'out');
    const { json } = loopwright('reduce', K, '--order 4 --plant', plant, '--json --out', [out]);
    expect(json).toMatchObject({ method: 'closed-loop', loop: { after: { stable: true } } });
    expectRelative(json.loop.before.gamma, 1.77808, 1e-4);
    expect(JSON.parse(readFileSync(join(out, 'reduced.json'), 'utf8')).A).toHaveLength(4);
    expect(loopwright('run', [join(out, 'design.json')], '--json').json.reduced).toEqual(
      json.reduced,
    );
    const lost = loopwright('reduce', K, '--order 0 --plant', plant);
    expect(lost).toMatchObject({ status: 1, stdout: expect.stringMatching(/after +UNSTABLE/) });
  });

  it('names what is missing or does not fit', () => {
    const folder = temporaryFolder();
    const G = written(folder, 'G.json', { num: [-1], den: [1, 3, 2] });
    const sampled = written(folder, 'W.json', { num: [1], den: [1, -0.5], Ts: 0.1 });
    for (const [flags, message] of [
      [['--method closed-loop'], /give --plant/],
      [['--input-weight', sampled], /same kind of time/],
      [['--output-weight', model], /must be stable/],
      [['--plant', model], /does not stabilize/],
    ])
      expect(loopwright('reduce', G, '--order 1', ...flags).stderr).toMatch(message);
  });
});

describe('--objective h2', () => {
  it('does not call its figure γ', () => {
    const { stdout } = loopwright('design', model, goals, '--pid --objective h2');
    expect(stdout).toMatch(/H2 norm .*\n.*Lower bound.*\n.*H∞ norm γ/);
  });
});

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseDesignFile } from '../../src/workflow/design-file.ts';
import { runDesignFile } from '../../src/workflow/run.ts';
import { loopwright, projectPath, temporaryFolder } from '../support/command-line.ts';

/** ẋ = −2x + w + u, z = (x, u), y = x. The best controller is u = −x/2, with γ = 1/√5. */
const lag = JSON.stringify({
  ...{ A: [[-2]], B1: [[1]], B2: [[1]], C1: [[1], [0]], C2: [[1]] },
  ...{ D11: [[0], [0]], D12: [[0], [1]], D21: [[0]] },
});
const twoMass = readFileSync(projectPath('test/cases/two-mass.plant.json'));
const compare = (plant, settings, context = {}) =>
  runDesignFile(
    parseDesignFile(
      { version: 1, kind: 'compare', plant: { file: 'plant.json' }, ...settings },
      'design.json',
    ),
    { readFile: () => Buffer.from(plant), ...context },
  );
const endings = ({ rows }) => rows.map(({ ending }) => ending);

test('compare writes its table, each controller, and a design file that repeats it', () => {
  const folder = temporaryFolder();
  const [plant, out] = [join(folder, 'lag.json'), join(folder, 'out')];
  writeFileSync(plant, lag);
  const { status, json } = loopwright(
    'compare',
    [plant],
    '--order 0 --method simplex,reduction --json --out',
    [out],
  );
  expect(status).toBe(0);
  expect(json.rows.map(({ method }) => method)).toEqual(['full', 'simplex', 'reduction']);
  for (const { gamma } of json.rows.slice(0, 2)) expect(gamma).toBeCloseTo(1 / Math.sqrt(5), 2);
  const read = (name) => readFileSync(join(out, name), 'utf8');
  expect(JSON.parse(read('controller-simplex.json')).D[0][0]).toBeCloseTo(-0.5, 1);
  expect(read('comparison.csv')).toMatch(/^simplex,0,0\.447\d*,.*,finished,true$/m);
  expect(loopwright('run', [join(out, 'design.json')]).stdout).toMatch(
    /simplex +0 +0\.447.*Finished/,
  );
});

test('a method that refuses does not end the others', () => {
  const result = compare(twoMass, { order: 30, methods: ['simplex', 'reduction'] });
  expect(endings(result)).toEqual(['finished', 'refused', 'finished']);
  expect(result.rows[1].message).toMatch(/lower the order/);
  // The thesis gives 1.78 for the full order.
  expect(result.lowerBound).toBeCloseTo(1.78, 2);
  expect(result.rows[2].ratio).toBe(result.rows[2].gamma / result.lowerBound);
});

test('a table without a controller of the order is no result', () => {
  const result = compare(twoMass, { order: 0, methods: ['reduction'] });
  expect(result).toMatchObject({ status: 'not-found', value: null });
  expect(endings(result)).toEqual(['finished', 'not-found']);
});

test('each method has a time limit of its own', () => {
  const result = compare(twoMass, { order: 4, methods: ['simplex', 'tune'], timeLimit: 1e-9 });
  expect(endings(result).slice(1)).toEqual(['time-limit', 'time-limit']);
});

test('stopping keeps the rows that are done, and the best so far of the one that runs', () => {
  let [stop, partial] = [false, undefined];
  const result = compare(
    twoMass,
    { order: 4, methods: ['reduction', 'simplex', 'tune'] },
    {
      onProgress: ({ stage }) => (stop ||= stage.endsWith('Simplex search')),
      shouldStop: () => stop,
      onPartial: (table) => (partial = table),
    },
  );
  for (const table of [result, partial])
    expect(endings(table)).toEqual(['finished', 'finished', 'stopped', 'not-run']);
  expect(result.rows[2].gamma).toBeLessThan(Infinity);
  expect(partial.rows[2].gamma).toBeNull();
});

const design = (flags) =>
  loopwright(
    'design',
    [projectPath('test/cases/two-mass.model.json')],
    `--bandwidth 1 --sample-rate 500 --json ${flags}`,
  );

test('a design takes a method, and keeps its integrator', () => {
  const { json } = design('--order 3 --method simplex --time-limit 1');
  expect(json.margins.stable).toBe(true);
  expect(json.controller.A).toHaveLength(3);
  expect(json.controller.A[0]).toEqual([0, 0, 0]);
  expect(json.remarks.join()).toMatch(/simplex search/);
});

test.for([
  ['--pid --method simplex', /is for a fixed order/],
  ['--order 3 --method reduction --max-sensitivity 6', /cannot keep hard limits/],
])('a design refuses %s', ([flags, message]) => {
  const { status, json } = design(flags);
  expect([status, json.message]).toEqual([2, expect.stringMatching(message)]);
});

import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readInput } from '../../src/formats/input.ts';
import { synthesize } from '../../src/synthesize/synthesize.ts';
import { expectRelative } from '../support/closeness.ts';
import { outsidePath } from '../support/outside.ts';

const plantOf = (context, name) => readInput(readFileSync(outsidePath(context, name)), name).plant;

function hifooGamma(context, name, order) {
  const rows = readFileSync(outsidePath(context, 'compleib/hifoo.csv'), 'utf8').split('\n');
  return Number(rows.find((row) => row.startsWith(`${name},${order},`)).split(',')[2]);
}

describe("Leibfritz's COMPleib", () => {
  it.for([
    ['REA2', 0, 'whose gains a blunt norm drives to infinity'],
    ['AC4', 1, 'where the stable family has a poor local minimum'],
    ['EB4', 2, 'where the reductions lead astray'],
    ['HE1', 2, 'unstable and singular'],
  ])('matches HIFOO on %s at order %i, %s', ([name, order], context) => {
    const { gamma } = synthesize(plantOf(context, `compleib/${name}.json`), { order });
    expect(gamma).toBeLessThan(1.001 * hifooGamma(context, name, order));
  });

  it('stabilizes the 55 states of AC10 by a static gain', (context) => {
    expect(synthesize(plantOf(context, 'compleib/AC10.json'), { order: 0 }).gamma).toBeLessThan(
      Infinity,
    );
  });
});

it.for(['full', 5])('the Grenoble suspension reaches its optimum at order %s', (order, context) => {
  const plant = plantOf(context, 'measured/grenoble-suspension/four-block.plant.json');
  expectRelative(synthesize(plant, { order }).gamma, 2.93974, 3e-5);
});

it("brings the interior point method to the suspension's full-order optimum at order 5", (context) => {
  const plant = plantOf(context, 'measured/grenoble-suspension/four-block.plant.json');
  expectRelative(synthesize(plant, { order: 5, method: 'interior-point' }).gamma, 2.93974, 1e-4);
});

import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readInput } from '../../src/formats/input.ts';
import { synthesize } from '../../src/synthesize/synthesize.ts';
import { expectRelative } from '../support/closeness.ts';
import { outsidePath } from '../support/outside.ts';

function plantOf(context, name) {
  return readInput(readFileSync(outsidePath(context, `compleib/${name}.json`)), name).plant;
}

describe("the LMI methods on Leibfritz's COMPleib", () => {
  it.for(['AC3', 'HE1', 'NN15', 'REA2'])(
    'agree with the regularized Riccati equations on the singular plant %s',
    (name, context) => {
      const plant = plantOf(context, name);
      const riccati = synthesize(plant, { order: 'full' }).gamma;
      expectRelative(synthesize(plant, { order: 'full', method: 'lmi' }).gamma, riccati, 3e-4);
    },
  );

  // The references are HIFOO's.
  it.for([
    ['REA2', 1.150011],
    ['HE1', 0.1540384],
  ])('find a static gain for %s by cone complementarity', ([name, reference], context) => {
    const method = 'cone-complementarity';
    expectRelative(synthesize(plantOf(context, name), { order: 0, method }).gamma, reference, 0.01);
  });

  it('start XK iteration where no reduction stabilizes', (context) => {
    const { gamma, remarks } = synthesize(plantOf(context, 'HE1'), { order: 0, method: 'xk' });
    expectRelative(gamma, 0.1540384, 0.1);
    expect(remarks.join(' ')).toMatch(/start from cone complementarity/);
  });
});

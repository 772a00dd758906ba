import { describe, expect, it } from 'vitest';
import { Matrix } from '../../src/linalg/matrix.ts';
import { generalizedPlant } from '../../src/lti/generalized-plant.ts';
import { spedUp } from '../../src/lti/state-space.ts';
import { scalePlant } from '../../src/specify/scaling.ts';
import { synthesize } from '../../src/synthesize/synthesize.ts';
import { expectRelative } from '../support/closeness.ts';

/** Rows are separated by semicolons. */
const matrix = (text) =>
  Matrix.from(text.split(';').map((row) => row.trim().split(' ').map(Number)));

/** A free mass with a force and sensor noise, whose position and control are weighted. */
const mass = {
  ...{ A: '0 1; 0 0', B1: '0 0; 1 0', B2: '0; 1', C1: '1 0; 0 0', C2: '1 0' },
  ...{ D11: '0 0; 0 0', D12: '0; 1', D21: '0 1', D22: '0' },
};

function plantOf(changes, speed = 1) {
  const blocks = Object.entries({ ...mass, ...changes }).map(([name, text]) => [
    name,
    matrix(text),
  ]);
  const plant = generalizedPlant(Object.fromEntries(blocks), null);
  return { ...plant, system: spedUp(plant.system, speed) };
}

describe('a plant whose poles lie far below its loop', () => {
  it.each([
    ['slight friction', { A: '0 1; 0 -1e-6' }, 1],
    ['a soft spring', { A: '0 1; -1e-10 -1e-6' }, 1],
    ['a short unit of time', {}, 1e5],
  ])('has the closed forms of the free mass with %s', (_, changes, speed) => {
    const plant = plantOf(changes, speed);
    const { gamma, lowerBound, remarks } = synthesize(plant, { order: 'full' });
    for (const value of [gamma, lowerBound])
      expectRelative(value, Math.sqrt(4 + 2 * Math.SQRT2), 1e-4);
    expect(remarks).toEqual([]);
    const h2 = synthesize(plant, { order: 'full', objective: 'h2' });
    expectRelative(h2.gamma, Math.sqrt(6 * Math.SQRT2 * speed), 1e-4);
  });

  it.each(['full', 2])('is solved at order %s with a near-integrator in its weight', (order) => {
    const plant = plantOf({
      ...{ A: '0 1 0; 0 0 0; 1 0 -1e-4', B1: '0 0; 1 0; 0 1', B2: '0; 1; 0' },
      ...{ C1: '0.5 0 0.1; 0 0 0', C2: '1 0 0', D11: '0 0.5; 0 0', D12: '0; 0.5' },
    });
    // From hinfsyn of Octave's control package.
    expectRelative(synthesize(plant, { order }).gamma, 1.4593371, 1e-3);
  });

  it.each([1e-3, 1, 1e3])(
    'nears the infimum of 1 without sensor noise, %d times as fast',
    (speed) => {
      // At 0 Hz the control must cancel the force.
      expectRelative(synthesize(plantOf({ D21: '0 0' }, speed), { order: 'full' }).gamma, 1, 1e-3);
    },
  );
});

it('a plant with a tiny effort weight stays scaled around its poles', () => {
  const plant = plantOf({ A: '0 1; -1 -1', D12: '0; 1e-12' });
  expectRelative(scalePlant(plant).units.radPerSecond, 1, 1e-9);
});

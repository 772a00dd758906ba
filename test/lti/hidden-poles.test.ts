import { describe, expect, it } from 'vitest';
import { inverse } from '../../src/linalg/lu.ts';
import { isShownStabilizable } from '../../src/lti/hidden-poles.ts';
import { parallel } from '../../src/lti/interconnect.ts';
import { minimalRealization } from '../../src/lti/minimal.ts';
import { amplified, dual, projected, stateCount } from '../../src/lti/state-space.ts';
import { tf } from '../support/plants.ts';
import { forSeeds, gaussian } from '../support/random-matrices.ts';

describe('stabilizability', () => {
  it.each([
    ['an integrator', [1, 0]],
    ['a free body', [1, 0, 0]],
    ['an undamped mode', [1, 0, 4]],
    ['an unstable pole', [1, -1]],
  ])('is never shown for %s that is hidden, in any basis', (_, den) => {
    const system = parallel(tf([1], [1, 1, 0, 0]), amplified(tf([1], den), 0));
    forSeeds(
      (random) => {
        const T = gaussian(random, stateCount(system), stateCount(system));
        const mixed = projected(system, inverse(T), T);
        expect([mixed, dual(mixed)].map(isShownStabilizable)).toEqual([false, false]);
      },
      { runs: 300 },
    );
  });

  it.each([
    [
      [1, 5e-4],
      [1, 0, 0, 0],
    ],
    [[1e8], [1, 1e8, 0, 0]],
  ])('is shown for %j / %j, which is minimal', (num, den) => {
    expect(isShownStabilizable(minimalRealization(tf(num, den)))).toBe(true);
    expect(stateCount(minimalRealization(tf(num, den)))).toBe(3);
  });
});

import { expect, it } from 'vitest';
import { Matrix } from '../../src/linalg/matrix.ts';
import { generalizedPlant } from '../../src/lti/generalized-plant.ts';
import { synthesize } from '../../src/synthesize/synthesize.ts';
import { seededRandom } from '../../src/base/random.ts';
import { gaussian } from '../support/random-matrices.ts';

function withWeights(seed, effort, noise) {
  const [random, n] = [seededRandom(seed), 2 + (seed % 5)];
  const [A, B1, B2] = [n, 1, 1].map((columns) => gaussian(random, n, columns));
  const [C1, C2] = [1, 1].map((rows) => gaussian(random, rows, n));
  const blocks = {
    ...{ A, B2, C2, D11: Matrix.zeros(2), D22: Matrix.zeros(1) },
    B1: Matrix.beside(B1, Matrix.zeros(n, 1)),
    C1: Matrix.stacked(C1, Matrix.zeros(1, n)),
    D12: Matrix.column([0, effort]),
    D21: Matrix.row([0, noise]),
  };
  return generalizedPlant(blocks, null);
}

// A controller for larger weights does at least as well with smaller ones.
it('neither bounds nor ends above the γ that larger weights reach', () => {
  for (const seed of [2, 3, 4, 5, 22, 23, 34]) {
    const solve = (size) =>
      synthesize(withWeights(seed, size, seed % 2 ? size : 1), { order: 'full' });
    const reached = solve(1e-4).gamma;
    for (const size of [1e-6, 1e-7, 1e-8]) {
      const { gamma, lowerBound } = solve(size);
      expect(gamma).toBeLessThan(1.01 * reached);
      expect(lowerBound ?? 0).toBeLessThan(1.00001 * reached);
    }
  }
});

import fc from 'fast-check';
import { seededRandom } from '../../src/base/random.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { qr } from '../../src/linalg/qr.ts';
import { eigenvalues } from '../../src/linalg/schur.ts';

/** Runs a check on seeded random generators, with sizes from 1 to `maxSize`. */
export function forSeeds(check, { runs = 60, maxSize = 12 } = {}) {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: maxSize }), (seed, size) => {
      check(seededRandom(seed), size);
    }),
    { seed: 1, numRuns: runs },
  );
}

export const gaussian = (random, rows, columns = rows) =>
  Matrix.build(rows, columns, () => random.normal());

export const orthogonal = (random, n) => qr(gaussian(random, n)).timesQ(Matrix.identity(n));

export const wideScales = (random, n, decades = 6) =>
  Array.from({ length: n }, () => 10 ** random.uniform(-decades, decades));

export function rotated(random, a) {
  const Q = orthogonal(random, a.rows);
  return Q.times(a, Q.T);
}

/** Square matrices of the kinds that break careless algorithms. */
export const hardKinds = {
  dense: gaussian,
  'badly scaled': (random, n) => {
    const [rows, columns] = [wideScales(random, n), wideScales(random, n)];
    return gaussian(random, n).map((value, i, j) => value * rows[i] * columns[j]);
  },
  defective: (random, n) =>
    rotated(
      random,
      Matrix.build(n, n, (i, j) => (i === j ? -2 : Number(j === i + 1))),
    ),
  'rank-deficient': (random, n) => gaussian(random, n, n >> 1).times(gaussian(random, n >> 1, n)),
  sparse: (random, n) =>
    Matrix.build(n, n, () => (random.uniform() < 0.25 ? Math.round(2 * random.normal()) : 0)),
  cyclic: (_, n) => Matrix.build(n, n, (i, j) => Number(i === (j + 1) % n)),
  huge: (random, n) => gaussian(random, n).scaled(1e150),
  tiny: (random, n) => gaussian(random, n).scaled(1e-150),
};

/** A random stable system; discrete where `Ts` is given. */
export function stableSystem(random, n, outputs = 1, inputs = 1, Ts = null) {
  const raw = gaussian(random, n);
  const values = eigenvalues(raw);
  const A =
    Ts === null
      ? raw.shifted(-Math.max(...values.map((value) => value.re)) - random.uniform(0.02, 1))
      : raw.scaled(
          random.uniform(0.3, 0.98) / Math.max(...values.map(({ re, im }) => Math.hypot(re, im))),
        );
  return {
    A,
    B: gaussian(random, n, inputs),
    C: gaussian(random, outputs, n),
    D: gaussian(random, outputs, inputs),
    Ts,
  };
}

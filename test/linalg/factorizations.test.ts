import { describe, expect, it } from 'vitest';
import { NumericalError } from '../../src/base/errors.ts';
import { seededRandom } from '../../src/base/random.ts';
import { cholesky, solvePositiveDefinite } from '../../src/linalg/cholesky.ts';
import { inverse, lu, solve } from '../../src/linalg/lu.ts';
import { Matrix, timesOwnTranspose } from '../../src/linalg/matrix.ts';
import { leastSquares, qr, rankAbove } from '../../src/linalg/qr.ts';
import { svd } from '../../src/linalg/svd.ts';
import { symmetricEigen } from '../../src/linalg/symmetric-eigen.ts';
import { expectMatrix, expectOrthonormal, expectRelative } from '../support/closeness.ts';
import {
  forSeeds,
  gaussian,
  hardKinds,
  orthogonal,
  wideScales,
} from '../support/random-matrices.ts';

describe('products', () => {
  it.each([
    [1, 1, 1],
    [3, 0, 2],
    [7, 9, 5],
    [13, 300, 6],
    [5, 6, 259],
  ])('%i×%i times a matrix of %i columns equals the defining sum', (m, inner, n) => {
    const random = seededRandom(m);
    const [a, b] = [gaussian(random, m, inner), gaussian(random, inner, n)];
    const sums = Matrix.build(m, n, (i, j) =>
      a.toRows()[i].reduce((total, value, k) => total + value * b.get(k, j), 0),
    );
    expectMatrix(a.times(b), sums, 1e-14);
    expectMatrix(timesOwnTranspose(a), a.times(a.T), 1e-14);
  });

  it('refuses factors that do not fit', () => {
    expect(() => Matrix.zeros(2, 3).times(Matrix.zeros(2, 3))).toThrow(RangeError);
  });
});

describe.each(Object.entries(hardKinds))('%s matrices', (_, make) => {
  it('LU reproduces the matrix', () => {
    forSeeds(
      (random, n) => {
        const a = make(random, n);
        const { packed, exchanges } = lu(a);
        const order = [...Array(n).keys()];
        exchanges.forEach((other, k) => ([order[k], order[other]] = [order[other], order[k]]));
        const L = packed.map((value, i, j) => (j < i ? value : Number(i === j)));
        expectMatrix(L.times(packed.map((value, i, j) => (j >= i ? value : 0))), a.pickRows(order));
        expect(L.maxAbs()).toBeLessThanOrEqual(1);
      },
      { maxSize: 80, runs: 20 },
    );
  });

  it('pivoted QR reproduces the matrix with a falling diagonal', () => {
    forSeeds((random, n) => {
      const a = make(random, n);
      const { R, order, timesQ } = qr(a);
      expectMatrix(timesQ(R), a.pickColumns(order));
      expectOrthonormal(timesQ(Matrix.identity(n)));
      const sizes = R.diagonalEntries().map(Math.abs);
      sizes.slice(1).forEach((size, k) => expect(size).toBeLessThanOrEqual(sizes[k] * (1 + 1e-7)));
    });
  });

  it('the SVD reproduces square, tall and wide matrices with orthonormal factors', () => {
    forSeeds((random, n) => {
      const square = make(random, n);
      for (const a of [square, square.slice([n >> 1]), square.slice([n >> 1]).T]) {
        const { U, values, V } = svd(a);
        expectMatrix(U.times(Matrix.diagonal(values), V.T), a);
        [U, V].forEach(expectOrthonormal);
        expect(values).toEqual(values.map(Math.abs).sort((x, y) => y - x));
      }
    });
  });

  it('symmetric eigenvectors are orthonormal and reproduce the matrix', () => {
    forSeeds(
      (random, n) => {
        const a = make(random, n).symmetrized();
        const { values, vectors } = symmetricEigen(a);
        expectMatrix(vectors.times(Matrix.diagonal(values), vectors.T), a);
        expectOrthonormal(vectors);
      },
      { maxSize: 30 },
    );
  });
});

describe('linear equations', () => {
  it('LU and Cholesky leave small residuals, across block boundaries', () => {
    forSeeds(
      (random, n) => {
        const [a, b] = [gaussian(random, n), gaussian(random, n, 3)];
        const x = solve(a, b);
        expectMatrix(a.times(x), b, 1e-14, a.norm() * x.norm());
        const positive = a.times(a.T).shifted(0.1);
        expectMatrix(timesOwnTranspose(cholesky(positive)), positive, 1e-14);
        expectMatrix(positive.times(solvePositiveDefinite(positive, b)), b, 1e-10);
      },
      { maxSize: 110, runs: 25 },
    );
  });

  it('refuses singular, indefinite and non-finite matrices', () => {
    const singular = Matrix.from([
      [1, 2],
      [2, 4],
    ]);
    expect(() => inverse(singular)).toThrow(NumericalError);
    expect(() => cholesky(singular.shifted(-0.1))).toThrow(NumericalError);
    expect(() => svd(singular.scaled(NaN))).toThrow(NumericalError);
  });

  it('least squares leaves a residual orthogonal to badly scaled, dependent columns', () => {
    forSeeds((random, n) => {
      const independent = gaussian(random, 3 * n + 2, n);
      const scales = wideScales(random, 2 * n);
      const a = Matrix.beside(independent, independent).map((value, _, j) => value * scales[j]);
      const b = gaussian(random, a.rows, 2);
      expectMatrix(independent.T.times(a.times(leastSquares(a, b))), independent.T.times(b), 1e-11);
    });
  });

  it('pivoted QR reveals the rank', () => {
    forSeeds((random, n) => {
      expect(rankAbove(qr(hardKinds['rank-deficient'](random, n)), 1e-11)).toBe(n >> 1);
    });
  });
});

describe('known spectra', () => {
  it('finds every singular value of a graded matrix to high relative accuracy', () => {
    forSeeds((random, n) => {
      const scales = wideScales(random, n, 12);
      const { values } = svd(orthogonal(random, n).times(Matrix.diagonal(scales)));
      scales.sort((x, y) => y - x).forEach((scale, k) => expectRelative(values[k], scale, 1e-12));
    });
  });

  it('gives 2 − 2·cos(kπ/(n + 1)) for the second-difference matrix', () => {
    const n = 25;
    const { values } = symmetricEigen(
      Matrix.build(n, n, (i, j) => (i === j ? 2 : -Number(Math.abs(i - j) === 1))),
    );
    values.forEach((value, k) =>
      expect(value).toBeCloseTo(2 - 2 * Math.cos(((k + 1) * Math.PI) / (n + 1)), 13),
    );
  });
});

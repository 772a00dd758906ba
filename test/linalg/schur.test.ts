import { describe, expect, it } from 'vitest';
import { sum } from '../../src/base/numbers.ts';
import { balancingScales, rescaled } from '../../src/linalg/balance.ts';
import { blockDiagonalize } from '../../src/linalg/block-diagonal.ts';
import { distance, polar } from '../../src/linalg/complex.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import {
  diagonalEigenvalues,
  eigenvalues,
  hessenberg,
  reorderSchur,
  schur,
} from '../../src/linalg/schur.ts';
import { expectMatrix, expectOrthonormal } from '../support/closeness.ts';
import { forSeeds, gaussian, hardKinds, rotated, wideScales } from '../support/random-matrices.ts';

function expectForm({ T, Z }, a) {
  expectMatrix(Z.times(T, Z.T), a);
  expectOrthonormal(Z);
  expect(T.map((value, i, j) => (i > j + 1 ? value : 0)).maxAbs()).toBe(0);
}

function expectStandardBlocks(T) {
  for (let k = 0; k + 1 < T.rows; k++) {
    if (T.get(k + 1, k) === 0) continue;
    expect(T.get(k, k)).toBe(T.get(k + 1, k + 1));
    expect(Math.sign(T.get(k, k + 1))).toBe(-Math.sign(T.get(k + 1, k)));
    if (k + 2 < T.rows) expect(Math.abs(T.get(k + 2, k + 1))).toBe(0);
  }
}

function expectSpectrum(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  for (const value of expected) {
    expect(Math.min(...actual.map((found) => distance(found, value)))).toBeLessThan(tolerance);
  }
}

describe.each(Object.entries(hardKinds))('%s matrices', (_, make) => {
  it('have Hessenberg, Schur and ordered Schur forms', () => {
    forSeeds(
      (random, n) => {
        const a = make(random, n);
        const form = schur(a);
        const isChosen = (value) => value.re < -1e-3 * a.maxAbs();
        const ordered = reorderSchur(form, isChosen);
        for (const result of [hessenberg(a), form, ordered]) expectForm(result, a);
        for (const { T } of [form, ordered]) expectStandardBlocks(T);
        expect(diagonalEigenvalues(ordered.T).map(isChosen)).toEqual(
          Array.from({ length: n }, (_, k) => k < ordered.count),
        );
      },
      { maxSize: 24, runs: 100 },
    );
  });

  it('have eigenvalues that add up to the trace', () => {
    forSeeds((random, n) => {
      const a = make(random, n);
      const error = sum(eigenvalues(a).map((value) => value.re)) - sum(a.diagonalEntries());
      expect(Math.abs(error)).toBeLessThanOrEqual(1e-13 * a.norm());
    });
  });
});

describe('eigenvalues', () => {
  it('of a cyclic shift are the roots of unity, however it is scaled', () => {
    forSeeds((random, n) => {
      const roots = Array.from({ length: n }, (_, k) => polar(1, (2 * Math.PI * k) / n));
      expectSpectrum(
        eigenvalues(rescaled(hardKinds.cyclic(random, n), wideScales(random, n))),
        roots,
        1e-11,
      );
    });
  });

  it('keep a chain of integrators exactly at zero beside fast modes', () => {
    const a = Matrix.from([
      [0, 0, 5, 1],
      [1e3, 0, 0, 7],
      [0, 0, -10, 1e5],
      [0, 0, -1e5, -10],
    ]);
    expect(eigenvalues(a).filter(({ re, im }) => re === 0 && im === 0)).toHaveLength(2);
  });

  it('balancing undoes a bad scaling with powers of two', () => {
    forSeeds((random, n) => {
      const a = gaussian(random, n);
      const skewed = rescaled(a, wideScales(random, n));
      const scales = balancingScales(skewed);
      expect(rescaled(skewed, scales).norm()).toBeLessThan(3 * a.norm());
      expect(scales.every((scale) => Number.isInteger(Math.log2(scale)))).toBe(true);
    });
  });
});

describe('block diagonalization', () => {
  it('reproduces the matrix and keeps a defective eigenvalue in one block', () => {
    forSeeds((random, n) => {
      const a = rotated(
        random,
        Matrix.blockDiagonal(hardKinds.defective(random, 3), gaussian(random, n).shifted(8)),
      );
      const blocks = blockDiagonalize(a);
      const total = blocks
        .map(({ T, left, right }) => right.times(T, left))
        .reduce((x, y) => x.plus(y));
      expectMatrix(total, a, 1e-10);
      expect(blocks.map(({ T }) => T.rows).filter((size) => size > 2)).toEqual([3]);
    });
  });
});

import { expect, it } from 'vitest';
import { abs, complex, divide } from '../../src/linalg/complex.ts';
import { ComplexMatrix } from '../../src/linalg/complex-matrix.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { svd } from '../../src/linalg/svd.ts';
import { expectMatrix, expectRelative } from '../support/closeness.ts';
import { determinant } from '../support/determinant.ts';
import { forSeeds } from '../support/random-matrices.ts';

const randomComplex = (random, rows, columns) =>
  ComplexMatrix.build(rows, columns, () => complex(random.normal(), random.normal()));

/** (Re, −Im; Im, Re) multiplies as the complex matrix does, and has its singular values twice. */
function asReal(a) {
  const [re, im] = ['re', 'im'].map((part) =>
    Matrix.build(a.rows, a.columns, (i, j) => a.get(i, j)[part]),
  );
  return Matrix.blocks([
    [re, im.negated()],
    [im, re],
  ]);
}

it('multiplies and solves as the real embedding does', () => {
  forSeeds((random, n) => {
    const [a, b] = [randomComplex(random, n, n), randomComplex(random, n, 3)];
    expectMatrix(asReal(a.times(b)), asReal(a).times(asReal(b)));
    expectMatrix(asReal(a).times(asReal(a.solve(b))), asReal(b), 1e-11);
  });
});

it('has the singular values of the real embedding, at full and at low rank', () => {
  forSeeds((random, n) => {
    for (const a of [
      randomComplex(random, n, 4),
      randomComplex(random, n, 2).times(randomComplex(random, 2, 5)),
    ]) {
      const expected = svd(asReal(a)).values.filter((_, k) => k % 2 === 0);
      expectMatrix(Matrix.row(a.singularValues()), Matrix.row(expected));
    }
  });
});

it('has a determinant with the right sign and size', () => {
  const exchanged = ComplexMatrix.build(2, 2, (i, j) => (i === j ? complex(0) : complex(1, 1 + i)));
  expect(determinant(exchanged)).toEqual(complex(1, -3));
  forSeeds((random, n) => {
    const a = randomComplex(random, n, n);
    expectRelative(
      abs(determinant(a)),
      a.singularValues().reduce((x, y) => x * y),
      1e-11,
    );
  });
});

it('divides numbers whose squares overflow', () => {
  expectRelative(divide(complex(3e200, 4e200), complex(0, 1e200)).im, -3, 1e-15);
});

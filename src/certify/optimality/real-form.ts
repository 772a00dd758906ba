// Complex matrices as real ones of twice the size, [Re −Im; Im Re]. Each singular value appears twice.
import type { ComplexStack } from '../../linalg/complex-stack.ts';
import { Matrix } from '../../linalg/matrix.ts';
import type { LoopParts } from './local-model.ts';

/** Of the first matrix. */
export function realForm({ rows, columns, data }: ComplexStack): Matrix {
  const [re, im] = [0, 1].map((part) =>
    Matrix.build(rows, columns, (i, j) => data[2 * (i * columns + j) + part]),
  );
  return Matrix.stacked(Matrix.beside(re, im.negated()), Matrix.beside(im, re));
}

export const realParts = ({ T, T12, T21, G }: LoopParts<ComplexStack>): LoopParts<Matrix> => ({
  T: realForm(T),
  T12: realForm(T12),
  T21: realForm(T21),
  G: realForm(G),
});

/** A column [Re; Im] as the two rows Reᵀ and Imᵀ. */
const asRows = ({ data }: Matrix): Matrix => new Matrix(2, data.length / 2, data);

/** The columns Δ·x, for each real Δ and a column x = [Re; Im]. */
export const timesEach = (changes: readonly Matrix[], x: Matrix): Matrix =>
  Matrix.beside(...changes.map((change) => Matrix.column(asRows(x).times(change.T).data)));

/** The column of Re(leftᴴ·Δ·right), for each real Δ. */
export function betweenEach(left: Matrix, changes: readonly Matrix[], right: Matrix): Matrix {
  const outer = asRows(left).T.times(asRows(right)).data;
  const column = Matrix.zeros(changes.length, 1);
  changes.forEach(({ data }, k) => {
    for (let i = 0; i < data.length; i++) column.data[k] += data[i] * outer[i];
  });
  return column;
}

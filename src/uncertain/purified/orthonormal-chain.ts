// Every response is P(z) / p(z), with P affine in the law and p fixed. Powers of z are a poor basis for P when
// poles cluster, so it is expanded in the orthonormal functions with the same p.
import { range } from '../../base/numbers.ts';
import type { Affine } from '../../conic/affine.ts';
import { complex, type Complex } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { leastSquares } from '../../linalg/qr.ts';
import { stateSpace } from '../../lti/state-space.ts';
import { prepareSweep } from '../../lti/sweep.ts';
import { affineOf, spectrumVariables, type Spectrum } from './affine-spectrum.ts';
import { bandGrid, pointsAt } from './band-gain.ts';
import type { LawBasis } from './law-basis.ts';

export const FIT_STEP = 0.4;

/** The orthogonal matrix [A B; C D] of an all-pass filter with this pole, and its mirror image if it is complex. */
function allPass({ re, im }: Complex): Matrix {
  const rest = (k: number): number => Math.sqrt((1 - k) * (1 + k));
  if (im === 0)
    return Matrix.from([
      [re, rest(re)],
      [rest(re), -re],
    ]);
  const k2 = re * re + im * im;
  const k1 = (-2 * re) / (1 + k2);
  const [c1, c2] = [rest(k1), rest(k2)];
  return Matrix.from([
    [-k1, -c1 * k2, c1 * c2],
    [c1, -k1 * k2, k1 * c2],
    [0, c2, k2],
  ]);
}

export const degreeOf = ({ loop, shape }: LawBasis): number => loop.poles.length + shape.order - 1;

/** [A B] of a chain of all-pass filters. Its states and its input span every response that a law can have. */
export function orthonormalChain(basis: LawBasis): Matrix {
  const degree = degreeOf(basis);
  const delays = range(basis.shape.order - 1).map(() => complex(0));
  const unit = Matrix.identity(degree + 1);
  let [next, signal] = [unit.slice([0, 0]), unit.slice([degree])];
  for (const pole of [...delays, ...basis.loop.poles.filter(({ im }) => im >= 0)]) {
    const section = allPass(pole);
    const size = section.rows - 1;
    const image = section.times(Matrix.stacked(unit.slice([next.rows, next.rows + size]), signal));
    [next, signal] = [Matrix.stacked(next, image.slice([0, size])), image.slice([size])];
  }
  return next;
}

/** The states and the input of a chain: for each point a row of real parts, and one of imaginary parts. */
export function sampledChain(chain: Matrix, points: readonly Complex[]): Matrix {
  const { rows: degree, columns } = chain;
  const split = (M: Matrix): [Matrix, Matrix] => [
    M.pickColumns(range(degree)),
    M.pickColumns([degree]),
  ];
  const values = prepareSweep(stateSpace(...split(chain), ...split(Matrix.identity(columns)), 1))(
    points,
  );
  return Matrix.build(
    2 * points.length,
    columns,
    (i, j) => values[2 * ((i >> 1) * columns + j) + (i % 2)],
  );
}

/** G = [C D]·[states; input], with one chain for each column of G, or of Gᵀ if that has fewer. */
export function expansion(
  basis: LawBasis,
  chain: Matrix,
  spectrum: Spectrum,
): { output: Affine; copies: number } {
  const { loop, shape } = basis;
  const [{ Ts }, degree] = [loop.plant, chain.rows];
  const points = pointsAt(bandGrid(loop, shape.order, [0, 0.5 / Ts], FIT_STEP), Ts);
  const samples = points.map(spectrum);
  const [{ rows, columns }] = samples[0];
  const entries = rows * columns;
  const fitted = leastSquares(
    sampledChain(chain, points),
    Matrix.build(
      2 * points.length,
      samples[0].length * entries,
      (i, j) => samples[i >> 1][Math.floor(j / entries)].data[2 * (j % entries) + (i % 2)],
    ),
  );
  const copies = Math.min(rows, columns);
  const output = affineOf(
    spectrumVariables(basis),
    entries / copies,
    copies * (degree + 1),
    (k, i, j) => {
      const copy = Math.floor(j / (degree + 1));
      const entry = copies === columns ? i * columns + copy : copy * columns + i;
      return fitted.get(j % (degree + 1), k * entries + entry);
    },
  );
  return { output, copies };
}

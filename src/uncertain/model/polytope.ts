// The faces of a convex hull, by trying each choice of as many vertices as there are parameters.
import { InputError } from '../../base/errors.ts';
import { dot, largest, range, smallest } from '../../base/numbers.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { symmetricEigen } from '../../linalg/symmetric-eigen.ts';
import { Polynomial } from '../../sos/polynomial.ts';
import type { Point } from './formulas.ts';

/** In the scaled parameters. */
const FLAT = 1e-9;
const MOST_CHOICES = 200_000;

function* choices(count: number, size: number, from = 0): Iterable<number[]> {
  if (size === 0) yield [];
  else
    for (let k = from; k <= count - size; k++)
      for (const rest of choices(count, size - 1, k + 1)) yield [k, ...rest];
}

/** Affine polynomials that are not negative on the hull. Each is moved out so far that rounding cuts off no vertex. */
export function facesOf(vertices: readonly Point[], size: number): Polynomial[] {
  const count = range(size).reduce((product, k) => (product * (vertices.length - k)) / (k + 1), 1);
  if (count > MOST_CHOICES)
    throw new InputError(
      `The polytope has too many vertices, with more than ${MOST_CHOICES} ways to choose a face: give its faces as "constraints".`,
    );
  const faces: number[][] = [];
  for (const [first, ...others] of choices(vertices.length, size)) {
    const edges = Matrix.build(
      size - 1,
      size,
      (i, j) => vertices[others[i]][j] - vertices[first][j],
    );
    const { values, vectors } = symmetricEigen(edges.T.times(edges));
    if (size > 1 && values[1] < FLAT) continue;
    for (const sign of [1, -1]) {
      const normal = range(size).map((j) => sign * vectors.get(j, 0));
      const heights = vertices.map((vertex) => dot(normal, vertex));
      const isFace =
        smallest(heights) > heights[first] - FLAT && largest(heights) > heights[first] + FLAT;
      if (isFace && faces.every((face) => dot(normal, face) < 1 - FLAT ** 1.5))
        faces.push([...normal, FLAT ** 1.5 - smallest(heights)]);
    }
  }
  if (faces.length <= size)
    throw new InputError(
      `The vertices enclose no volume: give at least ${size + 1} that lie in no one plane, or use fewer parameters.`,
    );
  return faces.map((face) =>
    Polynomial.of(face[size]).plus(
      ...range(size).map((k) => Polynomial.variable(k).scaled(face[k])),
    ),
  );
}

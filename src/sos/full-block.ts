// The full-block S-procedure on the unit box (thesis 5.3, equations 5.27 to 5.29). A polynomial is a linear
// fractional form in which each monomial is a variable times a lower one.
import { range, sum } from '../base/numbers.ts';
import { Affine } from '../conic/affine.ts';
import type { LmiProblem } from '../conic/lmi.ts';
import { Matrix } from '../linalg/matrix.ts';
import { triangle } from './gram.ts';
import { keyOf, monomialCount, monomialsUpTo, productOf } from './monomials.ts';
import type { Polynomial } from './polynomial.ts';
import { denseSize, type Condition, type RelaxationSize } from './size.ts';

export const corners = (variables: number): number[][] =>
  range(2 ** variables).map((code) => range(variables).map((k) => ((code >> k) & 1 ? 1 : -1)));

/**
 * Requires H ⪰ 0 on all signals with w = Δ·z, for each Δ in the hull of `vertices`. `w` and `z` give those
 * two from the signals.
 */
function requireOnLoop(
  lmi: LmiProblem,
  H: Affine,
  w: Matrix,
  z: Matrix,
  vertices: readonly Matrix[],
): void {
  const P = lmi.symmetric(w.rows + z.rows);
  lmi.negative(P.congruence(Matrix.identity(P.rows).slice([0], [0, w.rows])));
  for (const delta of vertices)
    lmi.positive(P.congruence(Matrix.stacked(delta, Matrix.identity(z.rows))));
  lmi.positive(H.minus(P.congruence(Matrix.stacked(w, z))));
}

/** Requires F ⪰ margin·I on the unit box. */
export function requireByFullBlock(
  lmi: LmiProblem,
  F: Polynomial,
  variables: number,
  margin: number,
): void {
  const basis = monomialsUpTo(variables, Math.ceil(F.degree / 2));
  const [size, places] = [F.rows, new Map(basis.map((monomial, k) => [keyOf(monomial), k]))];
  const all = Matrix.identity(size * basis.length);
  const part = (k = 0): Matrix => all.slice([k * size, (k + 1) * size]);
  const pairs = new Map(
    basis.flatMap((a, i) => basis.map((b, j) => [keyOf(productOf(a, b)), [i, j]] as const)),
  );
  const placed = F.terms.map(([monomial, value]) => {
    const [i, j] = pairs.get(keyOf(monomial)) ?? [];
    return Affine.of(value).times(part(j)).after(part(i).T);
  });
  const H = Affine.of(part(0).T.times(part(0)).scaled(-margin))
    .plus(...placed)
    .plusTranspose()
    .scaled(0.5);
  if (basis.length === 1) {
    lmi.positive(H);
    return;
  }
  const factors = basis.slice(1).map((monomial) => monomial.findIndex((power) => power > 0));
  const lower = basis
    .slice(1)
    .map((monomial, k) => places.get(keyOf(monomial.with(factors[k], monomial[factors[k]] - 1))));
  const parents = [...new Set(lower)];
  const [w, z] = [all.slice([size]), Matrix.stacked(...parents.map(part))];
  const vertices = corners(variables).map((corner) =>
    Matrix.build(w.rows, z.rows, (i, j) => {
      const k = Math.floor(i / size);
      return j === parents.indexOf(lower[k]) * size + (i % size) ? corner[factors[k]] : 0;
    }),
  );
  requireOnLoop(lmi, H, w, z, vertices);
}

export function fullBlockSize(
  variables: number,
  conditions: readonly Condition[],
  free: number,
  spread: number,
): RelaxationSize {
  const signals = conditions.map(({ size, degree }) => ({
    size,
    w: size * (monomialCount(variables, Math.ceil(degree / 2)) - 1),
    z: size * monomialCount(variables, Math.ceil(degree / 2) - 1),
  }));
  const multipliers = sum(signals.map(({ w, z }) => triangle(w + z)));
  // The vertices count as one block of the same work, since there may be too many to list.
  const blocks = signals.flatMap(({ size, w, z }) => [
    size + w,
    w,
    Math.ceil(z * 2 ** (variables / 3)),
  ]);
  return denseSize(free + multipliers, blocks, free * spread + multipliers * (2 + 2 ** variables));
}

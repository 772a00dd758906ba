// Sums of absolute values below a level: −e ≤ a ≤ e and S·e ≤ level, where a is affine in the shared variables
// and S says which terms each sum has. The e leave the Newton equations through a system of one row per sum.
import { range, sum } from '../../../base/numbers.ts';
import { linearCone } from '../../../conic/cones/linear.ts';
import { mapOf } from '../../../conic/operator.ts';
import { plus } from '../../../conic/vectors.ts';
import { Matrix, timesOwnTranspose } from '../../../linalg/matrix.ts';
import { applied, appliedTransposed, halfSolved, type Part } from './part.ts';
import { TermMap, type AffineRow } from './term-map.ts';

/** `sums` lists the terms of each sum, and `level` is the place of the shared variable that bounds them all. */
export function absoluteSums(
  terms: readonly AffineRow[],
  sums: readonly (readonly number[])[],
  level: number,
  sharedCount: number,
): Part {
  const [count, A] = [terms.length, new TermMap(terms, sharedCount)];
  const size = 2 * count + sums.length;
  const sumsWith = terms.map((): number[] => []);
  sums.forEach((members, k) => members.forEach((j) => sumsWith[j].push(k)));
  const S = (e: Float64Array): Float64Array =>
    Float64Array.from(sums, (members) => members.reduce((total, j) => total + e[j], 0));
  const transposedS = (y: Float64Array): Float64Array =>
    new Float64Array(count).map((_, j) => sumsWith[j].reduce((total, k) => total + y[k], 0));
  function slacks(a: Float64Array, e: Float64Array, bound: number): Float64Array {
    const s = new Float64Array(size);
    s.set(plus(e, a, -1));
    s.set(plus(e, a), count);
    s.set(
      S(e).map((total) => bound - total),
      2 * count,
    );
    return s;
  }
  const thirds = (z: Float64Array): Float64Array[] => [
    z.subarray(0, count),
    z.subarray(count, 2 * count),
    z.subarray(2 * count),
  ];
  const constants = Float64Array.from(terms, (row) => row[row.length - 1]);
  return {
    ownCount: count,
    cone: linearCone(mapOf([{ kind: 'linear', size, entries: [] }], 0).F),
    constant: slacks(constants, new Float64Array(count), 0),
    times: ({ shared, own }) => slacks(A.times(shared), own, shared[level]),
    adjoint(z) {
      const [above, below, totals] = thirds(z);
      const shared = A.adjoint(plus(below, above, -1));
      shared[level] += sum(totals);
      return { shared, own: plus(plus(above, below), transposedS(totals), -1) };
    },
    eliminate(linearized, space) {
      const [above, below, totals] = thirds(linearized.scaled(new Float64Array(size).fill(1)));
      const both = plus(above, below);
      // The best e follows −tilt·a. G is how the slacks of the sums then move, and N how stiffly.
      const tilt = both.map((weight, j) => (below[j] - above[j]) / weight);
      const G = A.summed(sumsWith, sums.length, tilt);
      const N = Matrix.diagonal(totals.map((weight) => 1 / weight));
      sumsWith.forEach((own, j) => {
        for (const k of own) for (const l of own) N.data[k * sums.length + l] += 1 / both[j];
      });
      for (const k of range(sums.length)) G.set(k, level, 1);
      const { half, solve } = halfSolved(N, G, space);
      const schur = timesOwnTranspose(half.T);
      A.addGram(
        schur,
        both.map((weight, j) => (4 * above[j] * below[j]) / weight),
      );
      const yielded = (right: Float64Array): Float64Array =>
        right.map((value, j) => value / both[j]);
      const tilted = (values: Float64Array): Float64Array =>
        values.map((value, j) => value * tilt[j]);
      return {
        schur,
        condensed: (right) =>
          plus(appliedTransposed(G, solve(S(yielded(right)))), A.adjoint(tilted(right)), -1),
        recovered(shared, right) {
          const forces = solve(plus(applied(G, shared), S(yielded(right)), -1));
          return plus(yielded(plus(right, transposedS(forces))), tilted(A.times(shared)), -1);
        },
      };
    },
  };
}

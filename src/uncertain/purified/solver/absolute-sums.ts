// Sums of absolute values below a level: −e ≤ a ≤ e and S·e ≤ level, where a is affine in the shared variables
// and S says which terms each sum has. The e leave the Newton equations through a system of one row per sum.
import { dot, range, sum } from '../../../base/numbers.ts';
import { linearCone } from '../../../conic/cones/linear.ts';
import { mapOf } from '../../../conic/operator.ts';
import { plus } from '../../../conic/vectors.ts';
import { Matrix, timesOwnTranspose } from '../../../linalg/matrix.ts';
import { applied, appliedTransposed, halfSolved, type Part } from './part.ts';

/** The factors of the first shared variables, and then the constant. */
export type AffineRow = Float64Array;

/** Neighbouring terms depend on the same few variables, so the Gram matrix is summed in runs. */
const RUN = 64;

interface Run {
  readonly first: number;
  readonly used: number[];
  /** A row for each variable in use, and a column for each term. */
  readonly factors: Matrix;
}

function runsOf(terms: readonly AffineRow[]): Run[] {
  return range(Math.ceil(terms.length / RUN)).map((k) => {
    const rows = terms.slice(k * RUN, (k + 1) * RUN);
    const used = range(rows[0].length - 1).filter((j) => rows.some((row) => row[j] !== 0));
    return {
      first: k * RUN,
      used,
      factors: Matrix.build(used.length, rows.length, (j, i) => rows[i][used[j]]),
    };
  });
}

function addGram(target: Matrix, runs: readonly Run[], weights: Float64Array): void {
  const roots = weights.map(Math.sqrt);
  for (const { first, used, factors } of runs) {
    if (used.length === 0) continue;
    const gram = timesOwnTranspose(factors.map((value, _, i) => value * roots[first + i]));
    used.forEach((row, k) => {
      for (let l = 0; l <= k; l++) target.data[row * target.columns + used[l]] += gram.get(k, l);
    });
  }
}

/** `sums` lists the terms of each sum, and `level` is the place of the shared variable that bounds them all. */
export function absoluteSums(
  terms: readonly AffineRow[],
  sums: readonly (readonly number[])[],
  level: number,
  sharedCount: number,
): Part {
  const [count, runs] = [terms.length, runsOf(terms)];
  const size = 2 * count + sums.length;
  const sumsWith = terms.map((): number[] => []);
  sums.forEach((members, k) => members.forEach((j) => sumsWith[j].push(k)));
  const S = (e: Float64Array): Float64Array =>
    Float64Array.from(sums, (members) => members.reduce((total, j) => total + e[j], 0));
  const transposedS = (y: Float64Array): Float64Array =>
    new Float64Array(count).map((_, j) => sumsWith[j].reduce((total, k) => total + y[k], 0));
  function A(x: Float64Array): Float64Array {
    const a = new Float64Array(count);
    for (const { first, used, factors } of runs)
      a.set(
        appliedTransposed(
          factors,
          Float64Array.from(used, (j) => x[j]),
        ),
        first,
      );
    return a;
  }
  function transposedA(y: Float64Array): Float64Array {
    const x = new Float64Array(sharedCount);
    for (const { first, used, factors } of runs) {
      const width = factors.columns;
      const own = y.subarray(first, first + width);
      used.forEach((j, k) => (x[j] += dot(factors.data.subarray(k * width, (k + 1) * width), own)));
    }
    return x;
  }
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
    times: ({ shared, own }) => slacks(A(shared), own, shared[level]),
    adjoint(z) {
      const [above, below, totals] = thirds(z);
      const shared = transposedA(plus(below, above, -1));
      shared[level] += sum(totals);
      return { shared, own: plus(plus(above, below), transposedS(totals), -1) };
    },
    eliminate(linearized, space) {
      const [above, below, totals] = thirds(linearized.scaled(new Float64Array(size).fill(1)));
      const both = plus(above, below);
      // The best e follows −tilt·a. G is how the slacks of the sums then move, and N how stiffly.
      const tilt = both.map((weight, j) => (below[j] - above[j]) / weight);
      const G = Matrix.zeros(sums.length, sharedCount);
      const N = Matrix.diagonal(totals.map((weight) => 1 / weight));
      sumsWith.forEach((own, j) => {
        const { used } = runs[Math.floor(j / RUN)];
        const [row, compliance] = [terms[j], 1 / both[j]];
        for (const k of own) {
          for (const l of own) N.data[k * sums.length + l] += compliance;
          for (const i of used) G.data[k * sharedCount + i] += tilt[j] * row[i];
        }
      });
      for (const k of range(sums.length)) G.set(k, level, 1);
      const { half, solve } = halfSolved(N, G, space);
      const schur = timesOwnTranspose(half.T);
      addGram(
        schur,
        runs,
        both.map((weight, j) => (4 * above[j] * below[j]) / weight),
      );
      const yielded = (right: Float64Array): Float64Array =>
        right.map((value, j) => value / both[j]);
      const tilted = (values: Float64Array): Float64Array =>
        values.map((value, j) => value * tilt[j]);
      return {
        schur,
        condensed: (right) =>
          plus(appliedTransposed(G, solve(S(yielded(right)))), transposedA(tilted(right)), -1),
        recovered(shared, right) {
          const forces = solve(plus(applied(G, shared), S(yielded(right)), -1));
          return plus(yielded(plus(right, transposedS(forces))), tilted(A(shared)), -1);
        },
      };
    },
  };
}

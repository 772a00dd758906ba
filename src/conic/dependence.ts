// Variables, or equalities, that others make redundant.
import { dot, range } from '../base/numbers.ts';
import { withScratch } from '../kernels/runtime.ts';
import { factorGram } from './gram-factor.ts';
import { weightedGram, type SparseMap } from './operator.ts';
import { norm, plus } from './vectors.ts';

export interface Dependence {
  readonly redundant: number[];
  /** A combination of the columns that vanishes while that of their weights is −1. */
  readonly conflict?: Float64Array;
}

/** Of a Gram matrix, which squares the angle between columns. Each suspect is then tested on the columns. */
const SUSPECT = 1e-11;
const VANISHES = 1e-11;
const CONFLICTS = 1e-8;
const REFINEMENTS = 3;

/** A column that has a row to itself depends on no other, which spares most problems the factorization. */
function entangledColumns({ rows, columns, row, column, value }: SparseMap): number[] {
  const counts = new Int32Array(rows);
  for (const at of row) counts[at]++;
  const isFree = new Uint8Array(columns);
  for (let k = 0; k < row.length; k++)
    if (counts[row[k]] === 1 && value[k] !== 0) isFree[column[k]] = 1;
  return range(columns).filter((j) => !isFree[j]);
}

/** For columns of about unit size, each with a weight: its cost, or its equality's constant. */
export function dependenceOf(all: SparseMap, weights: Float64Array): Dependence {
  const kept = entangledColumns(all);
  if (kept.length === 0) return { redundant: [] };
  const [F, n] = [all.pickColumns(kept), kept.length];
  return withScratch((space) => {
    const gram = space.zeros(n * n);
    weightedGram(F)(new Float64Array(F.rows).fill(1), space, gram);
    const { dropped, solve } = factorGram(space, n, gram, SUSPECT);
    const redundant: number[] = [];
    for (const suspect of dropped) {
      let mix: Float64Array = new Float64Array(n);
      mix[suspect] = 1;
      for (let pass = 0; pass < REFINEMENTS; pass++)
        mix = plus(mix, solve(F.T.times(F.times(mix))), -1);
      if (norm(F.times(mix)) > VANISHES * norm(mix)) continue;
      const whole = new Float64Array(all.columns);
      kept.forEach((j, k) => (whole[j] = mix[k]));
      const weight = dot(whole, weights);
      if (Math.abs(weight) > CONFLICTS * norm(mix) * norm(weights))
        return { redundant, conflict: whole.map((value) => -value / weight) };
      redundant.push(kept[suspect]);
    }
    return { redundant };
  });
}

// From a scaled problem to the program that the iteration takes, without what is redundant, and back.
import { range } from '../base/numbers.ts';
import { productCone } from './cones/product.ts';
import { dependenceOf } from './dependence.ts';
import type { Point, Program } from './newton.ts';
import { mapOf, weightedGram } from './operator.ts';
import { CONSTANT, lengthOf, type ConeBlock, type ConicProblem } from './problem.ts';

/** In the problem's own order. */
export interface Unknowns {
  readonly x: Float64Array;
  readonly duals: Float64Array[];
}

export type Presolved =
  | { readonly status: 'infeasible-primal' | 'infeasible-dual'; readonly certificate: Unknowns }
  | {
      readonly program: Program;
      readonly removed: number;
      readonly restore: (point: Pick<Point, 'x' | 'y' | 'z'>) => Unknowns;
    };

const isEquality = ({ kind }: ConeBlock): boolean => kind === 'zero';

const without = (count: number, removed: readonly number[]): number[] => {
  const gone = new Set(removed);
  return range(count).filter((k) => !gone.has(k));
};

function spread(values: Float64Array, places: readonly number[], count: number): Float64Array {
  const whole = new Float64Array(count);
  places.forEach((place, k) => (whole[place] = values[k]));
  return whole;
}

function withVariables(blocks: readonly ConeBlock[], kept: readonly number[]): ConeBlock[] {
  const places = new Map([[CONSTANT, CONSTANT], ...kept.map((old, k) => [old, k] as const)]);
  return blocks.map((block) => ({
    ...block,
    entries: block.entries.flatMap((entry) => {
      const variable = places.get(entry.variable);
      return variable === undefined ? [] : { ...entry, variable };
    }),
  }));
}

export function presolve({ cost: givenCost, blocks: given }: ConicProblem): Presolved {
  const m = givenCost.length;
  function byBlock(y: Float64Array, z: Float64Array): Float64Array[] {
    const used = { y: 0, z: 0 };
    return given.map((block) => {
      const side = isEquality(block) ? 'y' : 'z';
      return { y, z }[side].subarray(used[side], (used[side] += lengthOf(block)));
    });
  }
  const whole = mapOf(given, m);
  const nothing = new Float64Array(whole.F.rows);
  const variables = dependenceOf(whole.F, Float64Array.from(givenCost));
  if (variables.conflict) {
    const certificate = { x: variables.conflict, duals: byBlock(nothing, nothing) };
    return { status: 'infeasible-dual', certificate };
  }
  const kept = without(m, variables.redundant);
  const blocks = kept.length < m ? withVariables(given, kept) : given;
  const equalities = mapOf(blocks.filter(isEquality), kept.length);
  const rows = dependenceOf(equalities.F.T, equalities.constant);
  if (rows.conflict) {
    const certificate = { x: new Float64Array(m), duals: byBlock(rows.conflict, nothing) };
    return { status: 'infeasible-primal', certificate };
  }
  const keptRows = without(equalities.F.rows, rows.redundant);
  const E = equalities.F.T.pickColumns(keptRows).T;
  const cones = blocks.filter((block) => !isEquality(block));
  return {
    program: {
      cost: Float64Array.from(kept, (j) => givenCost[j]),
      ...(blocks === given && cones.length === given.length ? whole : mapOf(cones, kept.length)),
      cone: productCone(cones, kept.length),
      E,
      e: Float64Array.from(keptRows, (i) => equalities.constant[i]),
      addEqualityGram: weightedGram(E),
    },
    removed: variables.redundant.length + rows.redundant.length,
    restore: ({ x, y, z }) => ({
      x: spread(x, kept, m),
      duals: byBlock(spread(y, keptRows, equalities.F.rows), z),
    }),
  };
}

// The Newton equations of one iteration:
//   dS = F·dx + r_slack,   E·dx = −r_equal,   Fᵀ·dZ + Eᵀ·dy = r_dual,   dZ = centering − W(dS).
import { largest, range } from '../base/numbers.ts';
import { kernels, type Scratch } from '../kernels/runtime.ts';
import type { Cone, Linearized, Move } from './cones/cone.ts';
import { factorGram, type GramFactor } from './gram-factor.ts';
import type { SparseMap, WeightedGram } from './operator.ts';
import { norm, plus } from './vectors.ts';

/** The problem as the iteration takes it, with the equalities E·x + e = 0 apart from the cones. */
export interface Program {
  readonly cost: Float64Array;
  readonly F: SparseMap;
  readonly constant: Float64Array;
  readonly cone: Cone;
  readonly E: SparseMap;
  readonly e: Float64Array;
  readonly addEqualityGram: WeightedGram;
}

export interface Point extends Move {
  readonly x: Float64Array;
  /** The multipliers of the equalities. */
  readonly y: Float64Array;
}

export type Residuals = Record<'slack' | 'equal' | 'dual', Float64Array>;

/** A pivot this far below its diagonal entry is all rounding. */
const LOST_PIVOT = 1e-17;
/** Of the Schur complement's largest entry. */
const EQUALITY_WEIGHT = 1e-6;
const MAX_REFINEMENTS = 4;

type ReducedSolver = (right: Float64Array, equal: Float64Array) => [Float64Array, Float64Array];

/** Solves M·dx − Eᵀ·dy = right and E·dx = −equal. A multiple of EᵀE in M covers the variables that are in no cone. */
function reducedSolver(program: Program, linearized: Linearized, space: Scratch): ReducedSolver {
  const { E, e } = program;
  const [m, count] = [E.columns, E.rows];
  const schur = space.zeros(m * m);
  linearized.addSchurComplement(schur);
  if (count === 0) {
    const { solve } = factorGram(space, m, schur, LOST_PIVOT);
    return (right) => [solve(right), e];
  }
  const matrix = space.view(schur, m * m);
  const weight = EQUALITY_WEIGHT * largest(range(m).map((i) => matrix[i * m + i])) || 1;
  program.addEqualityGram(new Float64Array(count).fill(weight), space, schur);
  const inner = factorGram(space, m, schur, LOST_PIVOT);
  const [half, outerMatrix] = [space.put(E.T.toMatrix().data), space.zeros(count * count)];
  kernels.solveLower(m, inner.address, m, false, half, count, count);
  kernels.addProduct(count, count, m, 1, half, 1, count, half, count, 1, outerMatrix, count);
  const outer: GramFactor = factorGram(space, count, outerMatrix, LOST_PIVOT);
  return (right, equal) => {
    const free = inner.solve(plus(right, E.T.times(equal), -weight));
    const dy = outer.solve(plus(equal, E.times(free)).map((value) => -value));
    return [plus(free, inner.solve(E.T.times(dy))), dy];
  };
}

/** Gives the direction for any centering term, refined until its dual equations hold to `tolerance`, or no better. */
export function newtonSolver(
  program: Program,
  linearized: Linearized,
  residuals: Residuals,
  space: Scratch,
): (centering: Float64Array, tolerance: number) => Point {
  const { F, E } = program;
  const solve = reducedSolver(program, linearized, space);
  const fromSlack = linearized.scaled(residuals.slack);
  const missOf = ({ x, y, z }: Point): [Float64Array, Float64Array] => [
    plus(plus(F.T.times(z), E.T.times(y)), residuals.dual, -1),
    plus(residuals.equal, E.times(x)),
  ];
  function corrected(step: Point, miss: [Float64Array, Float64Array]): Point {
    const [dx, dy] = solve(...miss);
    const ds = F.times(dx);
    return {
      ...{ x: plus(step.x, dx), y: plus(step.y, dy), s: plus(step.s, ds) },
      z: plus(step.z, linearized.scaled(ds), -1),
    };
  }
  return (centering, tolerance) => {
    const start = {
      ...{ x: new Float64Array(F.columns), y: new Float64Array(E.rows) },
      ...{ s: residuals.slack, z: plus(centering, fromSlack, -1) },
    };
    let step = corrected(start, missOf(start));
    if (tolerance === Infinity) return step;
    const sizeOf = ([dual, equal]: Float64Array[]): number => norm(dual) + norm(equal);
    for (
      let pass = 0, miss = missOf(step);
      pass < MAX_REFINEMENTS && sizeOf(miss) > tolerance;
      pass++
    ) {
      const next = corrected(step, miss);
      const nextMiss = missOf(next);
      if (!(sizeOf(nextMiss) < sizeOf(miss))) break;
      [step, miss] = [next, nextMiss];
    }
    return step;
  };
}

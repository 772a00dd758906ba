// A conic program in parts. All parts share a few variables, and each has many of its own, which it
// eliminates from the Newton equations. A general solver would factor them all together.
import type { Cone, Linearized } from '../../../conic/cones/cone.ts';
import { productCone } from '../../../conic/cones/product.ts';
import { factorGram } from '../../../conic/gram-factor.ts';
import { mapOf } from '../../../conic/operator.ts';
import type { ConeBlock } from '../../../conic/problem.ts';
import { plus } from '../../../conic/vectors.ts';
import { kernels, type Scratch } from '../../../kernels/runtime.ts';
import { Matrix } from '../../../linalg/matrix.ts';

export interface Variables {
  readonly shared: Float64Array;
  readonly own: Float64Array;
}

export interface Elimination {
  /** What is left for the shared variables; only the lower triangle is valid. */
  readonly schur: Matrix;
  /** What the right side of the own variables adds to that of the shared ones. */
  readonly condensed: (right: Float64Array) => Float64Array;
  readonly recovered: (shared: Float64Array, right: Float64Array) => Float64Array;
}

/** constant + F·[shared; own] lies in the cone. */
export interface Part {
  readonly ownCount: number;
  readonly cone: Cone;
  readonly constant: Float64Array;
  readonly times: (x: Variables) => Float64Array;
  readonly adjoint: (z: Float64Array) => Variables;
  readonly eliminate: (linearized: Linearized, space: Scratch) => Elimination;
}

/** A pivot this far below its diagonal entry is all rounding. */
export const LOST_PIVOT = 1e-16;

export const applied = (matrix: Matrix, x: Float64Array): Float64Array =>
  matrix.times(new Matrix(x.length, 1, x)).data;
export const appliedTransposed = (matrix: Matrix, x: Float64Array): Float64Array =>
  new Matrix(1, x.length, x).times(matrix).data;

/** For M = L·Lᵀ, given by its lower triangle: L⁻¹·B, and a solver for M. It lives as long as `space`. */
export function halfSolved(
  M: Matrix,
  B: Matrix,
  space: Scratch,
): { half: Matrix; solve: (right: Float64Array) => Float64Array } {
  const { address, solve } = factorGram(space, M.rows, space.put(M.data), LOST_PIVOT);
  const half = space.put(B.data);
  kernels.solveLower(M.rows, address, M.rows, false, half, B.columns, B.columns);
  return { half: new Matrix(B.rows, B.columns, space.take(half, B.data.length)), solve };
}

/** Any blocks, whose own variables are numbered after the shared ones. */
export function blockPart(blocks: readonly ConeBlock[], sharedCount: number, ownCount = 0): Part {
  const count = sharedCount + ownCount;
  const { F, constant } = mapOf(blocks, count);
  return {
    ...{ ownCount, constant, cone: productCone(blocks, count) },
    times: ({ shared, own }) => F.times(Float64Array.from([...shared, ...own])),
    adjoint(z) {
      const whole = F.T.times(z);
      return { shared: whole.subarray(0, sharedCount), own: whole.subarray(sharedCount) };
    },
    eliminate(linearized, space) {
      const address = space.zeros(count * count);
      linearized.addSchurComplement(address);
      const M = new Matrix(count, count, space.take(address, count * count));
      if (ownCount === 0)
        return {
          schur: M,
          condensed: () => new Float64Array(count),
          recovered: (_, right) => right,
        };
      const coupling = M.slice([sharedCount], [0, sharedCount]);
      const { half, solve } = halfSolved(M.slice([sharedCount], [sharedCount]), coupling, space);
      return {
        schur: M.slice([0, sharedCount], [0, sharedCount]).minus(half.T.times(half)),
        condensed: (right) => appliedTransposed(coupling, solve(right)).map((value) => -value),
        recovered: (shared, right) => solve(plus(right, applied(coupling, shared), -1)),
      };
    },
  };
}

// Solving with a positive semidefinite matrix in the kernels' memory.
import { range } from '../base/numbers.ts';
import { kernels, withScratch, type Scratch } from '../kernels/runtime.ts';
import type { Address } from '../kernels/signatures.ts';

export interface GramFactor {
  /** Its lower Cholesky factor. */
  readonly address: Address;
  /** The unknowns that depend on those before them. Every solution has them at zero. */
  readonly dropped: number[];
  readonly solve: (right: Float64Array) => Float64Array;
}

/** In place, from the lower triangle. A pivot below `floor` times its diagonal entry counts as zero. */
export function factorGram(space: Scratch, n: number, address: Address, floor: number): GramFactor {
  const matrix = space.view(address, n * n);
  const floors = space.put(range(n).map((i) => floor * Math.abs(matrix[i * n + i])));
  kernels.factorCholesky(n, address, floors);
  const marks = space.view(floors, n);
  return {
    address,
    dropped: range(n).filter((i) => marks[i] < 0),
    solve: (right) =>
      withScratch((own) => {
        const x = own.put(right);
        kernels.substituteForward(n, address, x);
        kernels.substituteBack(n, address, x);
        return own.take(x, n);
      }),
  };
}

import { kernels, withScratch } from '../../kernels/runtime.ts';
import type { Complex } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { hessenberg } from '../../linalg/schur.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import { hessenbergSweep, interleaved } from '../../lti/sweep.ts';

/** A response whose parameters are the entries of (A, B; C, D). */
export interface MatrixResponse {
  readonly values: Float64Array;
  /** As `StructureResponse.gradient`, in the shape of that matrix. */
  readonly gradient: (slopes: Float64Array) => Matrix;
}

/** Assumes that the states are of like size. */
export function matrixResponse(K: ContinuousSystem, points: readonly Complex[]): MatrixResponse {
  const { T, Z } = hessenberg(K.A);
  const [B, C] = [Z.T.times(K.B), K.C.times(Z)];
  const [n, outputs, inputs] = [T.rows, K.D.rows, K.D.columns];
  function gradient(slopes: Float64Array): Matrix {
    const dualT = new Matrix(n, n, T.T.data.reverse());
    const dualB = Matrix.build(n, outputs, (state, i) => C.get(i, n - 1 - state));
    const size = (n + outputs) * (n + inputs);
    const entries = withScratch((space) => {
      const [h, b, dh, db] = [T, B, dualT, dualB].map(({ data }) => space.put(data));
      const [at, by, total] = [
        space.put(interleaved(points)),
        space.put(slopes),
        space.zeros(size),
      ];
      const work = space.reserve(2 * (n + 1) * (n + 3 * (inputs + outputs)));
      kernels.addResponseGradient(
        n,
        inputs,
        outputs,
        h,
        b,
        dh,
        db,
        points.length,
        at,
        by,
        total,
        work,
      );
      return space.take(total, size);
    });
    const total = new Matrix(n + outputs, n + inputs, entries);
    total.setBlock(0, 0, Z.times(total.slice([0, n])));
    total.setBlock(0, 0, total.slice([0], [0, n]).times(Z.T));
    return total;
  }
  return { values: hessenbergSweep({ ...K, A: T, B, C })(points), gradient };
}

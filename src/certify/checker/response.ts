// Encloses C·(sI − A)⁻¹·B + D at one complex point. With R near the inverse of M = sI − A and X̃ = R·B,
// any Y > |R·(B − M·X̃)| + |I − R·M|·Y proves that M is regular and that |M⁻¹·B − X̃| ≤ Y (Krawczyk).
import { range } from '../../base/numbers.ts';
import { Balls } from './balls.ts';
import { constantForm, type Form } from './forms.ts';
import type { PlantMatrices } from './plants.ts';
import { Unproven, upward } from './rounding.ts';

const MOST_WIDENINGS = 30;

/** Approximate, by Gauss and Jordan: nothing rests on its accuracy. */
function roughInverse({ rows: n, centres }: Balls): Balls {
  const lines = range(n).map((i) => {
    const line = new Float64Array(2 * n);
    line.set(centres.subarray(i * n, (i + 1) * n));
    line[n + i] = 1;
    return line;
  });
  for (let k = 0; k < n; k++) {
    for (let i = k + 1; i < n; i++)
      if (Math.abs(lines[i][k]) > Math.abs(lines[k][k]))
        [lines[i], lines[k]] = [lines[k], lines[i]];
    const pivot = lines[k].map((value) => value / lines[k][k]);
    lines[k] = pivot;
    for (const line of lines) {
      const factor = line[k];
      if (line === pivot || factor === 0) continue;
      for (let j = k; j < 2 * n; j++) line[j] -= factor * pivot[j];
    }
  }
  return Balls.exact(n, n, (i, j) => lines[i][n + j]);
}

const centresOf = (M: Balls): Balls =>
  Balls.exact(M.rows, M.columns, (i, j) => M.centres[i * M.columns + j]);
const sizesOf = (M: Balls, factor = 1): Balls =>
  Balls.exact(M.rows, M.columns, (i, j) => factor * upward(M.size(i, j)));

function enclosedSolution(M: Balls, B: Balls): Balls {
  const R = roughInverse(M);
  const X = centresOf(R.times(B));
  const residual = sizesOf(R.times(B.plus(M.times(X), -1)));
  const contraction = sizesOf(Balls.identity(M.rows).plus(M.T.times(R.T).T, -1));
  let Y = sizesOf(residual, 2);
  for (let step = 0; step < MOST_WIDENINGS; step++) {
    const image = sizesOf(residual.plus(contraction.times(Y)));
    if (image.centres.every((value, k) => value < Y.centres[k])) {
      X.radii.set(Y.centres);
      return X;
    }
    Y = sizesOf(image, 2);
  }
  throw new Unproven('A probe lies too near a pole of the plant.');
}

/** The real and imaginary parts are stacked, so that real arithmetic serves. */
export function encloseResponse({ A, B, C, D }: PlantMatrices, re: number, im: number): Form[][] {
  const n = A.rows;
  const point = Balls.exact(2 * n, 2 * n, (i, j) =>
    i === j ? re : i === j + n ? im : j === i + n ? -im : 0,
  );
  const twice = A.window(0, 0, 2 * n, 2 * n).plus(A.window(-n, -n, 2 * n, 2 * n));
  const X = enclosedSolution(point.plus(twice, -1), B.window(0, 0, 2 * n, B.columns));
  const real = C.times(X.window(0, 0, n, X.columns)).plus(D);
  const imag = C.times(X.window(n, 0, n, X.columns));
  return range(D.rows).map((i) =>
    range(D.columns).map((j) => {
      const at = i * D.columns + j;
      return constantForm(
        real.centres[at],
        imag.centres[at],
        upward(real.radii[at] + imag.radii[at]),
      );
    }),
  );
}

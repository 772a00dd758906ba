import { attempt } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { complex, subtract } from '../../linalg/complex.ts';
import { ComplexMatrix } from '../../linalg/complex-matrix.ts';

/** The least share of a drive's power that the other drives must leave unexplained. */
const INDEPENDENT = 1e-3;
/** The residual is a difference of sums, so this share of the output's power is rounding. */
const ROUNDING = 1e-14;

export interface LineEstimate {
  readonly G: ComplexMatrix;
  /** By output: Σ|Y − G·U|² over the blocks. */
  readonly residual: readonly number[];
  /** By input: the variance of G for noise of unit power in each block. */
  readonly noiseGain: readonly number[];
}

const realDiagonal = (a: ComplexMatrix): number[] => range(a.rows).map((i) => a.get(i, i).re);

export function inverseOf(a: ComplexMatrix): ComplexMatrix | undefined {
  const inverse = attempt(() => a.solve(new ComplexMatrix(a.rows, a.rows).shifted(1)));
  return inverse?.data.every(Number.isFinite) ? inverse : undefined;
}

/**
 * The instrumental-variable estimate G = Φyz·Φuz⁻¹ from Φ = Σ X·Xᴴ, X = (z, u, y). With the excitation as z
 * it is H·S⁻¹ (Hol's thesis, 9.2.1), and with u as z the usual H1. Its error is Σ v·zᴴ·Φuz⁻¹ for the noise v
 * on the output, whence the variance. Gives nothing where the instruments are not independent.
 */
export function estimateLine(sums: ComplexMatrix, inputs: number): LineEstimate | undefined {
  const outputs = sums.rows - 2 * inputs;
  const [z, u, y] = [0, inputs, 2 * inputs];
  const part = (row: number, rows: number, column: number, columns = inputs): ComplexMatrix =>
    ComplexMatrix.build(rows, columns, (i, j) => sums.get(row + i, column + j));
  const zz = part(z, inputs, z);
  const [zzInverse, uzInverse] = [inverseOf(zz), inverseOf(part(u, inputs, z))];
  if (!zzInverse || !uzInverse) return undefined;
  const unexplained = realDiagonal(zzInverse).map((value, j) => 1 / (value * zz.get(j, j).re));
  if (!unexplained.every((share) => share > INDEPENDENT)) return undefined;

  const G = part(y, outputs, z).times(uzInverse);
  // Y − G·U = [−G, I]·(u, y).
  const toResidual = ComplexMatrix.build(outputs, inputs + outputs, (i, j) =>
    j < inputs ? subtract(complex(0), G.get(i, j)) : complex(j - inputs === i ? 1 : 0),
  );
  const measured = part(u, inputs + outputs, u, inputs + outputs);
  return {
    G,
    residual: realDiagonal(toResidual.times(measured).times(toResidual.adjoint())).map((power, i) =>
      Math.max(power, ROUNDING * sums.get(y + i, y + i).re),
    ),
    noiseGain: realDiagonal(uzInverse.adjoint().times(zz).times(uzInverse)),
  };
}

// What a check needs of I + G·K at each frequency.
import { complex, divide, type Complex } from '../linalg/complex.ts';
import { eliminate } from '../linalg/gauss-jordan.ts';

export interface LoopPoint {
  readonly hz: number;
  /** det(I + G·K). */
  readonly determinant: Complex;
  /** The share of it that may be rounding. It grows beside an undamped mode that several loops see. */
  readonly rounding: number;
  /** The gain of each loop, opened at its error with the others closed. */
  readonly axes: readonly Complex[];
  /** (I + G·K)⁻¹ by rows, with real and imaginary parts interleaved. */
  readonly sensitivity: readonly number[];
}

/** The loop at any frequencies. */
export type LoopAt = (frequencyHz: readonly number[]) => LoopPoint[];

/**
 * Closes the loop at each frequency, from the responses of a plant with `n` outputs and `m` inputs and
 * of its controller. An axis's gain is Tᵢᵢ/Sᵢᵢ, which unlike 1/Sᵢᵢ − 1 keeps its digits where it is
 * small. Where I + G·K is singular the results are not finite.
 */
export function loopPoints(
  frequencyHz: readonly number[],
  G: Float64Array,
  K: Float64Array,
  n: number,
  m: number,
): LoopPoint[] {
  // Row i holds that of (I + L, I, L), and then of (I, S, T).
  const work = new Float64Array(6 * n * n);
  const rows = Array.from({ length: n }, (_, i) => work.subarray(6 * n * i, 6 * n * (i + 1)));
  const sizes = new Float64Array(n * n);
  return frequencyHz.map((hz, point) => {
    const start = 2 * point * n * m;
    for (let i = 0; i < n; i++) {
      const row = rows[i];
      for (let j = 0; j < n; j++) {
        let re = 0;
        let im = 0;
        for (let l = 0; l < m; l++) {
          const g = start + 2 * (i * m + l);
          const k = start + 2 * (l * n + j);
          re += G[g] * K[k] - G[g + 1] * K[k + 1];
          im += G[g] * K[k + 1] + G[g + 1] * K[k];
        }
        row[2 * j] = re + Number(i === j);
        sizes[j * n + i] = Math.abs(row[2 * j]) + Math.abs(im);
        row[2 * (n + j)] = Number(i === j);
        row[2 * (n + j) + 1] = 0;
        row[2 * (2 * n + j)] = re;
        row[2 * j + 1] = row[2 * (2 * n + j) + 1] = im;
      }
    }
    const determinant = eliminate(work, n, 6 * n);
    const sensitivity: number[] = [];
    for (const row of rows) for (let j = 2 * n; j < 4 * n; j++) sensitivity.push(row[j]);
    const axes = rows.map((row, i) => {
      const [s, t] = [2 * (n + i), 2 * (2 * n + i)];
      return divide(complex(row[t], row[t + 1]), complex(row[s], row[s + 1]));
    });
    let condition = 0;
    for (let at = 0; at < sizes.length; at++)
      condition += sizes[at] * (Math.abs(sensitivity[2 * at]) + Math.abs(sensitivity[2 * at + 1]));
    return { hz, determinant, rounding: Number.EPSILON * condition, axes, sensitivity };
  });
}

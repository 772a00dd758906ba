// What a check needs of I + G·K at each frequency.
import { complex, divide, multiply, type Complex } from '../linalg/complex.ts';

export interface LoopPoint {
  readonly hz: number;
  /** det(I + G·K). */
  readonly determinant: Complex;
  /** The gain of each loop, opened at its error with the others closed. */
  readonly axes: readonly Complex[];
  /** (I + G·K)⁻¹ by rows, with real and imaginary parts interleaved. */
  readonly sensitivity: readonly number[];
}

/** The loop at any frequencies. */
export type LoopAt = (frequencyHz: readonly number[]) => LoopPoint[];

/** Reduces the rows (M, R) to (I, M⁻¹·R) by Gauss–Jordan elimination, and returns det M. */
function eliminate(rows: Float64Array[]): Complex {
  let determinant = complex(1);
  for (let k = 0; k < rows.length; k++) {
    const size = (i: number): number => Math.abs(rows[i][2 * k]) + Math.abs(rows[i][2 * k + 1]);
    let best = k;
    for (let i = k + 1; i < rows.length; i++) if (size(i) > size(best)) best = i;
    const top = rows[best];
    rows[best] = rows[k];
    rows[k] = top;
    const pivot = complex(top[2 * k], top[2 * k + 1]);
    determinant = multiply(determinant, best === k ? pivot : complex(-pivot.re, -pivot.im));
    const { re, im } = divide(complex(1), pivot);
    for (let j = 2 * k + 2; j < top.length; j += 2) {
      const real = top[j];
      top[j] = real * re - top[j + 1] * im;
      top[j + 1] = real * im + top[j + 1] * re;
    }
    for (const row of rows) {
      if (row === top) continue;
      for (let j = 2 * k + 2; j < top.length; j += 2) {
        row[j] -= row[2 * k] * top[j] - row[2 * k + 1] * top[j + 1];
        row[j + 1] -= row[2 * k] * top[j + 1] + row[2 * k + 1] * top[j];
      }
    }
  }
  return determinant;
}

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
  const rows = Array.from({ length: n }, () => new Float64Array(6 * n));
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
        row[2 * (n + j)] = Number(i === j);
        row[2 * (n + j) + 1] = 0;
        row[2 * (2 * n + j)] = re;
        row[2 * j + 1] = row[2 * (2 * n + j) + 1] = im;
      }
    }
    const determinant = eliminate(rows);
    const sensitivity: number[] = [];
    for (const row of rows) for (let j = 2 * n; j < 4 * n; j++) sensitivity.push(row[j]);
    const axes = rows.map((row, i) => {
      const [s, t] = [2 * (n + i), 2 * (2 * n + i)];
      return divide(complex(row[t], row[t + 1]), complex(row[s], row[s + 1]));
    });
    return { hz, determinant, axes, sensitivity };
  });
}

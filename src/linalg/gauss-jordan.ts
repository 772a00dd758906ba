import { complex, type Complex } from './complex.ts';

/** Reduces the n rows (M, R), each of `width` numbers, to (·, M⁻¹·R), and returns det M. Not finite if M is singular. */
export function eliminate(rows: Float64Array, n: number, width: number): Complex {
  let detRe = 1;
  let detIm = 0;
  for (let k = 0; k < n; k++) {
    let best = k;
    let size = -1;
    for (let i = k; i < n; i++) {
      const own = Math.abs(rows[i * width + 2 * k]) + Math.abs(rows[i * width + 2 * k + 1]);
      if (own <= size) continue;
      best = i;
      size = own;
    }
    const top = k * width;
    for (let j = 0; best !== k && j < width; j++) {
      const kept = rows[top + j];
      rows[top + j] = rows[best * width + j];
      rows[best * width + j] = kept;
    }
    // Unit size keeps the squares in range.
    const re = rows[top + 2 * k] / size;
    const im = rows[top + 2 * k + 1] / size;
    const factor = best === k ? size : -size;
    const before = detRe;
    detRe = factor * (before * re - detIm * im);
    detIm = factor * (before * im + detIm * re);
    const divisor = size * (re * re + im * im);
    for (let j = top + 2 * k + 2; j < top + width; j += 2) {
      const real = rows[j];
      rows[j] = (real * re + rows[j + 1] * im) / divisor;
      rows[j + 1] = (rows[j + 1] * re - real * im) / divisor;
    }
    for (let row = 0; row < n * width; row += width) {
      const byRe = rows[row + 2 * k];
      const byIm = rows[row + 2 * k + 1];
      for (let j = 2 * k + 2; row !== top && j < width; j += 2) {
        rows[row + j] -= byRe * rows[top + j] - byIm * rows[top + j + 1];
        rows[row + j + 1] -= byRe * rows[top + j + 1] + byIm * rows[top + j];
      }
    }
  }
  return complex(detRe, detIm);
}

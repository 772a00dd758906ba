// Real matrices with a radius on each entry. A result holds the exact one for all matrices in its operands.
import { demand, ROUNDING, upward } from './rounding.ts';

type Rows = readonly (readonly number[])[];

export class Balls {
  readonly rows: number;
  readonly columns: number;
  readonly centres: Float64Array;
  readonly radii: Float64Array;

  constructor(rows: number, columns: number) {
    [this.rows, this.columns] = [rows, columns];
    this.centres = new Float64Array(rows * columns);
    this.radii = new Float64Array(rows * columns);
  }

  static exact(rows: number, columns: number, entry: (i: number, j: number) => number): Balls {
    const result = new Balls(rows, columns);
    for (let i = 0; i < rows; i++)
      for (let j = 0; j < columns; j++) result.centres[i * columns + j] = entry(i, j);
    return result;
  }

  static of(values: Rows, rows = values.length, columns = values.at(0)?.length ?? 0): Balls {
    const fits = values.length === rows && values.every((row) => row.length === columns);
    demand(fits || rows * columns === 0, `A matrix is not ${rows}×${columns}.`);
    return Balls.exact(rows, columns, (i, j) => values[i][j]);
  }

  static scalar(centre: number, radius = 0): Balls {
    const result = Balls.of([[centre]]);
    result.radii[0] = radius;
    return result;
  }

  static identity(size: number): Balls {
    return Balls.exact(size, size, (i, j) => Number(i === j));
  }

  /** Each entry is the one at `source` here, or zero where that is negative. */
  rearranged(rows: number, columns: number, source: (i: number, j: number) => number): Balls {
    const result = new Balls(rows, columns);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) {
        const from = source(i, j);
        if (from < 0) continue;
        result.centres[i * columns + j] = this.centres[from];
        result.radii[i * columns + j] = this.radii[from];
      }
    }
    return result;
  }

  /** The block at (top, left). What lies outside this matrix is zero. */
  window(top: number, left: number, rows: number, columns: number): Balls {
    return this.rearranged(rows, columns, (i, j) => {
      const [row, column] = [top + i, left + j];
      const isInside = row >= 0 && row < this.rows && column >= 0 && column < this.columns;
      return isInside ? row * this.columns + column : -1;
    });
  }

  get T(): Balls {
    return this.rearranged(this.columns, this.rows, (i, j) => j * this.columns + i);
  }

  /** No entry is larger than this. */
  size(i: number, j: number): number {
    return Math.abs(this.centres[i * this.columns + j]) + this.radii[i * this.columns + j];
  }

  get isZero(): boolean {
    return this.centres.every((centre, k) => centre === 0 && this.radii[k] === 0);
  }

  plus(other: Balls, sign: 1 | -1 = 1): Balls {
    demand(this.rows === other.rows && this.columns === other.columns, 'Two sizes do not fit.');
    const result = new Balls(this.rows, this.columns);
    for (let k = 0; k < this.centres.length; k++) {
      const centre = this.centres[k] + sign * other.centres[k];
      const radius = this.radii[k] + other.radii[k];
      result.centres[k] = centre;
      result.radii[k] =
        radius === 0 && centre === 0 ? 0 : upward(radius + ROUNDING * Math.abs(centre));
    }
    return result;
  }

  /** A 1×1 factor scales a matrix of any size. */
  times(other: Balls): Balls {
    if (this.columns !== other.rows) {
      const [factor, matrix] = this.centres.length === 1 ? [this, other] : [other, this];
      demand(factor.centres.length === 1, 'Two sizes do not fit.');
      const flat = factor.times(matrix.rearranged(1, matrix.centres.length, (_, j) => j));
      return flat.rearranged(matrix.rows, matrix.columns, (i, j) => i * matrix.columns + j);
    }
    const [inner, n] = [this.columns, other.columns];
    const result = new Balls(this.rows, n);
    const { centres, radii } = result;
    const share = (inner + 2) * Number.EPSILON;
    const isTouched = new Uint8Array(centres.length);
    for (let i = 0; i < this.rows; i++) {
      for (let k = 0; k < inner; k++) {
        const [a, spread] = [this.centres[i * inner + k], this.radii[i * inner + k]];
        if (a === 0 && spread === 0) continue;
        const [byCentre, byRadius] = [spread + share * Math.abs(a), spread + Math.abs(a)];
        for (let j = 0; j < n; j++) {
          const b = other.centres[k * n + j];
          const radius = other.radii[k * n + j];
          if (b === 0 && radius === 0) continue;
          centres[i * n + j] += a * b;
          radii[i * n + j] += byCentre * Math.abs(b) + byRadius * radius;
          isTouched[i * n + j] = 1;
        }
      }
    }
    for (let k = 0; k < radii.length; k++) if (isTouched[k]) radii[k] = upward(radii[k]);
    return result;
  }
}

import { sum } from '../base/numbers.ts';
import { copyOfFloats, floats } from '../kernels/pool.ts';
import { kernels, withScratch } from '../kernels/runtime.ts';

/** A half-open range of rows or columns; the end defaults to the last. */
export type Span = readonly [start: number, end?: number];
export const ALL: Span = [0];

/** Below this many multiplications, copying into the kernel costs more than it saves. */
const SMALL_PRODUCT = 300;

/** A dense real matrix, stored by rows. Operations return new matrices; any side may be empty. */
export class Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;

  constructor(rows: number, columns: number, data: Float64Array = floats(rows * columns)) {
    if (data.length !== rows * columns) {
      throw new RangeError(`${data.length} entries do not fill a ${rows}×${columns} matrix.`);
    }
    this.rows = rows;
    this.columns = columns;
    this.data = data;
  }

  static zeros(rows: number, columns = rows): Matrix {
    return new Matrix(rows, columns);
  }

  static identity(size: number): Matrix {
    const result = Matrix.zeros(size);
    for (let i = 0; i < size; i++) result.set(i, i, 1);
    return result;
  }

  static diagonal(values: ArrayLike<number>): Matrix {
    const result = Matrix.zeros(values.length);
    for (let i = 0; i < values.length; i++) result.set(i, i, values[i]);
    return result;
  }

  static build(rows: number, columns: number, entry: (i: number, j: number) => number): Matrix {
    const result = new Matrix(rows, columns);
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) result.set(i, j, entry(i, j));
    return result;
  }

  static from(rows: readonly (readonly number[])[]): Matrix {
    const columns = rows.at(0)?.length ?? 0;
    if (rows.some((row) => row.length !== columns)) throw new RangeError('Rows differ in length.');
    return new Matrix(rows.length, columns, Float64Array.from(rows.flat()));
  }

  static column(values: ArrayLike<number>): Matrix {
    return new Matrix(values.length, 1, Float64Array.from(values));
  }

  static row(values: ArrayLike<number>): Matrix {
    return new Matrix(1, values.length, Float64Array.from(values));
  }

  /** Joins a table of blocks. A 0 is a zero block, sized by its row and column. */
  static blocks(table: readonly (readonly (Matrix | 0)[])[]): Matrix {
    const heights = table.map((row) => row.find((block) => block !== 0)?.rows ?? 0);
    const widths = (table.at(0) ?? []).map(
      (_, j) => table.map((row) => row[j]).find((block) => block !== 0)?.columns ?? 0,
    );
    const result = new Matrix(sum(heights), sum(widths));
    for (let i = 0, top = 0; i < heights.length; top += heights[i++]) {
      for (let j = 0, left = 0; j < widths.length; left += widths[j++]) {
        const block = table[i][j];
        if (block === 0) continue;
        block.requireShape(heights[i], widths[j]);
        result.setBlock(top, left, block);
      }
    }
    return result;
  }

  static beside(...blocks: Matrix[]): Matrix {
    return Matrix.blocks([blocks]);
  }

  static stacked(...blocks: Matrix[]): Matrix {
    return Matrix.blocks(blocks.map((block) => [block]));
  }

  static blockDiagonal(...blocks: Matrix[]): Matrix {
    return Matrix.blocks(blocks.map((block, i) => blocks.map((_, j) => (i === j ? block : 0))));
  }

  get(i: number, j: number): number {
    return this.data[i * this.columns + j];
  }

  set(i: number, j: number, value: number): void {
    this.data[i * this.columns + j] = value;
  }

  setBlock(top: number, left: number, block: Matrix): void {
    for (let i = 0; i < block.rows; i++) {
      for (let j = 0; j < block.columns; j++) this.set(top + i, left + j, block.get(i, j));
    }
  }

  /** The transpose. */
  get T(): Matrix {
    const result = new Matrix(this.columns, this.rows);
    for (let i = 0; i < this.rows; i++) {
      for (let j = 0; j < this.columns; j++) result.set(j, i, this.get(i, j));
    }
    return result;
  }

  slice([top, bottom = this.rows]: Span, [left, right = this.columns]: Span = ALL): Matrix {
    if (top < 0 || left < 0 || bottom > this.rows || right > this.columns) {
      throw new RangeError('The block lies outside the matrix.');
    }
    const result = new Matrix(bottom - top, right - left);
    for (let i = top; i < bottom; i++) {
      for (let j = left; j < right; j++) result.set(i - top, j - left, this.get(i, j));
    }
    return result;
  }

  pickRows(rows: readonly number[]): Matrix {
    return Matrix.build(rows.length, this.columns, (i, j) => this.get(rows[i], j));
  }

  pickColumns(columns: readonly number[]): Matrix {
    return Matrix.build(this.rows, columns.length, (i, j) => this.get(i, columns[j]));
  }

  clone(): Matrix {
    return new Matrix(this.rows, this.columns, copyOfFloats(this.data));
  }

  map(entry: (value: number, i: number, j: number) => number): Matrix {
    return Matrix.build(this.rows, this.columns, (i, j) => entry(this.get(i, j), i, j));
  }

  /** This + factor·other. */
  plus(other: Matrix, factor = 1): Matrix {
    other.requireShape(this.rows, this.columns);
    const result = this.clone();
    for (let k = 0; k < result.data.length; k++) result.data[k] += factor * other.data[k];
    return result;
  }

  minus(other: Matrix): Matrix {
    return this.plus(other, -1);
  }

  /** This + shift·I. */
  shifted(shift: number): Matrix {
    const result = this.clone();
    for (let i = 0; i < this.rows; i++) result.set(i, i, this.get(i, i) + shift);
    return result;
  }

  scaled(factor: number): Matrix {
    const result = this.clone();
    for (let k = 0; k < result.data.length; k++) result.data[k] *= factor;
    return result;
  }

  negated(): Matrix {
    return this.scaled(-1);
  }

  symmetrized(): Matrix {
    return this.plus(this.T).scaled(0.5);
  }

  /** The product with each of `factors` in turn. */
  times(...factors: Matrix[]): Matrix {
    return factors.reduce(product, this);
  }

  /** The Frobenius norm. */
  norm(): number {
    const peak = this.maxAbs();
    if (!(peak > 0 && peak < Infinity)) return peak;
    let squares = 0;
    for (const value of this.data) squares += (value / peak) ** 2;
    return peak * Math.sqrt(squares);
  }

  maxAbs(): number {
    let peak = 0;
    for (let k = 0; k < this.data.length; k++) peak = Math.max(peak, Math.abs(this.data[k]));
    return peak;
  }

  isFinite(): boolean {
    return Number.isFinite(this.maxAbs());
  }

  diagonalEntries(): number[] {
    return Array.from({ length: Math.min(this.rows, this.columns) }, (_, i) => this.get(i, i));
  }

  toRows(): number[][] {
    return Array.from({ length: this.rows }, (_, i) =>
      Array.from(this.data.subarray(i * this.columns, (i + 1) * this.columns)),
    );
  }

  requireShape(rows: number, columns: number): void {
    if (this.rows !== rows || this.columns !== columns) {
      throw new RangeError(
        `Expected a ${rows}×${columns} matrix, not ${this.rows}×${this.columns}.`,
      );
    }
  }
}

function product(a: Matrix, b: Matrix): Matrix {
  b.requireShape(a.columns, b.columns);
  const [m, n, inner] = [a.rows, b.columns, a.columns];
  if (m * n * inner > SMALL_PRODUCT) {
    return withScratch((space) => {
      const c = space.zeros(m * n);
      kernels.addProduct(
        m,
        n,
        inner,
        1,
        space.put(a.data),
        inner,
        1,
        space.put(b.data),
        n,
        1,
        c,
        n,
      );
      return new Matrix(m, n, space.take(c, m * n));
    });
  }
  const result = new Matrix(m, n);
  for (let i = 0; i < m; i++) {
    for (let k = 0; k < inner; k++) {
      for (let j = 0; j < n; j++) result.data[i * n + j] += a.get(i, k) * b.get(k, j);
    }
  }
  return result;
}

/** A·Aᵀ, without forming the transpose. */
export function timesOwnTranspose(a: Matrix): Matrix {
  const { rows, columns } = a;
  return withScratch((space) => {
    const [entries, c] = [space.put(a.data), space.zeros(rows * rows)];
    kernels.addProduct(rows, rows, columns, 1, entries, columns, 1, entries, 1, columns, c, rows);
    return new Matrix(rows, rows, space.take(c, rows * rows));
  });
}

/** M·x + offset, for vectors that are plain arrays. */
export function applied(
  { rows, columns, data }: Matrix,
  x: readonly number[],
  offset?: number[],
): number[] {
  const result: number[] = [];
  for (let i = 0; i < rows; i++) {
    let total = offset ? offset[i] : 0;
    for (let j = 0; j < columns; j++) total += data[i * columns + j] * x[j];
    result.push(total);
  }
  return result;
}

import type { Complex } from './complex.ts';
import { largestSingularValues } from './complex-matrix.ts';
import { eliminate } from './gauss-jordan.ts';
import type { Matrix, Span } from './matrix.ts';

/** Small complex matrices of one shape, one after another, as along a frequency response. */
export class ComplexStack {
  readonly rows: number;
  readonly columns: number;
  readonly count: number;
  readonly data: Float64Array;

  constructor(rows: number, columns: number, data: Float64Array) {
    this.rows = rows;
    this.columns = columns;
    this.count = data.length / (2 * rows * columns);
    this.data = data;
  }

  static zeros(count: number, rows: number, columns: number): ComplexStack {
    return new ComplexStack(rows, columns, new Float64Array(2 * count * rows * columns));
  }

  static repeated(count: number, { rows, columns, data }: Matrix): ComplexStack {
    const result = ComplexStack.zeros(count, rows, columns);
    for (let at = 0; at < count * data.length; at++) result.data[2 * at] = data[at % data.length];
    return result;
  }

  static blocks(table: readonly (readonly ComplexStack[])[]): ComplexStack {
    const rows = table.reduce((total, [first]) => total + first.rows, 0);
    const columns = table[0].reduce((total, block) => total + block.columns, 0);
    const result = ComplexStack.zeros(table[0][0].count, rows, columns);
    for (let k = 0, at = 0; k < result.count; k++)
      for (const line of table)
        for (let i = 0; i < line[0].rows; i++)
          for (const block of line) {
            const start = 2 * (k * block.rows + i) * block.columns;
            for (let j = 0; j < 2 * block.columns; j++) result.data[at++] = block.data[start + j];
          }
    return result;
  }

  #with(data: Float64Array): ComplexStack {
    return new ComplexStack(this.rows, this.columns, data);
  }

  slice([top, bottom = this.rows]: Span, [left, right = this.columns]: Span): ComplexStack {
    const result = ComplexStack.zeros(this.count, bottom - top, right - left);
    for (let k = 0, at = 0; k < this.count; k++)
      for (let i = top; i < bottom; i++) {
        const start = 2 * (k * this.rows + i) * this.columns;
        for (let j = 2 * left; j < 2 * right; j++) result.data[at++] = this.data[start + j];
      }
    return result;
  }

  /** The matrices at these places. */
  pick(places: readonly number[]): ComplexStack {
    const size = 2 * this.rows * this.columns;
    const data = new Float64Array(size * places.length);
    for (let k = 0, at = 0; k < places.length; k++)
      for (let j = 0; j < size; j++) data[at++] = this.data[places[k] * size + j];
    return this.#with(data);
  }

  /** Adds factor·other to the matrices at these places, in place. */
  addAt(places: readonly number[], other: ComplexStack, factor: number): void {
    const size = 2 * this.rows * this.columns;
    for (let k = 0, at = 0; k < places.length; k++)
      for (let j = 0; j < size; j++) this.data[places[k] * size + j] += factor * other.data[at++];
  }

  /** Transposed, not conjugated. */
  get T(): ComplexStack {
    const { rows, columns, data } = this;
    const result = ComplexStack.zeros(this.count, columns, rows);
    for (let k = 0, at = 0; k < this.count; k++)
      for (let j = 0; j < columns; j++)
        for (let i = 0; i < rows; i++) {
          const from = 2 * ((k * rows + i) * columns + j);
          result.data[at++] = data[from];
          result.data[at++] = data[from + 1];
        }
    return result;
  }

  /** This + factor·other. */
  plus(other: ComplexStack, factor = 1): ComplexStack {
    const data = this.data.slice();
    for (let at = 0; at < data.length; at++) data[at] += factor * other.data[at];
    return this.#with(data);
  }

  /** This + shift·I. */
  shifted({ re, im }: Complex): ComplexStack {
    const data = this.data.slice();
    for (let row = 0; row < this.count * this.rows; row++) {
      const at = 2 * (row * this.columns + (row % this.rows));
      data[at] += re;
      data[at + 1] += im;
    }
    return this.#with(data);
  }

  /** Each matrix times a factor of its own. */
  scaled(factorAt: (place: number) => Complex): ComplexStack {
    const [size, data] = [2 * this.rows * this.columns, new Float64Array(this.data.length)];
    for (let k = 0; k < this.count; k++) {
      const { re, im } = factorAt(k);
      for (let at = k * size; at < (k + 1) * size; at += 2) {
        data[at] = re * this.data[at] - im * this.data[at + 1];
        data[at + 1] = re * this.data[at + 1] + im * this.data[at];
      }
    }
    return this.#with(data);
  }

  negated(): ComplexStack {
    return ComplexStack.zeros(this.count, this.rows, this.columns).plus(this, -1);
  }

  times(other: ComplexStack): ComplexStack {
    if (other.rows !== this.columns) throw new RangeError('The factors do not fit.');
    const { rows, columns: inner, data: a } = this;
    const { columns, data: b } = other;
    const result = ComplexStack.zeros(this.count, rows, columns);
    const c = result.data;
    for (let k = 0, x = 0; k < this.count; k++)
      for (let i = 0; i < rows; i++)
        for (let l = 0; l < inner; l++, x += 2) {
          const re = a[x];
          const im = a[x + 1];
          if (re === 0 && im === 0) continue;
          let y = 2 * (k * inner + l) * columns;
          for (let z = 2 * (k * rows + i) * columns, j = 0; j < columns; j++, y += 2, z += 2) {
            c[z] += re * b[y] - im * b[y + 1];
            c[z + 1] += re * b[y + 1] + im * b[y];
          }
        }
    return result;
  }

  /** By Gauss–Jordan elimination with row exchanges. Those of a singular matrix are not finite. */
  inverted(): { inverses: ComplexStack; determinants: Complex[] } {
    const n = this.rows;
    const width = 4 * n;
    const [work, data] = [new Float64Array(n * width), new Float64Array(this.data.length)];
    const determinants: Complex[] = [];
    for (let k = 0; k < this.count; k++) {
      for (let i = 0; i < n; i++)
        for (let j = 0; j < 2 * n; j++) {
          work[i * width + j] = this.data[2 * (k * n + i) * n + j];
          work[i * width + 2 * n + j] = j === 2 * i ? 1 : 0;
        }
      determinants.push(eliminate(work, n, width));
      for (let i = 0; i < n; i++)
        for (let j = 0; j < 2 * n; j++) data[2 * (k * n + i) * n + j] = work[i * width + 2 * n + j];
    }
    return { inverses: this.#with(data), determinants };
  }

  /** The Frobenius norm of each matrix. */
  norms(): number[] {
    const [size, norms] = [2 * this.rows * this.columns, [] as number[]];
    for (let start = 0; start < this.data.length; start += size) {
      let square = 0;
      for (let at = start; at < start + size; at++) square += this.data[at] * this.data[at];
      norms.push(Math.sqrt(square));
    }
    return norms;
  }

  /** The largest singular value of each matrix. */
  gains(): number[] {
    if (this.rows === 1 || this.columns === 1) return this.norms();
    return largestSingularValues(this.rows, this.columns, this.data);
  }
}

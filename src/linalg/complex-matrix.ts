import { NumericalError } from '../base/errors.ts';
import { largest, range } from '../base/numbers.ts';
import { kernels, withScratch } from '../kernels/runtime.ts';
import { complex, conjugate, type Complex } from './complex.ts';
import type { Matrix } from './matrix.ts';

/** A dense complex matrix, stored by rows with real and imaginary parts interleaved. */
export class ComplexMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;

  constructor(
    rows: number,
    columns: number,
    data: Float64Array = new Float64Array(2 * rows * columns),
  ) {
    this.rows = rows;
    this.columns = columns;
    this.data = data;
  }

  static build(
    rows: number,
    columns: number,
    entry: (i: number, j: number) => Complex,
  ): ComplexMatrix {
    const result = new ComplexMatrix(rows, columns);
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) result.set(i, j, entry(i, j));
    return result;
  }

  static fromReal(a: Matrix): ComplexMatrix {
    return ComplexMatrix.build(a.rows, a.columns, (i, j) => complex(a.get(i, j)));
  }

  get(i: number, j: number): Complex {
    const at = 2 * (i * this.columns + j);
    return complex(this.data[at], this.data[at + 1]);
  }

  set(i: number, j: number, value: Complex): void {
    const at = 2 * (i * this.columns + j);
    this.data[at] = value.re;
    this.data[at + 1] = value.im;
  }

  /** The conjugate transpose. */
  adjoint(): ComplexMatrix {
    return ComplexMatrix.build(this.columns, this.rows, (i, j) => conjugate(this.get(j, i)));
  }

  /** This + shift·I. */
  shifted(shift: number): ComplexMatrix {
    const result = new ComplexMatrix(this.rows, this.columns, this.data.slice());
    for (let i = 0; i < this.rows; i++) result.data[2 * (i * this.columns + i)] += shift;
    return result;
  }

  times(other: ComplexMatrix): ComplexMatrix {
    if (other.rows !== this.columns) throw new RangeError('The factors do not fit.');
    const [m, n, inner] = [this.rows, other.columns, this.columns];
    return withScratch((space) => {
      const c = space.zeros(2 * m * n);
      kernels.addComplexProduct(m, n, inner, space.put(this.data), inner, space.put(other.data), c);
      return new ComplexMatrix(m, n, space.take(c, 2 * m * n));
    });
  }

  /** This⁻¹·B. Fails where this is singular. */
  solve(b: ComplexMatrix): ComplexMatrix {
    if (this.rows !== this.columns || b.rows !== this.rows)
      throw new RangeError('The sides do not fit.');
    return withScratch((space) => {
      const right = space.put(b.data);
      if (kernels.solveComplex(this.rows, space.put(this.data), right, b.columns) < 0) {
        throw new NumericalError('A system of complex equations is singular.');
      }
      return new ComplexMatrix(b.rows, b.columns, space.take(right, b.data.length));
    });
  }

  /** Falling. */
  singularValues(): number[] {
    return Array.from(singularValuesOfEach(this.rows, this.columns, this.data)).sort(
      (a, b) => b - a,
    );
  }
}

function singularValuesOfEach(rows: number, columns: number, matrices: Float64Array): Float64Array {
  if (matrices.length === 0) return matrices;
  const count = matrices.length / (2 * rows * columns);
  const total = count * Math.min(rows, columns);
  return withScratch((space) => {
    const [values, work] = [space.reserve(total), space.reserve(2 * rows * columns)];
    kernels.complexSingularValues(count, rows, columns, space.put(matrices), values, work);
    return space.take(values, total);
  });
}

/** The largest singular value of each of the matrices that lie one after another in an array. */
export function largestSingularValues(
  rows: number,
  columns: number,
  matrices: Float64Array,
): number[] {
  const each = Math.min(rows, columns);
  const values = singularValuesOfEach(rows, columns, matrices);
  return range(values.length / each).map((k) => largest(values.subarray(k * each, (k + 1) * each)));
}

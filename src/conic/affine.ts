// Matrices that are affine in the variables of an LMI problem.
import { range, sum } from '../base/numbers.ts';
import { Matrix } from '../linalg/matrix.ts';
import { blockSizes, mirrored, type BlockTable } from './blocks.ts';
import { CONSTANT } from './problem.ts';

/** The entries of one variable's matrix that are not zero, by row·columns + column. */
type Term = ReadonlyMap<number, number>;
export type Operand = Affine | Matrix;

function addTo(term: Map<number, number>, at: number, value: number): void {
  if (value !== 0) term.set(at, (term.get(at) ?? 0) + value);
}

/** F₀ + Σ xᵢ·Fᵢ, with the operations of `Matrix` that keep it affine. */
export class Affine {
  readonly rows: number;
  readonly columns: number;
  /** By variable; F₀ is under `CONSTANT`. */
  readonly terms: ReadonlyMap<number, Term>;

  constructor(rows: number, columns: number, terms: ReadonlyMap<number, Term> = new Map()) {
    [this.rows, this.columns, this.terms] = [rows, columns, terms];
  }

  static of(operand: Operand | number): Affine {
    if (operand instanceof Affine) return operand;
    const matrix = typeof operand === 'number' ? Matrix.row([operand]) : operand;
    const term = new Map<number, number>();
    matrix.data.forEach((value, at) => addTo(term, at, value));
    return new Affine(matrix.rows, matrix.columns, new Map([[CONSTANT, term]]));
  }

  /** As `Matrix.blocks`. */
  static blocks(table: BlockTable<Operand>): Affine {
    const { heights, widths } = blockSizes(table);
    const [rows, columns] = [sum(heights), sum(widths)];
    const placed = table.flatMap((row, i) =>
      row.flatMap((block, j) => {
        if (block === 0) return [];
        const [top, left] = [sum(heights.slice(0, i)), sum(widths.slice(0, j))];
        const part = Affine.of(block).requireShape(heights[i], widths[j]);
        return part.#moved(rows, columns, (r, c, value, add) => add(top + r, left + c, value));
      }),
    );
    return new Affine(rows, columns).plus(...placed);
  }

  /** From the blocks on and below the diagonal, as a paper gives them with ∗ for the rest. */
  static symmetric(lower: BlockTable<Operand>): Affine {
    return Affine.blocks(mirrored(lower));
  }

  /** Sends each entry to any places of a new matrix. */
  #moved(
    rows: number,
    columns: number,
    move: (
      i: number,
      j: number,
      value: number,
      add: (i: number, j: number, value: number) => void,
    ) => void,
  ): Affine {
    const terms = new Map<number, Term>();
    for (const [variable, own] of this.terms) {
      const term = new Map<number, number>();
      const add = (i: number, j: number, value: number): void =>
        addTo(term, i * columns + j, value);
      own.forEach((value, at) =>
        move(Math.floor(at / this.columns), at % this.columns, value, add),
      );
      if (term.size > 0) terms.set(variable, term);
    }
    return new Affine(rows, columns, terms);
  }

  get T(): Affine {
    return this.#moved(this.columns, this.rows, (i, j, value, add) => add(j, i, value));
  }

  plus(...others: readonly Operand[]): Affine {
    const terms = new Map<number, Map<number, number>>();
    for (const part of [this, ...others]) {
      for (const [variable, own] of Affine.of(part).requireShape(this.rows, this.columns).terms) {
        const term = terms.get(variable);
        if (term) own.forEach((value, at) => addTo(term, at, value));
        else terms.set(variable, new Map(own));
      }
    }
    return new Affine(this.rows, this.columns, terms);
  }

  minus(other: Operand): Affine {
    return this.plus(other.negated());
  }

  scaled(factor: number): Affine {
    return this.#moved(this.rows, this.columns, (i, j, value, add) => add(i, j, factor * value));
  }

  negated(): Affine {
    return this.scaled(-1);
  }

  /** This + thisᵀ. */
  plusTranspose(): Affine {
    return this.plus(this.T);
  }

  /** This·right. */
  times(right: Matrix): Affine {
    right.requireShape(this.columns, right.columns);
    return this.#moved(this.rows, right.columns, (i, k, value, add) => {
      for (let j = 0; j < right.columns; j++) add(i, j, value * right.get(k, j));
    });
  }

  /** left·this. */
  after(left: Matrix): Affine {
    left.requireShape(left.rows, this.rows);
    return this.#moved(left.rows, this.columns, (k, j, value, add) => {
      for (let i = 0; i < left.rows; i++) add(i, j, left.get(i, k) * value);
    });
  }

  /** Nᵀ·this·N. */
  congruence(N: Matrix): Affine {
    return this.times(N).after(N.T);
  }

  /** This scalar times a matrix. */
  timesMatrix(matrix: Matrix): Affine {
    return this.requireShape(1, 1).#moved(matrix.rows, matrix.columns, (_i, _j, value, add) => {
      for (const i of range(matrix.rows))
        for (let j = 0; j < matrix.columns; j++) add(i, j, value * matrix.get(i, j));
    });
  }

  /** This scalar times I. */
  timesIdentity(size: number): Affine {
    return this.timesMatrix(Matrix.identity(size));
  }

  /** The scalar ⟨weights, this⟩. */
  inner(weights: Matrix): Affine {
    this.requireShape(weights.rows, weights.columns);
    return this.#moved(1, 1, (i, j, value, add) => add(0, 0, value * weights.get(i, j)));
  }

  trace(): Affine {
    return this.inner(Matrix.identity(this.rows));
  }

  /** The entries by rows, as one column. */
  asColumn(): Affine {
    return new Affine(this.rows * this.columns, 1, this.terms);
  }

  at(x: readonly number[]): Matrix {
    const result = Matrix.zeros(this.rows, this.columns);
    for (const [variable, term] of this.terms) {
      const factor = variable === CONSTANT ? 1 : x[variable];
      term.forEach((value, at) => (result.data[at] += factor * value));
    }
    return result;
  }

  requireShape(rows: number, columns: number): this {
    if (this.rows === rows && this.columns === columns) return this;
    throw new RangeError(`Expected a ${rows}×${columns} matrix, not ${this.rows}×${this.columns}.`);
  }
}

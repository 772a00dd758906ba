// Polynomial matrices whose coefficients are numbers, or affine in the unknowns of a program.
import { InputError } from '../base/errors.ts';
import type { Algebra } from '../base/expression.ts';
import { limits } from '../base/limits.ts';
import { largest, range, sum } from '../base/numbers.ts';
import { Affine, type Operand } from '../conic/affine.ts';
import { blockSizes, mirrored, type BlockTable } from '../conic/blocks.ts';
import { Matrix, type Span } from '../linalg/matrix.ts';
import { keyOf, productOf, valueAt, variableAt, type Monomial } from './monomials.ts';

export type Term = readonly [monomial: Monomial, coefficient: Operand];
type Factor = Polynomial | Operand | number;

const isScalar = ({ rows, columns }: Operand | Polynomial): boolean => rows === 1 && columns === 1;

function total(parts: readonly Operand[]): Operand {
  if (parts.length === 1) return parts[0];
  if (parts.every((part) => part instanceof Matrix)) return parts.reduce((a, b) => a.plus(b));
  return Affine.of(parts[0]).plus(...parts.slice(1));
}

function product(a: Operand, b: Operand): Operand {
  if (a instanceof Matrix && isScalar(a)) return b.scaled(a.data[0]);
  if (b instanceof Matrix && isScalar(b)) return a.scaled(b.data[0]);
  if (a instanceof Matrix) {
    if (b instanceof Matrix) return a.times(b);
    return isScalar(b) ? b.timesMatrix(a) : b.after(a);
  }
  if (b instanceof Matrix) return isScalar(a) ? a.timesMatrix(b) : a.times(b);
  throw new RangeError('A product of two unknowns is not affine.');
}

export class Polynomial {
  readonly rows: number;
  readonly columns: number;
  readonly terms: readonly Term[];

  constructor(rows: number, columns: number, terms: Iterable<Term> = []) {
    [this.rows, this.columns] = [rows, columns];
    const gathered = new Map<string, { monomial: Monomial; parts: Operand[] }>();
    for (const [monomial, coefficient] of terms) {
      coefficient.requireShape(rows, columns);
      const key = keyOf(monomial);
      const known = gathered.get(key);
      if (known) known.parts.push(coefficient);
      else gathered.set(key, { monomial, parts: [coefficient] });
      if (gathered.size > limits.monomials)
        throw new InputError(
          `A polynomial has more than ${limits.monomials} terms: lower its degree.`,
        );
    }
    this.terms = [...gathered.values()]
      .map(({ monomial, parts }): Term => [monomial, total(parts)])
      .filter(([, value]) =>
        value instanceof Matrix ? value.maxAbs() !== 0 : value.terms.size > 0,
      );
  }

  static of(value: Factor): Polynomial {
    if (value instanceof Polynomial) return value;
    const matrix = typeof value === 'number' ? Matrix.row([value]) : value;
    return new Polynomial(matrix.rows, matrix.columns, [[[], matrix]]);
  }

  static monomial(powers: Monomial): Polynomial {
    return new Polynomial(1, 1, [[powers, Matrix.identity(1)]]);
  }

  static variable(place: number): Polynomial {
    return Polynomial.monomial(variableAt(place));
  }

  static identity(size: number): Polynomial {
    return Polynomial.of(Matrix.identity(size));
  }

  /** As `Matrix.blocks`. */
  static blocks(table: BlockTable<Polynomial | Operand>): Polynomial {
    const { heights, widths } = blockSizes(table);
    const placing = (sizes: number[], k: number): Matrix =>
      Matrix.identity(sum(sizes)).slice([sum(sizes.slice(0, k)), sum(sizes.slice(0, k + 1))]);
    const terms = table.flatMap((row, i) =>
      row.flatMap((block, j) =>
        block === 0
          ? []
          : Polynomial.of(block).#between(placing(heights, i).T, placing(widths, j)).terms,
      ),
    );
    return new Polynomial(sum(heights), sum(widths), terms);
  }

  /** From the blocks on and below the diagonal. */
  static symmetric(lower: BlockTable<Polynomial | Operand>): Polynomial {
    return Polynomial.blocks(mirrored(lower));
  }

  #mapped(rows: number, columns: number, change: (value: Operand) => Operand): Polynomial {
    return new Polynomial(
      rows,
      columns,
      this.terms.map(([monomial, value]) => [monomial, change(value)]),
    );
  }

  #between(left: Matrix, right: Matrix): Polynomial {
    return this.#mapped(left.rows, right.columns, (value) =>
      value instanceof Matrix ? left.times(value, right) : value.times(right).after(left),
    );
  }

  get degree(): number {
    return largest([0, ...this.terms.map(([monomial]) => sum(monomial))]);
  }

  get T(): Polynomial {
    return this.#mapped(this.columns, this.rows, (value) => value.T);
  }

  slice(rows: Span, columns: Span): Polynomial {
    return this.#between(
      Matrix.identity(this.rows).slice(rows),
      Matrix.identity(this.columns).slice(columns).T,
    );
  }

  plus(...others: readonly Factor[]): Polynomial {
    const terms = [this, ...others].flatMap((part) => Polynomial.of(part).terms);
    return new Polynomial(this.rows, this.columns, terms);
  }

  minus(other: Factor): Polynomial {
    return this.plus(Polynomial.of(other).scaled(-1));
  }

  scaled(factor: number): Polynomial {
    return this.#mapped(this.rows, this.columns, (value) => value.scaled(factor));
  }

  /** At most one factor may hold unknowns. A 1×1 factor scales a matrix of any size. */
  times(...factors: readonly Factor[]): Polynomial {
    function* products(left: Polynomial, right: Polynomial): Iterable<Term> {
      if (left.terms.length * right.terms.length > limits.termProducts)
        throw new InputError(
          `A product of polynomials has more than ${limits.termProducts} pairs of terms: lower their degrees.`,
        );
      for (const [a, first] of left.terms)
        for (const [b, second] of right.terms) yield [productOf(a, b), product(first, second)];
    }
    return factors
      .map((factor) => Polynomial.of(factor))
      .reduce((left, right) => {
        const [rows, columns] = [
          (isScalar(left) ? right : left).rows,
          (isScalar(right) ? left : right).columns,
        ];
        return new Polynomial(rows, columns, products(left, right));
      }, this);
  }

  plusTranspose(): Polynomial {
    return this.plus(this.T);
  }

  trace(): Polynomial {
    return this.#mapped(1, 1, (value) =>
      value instanceof Matrix ? Matrix.row([sum(value.diagonalEntries())]) : value.trace(),
    );
  }

  derivative(place: number): Polynomial {
    const terms = this.terms.flatMap(([monomial, value]): Term[] => {
      const power = monomial.at(place) ?? 0;
      return power > 0 ? [[monomial.with(place, power - 1), value.scaled(power)]] : [];
    });
    return new Polynomial(this.rows, this.columns, terms);
  }

  /** With one variable held at a value. */
  fixing(place: number, at: number): Polynomial {
    const terms = this.terms.map(([monomial, value]): Term =>
      place < monomial.length
        ? [monomial.with(place, 0), value.scaled(at ** monomial[place])]
        : [monomial, value],
    );
    return new Polynomial(this.rows, this.columns, terms);
  }

  /** With values for the unknowns. */
  solved(unknowns: readonly number[]): Polynomial {
    return this.#mapped(this.rows, this.columns, (value) =>
      value instanceof Matrix ? value : value.at(unknowns),
    );
  }

  /** Σ weight(monomial)·coefficient: a value at a point, or an integral. */
  weighed(weight: (monomial: Monomial) => number): Operand {
    const parts = this.terms.map(([monomial, value]) => value.scaled(weight(monomial)));
    return total([Matrix.zeros(this.rows, this.columns), ...parts]);
  }

  /** Of a polynomial without unknowns. */
  at(point: readonly number[]): Matrix {
    return known(this.weighed((monomial) => valueAt(monomial, point)));
  }

  /** No entry is larger where each variable lies in [−1, 1]. Of a polynomial without unknowns. */
  size(): number {
    return sum(this.terms.map(([, value]) => known(value).maxAbs()));
  }

  /** A scalar as an expression, with each variable written as given. */
  toFormula(variables: readonly string[]): string {
    const terms = this.terms.map(([monomial, value]) => {
      const factors = monomial.flatMap((power, k) =>
        power > 0 ? [power > 1 ? `${variables[k]}^${power}` : variables[k]] : [],
      );
      return [known(value).data[0], ...factors].join('*');
    });
    return terms.join(' + ').replaceAll('+ -', '- ') || '0';
  }

  toFormulas(variables: readonly string[]): string[][] {
    return range(this.rows).map((i) =>
      range(this.columns).map((j) => this.slice([i, i + 1], [j, j + 1]).toFormula(variables)),
    );
  }

  toJson(variables: number): { powers: number[]; value: number[][] }[] {
    const terms: readonly Term[] =
      this.terms.length > 0 ? this.terms : [[[], Matrix.zeros(this.rows, this.columns)]];
    return terms.map(([monomial, value]) => ({
      powers: range(variables).map((k) => monomial.at(k) ?? 0),
      value: known(value).toRows(),
    }));
  }
}

export function known(value: Operand): Matrix {
  if (value instanceof Matrix) return value;
  throw new RangeError('The polynomial still holds unknowns.');
}

export const polynomialAlgebra: Algebra<Polynomial> = {
  constant: (value) => Polynomial.of(value),
  plus: (a, b) => a.plus(b),
  minus: (a, b) => a.minus(b),
  times: (a, b) => a.times(b),
  over(a, b) {
    if (b.degree === 0 && b.terms.length > 0) return a.scaled(1 / b.at([]).data[0]);
    throw new InputError(
      b.degree > 0
        ? 'An expression divides by a parameter, where a polynomial is needed: multiply through by the divisor.'
        : 'An expression divides by zero.',
    );
  },
};

// Polynomial matrices whose coefficients are enclosed, in parameters that are scaled to [−1, 1].
import { compileExpression, type Algebra, type Formula } from '../../base/expression.ts';
import { limits } from '../../base/limits.ts';
import { range } from '../../base/numbers.ts';
import { Balls } from './balls.ts';
import type { Parameter, PolynomialJson } from './certificate.ts';
import { demand, ROUNDING, upward } from './rounding.ts';

/** A monomial is the sorted list of its factors' places, as characters: x₀²·x₂ is "\0\0\2". */
const productOf = (a: string, b: string): string =>
  Array.from(a + b)
    .sort()
    .join('');
const factorAt = (place: number): string => String.fromCharCode(place);

export class Enclosure {
  readonly rows: number;
  readonly columns: number;
  readonly terms = new Map<string, Balls>();

  constructor(rows: number, columns: number, terms: Iterable<readonly [string, Balls]> = []) {
    [this.rows, this.columns] = [rows, columns];
    for (const [monomial, value] of terms) {
      demand(value.rows === rows && value.columns === columns, 'Two sizes do not fit.');
      if (!value.isZero) this.terms.set(monomial, this.terms.get(monomial)?.plus(value) ?? value);
      demand(this.terms.size <= limits.monomials, 'A polynomial has too many terms.');
    }
  }

  static constant(value: Balls | number): Enclosure {
    const matrix = typeof value === 'number' ? Balls.scalar(value) : value;
    return new Enclosure(matrix.rows, matrix.columns, [['', matrix]]);
  }

  static identity(size: number): Enclosure {
    return Enclosure.constant(Balls.identity(size));
  }

  static variable(place: number): Enclosure {
    return new Enclosure(1, 1, [[factorAt(place), Balls.scalar(1)]]);
  }

  static diagonal(entries: readonly Enclosure[]): Enclosure {
    const { length } = entries;
    const terms = entries.flatMap((entry, k) => [...entry.window(-k, -k, length, length).terms]);
    return new Enclosure(length, length, terms);
  }

  static read(json: PolynomialJson, variables: number): Enclosure {
    const { rows, columns } = Balls.of(json[0].value);
    const terms = json.map(({ powers, value }) => {
      demand(powers.length === variables, 'A polynomial is in other parameters.');
      const monomial = powers.map((power, place) => factorAt(place).repeat(power)).join('');
      return [monomial, Balls.of(value)] as const;
    });
    return new Enclosure(rows, columns, terms);
  }

  static blocks(table: readonly (readonly Enclosure[])[]): Enclosure {
    const rows = table.reduce((total, [first]) => total + first.rows, 0);
    const columns = table[0].reduce((total, block) => total + block.columns, 0);
    const terms: [string, Balls][] = [];
    let top = 0;
    for (const line of table) {
      let left = 0;
      for (const block of line) {
        demand(block.rows === line[0].rows, 'Two sizes do not fit.');
        terms.push(...block.window(-top, -left, rows, columns).terms);
        left += block.columns;
      }
      demand(left === columns, 'The rows of a matrix differ in length.');
      top += line[0].rows;
    }
    return new Enclosure(rows, columns, terms);
  }

  #mapped(rows: number, columns: number, change: (value: Balls) => Balls): Enclosure {
    const terms = [...this.terms].map(([monomial, value]) => [monomial, change(value)] as const);
    return new Enclosure(rows, columns, terms);
  }

  window(top: number, left: number, rows: number, columns: number): Enclosure {
    return this.#mapped(rows, columns, (value) => value.window(top, left, rows, columns));
  }

  get T(): Enclosure {
    return this.#mapped(this.columns, this.rows, (value) => value.T);
  }

  plus(other: Enclosure): Enclosure {
    demand(this.rows === other.rows && this.columns === other.columns, 'Two sizes do not fit.');
    return new Enclosure(this.rows, this.columns, [...this.terms, ...other.terms]);
  }

  minus(other: Enclosure): Enclosure {
    const zero = new Balls(other.rows, other.columns);
    return this.plus(other.#mapped(other.rows, other.columns, (value) => zero.plus(value, -1)));
  }

  /** A 1×1 factor scales a matrix of any size. */
  times(other: Enclosure): Enclosure {
    const { rows, columns } = new Balls(this.rows, this.columns).times(
      new Balls(other.rows, other.columns),
    );
    function* products(left: Enclosure): Iterable<[string, Balls]> {
      for (const [a, first] of left.terms)
        for (const [b, second] of other.terms) yield [productOf(a, b), first.times(second)];
    }
    return new Enclosure(rows, columns, products(this));
  }

  plusTranspose(): Enclosure {
    return this.plus(this.T);
  }

  /** By a scaled parameter. */
  derivative(place: number): Enclosure {
    const terms = [...this.terms].flatMap(([monomial, value]) => {
      const power = monomial.split(factorAt(place)).length - 1;
      const lowered = monomial.replace(factorAt(place), '');
      return power > 0 ? [[lowered, Balls.scalar(power).times(value)] as const] : [];
    });
    return new Enclosure(this.rows, this.columns, terms);
  }

  trace(): Enclosure {
    return range(this.rows).reduce(
      (total, i) => total.plus(this.window(i, i, 1, 1)),
      new Enclosure(1, 1),
    );
  }
}

export const enclosureAlgebra: Algebra<Enclosure> = {
  constant: (value) => Enclosure.constant(value),
  plus: (a, b) => a.plus(b),
  minus: (a, b) => a.minus(b),
  times: (a, b) => a.times(b),
  over(a, b) {
    const divisor = b.terms.get('');
    demand(divisor !== undefined && b.terms.size === 1, 'An expression is no polynomial.');
    const [centre, radius] = [divisor.centres[0], divisor.radii[0]];
    demand(radius < Math.abs(centre) / 2, 'An expression divides by zero.');
    const spread = upward((2 * (radius / Math.abs(centre)) + ROUNDING) / Math.abs(centre));
    return a.times(Enclosure.constant(Balls.scalar(1 / centre, spread)));
  },
};

/** Each parameter in terms of its scaled one. */
export const parameterValues = (parameters: readonly Parameter[]): Enclosure[] =>
  parameters.map(({ low, high }, place) => {
    const [from, to, half] = [low, high, 0.5].map((value) => Enclosure.constant(value));
    return from
      .plus(to)
      .plus(to.minus(from).times(Enclosure.variable(place)))
      .times(half);
  });

export function enclose(
  formulas: readonly (readonly Formula[])[],
  parameters: readonly Parameter[],
): Enclosure {
  const [names, values] = [parameters.map(({ name }) => name), parameterValues(parameters)];
  return Enclosure.blocks(
    formulas.map((row) =>
      row.map((formula) => compileExpression(formula, names, enclosureAlgebra)(values)),
    ),
  );
}

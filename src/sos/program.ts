// Programs whose constraints are "this polynomial matrix is positive semidefinite on the domain":
//
//   const program = new SosProgram(domain);
//   const t = program.scalar();
//   const below = program.require(f.minus(t), { degree: 4 });
//   const { value, evidence } = program.maximize(t);
import { range, sum } from '../base/numbers.ts';
import { Affine } from '../conic/affine.ts';
import { LmiProblem } from '../conic/lmi.ts';
import { solveConic, type ConicOptions } from '../conic/solve.ts';
import { basisOn, canDivide, divided } from './division.ts';
import type { Domain } from './domain.ts';
import { gramFactor, gramPolynomial, orderOf, triangle, type Gram } from './gram.ts';
import { imageForm } from './image-form.ts';
import { keyOf, monomialsUpTo, type Monomial } from './monomials.ts';
import { Polynomial, type Term } from './polynomial.ts';
import { weightsFor } from './size.ts';
import { standardForm, type Equation } from './standard-form.ts';

export interface RequireOptions {
  /** Of the squares. It is raised to the polynomial's own. */
  readonly degree?: number;
  /** The polynomial is solved for in this unit, and kept `margin` of it above zero. */
  readonly unit?: number;
  readonly margin?: number;
  /** In place of the program's, and in no more variables. */
  readonly domain?: Domain;
}

export interface Requirement {
  readonly grams: readonly Gram[];
  readonly multipliers: readonly Polynomial[];
  readonly unit: number;
  /** The equation of each monomial's first entry. */
  readonly equations: ReadonlyMap<string, number>;
}

/** F = Σ ⟨V·Vᵀ, G⟩ + Σ multiplier·h + margin·I, up to the solver's residual. */
export interface Squares {
  readonly squares: readonly { readonly weight: string; readonly factor: Polynomial }[];
  readonly multipliers: readonly Polynomial[];
}

export interface SosSolution {
  /** `solved` includes a best iterate that is not optimal: only a check of the evidence can tell. */
  readonly status: 'solved' | 'infeasible' | 'unbounded';
  readonly isAccurate: boolean;
  readonly value: number;
  readonly valueOf: (polynomial: Polynomial) => Polynomial;
  readonly evidence: (requirement: Requirement) => Squares;
  /** Of the measure that is dual to a scalar requirement; NaN where it is not determined. */
  readonly moment: (requirement: Requirement, monomial: Monomial) => number;
}

export interface ProgramOptions {
  /** Makes the program as small as it can be, at the price of the moments. */
  readonly isCompact?: boolean;
}

const TOLERANCE = 1e-9;

export const squaresToJson = (
  { squares, multipliers }: Squares,
  variables: number,
): {
  squares: { weight: string; factor: ReturnType<Polynomial['toJson']> }[];
  multipliers: ReturnType<Polynomial['toJson']>[];
} => ({
  squares: squares.map(({ weight, factor }) => ({ weight, factor: factor.toJson(variables) })),
  multipliers: multipliers.map((multiplier) => multiplier.toJson(variables)),
});

/** The lower triangle of the symmetric part, by entry. */
function equationsOf({ columns, terms }: Affine): Map<number, Map<number, number>> {
  const equations = new Map<number, Map<number, number>>();
  for (const [unknown, term] of terms) {
    term.forEach((value, at) => {
      const [i, j] = [Math.floor(at / columns), at % columns];
      const place = triangle(Math.max(i, j)) + Math.min(i, j);
      const equation = equations.get(place) ?? new Map<number, number>();
      const total = (equation.get(unknown) ?? 0) + (i === j ? value : value / 2);
      if (total === 0) equation.delete(unknown);
      else equation.set(unknown, total);
      equations.set(place, equation);
    });
  }
  return equations;
}

export class SosProgram {
  readonly domain: Domain;
  #count = 0;
  readonly #grams: Gram[] = [];
  readonly #equations: Equation[] = [];

  readonly #isCompact: boolean;

  constructor(domain: Domain, { isCompact = false }: ProgramOptions = {}) {
    this.domain = domain;
    this.#isCompact = isCompact;
  }

  #divides(domain: Domain): boolean {
    return this.#isCompact && canDivide(domain);
  }

  /** `pattern` numbers its unknowns from 0. */
  #unknown(pattern: Affine, basis: readonly Monomial[]): Polynomial {
    const terms = basis.map((monomial): Term => {
      const own = new Map([...pattern.terms.values()].map((term) => [this.#count++, term]));
      return [monomial, new Affine(pattern.rows, pattern.columns, own)];
    });
    return new Polynomial(pattern.rows, pattern.columns, terms);
  }

  scalar(): Polynomial {
    return this.matrix(1, 1);
  }

  matrix(rows: number, columns: number, basis: readonly Monomial[] = [[]]): Polynomial {
    return this.#unknown(new LmiProblem().matrix(rows, columns), basis);
  }

  symmetric(size: number, basis: readonly Monomial[] = [[]]): Polynomial {
    return this.#unknown(new LmiProblem().symmetric(size), basis);
  }

  /** An unknown that is at least margin·I on the domain by its form. */
  positiveUnknown(
    size: number,
    degree: number,
    margin = 0,
    domain = this.domain,
  ): Requirement & { readonly value: Polynomial } {
    const { variables } = domain;
    const zero = this.#divides(domain) ? [] : domain.zero;
    const grams = weightsFor(domain, degree).map(([weight, half]) => {
      const basis = this.#divides(domain) ? basisOn(domain, half) : monomialsUpTo(variables, half);
      const gram = { weight, basis, size, first: this.#count };
      this.#count += triangle(orderOf(gram));
      this.#grams.push(gram);
      return gram;
    });
    const multipliers = zero.map((h) =>
      this.symmetric(size, monomialsUpTo(variables, degree - h.degree)),
    );
    const value = Polynomial.identity(size)
      .scaled(margin)
      .plus(
        ...grams.map(gramPolynomial),
        ...multipliers.map((multiplier, k) => zero[k].times(multiplier)),
      );
    return { grams, multipliers, unit: 1, equations: new Map(), value };
  }

  /** The symmetric part of F is positive semidefinite on the domain. */
  require(F: Polynomial, options: RequireOptions = {}): Requirement {
    const { degree = 0, unit = 1, margin = 0, domain = this.domain } = options;
    const { value, ...squares } = this.positiveUnknown(
      F.rows,
      Math.max(degree, F.degree),
      margin,
      domain,
    );
    const excess = value.minus(F.scaled(1 / unit));
    const { quotients, remainder } = this.#divides(domain)
      ? divided(excess, domain)
      : { quotients: [], remainder: excess };
    const multipliers = [
      ...squares.multipliers,
      ...quotients.map((quotient) => quotient.scaled(-1)),
    ];
    const equations = new Map<string, number>();
    for (const [monomial, coefficient] of remainder.terms) {
      for (const [place, equation] of equationsOf(Affine.of(coefficient))) {
        if (place === 0) equations.set(keyOf(monomial), this.#equations.length);
        this.#equations.push(equation);
      }
    }
    return { ...squares, multipliers, unit, equations };
  }

  /** `objective` is a scalar of degree 0. */
  maximize(objective: Polynomial, options: ConicOptions = {}): SosSolution {
    const gain = Affine.of(objective.weighed(() => 1));
    const squared = sum(this.#grams.map((gram) => triangle(orderOf(gram))));
    const [equations, free] = [this.#equations.length, this.#count - squared];
    const isImage = this.#isCompact && this.#count - equations < equations + free;
    const form = (isImage ? imageForm : standardForm)(
      this.#count,
      this.#grams,
      this.#equations,
      equationsOf(gain).get(0) ?? new Map<number, number>(),
    );
    const solution = solveConic(form.problem, { tolerance: TOLERANCE, ...options });
    const ownSide = isImage ? 'infeasible-primal' : 'infeasible-dual';
    const status = !solution.status.startsWith('infeasible')
      ? 'solved'
      : solution.status === ownSide
        ? 'infeasible'
        : 'unbounded';
    const unknowns =
      status === 'infeasible' ? range(this.#count).map(() => 0) : form.unknowns(solution);
    const moments = form.moments(solution);
    return {
      status,
      isAccurate: solution.status.startsWith('optimal'),
      value: { solved: gain.at(unknowns).data[0], infeasible: -Infinity, unbounded: Infinity }[
        status
      ],
      valueOf: (polynomial) => polynomial.solved(unknowns),
      evidence: ({ grams, multipliers, unit }) => ({
        squares: grams.map((gram) => ({
          weight: gram.weight.name,
          factor: gramFactor(gram, unknowns).scaled(Math.sqrt(unit)),
        })),
        multipliers: multipliers.map((multiplier) => multiplier.solved(unknowns).scaled(unit)),
      }),
      moment: ({ equations }, monomial) => moments[equations.get(keyOf(monomial)) ?? NaN] ?? NaN,
    };
  }
}

/** Squares for a known F, as far above zero as they can show it to be. */
export function squaresOf(
  F: Polynomial,
  domain: Domain,
  degree: number,
  options?: ConicOptions,
): Squares {
  const program = new SosProgram(domain);
  const [margin, unit] = [program.scalar(), F.size() || 1];
  const requirement = program.require(
    F.minus(margin.times(Polynomial.identity(F.rows).scaled(unit))),
    { degree, unit },
  );
  return program.maximize(margin, options).evidence(requirement);
}

// Linear matrix inequalities, written as in a paper:
//
//   const lmi = new LmiProblem();
//   const [X, gamma] = [lmi.symmetric(n), lmi.scalar()];
//   lmi.negative(Affine.symmetric([
//     [X.times(A).plusTranspose()],
//     [X.times(B).T, gamma.timesIdentity(m).negated()],
//     [C, D, gamma.timesIdentity(p).negated()],
//   ]));
//   const { status, value, evaluate } = lmi.minimize(gamma);
import { range } from '../base/numbers.ts';
import { Matrix } from '../linalg/matrix.ts';
import { Affine, type Operand } from './affine.ts';
import {
  CONSTANT,
  type ConeBlock,
  type ConeKind,
  type ConicProblem,
  type Entry,
} from './problem.ts';
import { solveConic, type ConicOptions, type ConicSolution } from './solve.ts';

/** Names a constraint, to ask for its multiplier. */
export interface Constraint {
  readonly block: number | undefined;
}

export interface LmiSolution extends ConicSolution {
  readonly evaluate: (expression: Affine) => Matrix;
  readonly multiplierOf: (constraint: Constraint) => Matrix;
}

/** Of a term's largest entry. More is a slip in the formula, not rounding. */
const ASYMMETRY = 1e-6;

function entriesOf({ columns, terms }: Affine, isSymmetric: boolean): Entry[] {
  const entries: Entry[] = [];
  for (const [variable, term] of terms) {
    let [peak, skew] = [0, 0];
    term.forEach((value, at) => {
      const [i, j] = isSymmetric ? [Math.floor(at / columns), at % columns] : [at, at];
      const mirrored = isSymmetric ? term.get(j * columns + i) : value;
      peak = Math.max(peak, Math.abs(value));
      skew = Math.max(skew, Math.abs(value - (mirrored ?? 0)));
      const mean = (value + (mirrored ?? 0)) / 2;
      if (mean !== 0 && (i <= j || mirrored === undefined))
        entries.push({ variable, row: i, column: j, value: mean });
    });
    if (skew > ASYMMETRY * Math.max(peak, 1)) throw new RangeError('An LMI is not symmetric.');
  }
  return entries;
}

/** The inequalities are not strict, though the solver's iterates approach them from inside. */
export class LmiProblem {
  #variables = 0;
  readonly #blocks: ConeBlock[] = [];

  /** A new variable for each list of places. */
  #unknown(rows: number, columns: number, places: readonly number[][]): Affine {
    const terms = places.map(
      (own) => [this.#variables++, new Map(own.map((at) => [at, 1]))] as const,
    );
    return new Affine(rows, columns, new Map(terms));
  }

  scalar(): Affine {
    return this.matrix(1, 1);
  }

  matrix(rows: number, columns: number): Affine {
    return this.#unknown(
      rows,
      columns,
      range(rows * columns).map((at) => [at]),
    );
  }

  symmetric(size: number): Affine {
    const places = range(size).flatMap((i) =>
      range(i + 1).map((j) => [i * size + j, j * size + i]),
    );
    return this.#unknown(size, size, places);
  }

  #require(kind: ConeKind, operand: Operand): Constraint {
    const F = Affine.of(operand);
    const isMatrix = kind === 'semidefinite';
    const size = isMatrix ? F.requireShape(F.rows, F.rows).rows : F.rows * F.columns;
    if (size === 0) return { block: undefined };
    return { block: this.#blocks.push({ kind, size, entries: entriesOf(F, isMatrix) }) - 1 };
  }

  /** F ⪰ margin·I. */
  positive(F: Operand, margin = 0): Constraint {
    const shifted = margin ? Affine.of(F).minus(Matrix.identity(F.rows).scaled(margin)) : F;
    return this.#require('semidefinite', shifted);
  }

  /** F ⪯ −margin·I. */
  negative(F: Operand, margin = 0): Constraint {
    return this.positive(F.negated(), margin);
  }

  /** Every entry ≥ 0. */
  nonNegative(F: Operand): Constraint {
    return this.#require('linear', F);
  }

  /** Every entry = 0. */
  zero(F: Operand): Constraint {
    return this.#require('zero', F);
  }

  /** The Frobenius norm of F ≤ bound. */
  normAtMost(F: Affine, bound: Affine | number): Constraint {
    return this.#require('second-order', Affine.blocks([[Affine.of(bound)], [F.asColumn()]]));
  }

  /** Without the objective's constant. */
  toConic(objective: Affine): ConicProblem {
    const { terms } = objective.requireShape(1, 1);
    const cost = range(this.#variables).map((variable) => terms.get(variable)?.get(0) ?? 0);
    return { cost, blocks: [...this.#blocks] };
  }

  /** A constant objective asks only for a feasible point. */
  minimize(objective: Affine, options?: ConicOptions): LmiSolution {
    const solution = solveConic(this.toConic(objective), options);
    const constant = objective.terms.get(CONSTANT)?.get(0) ?? 0;
    return {
      ...solution,
      value: solution.value + constant,
      dualValue: solution.dualValue + constant,
      evaluate: (expression) => expression.at(solution.x),
      multiplierOf: ({ block }) => (block === undefined ? Matrix.zeros(0) : solution.duals[block]),
    };
  }

  maximize(objective: Affine, options?: ConicOptions): LmiSolution {
    const solution = this.minimize(objective.negated(), options);
    return { ...solution, value: -solution.value, dualValue: -solution.dualValue };
  }
}

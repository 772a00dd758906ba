// Expressions F₀ + Σ yₖ·Fₖ that are affine in the unknowns y.
import { InputError } from '../../base/errors.ts';
import {
  compileExpression,
  realAlgebra,
  type Algebra,
  type Formula,
} from '../../base/expression.ts';
import { range } from '../../base/numbers.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { namesOf, unscaledPoint, type NamedRange } from '../../sos/domain.ts';
import type { Formulas, Point } from '../model/formulas.ts';

/** Fₖ by k, where it is present. */
type Pencil<Value> = ReadonlyMap<number, Value>;

function pencilAlgebra<Value>(base: Algebra<Value>, formula: Formula): Algebra<Pencil<Value>> {
  const zero = base.constant(0);
  const isKnown = (pencil: Pencil<Value>): boolean => pencil.size === 1 && pencil.has(0);
  const joined =
    (operate: Algebra<Value>['plus']) =>
    (a: Pencil<Value>, b: Pencil<Value>): Pencil<Value> =>
      new Map(
        [...new Set([...a.keys(), ...b.keys()])].map((k) => [
          k,
          operate(a.get(k) ?? zero, b.get(k) ?? zero),
        ]),
      );
  const scaled = (
    operate: Algebra<Value>['times'],
    a: Pencil<Value>,
    b: Pencil<Value>,
  ): Pencil<Value> => {
    if (!isKnown(b))
      throw new InputError(`The expression "${formula}" is not affine in the unknowns.`);
    return new Map([...a].map(([k, value]) => [k, operate(value, b.get(0) ?? zero)]));
  };
  return {
    constant: (value) => new Map([[0, base.constant(value)]]),
    plus: joined(base.plus),
    minus: joined(base.minus),
    times: (a, b) => (isKnown(b) ? scaled(base.times, a, b) : scaled(base.times, b, a)),
    over: (a, b) => scaled(base.over, a, b),
  };
}

/** F₀, F₁, … from the values of the parameters. */
export function compilePencil<Value>(
  formula: Formula,
  parameters: readonly string[],
  unknowns: readonly string[],
  base: Algebra<Value>,
): (values: readonly Value[]) => Value[] {
  const compiled = compileExpression(
    formula,
    [...parameters, ...unknowns],
    pencilAlgebra(base, formula),
  );
  const [zero, units] = [
    base.constant(0),
    unknowns.map((_, k) => new Map([[k + 1, base.constant(1)]])),
  ];
  return (values) => {
    const pencil = compiled([...values.map((value) => new Map([[0, value]])), ...units]);
    return range(unknowns.length + 1).map((k) => pencil.get(k) ?? zero);
  };
}

export function pencilEvaluator(
  formulas: Formulas,
  parameters: readonly NamedRange[],
  unknowns: readonly string[],
): (point: Point) => Matrix[] {
  const entries = formulas.map((row) =>
    row.map((formula) => compilePencil(formula, namesOf(parameters), unknowns, realAlgebra)),
  );
  return (point) => {
    const values = entries.map((row) =>
      row.map((entry) => entry(unscaledPoint(parameters, point))),
    );
    return range(unknowns.length + 1).map((k) =>
      Matrix.build(values.length, values.length, (i, j) => values[i][j][k]),
    );
  };
}

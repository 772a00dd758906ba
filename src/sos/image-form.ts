// The same equations as the primal side of a conic program (thesis 4.5.4): each is solved for a Gram entry
// that no other holds. The Newton system then has a row for each unknown that is left, which is far smaller
// where large matrices do not depend on the parameters.
import { range } from '../base/numbers.ts';
import { CONSTANT, type ConeBlock, type Entry } from '../conic/problem.ts';
import { orderOf, unknownAt, type Gram } from './gram.ts';
import type { Equation, StandardForm } from './standard-form.ts';

/** Maximizes `objective`, whose constant is left out. The moments are not determined. */
export function imageForm(
  count: number,
  grams: readonly Gram[],
  equations: readonly Equation[],
  objective: Equation,
): StandardForm {
  const places = grams.map((gram) =>
    range(orderOf(gram)).flatMap((row) =>
      range(row + 1).map((column) => ({ unknown: unknownAt(gram, row, column), row, column })),
    ),
  );
  const uses = new Map(places.flat().map(({ unknown }) => [unknown, 0]));
  for (const equation of [objective, ...equations])
    for (const unknown of equation.keys()) uses.set(unknown, (uses.get(unknown) ?? NaN) + 1);
  const solvedFor = new Map<number, Equation>();
  const left: Equation[] = [];
  for (const equation of equations) {
    const own = [...equation].filter(([unknown]) => uses.get(unknown) === 1);
    if (own.length === 0) {
      left.push(equation);
      continue;
    }
    const [pivot, size] = own.reduce((a, b) => (Math.abs(b[1]) > Math.abs(a[1]) ? b : a));
    const others = [...equation].filter(([unknown]) => unknown !== pivot);
    solvedFor.set(pivot, new Map(others.map(([unknown, value]) => [unknown, -value / size])));
  }
  const kept = range(count).filter((unknown) => !solvedFor.has(unknown));
  const variables = new Map(kept.map((unknown, variable) => [unknown, variable]));
  const termsOf = (unknown: number): Equation => solvedFor.get(unknown) ?? new Map([[unknown, 1]]);
  const entriesOf = (terms: Equation, row: number, column: number): Entry[] =>
    [...terms].map(([unknown, value]) => ({
      variable: variables.get(unknown) ?? CONSTANT,
      row,
      column,
      value,
    }));
  const blocks: ConeBlock[] = [
    ...grams.map((gram, k): ConeBlock => ({
      kind: 'semidefinite',
      size: orderOf(gram),
      entries: places[k].flatMap(({ unknown, row, column }) =>
        entriesOf(termsOf(unknown), row, column),
      ),
    })),
    {
      kind: 'zero',
      size: left.length,
      entries: left.flatMap((equation, k) => entriesOf(equation, k, k)),
    },
  ];
  return {
    problem: {
      cost: kept.map((unknown) => -(objective.get(unknown) ?? 0)),
      blocks: blocks.filter(({ size }) => size > 0),
    },
    unknowns: ({ x }) =>
      range(count).map((unknown) =>
        entriesOf(termsOf(unknown), 0, 0).reduce(
          (total, { variable, value }) => total + value * (variable === CONSTANT ? 1 : x[variable]),
          0,
        ),
      ),
    moments: () => equations.map(() => NaN),
  };
}

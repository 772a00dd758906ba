// Linear equations in Gram matrices and free unknowns, as the dual side of a conic program. Its primal side
// is then the moments, so the Newton system has a row for each equation and none for a Gram entry.
import { range } from '../base/numbers.ts';
import { CONSTANT, type ConeBlock, type ConicProblem, type Entry } from '../conic/problem.ts';
import type { ConicSolution } from '../conic/solve.ts';
import { orderOf, unknownAt, type Gram } from './gram.ts';

/** Σ coefficient·unknown = 0, with 1 for the unknown `CONSTANT`. */
export type Equation = ReadonlyMap<number, number>;

interface Place {
  readonly gram: number;
  readonly row: number;
  readonly column: number;
}

export interface StandardForm {
  readonly problem: ConicProblem;
  readonly unknowns: (solution: ConicSolution) => number[];
  /** For each of the equations given. */
  readonly moments: (solution: ConicSolution) => number[];
}

/**
 * An equation in diagonal entries of one sign makes them zero, and with them their rows (thesis algorithm
 * 4.11). Repeated, this also leaves out every monomial beyond half the Newton polytope.
 */
function vanishingRows(
  equations: readonly Equation[],
  places: ReadonlyMap<number, Place>,
  count: number,
): Set<number>[] {
  const dropped = range(count).map(() => new Set<number>());
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (const equation of equations) {
      const diagonal: Place[] = [];
      let sign = 0;
      for (const [unknown, value] of equation) {
        const place = places.get(unknown);
        if (place && (dropped[place.gram].has(place.row) || dropped[place.gram].has(place.column)))
          continue;
        sign = place && place.row === place.column && sign * value >= 0 ? Math.sign(value) : NaN;
        if (!place || Number.isNaN(sign)) break;
        diagonal.push(place);
      }
      if (!sign) continue;
      for (const { gram, row } of diagonal) dropped[gram].add(row);
      hasChanged = true;
    }
  }
  return dropped;
}

/** Maximizes `objective`, whose constant is left out. */
export function standardForm(
  count: number,
  grams: readonly Gram[],
  equations: readonly Equation[],
  objective: Equation,
): StandardForm {
  const places = new Map<number, Place>();
  grams.forEach((own, gram) => {
    for (const row of range(orderOf(own)))
      for (let column = 0; column <= row; column++)
        places.set(unknownAt(own, row, column), { gram, row, column });
  });
  const dropped = vanishingRows(equations, places, grams.length);
  const keptRows = grams.map(
    (gram, k) =>
      new Map(
        range(orderOf(gram))
          .filter((row) => !dropped[k].has(row))
          .map((row, at) => [row, at]),
      ),
  );
  const free = new Map(
    range(count)
      .filter((unknown) => !places.has(unknown))
      .map((unknown, at) => [unknown, at]),
  );
  /** The free unknowns are the last block. */
  function locate(unknown: number): Place | undefined {
    const [place, at] = [places.get(unknown), free.get(unknown)];
    if (!place) return at === undefined ? undefined : { gram: grams.length, row: at, column: at };
    const [row, column] = [place.row, place.column].map((line) => keptRows[place.gram].get(line));
    return row === undefined || column === undefined
      ? undefined
      : { gram: place.gram, row, column };
  }
  const located = range(count).map(locate);
  const entries = range(grams.length + 1).map((): Entry[] => []);
  function enter(equation: Equation, variable: number, sign: number): boolean {
    let isUsed = false;
    for (const [unknown, value] of equation) {
      const place = unknown === CONSTANT ? undefined : located[unknown];
      if (!place) continue;
      const { row, column } = place;
      entries[place.gram].push({
        variable,
        row,
        column,
        value: (sign * value) / (row === column ? 1 : 2),
      });
      isUsed = true;
    }
    return isUsed;
  }
  enter(objective, CONSTANT, -1);
  const cost: number[] = [];
  const variables = equations.map((equation) => {
    const constant = equation.get(CONSTANT) ?? 0;
    return enter(equation, cost.length, 1) || constant !== 0 ? cost.push(-constant) - 1 : undefined;
  });
  const all = entries.map((own, k): ConeBlock =>
    k < grams.length
      ? { kind: 'semidefinite', size: keptRows[k].size, entries: own }
      : { kind: 'zero', size: free.size, entries: own },
  );
  const blocks = all.filter(({ size }) => size > 0);
  const blockAt = all.map((block) => blocks.indexOf(block));
  return {
    problem: { cost, blocks },
    unknowns: ({ duals }) =>
      located.map((place) =>
        place
          ? duals[blockAt[place.gram]].get(place.row, place.gram < grams.length ? place.column : 0)
          : 0,
      ),
    moments: ({ x }) => variables.map((variable) => (variable === undefined ? NaN : x[variable])),
  };
}

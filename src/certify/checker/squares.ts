// That a polynomial matrix F is positive definite on a region. Each square times its weight is positive
// semidefinite there. What is left of F, with all rounding, must be diagonally dominant for every |xᵢ| ≤ 1.
import { range } from '../../base/numbers.ts';
import { Balls } from './balls.ts';
import type { Positivity, Region } from './certificate.ts';
import { enclose, Enclosure } from './polynomials.ts';
import { demand, upward } from './rounding.ts';

/** A matrix whose symmetric part is positive semidefinite on the region. */
function weightNamed(name: string, { parameters, shape, nonNegative = [] }: Region): Enclosure {
  const [kind, place] = [name.split(' ')[0], Number(name.split(' ')[1])];
  const [one, x] = [Enclosure.constant(1), parameters.map((_, k) => Enclosure.variable(k))];
  const [own, constraint, column] = [
    x.at(place),
    nonNegative.at(place),
    Enclosure.blocks(x.map((entry) => [entry])),
  ];
  const isBall = shape === 'ball';
  if (kind === 'one') return one;
  if (kind === 'low' && own) return one.plus(own);
  if (kind === 'high' && own) return one.minus(own);
  if (kind === 'range' && own) return one.minus(own.times(own));
  if (kind === 'ball' && isBall) return one.minus(column.T.times(column));
  if (kind === 'cone' && isBall) {
    return Enclosure.blocks([
      [one, column.T],
      [column, Enclosure.identity(x.length)],
    ]);
  }
  demand(kind === 'constraint' && constraint !== undefined, `The region has no "${name}".`);
  return enclose(constraint, parameters);
}

/** Σ Gₐᵦ·Vₐ·Vᵦᵀ over the blocks of rows of V. */
function weightedSquare(G: Enclosure, V: Enclosure, size: number): Enclosure {
  demand(G.rows === G.columns && V.rows === G.rows * size, 'A square has the wrong size.');
  const square = V.times(V.T);
  let total = new Enclosure(size, size);
  for (const a of range(G.rows)) {
    for (const b of range(G.rows))
      total = total.plus(G.window(a, b, 1, 1).times(square.window(a * size, b * size, size, size)));
  }
  return total;
}

/** Whether the symmetric part of R is diagonally dominant throughout the unit box. */
export function isDominant(R: Enclosure): boolean {
  const doubled = R.plusTranspose();
  const constant = doubled.terms.get('') ?? new Balls(R.rows, R.rows);
  return range(R.rows).every((i) => {
    let rest = constant.radii[i * R.rows + i];
    for (const [monomial, value] of doubled.terms)
      for (let j = 0; j < R.rows; j++) if (monomial !== '' || j !== i) rest += value.size(i, j);
    const diagonal = constant.centres[i * R.rows + i];
    return diagonal > upward(rest) && diagonal < Infinity;
  });
}

/** `what` names F in the refusal. */
export function demandPositive(
  F: Enclosure,
  region: Region,
  { squares, multipliers }: Positivity,
  what: string,
): void {
  const { parameters, zero = [] } = region;
  demand(F.rows === F.columns && multipliers.length <= zero.length, 'Two sizes do not fit.');
  const parts = [
    ...squares.map(({ weight, factor }) =>
      weightedSquare(
        weightNamed(weight, region),
        Enclosure.read(factor, parameters.length),
        F.rows,
      ),
    ),
    ...multipliers.map((multiplier, k) =>
      enclose([[zero[k]]], parameters).times(Enclosure.read(multiplier, parameters.length)),
    ),
  ];
  const rest = parts.reduce((left, part) => left.minus(part), F);
  demand(isDominant(rest), `The squares do not show that ${what}.`);
}

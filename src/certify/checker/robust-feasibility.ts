// That given values of the unknowns make matrices positive definite throughout a region, at a cost below a bound.
import { compileExpression } from '../../base/expression.ts';
import type { ProofOf } from './certificate.ts';
import { Enclosure, enclosureAlgebra } from './polynomials.ts';
import {
  congruent,
  demandPositiveOnLoop,
  diagonalOf,
  encloseForm,
  encloseFraction,
  partsOf,
  withPositiveDenominator,
} from './robust-fractions.ts';
import { demand } from './rounding.ts';
import { demandPositive, isDominant } from './squares.ts';

export function checkFeasibility({
  problem,
  evidence,
  upperBound,
}: ProofOf<'robust-feasibility'>): void {
  const { unknowns, region } = problem;
  const names = [...unknowns, ...region.parameters.map(({ name }) => name)];
  demand(new Set(names).size === names.length, 'A name is given twice.');
  demand(
    evidence.values.length === unknowns.length &&
      evidence.constraints.length === problem.positive.length,
    'Two sizes do not fit.',
  );
  const values = evidence.values.map((value) => Enclosure.constant(value));
  const cost = compileExpression(problem.minimize, unknowns, enclosureAlgebra)(values);
  demand(
    isDominant(Enclosure.constant(upperBound).minus(cost)),
    'The cost is not below the bound.',
  );
  problem.positive.forEach((matrix, k) => {
    const [own, what] = [evidence.constraints[k], `constraint ${k + 1} holds`];
    if (Array.isArray(matrix)) {
      demand('scales' in own, 'The evidence is for a linear fractional form.');
      const given = unknowns.map((name, place) => [name, evidence.values[place]] as const);
      const { numerator } = withPositiveDenominator(
        encloseFraction(matrix, region, given),
        region,
        own.denominator,
      );
      demand(
        numerator.rows === own.scales.length && numerator.columns === own.scales.length,
        'Two sizes do not fit.',
      );
      demandPositive(congruent(numerator, diagonalOf(own.scales)), region, own.positive, what);
      return;
    }
    demand('multiplier' in own, 'The evidence is for a matrix of expressions.');
    const [{ A, B, C, D }, { channels }] = [encloseForm(matrix, region), matrix];
    const size = D.columns;
    demand(D.rows === size * (unknowns.length + 1), 'Two sizes do not fit.');
    const [u, w] = partsOf([size, channels.length]);
    const all = D.times(u).plus(C.times(w));
    const out = [Enclosure.constant(1), ...values]
      .map((value, place) => value.times(all.window(place * size, 0, size, all.columns)))
      .reduce((total, part) => total.plus(part));
    demandPositiveOnLoop(
      u.T.times(out),
      { w, z: B.times(u).plus(A.times(w)), channels },
      region,
      own,
      what,
    );
  });
}

// The checker. It imports nothing of the solvers or of the linear algebra, and trusts no number in the
// evidence: it rebuilds each inequality from the problem, in arithmetic that encloses all rounding.
import { InputError } from '../../base/errors.ts';
import { checkBoxes } from './boxes.ts';
import type { Proof } from './certificate.ts';
import { checkDual } from './dual.ts';
import { enclose, Enclosure } from './polynomials.ts';
import { demand, Unproven } from './rounding.ts';
import { demandPositive } from './squares.ts';

function check(proof: Proof): void {
  const { region } = proof.problem;
  const names = region.parameters.map(({ name }) => name);
  demand(new Set(names).size === names.length, 'Two parameters have one name.');
  demand(
    region.parameters.every(({ low, high }) => low < high),
    'A range is empty.',
  );
  if (proof.claim === 'polynomial-bound') {
    const cost = enclose([[proof.problem.minimize]], region.parameters);
    const excess = cost.minus(Enclosure.constant(proof.lowerBound));
    demandPositive(excess, region, proof.evidence, 'the objective exceeds the bound');
  } else if (proof.evidence.kind === 'boxes')
    checkBoxes(proof.problem, proof.evidence, proof.lowerBound);
  else checkDual(proof.problem, proof.evidence, proof.lowerBound);
}

/** Why the evidence does not prove the claim; `null` where it does. */
export function flawIn(proof: Proof): string | null {
  try {
    check(proof);
    return null;
  } catch (error) {
    if (error instanceof Unproven || error instanceof InputError) return error.message;
    throw error;
  }
}

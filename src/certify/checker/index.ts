// The checker. It imports nothing of the solvers or of the linear algebra, and trusts no number in the
// evidence: it rebuilds each inequality from the problem, in arithmetic that encloses all rounding.
import { InputError } from '../../base/errors.ts';
import { checkBoxes } from './boxes.ts';
import type { Proof } from './certificate.ts';
import { checkDual } from './dual.ts';
import { enclose, Enclosure } from './polynomials.ts';
import { checkCost } from './robust-cost.ts';
import { checkFeasibility } from './robust-feasibility.ts';
import { demandRanges } from './robust-regions.ts';
import { checkStability } from './robust-stability.ts';
import { Unproven } from './rounding.ts';
import { demandPositive } from './squares.ts';

function check(proof: Proof): void {
  const { region } = proof.problem;
  demandRanges(region);
  switch (proof.claim) {
    case 'polynomial-bound': {
      const cost = enclose([[proof.problem.minimize]], region.parameters);
      const excess = cost.minus(Enclosure.constant(proof.lowerBound));
      demandPositive(excess, region, proof.evidence, 'the objective exceeds the bound');
      return;
    }
    case 'controller-bound':
      if (proof.evidence.kind === 'boxes')
        checkBoxes(proof.problem, proof.evidence, proof.lowerBound);
      else checkDual(proof.problem, proof.evidence, proof.lowerBound);
      return;
    case 'robust-stability':
      checkStability(proof);
      return;
    case 'robust-feasibility':
      checkFeasibility(proof);
      return;
    case 'robust-cost':
      checkCost(proof);
  }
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

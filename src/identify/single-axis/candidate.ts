import { sum } from '../../base/numbers.ts';
import { accumulate, squaredNorm, type Spectrum } from '../lines.ts';
import { doubtAbout, type Problem } from '../problem.ts';
import { regress } from '../regression.ts';
import { basisOf, combination, type Basis, type Rational, type Shape } from './shape.ts';

/** The best numerator for a shape, and how well it does. */
export interface Candidate extends Rational {
  readonly basis: Basis;
  /** Data minus model, weighted. */
  readonly residual: Spectrum;
  /** The residual's sum of squares. */
  readonly misfit: number;
  /** The misfit, raised by the doubts about the sections. */
  readonly cost: number;
}

export function fitNumerator(problem: Problem, shape: Shape): Candidate {
  const { omega, weights, target } = problem;
  const basis = basisOf(shape, omega, weights);
  const coefficients = regress(basis.functions, [target]).coefficients.data;
  const residual = accumulate(target.slice(), -1, combination(basis.functions, coefficients));
  const misfit = squaredNorm(residual);
  const doubt = sum(shape.sections.map((section) => doubtAbout(problem, section).value ** 2));
  const cost = misfit * (1 + doubt / target.length);
  return { shape, coefficients, basis, residual, misfit, cost };
}

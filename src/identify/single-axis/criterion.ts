import { complex, divide, multiply } from '../../linalg/complex.ts';
import { priceOfPoles, riseBeyondBand, type Criterion } from '../information.ts';
import { lowest } from '../lines.ts';
import type { Problem } from '../problem.ts';
import { denominatorAt, totalOrder } from '../sections.ts';
import type { Candidate } from './candidate.ts';
import { responseOf, unknownsOf, type Rational } from './shape.ts';

/** What it costs, in unknowns, to have a zero below the band. */
const SLOW_ZERO_PRICE = { alone: 4, againstIntegrator: 30 };
/** The same for no, one, and two or more poles below the band: friction is likelier than a spring. */
const SLOW_POLE_PRICES = [0, 1, 5];

export const riseOf = (problem: Problem, model: Rational): number =>
  riseBeyondBand([problem], model.shape.sections, (omega) => [responseOf(model, omega)]);

export const polesBelowBand = (problem: Problem, { shape }: Rational): number =>
  totalOrder(shape.sections.filter(({ omega }) => Math.abs(omega) < lowest(problem)));

/** Whether the numerator changes as much between 0 and the lowest line as a zero there would make it. */
export function hasZeroBelowBand(problem: Problem, { shape, coefficients }: Rational): boolean {
  const bottom = lowest(problem);
  const flexible = { shape: { ...shape, integrators: 0, delay: 0 }, coefficients };
  const [atRest, , re, im] = responseOf(flexible, Float64Array.of(0, bottom));
  const numerator = shape.sections.reduce(
    (value, section) => multiply(value, denominatorAt(section, bottom)),
    complex(re, im),
  );
  return divide(complex(atRest), numerator).re < 0.5;
}

/** The price, in unknowns, of behaviour outside the band that would mislead a design. */
function wildness(problem: Problem, model: Rational): number {
  const { integrators } = model.shape;
  const slowPoles = polesBelowBand(problem, model);
  const slowZero = integrators > 0 ? SLOW_ZERO_PRICE.againstIntegrator : SLOW_ZERO_PRICE.alone;
  return (
    priceOfPoles(model.shape.sections, riseOf(problem, model)) +
    (hasZeroBelowBand(problem, model) ? slowZero : 0) +
    SLOW_POLE_PRICES[Math.min(2, slowPoles)]
  );
}

/** Lower is better. */
export const scoreOf = (problem: Problem, criterion: Criterion, candidate: Candidate): number =>
  criterion.score(
    candidate.cost,
    unknownsOf(candidate.shape) + Number(candidate.shape.delay > 0),
    wildness(problem, candidate),
  );

import { clamp, largest, sum } from '../base/numbers.ts';
import { complex, divide, multiply } from '../linalg/complex.ts';
import { highest, lineAt, lowest, magnitudeAt } from './lines.ts';
import type { Candidate, Problem } from './problem.ts';
import { denominatorAt, totalOrder } from './sections.ts';
import { responseOf, unknownsOf, type Rational } from './shape.ts';

/** A relative error this small counts as none. */
const EXACT = 1e-4;
/**
 * Where lines scatter, neighbours also share errors, from friction and leakage, that no scatter
 * shows. Errors up to this multiple of the noise, and this share of the response, are let pass.
 */
const SHARED_ERROR = { perNoise: 2, most: 0.05 };
/** For the same reason the data count as at most this many independent numbers. */
const MAX_INDEPENDENT = 300;
/** Beyond the band, the gain may reach this multiple of the largest in the top octave. */
const TOLERATED_RISE = 1.5;
const PROBES_BEYOND = [1.2, 1.5, 2, 3, 5, 10, 100];
/** What it costs, in unknowns, to rise by a factor e above the band and to have a zero below it. */
const RISE_PRICE = 3;
const SLOW_ZERO_PRICE = { alone: 4, againstIntegrator: 30 };
/** The same for no, one, and two or more poles below the band: friction is likelier than a spring. */
const SLOW_POLE_PRICES = [0, 1, 5];

/** The model's largest gain above the band, as a multiple of the tolerated one. */
export function riseBeyondBand(problem: Problem, model: Rational): number {
  const top = highest(problem);
  const poles = model.shape.sections.map(({ omega }) => omega).filter((omega) => omega > top);
  const probes = Float64Array.from([...PROBES_BEYOND.map((factor) => factor * top), ...poles]);
  const response = responseOf(model, probes);
  const topOctave = largest(problem.size.subarray(lineAt(problem, top / 2)));
  return largest(probes.map((_, k) => magnitudeAt(response, k))) / (TOLERATED_RISE * topOctave);
}

export const polesBelowBand = (problem: Problem, { shape }: Rational): number =>
  totalOrder(shape.sections.filter(({ omega }) => omega < lowest(problem)));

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

/** The misfit that the noise alone would leave. */
export const noiseMisfit = ({ noise, size, weights }: Problem): number =>
  sum(noise.map((share, k) => (share * size[k] * weights[k]) ** 2));

function toleratedMisfit({ noise, size, weights }: Problem, perNoise: number): number {
  const errors = noise.map((share) => clamp(perNoise * share, EXACT, SHARED_ERROR.most));
  return sum(errors.map((share, k) => (share * size[k] * weights[k]) ** 2));
}

/** The price, in unknowns, of behaviour outside the band that would mislead a design. */
function wildness(problem: Problem, model: Rational): number {
  const { integrators } = model.shape;
  const slowPoles = polesBelowBand(problem, model);
  const slowZero = integrators > 0 ? SLOW_ZERO_PRICE.againstIntegrator : SLOW_ZERO_PRICE.alone;
  return (
    RISE_PRICE * Math.log(Math.max(1, riseBeyondBand(problem, model))) +
    (hasZeroBelowBand(problem, model) ? slowZero : 0) +
    SLOW_POLE_PRICES[Math.min(2, slowPoles)]
  );
}

/** Scores candidates; lower is better. */
export interface Criterion {
  score(candidate: Candidate): number;
  /** Whether no further pole could pay for itself. */
  isExact(candidate: Candidate): boolean;
}

/**
 * The Bayesian information criterion for noise of unknown level, with a correction for few lines.
 * A floor under the misfit ends the search on noise-free data, and on errors no model should follow.
 * The eager form takes the errors of all lines for independent, and so accepts fainter modes.
 */
export function informationCriterion(problem: Problem, { eager = false } = {}): Criterion {
  const numbers = problem.target.length;
  const independent = eager ? numbers : Math.min(numbers, MAX_INDEPENDENT);
  const floor = toleratedMisfit(problem, eager ? 1 : SHARED_ERROR.perNoise);
  const price = Math.log(MAX_INDEPENDENT);
  return {
    isExact: ({ cost }) => independent * Math.log1p(cost / floor) < price,
    score(candidate) {
      const { shape, cost } = candidate;
      const unknowns = unknownsOf(shape) + Number(shape.delay > 0);
      const crowding = numbers / Math.max(1, numbers - unknowns - 1);
      const charge = crowding * unknowns + wildness(problem, candidate);
      return independent * Math.log(cost + floor) + price * charge;
    },
  };
}

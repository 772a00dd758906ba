import { largest, sum } from '../base/numbers.ts';
import { complex, divide, multiply } from '../linalg/complex.ts';
import { highest, lineAt, lowest, magnitudeAt, squaredNorm } from './lines.ts';
import type { Candidate, Problem } from './problem.ts';
import { denominatorAt } from './sections.ts';
import { responseOf, unknownsOf, type Rational } from './shape.ts';

/** A relative error this small counts as none. */
const EXACT = 1e-4;
/** Real errors are shared among lines, so the data count as at most this many independent numbers. */
const MAX_INDEPENDENT = 300;
/** Beyond the band, the gain may reach this multiple of the largest in the top octave. */
const TOLERATED_RISE = 1.5;
const PROBES_BEYOND = [1.2, 1.5, 2, 3, 5, 10, 100];
/** What a rise by a factor e, a zero below the band and a pole there cost, in unknowns. */
const RISE_PRICE = 3;
const SLOW_ZERO_PRICE = 4;
const SLOW_POLE_PRICE = 1;

/** The model's largest gain above the band, as a multiple of the tolerated one. */
export function riseBeyondBand(problem: Problem, model: Rational): number {
  const top = highest(problem);
  const poles = model.shape.sections.map(({ omega }) => omega).filter((omega) => omega > top);
  const probes = Float64Array.from([...PROBES_BEYOND.map((factor) => factor * top), ...poles]);
  const response = responseOf(model, probes);
  const topOctave = largest(problem.size.subarray(lineAt(problem, top / 2)));
  return largest(probes.map((_, k) => magnitudeAt(response, k))) / (TOLERATED_RISE * topOctave);
}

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

/** Scores candidates; lower is better. */
export interface Criterion {
  score(candidate: Candidate): number;
  /** Whether no further pole could pay for itself. */
  isExact(candidate: Candidate): boolean;
}

/**
 * The Bayesian information criterion for noise of unknown level, with a correction for few lines.
 * Behaviour outside the band that would mislead a design is charged for like further unknowns.
 */
export function informationCriterion(problem: Problem): Criterion {
  const numbers = problem.target.length;
  const independent = Math.min(numbers, MAX_INDEPENDENT);
  const floor = EXACT ** 2 * squaredNorm(problem.target);
  const price = Math.log(MAX_INDEPENDENT);
  return {
    isExact: ({ cost }) => cost < floor / 10,
    score(candidate) {
      const { shape, cost } = candidate;
      const unknowns = unknownsOf(shape) + Number(shape.delay > 0);
      const slowPoles = shape.sections.filter(({ omega }) => omega < lowest(problem));
      const wildness =
        RISE_PRICE * Math.log(Math.max(1, riseBeyondBand(problem, candidate))) +
        SLOW_ZERO_PRICE * Number(hasZeroBelowBand(problem, candidate)) +
        SLOW_POLE_PRICE * slowPoles.length;
      const crowding = numbers / Math.max(1, numbers - unknowns - 1);
      return independent * Math.log(cost + floor) + price * (crowding * unknowns + wildness);
    },
  };
}

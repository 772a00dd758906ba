// What a descent minimizes: the objective's logarithm, plus an exact penalty for each hard limit broken.
import { sum } from '../../base/numbers.ts';
import type { Candidate, Evaluation } from '../../specify/structures/structure.ts';
import {
  sumOfGradients,
  type Assessment,
  type Experience,
  type Surrogate,
} from '../criteria/criterion.ts';
import { kindOf, type Criterion } from '../criteria/index.ts';

/** The objective, then the hard limits, each of which is to stay at or below 1. */
export type Aim = readonly [objective: Criterion, ...hardLimits: Criterion[]];

/** Breaking a limit by 1 % costs as much as this many per cent of γ. */
const LIMIT_WEIGHT = 30;
/** Limits are aimed at from this far inside, so that the result holds them. */
const LIMIT_MARGIN = 1e-4;
const LEAST_LIMIT_ORDER = 128;
/** Keeps the merit of a controller that is far beyond its limits finite. */
const MOST_PENALTY = 600;

/** A blunt norm overrates a limit so far that it would be all that counts. */
const limitOrder = (p: number): number => Math.max(p, LEAST_LIMIT_ORDER);

/** γ, raised for the limits that the controller breaks and by the structure's penalty. */
export function meritOf(
  [objective, ...limits]: readonly Assessment[],
  { structure, parameters }: Candidate,
): number {
  if (limits.some(({ gamma }) => gamma === Infinity)) return Infinity;
  const broken = sum(limits.map(({ gamma }) => Math.max(0, Math.log(gamma) + LIMIT_MARGIN)));
  return (
    objective.gamma *
    Math.exp(
      Math.min(MOST_PENALTY, LIMIT_WEIGHT * broken) + (structure.penalty?.(parameters)?.value ?? 0),
    )
  );
}

/** max(0, ·) of a limit's logarithm, rounded off as far as the p-norm rounds off a peak. */
function limitPenalty(limit: Evaluation, p: number): Evaluation | undefined {
  const excess = p * (limit.value + LIMIT_MARGIN);
  const share = 1 / (1 + Math.exp(-excess));
  if (share < Number.EPSILON) return undefined;
  return {
    value: (LIMIT_WEIGHT * (Math.max(0, excess) + Math.log1p(Math.exp(-Math.abs(excess))))) / p,
    gradient: () => limit.gradient().map((slope) => LIMIT_WEIGHT * share * slope),
  };
}

/** The smooth stand-in for the logarithm of `meritOf`. */
export function surrogateOf(
  aim: Aim,
  around: Candidate,
  experiences: readonly Experience[],
  p: number,
): Required<Surrogate> {
  const [objective, ...limits] = aim.map((criterion, k) =>
    kindOf(criterion).surrogate(criterion, around, experiences[k], k > 0 ? limitOrder(p) : p),
  );
  return {
    evaluate(parameters) {
      const penalties = [
        around.structure.penalty?.(parameters),
        ...limits.map(({ evaluate }) => limitPenalty(evaluate(parameters), limitOrder(p))),
      ];
      const terms = [
        objective.evaluate(parameters),
        ...penalties.filter((penalty) => penalty !== undefined),
      ];
      return {
        value: sum(terms.map(({ value }) => value)),
        gradient: () => sumOfGradients(terms.map((term) => term.gradient())),
      };
    },
    isAdmissible: (parameters) =>
      [objective, ...limits].every(({ isAdmissible }) => isAdmissible?.(parameters) ?? true),
  };
}

// Which method a certificate is sought with, and at what cost.
import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { range } from '../base/numbers.ts';
import { counted } from '../base/phrases.ts';
import { domainOf, scaledPoint, type Domain } from '../sos/domain.ts';
import { rungsOf, type Patience, type Rung } from '../sos/ladder.ts';
import { describeDuration, describeSize } from '../sos/size.ts';
import type { LoopProblem } from './checker/certificate.ts';
import { certifyMethodTitles, type CertifyMethod } from './methods.ts';
import { direct } from './relaxations/direct.ts';
import { dualLoop, type DualLoop } from './relaxations/dual-loop.ts';
import { dualSos } from './relaxations/dual-sos.ts';
import { sProcedure } from './relaxations/s-procedure.ts';
import { isPolynomial, type Values } from './subject.ts';

export const relaxations = { 'dual-sos': dualSos, direct, 's-procedure': sProcedure };

export interface PlanRequest extends Patience {
  readonly method?: CertifyMethod;
  /** The gap to aim at, as a share of the bound. */
  readonly tolerance?: number;
}

export interface RelaxationPlan {
  readonly method: keyof typeof relaxations;
  readonly domain: Domain;
  /** For each plant: the side that is tried first, and its transpose. */
  readonly loops: readonly (readonly DualLoop[])[];
  readonly rungs: readonly Rung[];
}

export type Plan =
  | RelaxationPlan
  | { readonly method: 'branch-and-bound'; readonly mostBoxes: number; readonly seconds: number };

/** Beyond this many parameters, boxes multiply faster than a relaxation grows. */
const MANY_PARAMETERS = 8;
/** Branch and bound gets as many boxes as are likely to take this long. */
const USUAL_SECONDS = 100;
const SECONDS_PER_OPERATION = 6e-7;
/** A rule of thumb for a gap of 1 %, and the power of a narrower gap by which each parameter adds boxes. */
const [LIKELY_BOXES, GROWTH_PER_PARAMETER, POWER_PER_PARAMETER] = [20, 4, 0.12];

function branchingPlan(
  { controller, region, objective }: LoopProblem,
  { degree, timeLimit, tolerance = 0.01 }: PlanRequest,
): Plan {
  if (objective === 'h2')
    throw new InputError(
      'Branch and bound is for the H∞ norm: use --method dual-sos or direct for H2.',
    );
  if (degree !== undefined)
    throw new InputError('Branch and bound has no degree: leave out --degree.');
  const [count, m] = [region.parameters.length, controller.length];
  const operations =
    100 +
    4 *
      controller
        .flat()
        .join()
        .split(/[*/+^]/).length +
    8 * m * m * (m + controller[0].length);
  const perBox = SECONDS_PER_OPERATION * operations * (0.5 + count / 10);
  const mostBoxes = Math.min(
    limits.boxes,
    timeLimit === undefined ? Math.round(USUAL_SECONDS / perBox) : Infinity,
  );
  const growth = GROWTH_PER_PARAMETER * (0.01 / tolerance) ** POWER_PER_PARAMETER;
  const seconds = perBox * Math.min(mostBoxes, LIKELY_BOXES * growth ** count);
  return {
    method: 'branch-and-bound',
    mostBoxes,
    seconds: Math.min(seconds, timeLimit ?? Infinity),
  };
}

function relaxationPlan(
  problem: LoopProblem,
  reference: Values,
  method: RelaxationPlan['method'],
  patience: Patience,
): Plan {
  if (!isPolynomial(problem)) {
    throw new InputError(
      `The method "${method}" is for the entries of a state-space controller on a model: use --method branch-and-bound for a PID, a chain or measured lines.`,
    );
  }
  const { region } = problem;
  const [domain, point] = [domainOf(region), scaledPoint(region.parameters, reference)];
  const loops = problem.plants.flatMap((plant) => {
    if (!('A' in plant)) return [];
    if (plant.A.length + problem.states === 0)
      throw new InputError(
        `The loop has no states, which "${method}" needs: use --method branch-and-bound.`,
      );
    // The side with more inputs is the less likely to lose a mode for some controller.
    const sides = range(2).map((side) => dualLoop(problem, plant, point, side === 1));
    return [sides.sort((a, b) => b.next.columns - a.next.columns)];
  });
  const { degrees, size } = relaxations[method];
  const advice = `Vary fewer parameters with --vary, reduce the plant, or use --method ${method === 'dual-sos' ? 'branch-and-bound' : 'dual-sos'}.`;
  const rungs = rungsOf(
    { degrees, sizeAt: (degree) => size(loops[0][0], domain, degree), advice },
    patience,
  );
  return { method, domain, loops, rungs };
}

/** `reference` is a controller in the region, at best a stabilizing one. */
export function planFor(problem: LoopProblem, reference: Values, request: PlanRequest): Plan {
  const { method } = request;
  if (method === 'branch-and-bound') return branchingPlan(problem, request);
  if (method || problem.objective === 'h2' || request.degree !== undefined)
    return relaxationPlan(problem, reference, method ?? 'dual-sos', request);
  if (problem.region.parameters.length > MANY_PARAMETERS) {
    try {
      const plan = relaxationPlan(problem, reference, 'dual-sos', request);
      // A constant dual variable alone proves little.
      if ('rungs' in plan && plan.rungs.length > 1) return plan;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return branchingPlan(problem, request);
}

export const describeRung = (method: CertifyMethod, { degree, size }: Rung): string =>
  `${certifyMethodTitles[method]} of degree ${degree}: ${describeSize(size)}`;

export function describePlan({ region }: LoopProblem, plan: Plan): string {
  if (plan.method === 'branch-and-bound')
    return `Branch and bound on ${counted(region.parameters.length, 'parameter')}: ${describeDuration(plan.seconds)}, with at most ${plan.mostBoxes} boxes`;
  const [first, ...higher] = plan.rungs;
  const last = higher.at(-1);
  return `${describeRung(plan.method, first)}${last ? `; if need be up to degree ${last.degree}: ${describeSize(last.size)}` : ''}`;
}

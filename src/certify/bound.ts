// A proven lower bound on γ over a region of controllers, and the best controller that is met on the way.
import { NumericalError } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import { branchAndBound } from './branch/index.ts';
import type { ProofOf } from './checker/certificate.ts';
import { flawIn } from './checker/index.ts';
import { roundedDown } from './figures.ts';
import { usualTolerance, type CertifyMethod } from './methods.ts';
import {
  describePlan,
  describeRung,
  planFor,
  relaxations,
  type PlanRequest,
  type RelaxationPlan,
} from './plan.ts';
import { polished } from './polish.ts';
import { proveByRelaxation } from './relaxations/prove.ts';
import { samplesOf, withinRegion, type Incumbent, type Subject } from './subject.ts';

export interface BoundOptions extends PlanRequest, Monitor {
  /** That no controller of any order beats, where one is known. */
  readonly fullOrderBound?: number | null;
}

/** `work` is the boxes examined, or the degree. */
export interface BoundStep {
  readonly work: number;
  readonly lowerBound: number;
  readonly gamma: number;
}

export interface Bounded {
  readonly method: CertifyMethod;
  readonly plan: string;
  readonly tolerance: number;
  /** It has passed the checker. */
  readonly proof: ProofOf<'controller-bound'> | undefined;
  readonly best: Incumbent;
  readonly steps: BoundStep[];
  readonly remarks: string[];
}

type Outcome = Pick<Bounded, 'proof' | 'best' | 'steps' | 'remarks'>;
type Settled = BoundOptions & { readonly tolerance: number };

const [SAMPLES, RATINGS_PER_PARAMETER] = [40, 150];

const ENDINGS = {
  closed: [],
  stopped: [],
  unstable: [],
  'out-of-boxes': [
    'The boxes ran out before the gap closed: narrow the ranges, vary fewer parameters, or give a longer --time-limit.',
  ],
  hidden: [
    'The gap cannot close: some controllers in the region are worse than the response shows, such as those with a peak between measured lines, or with an unstable mode that w or z misses. Narrow the ranges.',
  ],
};
const NO_DUAL =
  'The relaxation gave no proof. It needs every mode of the loop to be reached by w, or else seen in z, for all controllers in the region: make the region smaller, raise --degree, or use --method branch-and-bound.';

/** The best of the given controller and some others, which a relaxation needs for its scale. */
function sampledStart(subject: Subject, count: number): Incumbent {
  const { region } = subject.problem;
  return [withinRegion(region, subject.given), ...samplesOf(region, count)]
    .map((values) => ({ values, gamma: subject.rate(values).gamma }))
    .reduce((a, b) => (b.gamma < a.gamma ? b : a));
}

function byBranching(
  subject: Subject,
  mostBoxes: number,
  stage: string,
  options: Settled,
): Outcome {
  const steps: BoundStep[] = [];
  const { bound, evidence, best, boxes, ending } = branchAndBound(subject, {
    ...options,
    mostBoxes,
    onStep({ boxes: work, bound: lowerBound, gamma }) {
      steps.push({ work, lowerBound, gamma });
      options.onProgress?.({ stage, lowerBound, gamma: gamma < Infinity ? gamma : undefined });
    },
  });
  const lowerBound = roundedDown(bound, 6);
  steps.push({ work: boxes, lowerBound, gamma: best.gamma });
  const outcome = { best, steps, remarks: [...ENDINGS[ending]] };
  if (!(lowerBound > 0)) return { ...outcome, proof: undefined };
  options.onProgress?.({ stage: 'Checking the certificate', isChecking: true });
  const proof = {
    claim: 'controller-bound',
    method: 'branch-and-bound',
    lowerBound,
    problem: subject.problem,
    evidence,
  } as const;
  const flaw = flawIn(proof);
  if (flaw !== null) throw new NumericalError(`The certificate failed its check. ${flaw}`);
  return { ...outcome, proof };
}

function byRelaxation(
  subject: Subject,
  start: Incumbent,
  { method, domain, loops, rungs }: RelaxationPlan,
  options: Settled,
): Outcome {
  const { problem } = subject;
  const { shouldStop, tolerance, fullOrderBound } = options;
  const ratings = RATINGS_PER_PARAMETER * problem.region.parameters.length;
  const best = start.gamma < Infinity ? polished(subject, start, { ratings, shouldStop }) : start;
  const gamma = best.gamma < Infinity && best.gamma > 0 ? best.gamma : 10 * (fullOrderBound || 1);
  const steps: BoundStep[] = [];
  let proof: Outcome['proof'];
  for (const rung of rungs) {
    const reached = proof?.lowerBound ?? 0;
    if (shouldStop?.() || reached * (1 + tolerance) >= gamma) break;
    if (rung.isLastResort && reached > (fullOrderBound ?? 0)) break;
    options.onProgress?.({
      stage: describeRung(method, rung),
      lowerBound: proof?.lowerBound,
      gamma: best.gamma < Infinity ? best.gamma : undefined,
    });
    const request = { domain, degree: rung.degree, gamma, solver: { shouldStop } };
    for (const [plant, sides] of loops.entries()) {
      for (const loop of sides) {
        const found = proveByRelaxation(problem, plant, [method, relaxations[method]], {
          ...request,
          loop,
        });
        if (found && found.lowerBound > (proof?.lowerBound ?? 0)) proof = found;
        if (
          shouldStop?.() ||
          (found?.lowerBound ?? 0) * (1 + tolerance) >= gamma ||
          (found && rung.size.seconds > 1)
        )
          break;
      }
    }
    steps.push({ work: rung.degree, lowerBound: proof?.lowerBound ?? 0, gamma: best.gamma });
  }
  return { proof, best, steps, remarks: proof || shouldStop?.() ? [] : [NO_DUAL] };
}

/** What `boundGamma` would do, without doing it. Refuses a hopeless request. */
export function forecast({ problem, given }: Subject, options: BoundOptions): Bounded {
  const plan = planFor(problem, withinRegion(problem.region, given), options);
  const { method } = plan;
  return {
    ...{
      method,
      plan: describePlan(problem, plan),
      tolerance: options.tolerance ?? usualTolerance(method),
    },
    ...{ proof: undefined, best: { values: given, gamma: Infinity }, steps: [], remarks: [] },
  };
}

export function boundGamma(subject: Subject, options: BoundOptions = {}): Bounded {
  const planned = forecast(subject, options);
  const { method, plan: stage, tolerance } = planned;
  options.onProgress?.({ stage });
  const start = sampledStart(subject, method === 'branch-and-bound' ? 0 : SAMPLES);
  const plan = planFor(subject.problem, start.values, { ...options, method });
  const outcome =
    plan.method === 'branch-and-bound'
      ? byBranching(subject, plan.mostBoxes, stage, { ...options, tolerance })
      : byRelaxation(subject, start, plan, { ...options, tolerance });
  return { ...planned, ...outcome };
}

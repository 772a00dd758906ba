// From the figures of the optimality tests to their outcomes, and a verdict in plain words.
import { figure } from '../../base/phrases.ts';
import type { StateSpace } from '../../lti/state-space.ts';
import type { SecondOrder } from './second-order.ts';

/** A converged search leaves a fall of some 1e-6, and four digits of γ are more than a model is good for. */
export const DEFAULT_TOLERANCE = 1e-4;
/** A curvature of less than this, of either sign, counts as none. */
export const LEAST_CURVATURE = 1e-3;
/** With less, stability itself may be what holds γ up. */
const LEAST_STABILITY_MARGIN = 1e-8;

export type Outcome = 'holds' | 'fails' | 'inconclusive';
export type Verdict = 'local-minimum' | 'stationary' | 'saddle' | 'not-optimal' | 'inconclusive';

export const verdictTitles: Record<Verdict, string> = {
  'local-minimum': 'A local minimum',
  stationary: 'Stationary',
  saddle: 'A saddle, not a minimum',
  'not-optimal': 'Not optimal',
  inconclusive: 'Inconclusive',
};

export interface OptimalityPeak {
  /** Infinite for a continuous loop's feedthrough. */
  readonly hz: number;
  readonly gain: number;
  readonly multiplicity: number;
  readonly multiplier: number;
}

interface FirstOrderFigures {
  /** slack + slope²/2, as a share of γ. */
  readonly predictedFall: number;
  /** The length of the Lagrangian's gradient. */
  readonly slope: number;
  /** How far below γ the multipliers' frequencies lie, in the mean. */
  readonly slack: number;
}

export interface Optimality {
  readonly verdict: Verdict;
  readonly summary: string;
  readonly gamma: number;
  readonly tolerance: number;
  /** Of the reduced parametrization. */
  readonly parameters: number;
  readonly qualification: { readonly outcome: Outcome; readonly stabilityMargin: number };
  readonly firstOrder: FirstOrderFigures & { readonly outcome: Outcome };
  /** Only where the first-order condition holds. */
  readonly secondOrder: {
    readonly necessary: Outcome;
    /** It never fails: a minimum need not meet it. */
    readonly sufficient: Outcome;
    readonly independentGradients: boolean;
    /** Rising; one for each direction that keeps the peaks level. */
    readonly curvatures: readonly number[];
    readonly remainingFall: number;
  } | null;
  readonly peaks: readonly OptimalityPeak[];
  /** A controller of the same order whose recomputed γ is lower by more than the tolerance. */
  readonly improvement: { readonly gamma: number; readonly controller: StateSpace } | null;
}

export interface Findings extends Pick<
  Optimality,
  'gamma' | 'tolerance' | 'parameters' | 'peaks' | 'improvement'
> {
  readonly stabilityMargin: number;
  readonly first: FirstOrderFigures;
  readonly second?: SecondOrder;
  /** The improvement lies along a direction of negative curvature. */
  readonly isAlongCurve?: boolean;
  readonly wasStopped?: boolean;
}

const percent = (share: number): string => `${figure(100 * share, 2)} %`;

function secondOrderOutcomes({
  second,
  tolerance,
  improvement,
  isAlongCurve,
}: Findings): Optimality['secondOrder'] {
  if (!second) return null;
  const { curvatures, remainingFall, independent, promise } = second;
  const least = curvatures.at(0) ?? Infinity;
  const suffices = least > LEAST_CURVATURE && remainingFall <= tolerance && !improvement;
  // Where the response is flat, the peaks alone may have no multipliers, and their curvature says nothing.
  const isLevel = promise <= tolerance || remainingFall <= tolerance;
  return {
    necessary: isAlongCurve
      ? 'fails'
      : isLevel && least >= -LEAST_CURVATURE
        ? 'holds'
        : 'inconclusive',
    sufficient: suffices ? 'holds' : 'inconclusive',
    independentGradients: independent,
    curvatures,
    remainingFall,
  };
}

function conclusion(findings: Findings, second: Optimality['secondOrder']): [Verdict, string] {
  const { gamma, tolerance, improvement, first } = findings;
  const level = `No small change lowers γ by over ${percent(tolerance)} to first order`;
  if (improvement) {
    const fall = `lowers γ by ${percent(1 - improvement.gamma / gamma)}, to ${figure(improvement.gamma, 6)}`;
    if (findings.isAlongCurve)
      return ['saddle', `${level}, but γ curves downward in one direction: following it ${fall}.`];
    return [
      'not-optimal',
      second
        ? `${level}, but following a shallow valley ${fall}.`
        : `A change of the controller, at the same order, ${fall}. Further tuning may gain more.`,
    ];
  }
  if (gamma === 0)
    return ['local-minimum', 'γ is zero to rounding, and no controller does better.'];
  if (findings.wasStopped) return ['inconclusive', 'The tests were cut short.'];
  if (!second)
    return [
      'inconclusive',
      `To first order γ should fall by ${percent(first.predictedFall)}, but no step that was tried lowers it by over ${percent(tolerance)}. A pole may nearly cancel a zero, or be on its way to infinity.`,
    ];
  if (findings.stabilityMargin < LEAST_STABILITY_MARGIN)
    return [
      'inconclusive',
      `${level}, but the loop is all but unstable, and the tests do not hold at that boundary.`,
    ];
  if (second.sufficient === 'holds')
    return [
      'local-minimum',
      `γ is within ${percent(tolerance)} of a strict local minimum for this order. A quite different controller may still do better.`,
    ];
  return [
    'stationary',
    second.necessary === 'holds'
      ? `${level}, and γ curves downward in no direction. It is too flat to show a strict minimum: other controllers nearby may do as well.`
      : `${level}. The second-order test is inconclusive: it shows no minimum, and no lower γ was found nearby.`,
  ];
}

export function judged(findings: Findings): Optimality {
  const { gamma, tolerance, parameters, peaks, improvement, stabilityMargin, first } = findings;
  const secondOrder = secondOrderOutcomes(findings);
  const [verdict, summary] = conclusion(findings, secondOrder);
  const unmet = improvement ? 'fails' : 'inconclusive';
  return {
    ...{ verdict, summary, gamma, tolerance, parameters },
    qualification: {
      outcome: stabilityMargin >= LEAST_STABILITY_MARGIN ? 'holds' : 'inconclusive',
      stabilityMargin,
    },
    firstOrder: { outcome: first.predictedFall <= tolerance ? 'holds' : unmet, ...first },
    ...{ secondOrder, peaks, improvement },
  };
}

/** Each test with its outcome and its figures, for a summary or a table. */
export function testRows({
  qualification,
  firstOrder,
  secondOrder,
  tolerance,
  parameters,
}: Omit<Optimality, 'improvement'>): [
  test: string,
  outcome: Outcome | 'not tested',
  figures: string,
][] {
  const curvatures = secondOrder?.curvatures ?? [];
  const curvature =
    curvatures.length > 0
      ? `least curvature ${figure(curvatures[0], 3)}; the peaks stay level in ${curvatures.length} of ${parameters} directions`
      : 'some peak rises in every direction';
  const remaining = secondOrder?.remainingFall ?? Infinity;
  return [
    [
      'Constraint qualification',
      qualification.outcome,
      `stability margin ${figure(qualification.stabilityMargin, 2)}`,
    ],
    [
      'First order',
      firstOrder.outcome,
      `predicted fall ${percent(firstOrder.predictedFall)}, against ${percent(tolerance)}; slope ${figure(firstOrder.slope, 2)}`,
    ],
    [
      'Second order, necessary',
      secondOrder?.necessary ?? 'not tested',
      secondOrder ? curvature : '',
    ],
    [
      'Second order, sufficient',
      secondOrder?.sufficient ?? 'not tested',
      Number.isFinite(remaining)
        ? `the quadratic model's minimum is ${percent(remaining)} lower`
        : '',
    ],
  ];
}

import { attempt } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { sum } from '../../base/numbers.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import {
  realized,
  type Candidate,
  type Evaluation,
  type Structure,
} from '../../specify/structures/structure.ts';
import { sumOfGradients, type Assessment } from '../criteria/criterion.ts';
import { kindOf } from '../criteria/index.ts';
import { meritOf, surrogateOf, type Aim } from './aim.ts';
import { minimize } from './bfgs.ts';

/** A member of a structure, with the assessment of the objective. */
export interface Rating extends Assessment {
  readonly parameters: readonly number[];
  /** Of the hard limits, in their order. */
  readonly limits: readonly Assessment[];
  /** γ, raised by the penalties. Controllers are ranked by this. */
  readonly merit: number;
}

export interface Tuned<Kind extends Structure = Structure> extends Candidate<Kind>, Rating {}

export interface Start<Kind extends Structure = Structure> extends Candidate<Kind> {
  /** It is close to a tuned controller, which the first rounds' blunt norms would only undo. */
  readonly isTuned?: boolean;
}

export interface Round {
  /** The order of the norm that stands in for the maximum; an even number. */
  readonly p: number;
  readonly maxSteps: number;
  /** It is run again while it gains more than this share: at a higher p, a long way is only slower. */
  readonly worthwhileGain?: number;
}

/**
 * The descent from one start, as plain data. Each round minimizes a p-norm on a grid; the true norm is then
 * computed and its peaks join the grid for good. With p rising, that exchange converges on the true norm.
 */
export interface Descent {
  /** The best controller passed so far, by its true norm. */
  readonly best: Rating;
  readonly current: Rating;
  /** For each criterion. */
  readonly peakFrequencies: readonly (readonly number[])[];
  readonly inverseHessian?: Matrix;
  readonly leastP: number;
  /** Spent so far, in evaluations of a small problem. Unlike time, it is the same in every run. */
  readonly work: number;
}

/** What all descents of a race share. */
export interface Course {
  readonly aim: Aim;
  /** A descent ends once its merit is down to this. */
  readonly goal: number;
}

const LEAST_P_WHEN_TUNED = 512;
/** The last rounds, beyond this p, are rated exactly. */
const MOST_P_ESTIMATED = 4096;
const REMEMBERED_PEAKS = 120;
/** A round's steps stop paying once they gain less than this over p. */
const TOLERANCE = 2e-3;
/** The true norm may exceed the grid's by this over p, and by the second share at any p. */
const [OVERLOOKED, NEGLIGIBLE] = [2, 3e-5];
/** A round is repeated at most so often for an overlooked peak, and so often in all. */
const [MAX_REPEATS, MAX_RUNS] = [2, 8];
/** Beyond this length of the parameters, growing by 1 % must gain `RESTRAINT` % over p. */
const [LARGE_PARAMETERS, RESTRAINT] = [30, 0.3];

/** An assessment takes eigenvalues and sweeps of the whole loop. */
const assessmentWork = ({ poles }: Assessment): number => 6 + poles.length ** 2 / 25;
const evaluationWork = ({ parameters, poles }: Rating): number =>
  1 + parameters.length / 20 + poles.length / 40;

function rated(aim: Aim, candidate: Candidate, mayEstimate: boolean): Rating {
  const K = realized(candidate);
  const assessments = aim.map((criterion) => kindOf(criterion).assess(criterion, K, mayEstimate));
  const [objective, ...limits] = assessments;
  const { parameters } = candidate;
  return { ...objective, parameters, limits, merit: meritOf(assessments, candidate) };
}

const withPeaks = (known: Descent['peakFrequencies'], rating: Rating): number[][] =>
  [rating, ...rating.limits].map(({ peaks }, k) =>
    [...(known.at(k) ?? []), ...peaks.map((peak) => peak.radPerSecond)].slice(-REMEMBERED_PEAKS),
  );

export function descentFrom(aim: Aim, start: Start): Descent {
  const rating = rated(aim, start, true);
  return {
    best: rating,
    current: rating,
    peakFrequencies: withPeaks([], rating),
    leastP: start.isTuned ? LEAST_P_WHEN_TUNED : 0,
    work: assessmentWork(rating),
  };
}

/**
 * A cost of large parameters that fades as p rises. Without it, a blunt norm drives a singular plant's
 * gains so high that nothing has a slope any more, and the sharper norms cannot bring them back.
 */
function restraint(x: readonly number[], p: number): Evaluation {
  const square = LARGE_PARAMETERS ** 2 + sum(x.map((value) => value * value));
  return {
    value: ((RESTRAINT / p) * Math.log(square / LARGE_PARAMETERS ** 2)) / 2,
    gradient: () => x.map((value) => ((RESTRAINT / p) * value) / square),
  };
}

function afterRound(
  aim: Aim,
  structure: Structure,
  descent: Descent,
  { p, maxSteps }: Round,
  { shouldStop }: Monitor,
): { descent: Descent; overlookedPeak: boolean; gain: number } {
  const from = descent.current;
  const experiences = [from, ...from.limits].map((assessment, k) => ({
    assessment,
    peakFrequencies: descent.peakFrequencies[k],
  }));
  const surrogate = surrogateOf(aim, { structure, parameters: from.parameters }, experiences, p);
  let evaluations = 0;
  function evaluate(x: readonly number[]): Evaluation {
    const [own, added] = [surrogate.evaluate(x), restraint(x, p)];
    evaluations++;
    return {
      value: own.value + added.value,
      gradient: () => sumOfGradients([own.gradient(), added.gradient()]),
    };
  }
  const { x, value, gain, inverseHessian } = minimize(
    { ...structure, ...surrogate, evaluate },
    from.parameters,
    { maxSteps, tolerance: TOLERANCE / p, inverseHessian: descent.inverseHessian, shouldStop },
  );
  const reached = rated(aim, { structure, parameters: x }, p <= MOST_P_ESTIMATED);
  const unseen = Math.log(reached.merit) - (value - restraint(x, p).value);
  return {
    descent: {
      best: reached.merit < descent.best.merit ? reached : descent.best,
      // A pole that slipped between the points can leave the loop far worse than it was.
      current: reached.merit < 2 * from.merit ? reached : from,
      peakFrequencies: withPeaks(descent.peakFrequencies, reached),
      inverseHessian,
      leastP: descent.leastP,
      work: descent.work + assessmentWork(from) + evaluations * evaluationWork(from),
    },
    overlookedPeak: unseen > Math.max(OVERLOOKED / p, NEGLIGIBLE),
    gain,
  };
}

/** The descent after these rounds. `onRound` hears of its best controller after each. */
export function descend(
  { aim, goal }: Course,
  structure: Structure,
  from: Descent,
  rounds: readonly Round[],
  monitor: Monitor,
  onRound?: (best: Rating) => void,
): Descent {
  let descent = from;
  for (const { p, maxSteps, worthwhileGain = Infinity } of rounds) {
    const round = { p: Math.max(p, descent.leastP), maxSteps };
    for (let run = 0; run < MAX_RUNS; run++) {
      if (descent.best.merit <= goal || monitor.shouldStop?.()) return descent;
      const outcome = attempt(() => afterRound(aim, structure, descent, round, monitor));
      if (!outcome) break;
      descent = outcome.descent;
      onRound?.(descent.best);
      if (!(outcome.gain > worthwhileGain || (outcome.overlookedPeak && run < MAX_REPEATS))) break;
    }
  }
  return descent;
}

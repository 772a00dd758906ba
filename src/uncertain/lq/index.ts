// Robust and gain-scheduled LQ design (Lavaei and Aghdam).
import { InputError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { domainOf } from '../../sos/domain.ts';
import { rungsOf } from '../../sos/ladder.ts';
import type { Polynomial } from '../../sos/polynomial.ts';
import { describeSize, type RelaxationSize } from '../../sos/size.ts';
import { regionOf } from '../model/region.ts';
import type { Worst } from '../model/search.ts';
import { requireFewStates } from '../model/system.ts';
import { iterateGain } from './algorithm-1.ts';
import { costBounder, costBoundSize, type CostBound } from './cost-bound.ts';
import { searchedGain } from './descent.ts';
import { globalGain, requireVerySmall } from './exact.ts';
import { lqProblem, type LqProblem } from './problem.ts';
import type { RobustLq } from './settings.ts';
import { radiusAt, trueCost } from './true-cost.ts';

export interface LqDesign {
  readonly problem: LqProblem;
  readonly gain: Polynomial;
  readonly bound: CostBound | undefined;
  /** The largest pole that a search finds. */
  readonly worst: Worst;
  /** The bound after each step of algorithm 1. */
  readonly steps: number[];
  /** Of the exact method: no gain of this degree has a lower bound with this Lyapunov degree. */
  readonly leastBound: number | null;
}

const LYAPUNOV_DEGREES = [2, 4, 6, 8];
/** A bound this near the true cost is not worth a higher degree. */
const CLOSED_GAP = 2e-5;

const ADVICE = 'Lower "lyapunovDegree" or "gainDegree", or use fewer states or parameters.';

/** Refuses, before any search, a problem whose smallest possible bound is hopeless. */
function requireBoundable(settings: RobustLq): void {
  const { system, method, gainDegree = 0, lyapunovDegree = LYAPUNOV_DEGREES[0] } = settings;
  requireFewStates(system.A.length);
  const domain = domainOf(regionOf(settings));
  const added = method === 'bound' ? 0 : 2 * gainDegree;
  const sizeAt = (own: number): RelaxationSize =>
    costBoundSize(domain, system.A.length, own, own + added);
  rungsOf({ degrees: [lyapunovDegree], sizeAt, advice: ADVICE }, settings);
}

/** The best bound that time allows; with `isFirstEnough`, that of the lowest degree which gives one. */
function boundOf(
  problem: LqProblem,
  gain: Polynomial,
  settings: RobustLq,
  monitor: Monitor,
  isFirstEnough = false,
): CostBound | undefined {
  const cost = trueCost(problem, gain);
  if (cost === Infinity) return undefined;
  const { sizeAt, prove } = costBounder(problem, gain);
  const degrees =
    settings.lyapunovDegree === undefined ? LYAPUNOV_DEGREES : [settings.lyapunovDegree];
  let best: CostBound | undefined;
  for (const { degree, size, isLastResort } of rungsOf(
    { degrees, sizeAt, advice: ADVICE },
    settings,
  )) {
    if (
      best &&
      (isFirstEnough ||
        isLastResort ||
        best.value <= cost * (1 + CLOSED_GAP) ||
        monitor.shouldStop?.())
    )
      break;
    monitor.onProgress?.({ stage: `Bounding the cost at degree ${degree}: ${describeSize(size)}` });
    // A gain without a bound is of no use, so the first proof is never cut short.
    const bound = prove(degree, best ? monitor : {});
    if (bound && bound.value < (best?.value ?? Infinity)) best = bound;
    if (monitor.shouldStop?.()) break;
  }
  return best;
}

export function designRobustLq(settings: RobustLq, monitor: Monitor = {}): LqDesign {
  const { method = 'descent' } = settings;
  requireBoundable(settings);
  const problem = lqProblem(settings);
  const finished = (
    gain: Polynomial,
    bound: CostBound | undefined,
    steps: number[] = [],
    leastBound: number | null = null,
  ): LqDesign => ({
    ...{ problem, gain, bound, steps, leastBound },
    worst: problem.set.worst((point) => radiusAt(problem.at(point), gain)),
  });
  if (method === 'bound') {
    if (!problem.given) throw new InputError('The method "bound" needs a "gain" to bound.');
    const given = finished(problem.given, undefined);
    return given.worst.value < 1
      ? { ...given, bound: boundOf(problem, given.gain, settings, monitor) }
      : given;
  }
  if (method === 'exact') requireVerySmall(problem, settings.lyapunovDegree ?? LYAPUNOV_DEGREES[0]);
  const start = searchedGain(problem, method !== 'algorithm-1', monitor);
  const first = boundOf(problem, start, settings, monitor, method !== 'descent');
  if (method === 'descent' || !first) return finished(start, first);

  const sameDegree = { ...settings, lyapunovDegree: first.lyapunovDegree };
  const better = (
    held: readonly [Polynomial, CostBound],
    gain: Polynomial,
  ): readonly [Polynomial, CostBound] => {
    const bound = boundOf(problem, gain, sameDegree, monitor);
    return bound && bound.value < held[1].value ? [gain, bound] : held;
  };
  const { gain, bounds } = iterateGain(problem, start, first, monitor);
  const local = better([start, first], gain);
  if (method === 'algorithm-1') return finished(...local, bounds);
  const global = globalGain(problem, ...local, monitor);
  return finished(...better(local, global.gain), bounds, global.lowerBound);
}

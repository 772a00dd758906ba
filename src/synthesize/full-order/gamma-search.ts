import type { Monitor } from '../../base/monitor.ts';
import type { PlantBlocks } from '../../lti/generalized-plant.ts';
import { feedthroughBound, solveRiccatiPair, type RiccatiPair } from './central-controller.ts';

export interface GammaBracket {
  /** The largest γ shown to be out of reach. */
  readonly low: number;
  /** The solutions at the smallest γ shown to be within reach. */
  readonly best: RiccatiPair;
}

const TOLERANCE = 1e-6;
const MAX_STEPS = 100;
/** Of a scaled plant, a γ beyond these is as good as infinite or zero. */
export const HUGE_GAMMA = 1e15;
const TINY_GAMMA = 1e-10;

/** Rises through zero at the optimum and, unlike ρ(XY) − γ², has no pole just below it. */
const excess = ({ gamma, coupling }: RiccatiPair): number => (gamma / coupling) ** 2 - 1;

/**
 * Brackets the optimal γ. Where the coupling condition binds, the secant method closes in from both
 * sides; elsewhere bisection does. Returns nothing where no γ is within reach.
 */
export function searchGamma(blocks: PlantBlocks, monitor: Monitor = {}): GammaBracket | undefined {
  // A γ that is merely huge lets balancing blow up the states that only w drives, and spoils X there.
  const unbounded = solveRiccatiPair(blocks, Infinity);
  if (!unbounded || unbounded.coupling >= HUGE_GAMMA) return undefined;
  let best = { ...unbounded, gamma: HUGE_GAMMA };
  // The coupling only grows as γ falls, so each value of it at a reachable γ is a bound.
  let low = Math.max(feedthroughBound(blocks), best.coupling);
  let [previous, latest] = [best, best];
  let [growth, secantFailed] = [2, false];
  for (let step = 0; step < MAX_STEPS; step++) {
    const high = best.gamma;
    if (
      high <= low * (1 + TOLERANCE) ||
      high < TINY_GAMMA ||
      (high < HUGE_GAMMA && monitor.shouldStop?.())
    )
      break;
    let gamma = Math.sqrt(low * high);
    const root =
      latest.gamma -
      (excess(latest) * (latest.gamma - previous.gamma)) / (excess(latest) - excess(previous));
    const bySecant: boolean =
      !secantFailed && previous.gamma < HUGE_GAMMA && root > low && root < high;
    if (bySecant) gamma = root * (1 + (latest === best ? -TOLERANCE : TOLERANCE) / 3);
    else if (high === HUGE_GAMMA) gamma = Math.min(gamma, growth * low) || 1;
    else gamma = Math.max(gamma, high / growth ** 2);
    growth *= 2;
    const pair = solveRiccatiPair(blocks, gamma);
    if (pair && pair.coupling < gamma) [best, low] = [pair, Math.max(low, pair.coupling)];
    else low = Math.max(low, gamma);
    secantFailed = bySecant && !(pair && Math.abs(excess(pair)) < Math.abs(excess(latest)) / 2);
    if (pair) [previous, latest] = [latest, pair];
  }
  return { low: Math.min(low, best.gamma), best };
}

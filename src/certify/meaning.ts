// What a certificate's figures mean, in one sentence.
import { counted, figure } from '../base/phrases.ts';
import type { Region } from './checker/certificate.ts';
import { roundedDown, roundedUp } from './figures.ts';

export interface Standing {
  readonly objective: 'hinf' | 'h2';
  /** Proven. */
  readonly lowerBound: number | null;
  /** Of the best controller in the region, and of the given one; `null` where it does not stabilize. */
  readonly gamma: number | null;
  readonly givenGamma: number | null;
  readonly fullOrderBound: number | null;
  readonly tolerance: number;
}

/** A smaller share of γ is not worth an engineer's time. */
const NEGLIGIBLE = 0.015;
const WORTH_TAKING = 0.002;

export const shownBound = (bound: number, digits = 5): string =>
  figure(roundedDown(bound, digits), digits);

export function describeRegion({ parameters, shape, nonNegative = [], zero = [] }: Region): string {
  const ranges = parameters
    .map(({ name, low, high }) => `${name} from ${figure(low, 6)} to ${figure(high, 6)}`)
    .join(', ');
  const constraints = nonNegative.length + zero.length;
  const cut = constraints > 0 ? `, cut by ${counted(constraints, 'constraint')}` : '';
  return `${shape === 'ball' ? 'the ball that touches ' : ''}${ranges}${cut}`;
}

/** Whether the best controller is enough of a gain over the given one. */
const isWorthTaking = ({ gamma, givenGamma }: Pick<Standing, 'gamma' | 'givenGamma'>): boolean =>
  gamma !== null && gamma < (givenGamma ?? Infinity) * (1 - WORTH_TAKING);

/** A stable loop has no H2 norm either, where w reaches z directly. */
const WORDS = {
  hinf: { norm: 'γ =', works: 'stabilizes the loop', fails: 'does not stabilize the loop' },
  h2: { norm: 'an H2 norm of', works: 'has a finite one', fails: 'has no finite one' },
};

/** `what` names the kind of controller, such as "PID". */
export function meaningOf(standing: Standing, what: string): string {
  const { lowerBound, gamma, givenGamma, fullOrderBound } = standing;
  const { norm, works, fails } = WORDS[standing.objective];
  if (lowerBound === null) return 'No lower bound was proven for this region.';
  const claim = `No ${what} in this region does better than ${norm} ${shownBound(lowerBound, 4)}`;
  if (gamma === null) return `${claim}, and none was found there that ${works}: move the ranges.`;
  if (givenGamma === null || isWorthTaking(standing)) {
    const yours = givenGamma === null ? fails : `has ${figure(givenGamma)}`;
    return `${claim}, and one with ${figure(gamma)} was found, while yours ${yours}: take the new one.`;
  }
  const yours = `${claim}, and yours has ${figure(givenGamma)}`;
  if (givenGamma < lowerBound) return `${yours}: it lies outside the region, and beats all in it.`;
  const gap = Math.max(0, givenGamma / Math.max(lowerBound, fullOrderBound ?? 0) - 1);
  const share = `${figure(roundedUp(100 * gap, 2), 2)} %`;
  if (fullOrderBound !== null && fullOrderBound > lowerBound) {
    const leaves = `the full-order bound of ${shownBound(fullOrderBound, 4)} leaves any controller at most ${share} to gain`;
    return `${yours}: ${gap > NEGLIGIBLE ? leaves : `stop tuning, since ${leaves}`}.`;
  }
  if (gap > NEGLIGIBLE) return `${yours}: up to ${share} may still be gained.`;
  return fullOrderBound && fullOrderBound * (1 + NEGLIGIBLE) < lowerBound
    ? `${yours}: stop tuning these parameters, since only other ranges or a richer structure can come nearer to the full-order bound of ${shownBound(fullOrderBound, 4)}.`
    : `${yours}: stop tuning these parameters.`;
}

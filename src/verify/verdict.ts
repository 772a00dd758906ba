// Whether a design may go on a machine.
import { figure } from '../base/phrases.ts';
import { FOUR_BLOCK_SCALE, type GammaScale } from './gamma-scale.ts';
import { brokenLimits, type LimitReport } from './hard-limits.ts';
import type { LoopCheck } from './loop-check.ts';

export interface Verdict {
  /** Only an `ok` design may be exported; the others say why in `message`. */
  readonly status: 'ok' | 'unstable' | 'unverified' | 'goals-not-met';
  readonly message: string | null;
}

/** Beyond this a loop is stable in name only. */
const WORST_SENSITIVITY_DB = 12;

/** Unstable loops first, then unsure ones, then by sensitivity peak. */
export const worstFirst = (a: LoopCheck, b: LoopCheck): number =>
  Number(a.stable) - Number(b.stable) ||
  Number(b.aliased) - Number(a.aliased) ||
  b.sensitivityPeakDb - a.sensitivityPeakDb;

/** `obstacles` explains a poor γ. `allowedDb` is a sensitivity peak that the user has accepted. */
export function verdict(
  gamma: number,
  name: string,
  margins: LoopCheck,
  obstacles: () => string,
  scale: GammaScale = FOUR_BLOCK_SCALE,
  allowedDb = 0,
): Verdict {
  const isMeasured = margins.basis === 'measurement';
  const onWhat = `on the ${isMeasured ? 'measured response' : 'model'} of ${name}`;
  const near = `near ${figure(margins.sensitivityPeakHz, 3)} Hz`;
  const cure = (): string => {
    if (gamma > scale.demanding || gamma === Infinity) return obstacles();
    const [cause, first] = isMeasured
      ? ['the fit or the sampling', "raise the fit's order, "]
      : ['the sampling', ''];
    const premise =
      scale.sound === null
        ? 'Your weights may ask too much, or allow such a peak: ease them below the bandwidth, or raise the error weight there. If not,'
        : 'The continuous design is sound, so';
    return `${premise} ${cause} stands in the way there: ${first}sample faster, or lower the bandwidth or the roll-off.`;
  };
  if (!margins.stable)
    return {
      status: 'unstable',
      message: `The sampled loop is unstable ${onWhat}, ${near}. ${cure()}`,
    };
  if (margins.aliased) {
    const message = `The sampled loop cannot be shown stable ${onWhat}: the plant above the Nyquist frequency folds back into it. Sample faster, or filter the sensor before it is sampled.`;
    return { status: 'unverified', message };
  }
  if (
    gamma < Infinity &&
    gamma <= scale.worst &&
    margins.sensitivityPeakDb <= Math.max(WORST_SENSITIVITY_DB, allowedDb)
  )
    return { status: 'ok', message: null };
  const figures = `γ = ${figure(gamma, 3)} and a sensitivity peak of ${figure(margins.sensitivityPeakDb, 3)} dB ${near} ${onWhat}`;
  return {
    status: 'goals-not-met',
    message: `The goals are not met: the controller has ${figures}. ${cure()}`,
  };
}

/** A stable loop that breaks a hard limit misses its goals, and that is said first. */
export function withinLimits(
  outcome: Verdict,
  limits: readonly LimitReport[],
  isTuned: boolean,
): Verdict {
  if (outcome.status === 'unstable' || outcome.status === 'unverified') return outcome;
  const message = brokenLimits(
    limits,
    isTuned
      ? 'No controller of this structure was found that keeps them all: ease a limit, or give the controller more states.'
      : 'The controller was taken as given: let it be tuned.',
  );
  return message ? { status: 'goals-not-met', message } : outcome;
}

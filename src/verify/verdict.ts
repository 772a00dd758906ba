// Whether a design may go on a machine.
import { figure } from '../base/numbers.ts';
import type { LoopCheck } from './loop-check.ts';
import { DEMANDING_GAMMA } from './obstacles.ts';

export interface Verdict {
  /** Only an `ok` design may be exported; the others say why in `message`. */
  readonly status: 'ok' | 'unstable' | 'unverified' | 'goals-not-met';
  readonly message: string | null;
}

/** Beyond these a loop is stable in name only, or no longer the one asked for. */
const WORST_GAMMA = 10;
const WORST_SENSITIVITY_DB = 12;

/** Unstable loops first, then unsure ones, then by sensitivity peak. */
export const worstFirst = (a: LoopCheck, b: LoopCheck): number =>
  Number(a.stable) - Number(b.stable) ||
  Number(b.aliased) - Number(a.aliased) ||
  b.sensitivityPeakDb - a.sensitivityPeakDb;

/** `obstacles` explains a poor γ. */
export function verdict(
  gamma: number,
  name: string,
  margins: LoopCheck,
  obstacles: () => string,
): Verdict {
  const isMeasured = margins.basis === 'measurement';
  const onWhat = `on the ${isMeasured ? 'measured response' : 'model'} of ${name}`;
  const near = `near ${figure(margins.sensitivityPeakHz, 3)} Hz`;
  const cure = (): string => {
    if (gamma > DEMANDING_GAMMA) return obstacles();
    const [cause, first] = isMeasured
      ? ['the fit or the sampling', "raise the fit's order, "]
      : ['the sampling', ''];
    return `The continuous design is sound, so ${cause} stands in the way there: ${first}sample faster, or lower the bandwidth or the roll-off.`;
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
  if (gamma <= WORST_GAMMA && margins.sensitivityPeakDb <= WORST_SENSITIVITY_DB)
    return { status: 'ok', message: null };
  const figures = `γ = ${figure(gamma, 3)} and a sensitivity peak of ${figure(margins.sensitivityPeakDb, 3)} dB ${near} ${onWhat}`;
  return {
    status: 'goals-not-met',
    message: `The goals are not met: the controller has ${figures}. ${cure()}`,
  };
}

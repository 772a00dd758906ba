// What a purified-output result says in words.
import { counted, figure } from '../../base/phrases.ts';
import { roundedUp } from '../../certify/figures.ts';
import { isStable, type StateSpace } from '../../lti/state-space.ts';
import type { Design } from '../../uncertain/purified/design.ts';
import { isUsed, type Gain } from '../../uncertain/purified/gains.ts';
import type { InnerLoop } from '../../uncertain/purified/inner-loop.ts';
import type { LawShape } from '../../uncertain/purified/law.ts';
import type { GainReport } from './purified.ts';

/** A result this near to its lower bound needs no warning. */
const NEAR_ENOUGH = 1e-3;
/** A gain that grows by more than this factor gets a remark. */
const NEGLECTED = 100;
const HIGH_SENSITIVITY_DB = 10;

/** Beyond the least limit, for a search to work in. */
const ROOM = 2e-4;

/** Rounded up, so that the figure as shown is enough. */
const atLeast = (value: number): string => figure(roundedUp(value * (1 + ROOM), 4));

export function messageOf(
  { outcome, conflict, cost, status }: Design,
  gains: readonly Gain[],
): string | null {
  if (outcome === 'met') return null;
  if (!conflict) {
    const cure =
      status === 'cancelled' ? 'give the search more time' : 'ease them, or change the order';
    return `No law was found within the limits, though they were not shown to conflict. The nearest exceeds them by ${figure(100 * (cost - 1), 3)} %: ${cure}.`;
  }
  const names = conflict.limits.map(({ gain }) => `"${gains[gain].name}"`).join(' and ');
  const cures = conflict.limits.flatMap(({ gain, alone }) =>
    alone === null ? [] : `raise "${gains[gain].name}" to ${atLeast(alone)}`,
  );
  const isOne = conflict.limits.length === 1;
  const together =
    isOne && cures.length > 0 ? [] : [`multiply every limit by ${atLeast(conflict.factor)}`];
  return `No law of this kind and order meets the ${isOne ? `limit on ${names}` : `limits on ${names} together`}: ${[...together, ...cures].join(', or ')}. A higher order may help too.`;
}

export function warningsOf(
  { status, outcome, cost, lowerBound }: Design,
  reports: readonly GainReport[],
): string[] {
  if (outcome !== 'met') return [];
  const later = reports.flatMap(({ name, atMost, allSteps }) =>
    atMost !== null && allSteps !== null && allSteps > atMost
      ? `"${name}" reaches ${figure(allSteps)} after its horizon, above its limit of ${figure(atMost)}: remove "horizon" to limit all steps.`
      : [],
  );
  if (status === 'optimal' || cost <= (lowerBound ?? 0) * (1 + NEAR_ENOUGH)) return later;
  const cause =
    status === 'cancelled' ? 'The search was stopped early' : 'The search did not converge';
  return [`${cause}: the gains shown hold, but a better law may exist.`, ...later];
}

export function remarksOf(
  loop: InnerLoop,
  shape: LawShape,
  gains: readonly Gain[],
  controller: StateSpace | null,
): string[] {
  const isEffortFree = !gains.some((gain) => gain.to === 'control' && isUsed(gain));
  return [
    loop.kind === 'observer' &&
      `An observer feedback with the spectral radius ${figure(loop.radius)} was found first. A low order does only as well as that feedback allows: "feedback" gives your own.`,
    isEffortFree &&
      'Nothing limits the control effort: check the gains to the control, or limit one.',
    shape.isFinite &&
      'A finite-horizon law has other taps at each step, so it makes no ordinary controller.',
    !shape.isFinite &&
      shape.startSteps > 0 &&
      `The controller holds the steady taps only. The peak-to-peak gains need the taps of the first ${counted(shape.startSteps, 'step')} too, which are in law.json.`,
    controller !== null &&
      !isStable(controller) &&
      'The controller is not stable on its own: it must not run with the loop open.',
  ].filter((remark) => remark !== false);
}

export const thinMargins = (peakDb: number | null): string[] =>
  peakDb !== null && peakDb > HIGH_SENSITIVITY_DB
    ? [
        `The sensitivity peaks at ${figure(peakDb, 3)} dB, so a small error in the model may make the loop unstable. Add sensor noise through "D" and limit its gain, then verify the margins.`,
      ]
    : [];

/** An optimum spends whatever nobody asked for. */
export const neglectedGains = (standard: readonly GainReport[], gains: readonly Gain[]): string[] =>
  standard.flatMap(({ name, kind, from, to, achieved, withoutLaw }) => {
    const isWatched = gains.some((gain) => isUsed(gain) && gain.from === from && gain.to === to);
    const hasGrown = withoutLaw > 0 && achieved > NEGLECTED * withoutLaw;
    return kind === 'peak-to-peak' && hasGrown && !isWatched
      ? `"${name}" rose from ${figure(withoutLaw)} to ${figure(achieved)}: limit it if that matters.`
      : [];
  });

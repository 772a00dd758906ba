// A design under hard limits, or on measured lines: first without, then on from there, until the check agrees.
import { NoResultError } from '../base/errors.ts';
import { sum } from '../base/numbers.ts';
import { listedLimits } from '../specify/hard-limits.ts';
import { reachForGainMargin, reachForPhaseMargin } from '../synthesize/criteria/servo-aim.ts';
import { chainParameters } from '../specify/chain/settings.ts';
import type { ServoMonitor, ServoStart } from '../synthesize/servo-controller.ts';
import type { LimitReport } from '../verify/hard-limits.ts';
import {
  designController,
  tuneController,
  type Design,
  type DesignSettings,
  type Tuning,
} from './design.ts';
import type { PlantCase } from './plant-case.ts';
import { requireSteerable } from './steering.ts';

const MAX_TIGHTENINGS = 5;
/** A limit is tightened by this much more than it was missed, as a logarithm. */
const OVERSHOOT = 5e-4;
/** A margin with room to spare is eased, by a logarithm within these, while that gains this factor of γ. */
const [LEAST_EASING, MOST_EASING, WORTHWHILE] = [0.01, 0.4, 1.001];
/** The tuner and the check never differ by this much: such a limit is out of reach. */
const HOPELESS = 0.5;
/** Once the limits or the lines cost this factor of γ, another basin may be better. */
const COSTLY = 1.15;

/** The logarithm of the factor by which the tuner's figure for a limit is too high. */
function excessOf({ kind, limit, reached }: LimitReport): number {
  if (reached === null) return 0;
  const factor = {
    bound: 10 ** ((reached - limit) / 20),
    maxSensitivityDb: 10 ** ((reached - limit) / 20),
    minGainMarginDb: reachForGainMargin(reached) / reachForGainMargin(limit),
    minPhaseMarginDegrees: reachForPhaseMargin(reached) / reachForPhaseMargin(limit),
    minDecayRate: reached > 0 ? limit / reached : Infinity,
  }[kind];
  return Math.log(factor);
}

const isSound = ({ status }: Design): boolean => status === 'ok' || status === 'goals-not-met';
const shortfall = (design: Design): number =>
  isSound(design)
    ? sum((design.limits ?? []).map((report) => (report.met ? 0 : excessOf(report))))
    : Infinity;

/** The design that is nearer to its limits or, if both keep them, has the lower γ. */
export function betterOf(a: Design | undefined, b: Design | undefined): Design | undefined {
  if (!a || !b) return a ?? b;
  return (shortfall(b) - shortfall(a) || b.gamma - a.gamma) < 0 ? b : a;
}

/** Nothing where the search finds no stabilizing controller. */
export function unlessNoResult<Value>(search: () => Value): Value | undefined {
  try {
    return search();
  } catch (error) {
    if (error instanceof NoResultError) return undefined;
    throw error;
  }
}

/** The settings that tune on from a result, with the user's locks kept. */
export function goingOnFrom(
  { chain, pid, controller }: Pick<Tuning, 'chain' | 'pid' | 'controller'>,
  settings: DesignSettings,
): DesignSettings {
  const locked = settings.start && 'pid' in settings.start ? settings.start.locked : undefined;
  const start: ServoStart = chain ? { chain } : pid ? { pid, locked } : { controller };
  const { structure } = settings;
  if (!chain || !('set' in structure) || !structure.set)
    return { ...settings, start, search: 'local' };
  // Values that were set to start from would undo the tuning so far.
  const tuned = chainParameters(chain).filter(({ name }) =>
    Object.hasOwn(structure.set ?? {}, name),
  );
  const set = Object.fromEntries(
    tuned.flatMap(({ name, value }) => (value === undefined ? [] : [[name, value] as const])),
  );
  return { ...settings, structure: { ...structure, set }, start, search: 'local' };
}

/** The logarithm of the factor by which to tighten a limit next. Only the lens of a margin is ever eased. */
function stepFor(report: LimitReport, areAllMet: boolean): number {
  const excess = excessOf(report);
  if (!report.met) return excess + OVERSHOOT;
  const isMargin = report.kind === 'minGainMarginDb' || report.kind === 'minPhaseMarginDegrees';
  return areAllMet && isMargin && excess < -LEAST_EASING
    ? Math.max(-MOST_EASING, excess + LEAST_EASING / 2)
    : 0;
}

/** Tunes the `first` design, and retunes with adjusted limits for as long as that brings the final check nearer to them. */
export function tightenedDesign(
  cases: readonly PlantCase[],
  settings: DesignSettings,
  monitor: ServoMonitor = {},
  first = designController(cases, settings, monitor),
): Design {
  let last = first;
  let [best, tightening] = [last, (last.limits ?? []).map(() => 1)];
  for (let round = 0; round < MAX_TIGHTENINGS && settings.search !== 'none'; round++) {
    const missed = shortfall(last);
    const steps = (last.limits ?? []).map((report) => stepFor(report, missed === 0));
    if (missed > HOPELESS || steps.every((step) => step === 0) || monitor.shouldStop?.()) break;
    tightening = tightening.map((factor, k) => factor * Math.exp(steps[k]));
    const adjusted = { ...goingOnFrom(last, settings), tightening };
    const next = unlessNoResult(() => designController(cases, adjusted, monitor));
    if (!next) break;
    const hasPaid =
      missed > 0 ? shortfall(next) < missed / 2 : WORTHWHILE * next.gamma < last.gamma;
    [best, last] = [betterOf(best, next) ?? best, next];
    if (!hasPaid) break;
  }
  return best;
}

/** The many starts of a fixed order are sifted more quickly on a model, but a sketch would mislead them. */
const startsOnLines = (
  cases: readonly PlantCase[],
  { direct, structure }: DesignSettings,
): boolean =>
  direct === true && (structure.kind !== 'fixed-order' || cases.some(({ isSketch }) => isSketch));

/** A fresh search without the limits, to go on from. */
export const plainTuning = (
  cases: readonly PlantCase[],
  settings: DesignSettings,
  monitor: ServoMonitor,
): Tuning | undefined =>
  unlessNoResult(() =>
    tuneController(
      cases,
      { ...settings, limits: undefined, direct: startsOnLines(cases, settings) },
      monitor,
    ),
  );

/** `designController`, for settings that may have hard limits or ask for direct tuning. */
export function designWithinLimits(
  cases: readonly PlantCase[],
  settings: DesignSettings,
  monitor: ServoMonitor = {},
): Design {
  requireSteerable(cases, settings);
  const { limits, direct, start, search = 'global' } = settings;
  const hasPlainerForm =
    listedLimits(limits).length > 0 || (direct === true && !startsOnLines(cases, settings));
  if (!hasPlainerForm || start || search !== 'global')
    return tightenedDesign(cases, settings, monitor);
  const plain = plainTuning(cases, settings, monitor);
  const near =
    plain && unlessNoResult(() => tightenedDesign(cases, goingOnFrom(plain, settings), monitor));
  if (!near) return tightenedDesign(cases, settings, monitor);
  if ((shortfall(near) === 0 && near.gamma <= COSTLY * plain.gamma) || monitor.shouldStop?.())
    return near;
  return (
    betterOf(
      near,
      unlessNoResult(() => tightenedDesign(cases, settings, monitor)),
    ) ?? near
  );
}

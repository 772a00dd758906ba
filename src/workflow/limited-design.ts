// A design under hard limits, or on measured lines: first without, then on from there, until the check agrees.
import { NoResultError } from '../base/errors.ts';
import { sum } from '../base/numbers.ts';
import { listedLimits } from '../specify/hard-limits.ts';
import { reachForGainMargin, reachForPhaseMargin } from '../synthesize/criteria/servo-aim.ts';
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

const MAX_TIGHTENINGS = 4;
/** A limit is tightened by this much more than it was missed, as a logarithm. */
const OVERSHOOT = 5e-4;
/** Once the limits or the lines cost this factor of γ, another basin may be better. */
const COSTLY = 1.15;

/** The logarithm of the factor by which the tuner's figure for a limit is too high. */
function excessOf({ kind, limit, reached, met }: LimitReport): number {
  if (met || reached === null) return 0;
  const factor = {
    bound: 10 ** ((reached - limit) / 20),
    maxSensitivityDb: 10 ** ((reached - limit) / 20),
    minGainMarginDb: reachForGainMargin(reached) / reachForGainMargin(limit),
    minPhaseMarginDegrees: reachForPhaseMargin(reached) / reachForPhaseMargin(limit),
    minDecayRate: reached > 0 ? limit / reached : Infinity,
  }[kind];
  return Math.max(0, Math.log(factor));
}

const isSound = ({ status }: Design): boolean => status === 'ok' || status === 'goals-not-met';
const shortfall = (design: Design): number =>
  isSound(design) ? sum((design.limits ?? []).map(excessOf)) : Infinity;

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
  return { ...settings, start, search: 'local' };
}

/** Tunes, and retunes with tighter limits for as long as that brings the final check nearer to them. */
export function tightenedDesign(
  cases: readonly PlantCase[],
  settings: DesignSettings,
  monitor: ServoMonitor,
): Design {
  let design = designController(cases, settings, monitor);
  let tightening = (design.limits ?? []).map(() => 1);
  for (let round = 0; round < MAX_TIGHTENINGS && settings.search !== 'none'; round++) {
    const missed = shortfall(design);
    if (missed === 0 || missed === Infinity || monitor.shouldStop?.()) break;
    tightening = (design.limits ?? []).map((report, k) =>
      report.met ? tightening[k] : tightening[k] * Math.exp(excessOf(report) + OVERSHOOT),
    );
    const tighter = { ...goingOnFrom(design, settings), tightening };
    const next = unlessNoResult(() => designController(cases, tighter, monitor));
    if (!next || shortfall(next) >= missed) break;
    design = next;
    if (shortfall(next) > missed / 2) break;
  }
  return design;
}

/** `designController`, for settings that may have hard limits or ask for direct tuning. */
export function designWithinLimits(
  cases: readonly PlantCase[],
  settings: DesignSettings,
  monitor: ServoMonitor = {},
): Design {
  requireSteerable(cases, settings);
  const { limits, direct, start, search = 'global' } = settings;
  // A search on a fitted model is quicker than on its lines, but a sketch would mislead it.
  const isSketched = cases.some(({ isSketch }) => isSketch);
  const hasPlainerForm = listedLimits(limits).length > 0 || (direct === true && !isSketched);
  if (!hasPlainerForm || start || search !== 'global')
    return tightenedDesign(cases, settings, monitor);
  const plain = unlessNoResult(() =>
    tuneController(cases, { ...settings, limits: undefined, direct: isSketched }, monitor),
  );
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

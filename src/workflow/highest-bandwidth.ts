// The highest crossover that keeps the hard limits.
import { InputError, NoResultError } from '../base/errors.ts';
import { clamp, figure, largest, smallest } from '../base/numbers.ts';
import type { ServoMonitor } from '../synthesize/servo-controller.ts';
import type { Design, DesignSettings } from './design.ts';
import {
  betterOf,
  designWithinLimits,
  goingOnFrom,
  tightenedDesign,
  unlessNoResult,
} from './limited-design.ts';
import type { PlantCase } from './plant-case.ts';
import { suggestSettings } from './suggest.ts';

/** How far a step aims beyond the best crossover: at first, in a fresh search, and at least. */
const [FIRST_STRIDE, RIVAL_STRIDE, LAST_STRIDE] = [1.25, 1.04, 1.015];
/** A step that falls well short raises the stride to this power. */
const STRIDE_POWER = 0.35;
/** A step counts once it raises the crossover by this factor. */
const WORTHWHILE = 1.003;
const MAX_STEPS = 40;
/** Multiples of the first bandwidth, until one keeps the limits. A bound or a decay rate may call for more. */
const OPENINGS = [1, 1 / 2, 2, 1 / 4, 1 / 8, 1 / 16];
/** No loop crosses over with fewer samples than this per period. */
const LEAST_SAMPLES_PER_PERIOD = 4;
/** The bandwidth keeps this factor from an integrator or roll-off frequency that is given. */
const FROM_CORNERS = 1.5;

interface Trial {
  readonly design: Design;
  /** The lowest crossover of any case and axis, over the axis's ratio; 0 unless the design is sound. */
  readonly crossoverHz: number;
}

/** Where the search starts, and the ends of its range. */
function rangeOf(
  cases: readonly PlantCase[],
  { goals, target }: DesignSettings,
): [first: number, low: number, high: number] {
  const ratios = goals.bandwidthHz;
  const over = (corners: readonly number[] = []): number[] =>
    corners.flatMap((hz, axis) =>
      (corners.length === ratios.length ? [ratios[axis]] : ratios).map((ratio) => hz / ratio),
    );
  const lastLinesHz = cases.map(({ measured }) => largest(measured?.frequencyHz ?? [Infinity]));
  const high = smallest([
    smallest([target.sampleRateHz / LEAST_SAMPLES_PER_PERIOD, ...lastLinesHz]) /
      largest(ratios) /
      LAST_STRIDE,
    ...over(goals.rollOffHz).map((hz) => hz / FROM_CORNERS),
  ]);
  const known = cases.map(({ model, measured }, k) => ({
    model: {
      ...model,
      delay: (model.delay ?? 1.5 / target.sampleRateHz) + (target.extraDelay ?? 0),
    },
    bandHz: measured && ([measured.frequencyHz[0], lastLinesHz[k]] as const),
  }));
  const low = largest([0, ...over(goals.integratorHz).map((hz) => hz * FROM_CORNERS)]);
  const suggested = suggestSettings(known).goals.bandwidthHz[0] / largest(ratios);
  return [Math.min(high, Math.max(low, suggested)), low, high];
}

/**
 * `settings` holds the ratios of the axes in place of their bandwidths. Each step tunes on from the best
 * design so far, with the bandwidth somewhat above its crossover and the loop gain drawn up to 1 there.
 * Where the steps end, a fresh search looks for a better arrangement of the filters.
 */
export function designForHighestBandwidth(
  cases: readonly PlantCase[],
  settings: DesignSettings,
  monitor: ServoMonitor = {},
): Design {
  if (settings.limits?.maxSensitivityDb === undefined) {
    throw new InputError(
      'The highest bandwidth needs a limit on the sensitivity peak: give --max-sensitivity DB; 6 is usual.',
    );
  }
  if (settings.search === 'none')
    throw new InputError(
      'The highest bandwidth is found by tuning: leave out --search none, or give the bandwidth in Hz.',
    );
  const ratios = settings.goals.bandwidthHz;
  const [first, low, high] = rangeOf(cases, settings);
  const at = (hz: number): DesignSettings => {
    monitor.onProgress?.({ stage: `Trying a bandwidth of ${figure(hz * ratios[0], 3)} Hz` });
    return {
      ...settings,
      goals: { ...settings.goals, bandwidthHz: ratios.map((ratio) => hz * ratio) },
    };
  };
  const trial = (hz: number, search: (settings: DesignSettings) => Design): Trial | undefined => {
    const design = unlessNoResult(() => search(at(hz)));
    const crossovers = design?.cases.flatMap(({ margins }) =>
      margins.axes.map(
        ({ crossoverHz }, axis) => (crossoverHz ?? 0) / (ratios.at(axis) ?? ratios[0]),
      ),
    );
    return (
      design && { design, crossoverHz: design.status === 'ok' ? smallest(crossovers ?? []) : 0 }
    );
  };
  const isBetter = (next: Trial | undefined, best: Trial): next is Trial =>
    next !== undefined && next.crossoverHz > WORTHWHILE * best.crossoverHz;

  const pulled = (hz: number, from?: Design): Trial | undefined =>
    trial(hz, (own) =>
      tightenedDesign(
        cases,
        { ...(from ? goingOnFrom(from, own) : own), pullsCrossover: true },
        monitor,
      ),
    );

  function climbed(from: Trial, firstStride: number): Trial {
    let [best, stride] = [from, firstStride];
    for (
      let step = 0;
      step < MAX_STEPS && stride >= LAST_STRIDE && !monitor.shouldStop?.();
      step++
    ) {
      const hz = clamp(stride * best.crossoverHz, low, high);
      const next = pulled(hz, best.design);
      const gained = (next?.crossoverHz ?? 0) / best.crossoverHz;
      if (isBetter(next, best)) best = next;
      if (gained < Math.sqrt(stride)) stride = stride ** STRIDE_POWER;
    }
    return best;
  }

  let best: Trial | undefined;
  let nearest: Design | undefined;
  for (const hz of OPENINGS.map((factor) => factor * first).filter(
    (hz) => hz === first || (hz >= low && hz <= high),
  )) {
    const opening = trial(hz, (own) => designWithinLimits(cases, own, monitor));
    nearest = betterOf(nearest, opening?.design);
    if (opening && opening.crossoverHz > 0) best = opening;
    if (best ?? monitor.shouldStop?.()) break;
  }
  if (!best) {
    if (nearest) return nearest;
    throw new NoResultError(
      `No stabilizing controller of this structure was found at bandwidths around ${figure(first * ratios[0], 3)} Hz: add a notch or raise the order, or give the bandwidth in Hz.`,
    );
  }
  best = climbed(best, FIRST_STRIDE);
  if (!settings.start && !monitor.shouldStop?.()) {
    const rival = pulled(clamp(RIVAL_STRIDE * best.crossoverHz, low, high));
    if (isBetter(rival, best)) best = climbed(rival, RIVAL_STRIDE);
  }
  const { design } = best;
  const aimed = design.goals.map(({ bandwidthHz }) => figure(bandwidthHz)).join(', ');
  const remark = `The highest crossover found within the limits is ${figure(best.crossoverHz * ratios[0])} Hz${design.goals.length > 1 ? ' on axis 1, with the other axes in ratio or better' : ''}, on the worst case. The weights aim at ${aimed} Hz for it, and γ is theirs: the further it lies above 2, the more gain below the crossover was given up for it.`;
  return {
    ...design,
    highestCrossoverHz: best.crossoverHz * ratios[0],
    remarks: [...design.remarks, remark],
  };
}

// The highest crossover that keeps the hard limits, by a search over the bandwidth that the weights aim at.
import { InputError, NoResultError } from '../base/errors.ts';
import { figure, largest, smallest } from '../base/numbers.ts';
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

/** The factors by which the search first strides, and below which it ends. */
const [FIRST_STRIDE, LAST_STRIDE] = [1.5, 1.03];
/** A step counts once it raises the crossover by this factor. */
const WORTHWHILE = 1.003;
const MAX_STEPS = 40;
/** How often the first bandwidth is halved in search of one that keeps the limits. */
const MAX_RETREATS = 5;
const MAX_FRESH_SEARCHES = 2;
/** No loop crosses over with fewer samples than this per period. */
const LEAST_SAMPLES_PER_PERIOD = 4;
/** The bandwidth keeps this factor from an integrator or roll-off frequency that is given. */
const FROM_CORNERS = 1.5;

interface Trial {
  /** The bandwidth of an axis whose ratio is 1. */
  readonly hz: number;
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
 * `settings` holds the ratios of the axes in place of their bandwidths. Under hard limits the crossover
 * follows the bandwidth at first, and then levels off or falls. Each step tunes on from the best design so
 * far; where they end, a fresh search looks for a better arrangement of the filters.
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
      design && { hz, design, crossoverHz: design.status === 'ok' ? smallest(crossovers ?? []) : 0 }
    );
  };
  const afresh = (hz: number): Trial | undefined =>
    trial(hz, (own) => designWithinLimits(cases, own, monitor));
  const isBetter = (next: Trial | undefined, best: Trial): next is Trial =>
    next !== undefined && next.crossoverHz > WORTHWHILE * best.crossoverHz;

  function climbed(from: Trial, firstStride: number): Trial {
    let [best, stride] = [from, firstStride];
    const tried = [from.hz];
    for (
      let step = 0;
      step < MAX_STEPS && stride >= LAST_STRIDE && !monitor.shouldStop?.();
      step++
    ) {
      const { design } = best;
      const hz = [Math.min(high, best.hz * stride), Math.max(low, best.hz / stride)].find((next) =>
        tried.every((old) => Math.abs(Math.log(next / old)) > Math.log(LAST_STRIDE) / 2),
      );
      if (hz === undefined) stride = Math.sqrt(stride);
      else {
        tried.push(hz);
        const next = trial(hz, (own) => tightenedDesign(cases, goingOnFrom(design, own), monitor));
        if (isBetter(next, best)) best = next;
      }
    }
    return best;
  }

  // Limits on the disturbance rejection or the decay may call for more than the first bandwidth, too.
  const openings = [
    1,
    1 / 2,
    2,
    ...Array.from({ length: MAX_RETREATS - 1 }, (_, k) => 2 ** -(k + 2)),
  ];
  let best: Trial | undefined;
  let nearest: Design | undefined;
  for (const hz of openings
    .map((factor) => factor * first)
    .filter((hz) => hz === first || (hz >= low && hz <= high))) {
    const opening = afresh(hz);
    nearest = betterOf(nearest, opening?.design);
    if (opening?.design.status === 'ok') best = opening;
    if (best ?? monitor.shouldStop?.()) break;
  }
  if (!best) {
    if (nearest) return nearest;
    throw new NoResultError(
      `No stabilizing controller of this structure was found at bandwidths around ${figure(first * ratios[0], 3)} Hz: add a notch or raise the order, or give the bandwidth in Hz.`,
    );
  }
  best = climbed(best, FIRST_STRIDE);
  for (
    let round = 0;
    round < MAX_FRESH_SEARCHES && !settings.start && !monitor.shouldStop?.();
    round++
  ) {
    const rival = afresh(best.hz);
    if (!isBetter(rival, best)) break;
    best = climbed(rival, Math.sqrt(FIRST_STRIDE));
  }
  const { design } = best;
  const aimed = design.goals.map(({ bandwidthHz }) => figure(bandwidthHz)).join(', ');
  const remark = `The highest crossover found within the limits is ${figure(best.crossoverHz * ratios[0])} Hz${design.goals.length > 1 ? ' on axis 1, with the other axes in ratio or better' : ''}, on the worst case. The weights aim at ${aimed} Hz for it, and γ is theirs.`;
  return {
    ...design,
    highestCrossoverHz: best.crossoverHz * ratios[0],
    remarks: [...design.remarks, remark],
  };
}

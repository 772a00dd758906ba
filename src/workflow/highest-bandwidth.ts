// The highest crossover that keeps the hard limits.
import { InputError, NoResultError } from '../base/errors.ts';
import { clamp, largest, smallest } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { TARGET_DELAY_SAMPLES } from '../specify/loop-delay.ts';
import type { ServoMonitor } from '../synthesize/servo-controller.ts';
import { ROUGH } from '../synthesize/tuner/race.ts';
import {
  climbed,
  FINISHING,
  isBetter,
  LEAST_STRIDE,
  STRIDING,
  type Pace,
  type Trial,
} from './bandwidth-steps.ts';
import { designController, type Design, type DesignSettings } from './design.ts';
import { axisCount, LEAST_SAMPLES_PER_PERIOD } from './design-checks.ts';
import {
  betterOf,
  goingOnFrom,
  plainTuning,
  tightenedDesign,
  unlessNoResult,
} from './limited-design.ts';
import { lopsidedness } from './lopsided-axes.ts';
import type { PlantCase } from './plant-case.ts';
import { requireSteerable } from './steering.ts';
import { suggestSettings } from './suggest.ts';

/** How far a fresh search aims beyond the best crossover. */
const RIVAL_STRIDE = 1.04;
/** Multiples of the first bandwidth, until one keeps the limits. A bound or a decay rate may call for more. */
const OPENINGS = [1, 1 / 2, 2, 1 / 4, 1 / 8, 1 / 16];
/** The bandwidth keeps this factor from an integrator or roll-off frequency that is given. */
const FROM_CORNERS = 1.5;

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
      LEAST_STRIDE,
    ...over(goals.rollOffHz).map((hz) => hz / FROM_CORNERS),
  ]);
  const known = cases.map(({ model, measured }, k) => ({
    model: {
      ...model,
      delay: (model.delay ?? TARGET_DELAY_SAMPLES / target.sampleRateHz) + (target.extraDelay ?? 0),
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
  requireSteerable(cases, settings);
  const ratios = settings.goals.bandwidthHz;
  const [first, low, high] = rangeOf(cases, settings);
  axisCount(cases);
  const lopsided = lopsidedness(
    cases[0].model,
    ratios.map((ratio) => first * ratio),
  );
  // Otherwise γ would reach its cap by the outputs' units alone. Own weights are in those units already.
  const balance = settings.goals.scale || settings.goals.weights ? undefined : lopsided?.scale;
  const explained = (design: Design, ...remarks: string[]): Design => ({
    ...design,
    remarks: [
      ...design.remarks,
      ...(balance
        ? [
            `The errors are weighed by --scale ${balance.join()}, which balances the coupling of the axes.`,
          ]
        : []),
      ...remarks,
    ],
    warnings: [
      ...design.warnings,
      ...(lopsided && !design.chain?.actuatorMatrix ? [lopsided.warning] : []),
    ],
  });
  const at = (hz: number): DesignSettings => {
    monitor.onProgress?.({ stage: `Trying a bandwidth of ${figure(hz * ratios[0], 3)} Hz` });
    return {
      ...settings,
      goals: {
        ...settings.goals,
        ...(balance && { scale: balance }),
        bandwidthHz: ratios.map((ratio) => hz * ratio),
      },
    };
  };
  const trial = (
    hz: number,
    search: (settings: DesignSettings) => Design | undefined,
  ): Trial | undefined => {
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
  const pulled = (hz: number, from: Design, { heats }: Pace): Trial | undefined =>
    trial(clamp(hz, low, high), (own) =>
      tightenedDesign(cases, { ...goingOnFrom(from, own), pullsCrossover: true, heats }, monitor),
    );
  const onward = (from: Trial, pace: Pace): Trial =>
    climbed(from, pace.strides, (hz, design) => pulled(hz, design, pace), monitor.shouldStop);
  /** The basins are told apart without the limits, which cost most of the time. */
  function afresh(own: DesignSettings, design: typeof designController): Design | undefined {
    const plain = plainTuning(cases, { ...own, heats: ROUGH }, monitor);
    const { heats } = STRIDING;
    return plain && design(cases, { ...goingOnFrom(plain, own), heats }, monitor);
  }
  function opened(own: DesignSettings): Design | undefined {
    const hasty = own.start ? undefined : unlessNoResult(() => afresh(own, tightenedDesign));
    if (hasty && (hasty.status === 'ok' || monitor.shouldStop?.())) return hasty;
    const heats = own.start ? undefined : [ROUGH[0], ...STRIDING.heats];
    return betterOf(
      hasty,
      unlessNoResult(() => tightenedDesign(cases, { ...own, heats }, monitor)),
    );
  }

  let best: Trial | undefined;
  let nearest: Design | undefined;
  for (const hz of OPENINGS.map((factor) => factor * first).filter(
    (hz) => hz === first || (hz >= low && hz <= high),
  )) {
    const opening = trial(hz, opened);
    nearest = betterOf(nearest, opening?.design);
    if (opening && opening.crossoverHz > 0) best = opening;
    if (best ?? monitor.shouldStop?.()) break;
  }
  if (!best) {
    if (nearest) return explained(nearest);
    throw new NoResultError(
      `No stabilizing controller of this structure was found at bandwidths around ${figure(first * ratios[0], 3)} Hz: add a notch or raise the order, or give the bandwidth in Hz.`,
    );
  }
  best = onward(best, STRIDING);
  if (!settings.start && !monitor.shouldStop?.()) {
    const rival = trial(clamp(RIVAL_STRIDE * best.crossoverHz, low, high), (own) =>
      afresh({ ...own, pullsCrossover: true }, designController),
    );
    if (isBetter(rival, best)) best = rival;
  }
  best = onward(best, FINISHING);
  const { design } = best;
  const aimed = design.goals.map(({ bandwidthHz }) => figure(bandwidthHz)).join(', ');
  const remark = `The highest crossover found within the limits is ${figure(best.crossoverHz * ratios[0])} Hz${design.goals.length > 1 ? ' on axis 1, with the other axes in ratio or better' : ''}, on the worst case. The weights aim at ${aimed} Hz for it, and γ is theirs: the further it lies above 2, the more gain below the crossover was given up for it.`;
  return { ...explained(design, remark), highestCrossoverHz: best.crossoverHz * ratios[0] };
}

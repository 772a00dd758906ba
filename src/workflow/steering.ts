// What hard limits and direct tuning need of a design's cases and target.
import { InputError } from '../base/errors.ts';
import { largest, smallest } from '../base/numbers.ts';
import type { Model } from '../lti/state-space.ts';
import { delayed } from '../lti/sweep.ts';
import type { AxisGoals } from '../specify/goals.ts';
import { listedLimits, requireBoundsFit } from '../specify/hard-limits.ts';
import type { LoopDelay } from '../specify/loop-delay.ts';
import type { Sampling } from '../synthesize/criteria/running-controller.ts';
import type { Steering } from '../synthesize/criteria/servo-aim.ts';
import type { KnownPlant } from '../verify/checked-plant.ts';
import { withAliases } from '../verify/held-plant.ts';
import { tabulate } from '../verify/tabulate.ts';
import type { DesignSettings } from './design.ts';
import type { Target } from './design-file.ts';
import type { PlantCase } from './plant-case.ts';

/** A table starts this far below the bandwidth: beneath the slowest pole that a controller may have. */
const BELOW_BANDWIDTH = 1e5;
/** For γ it follows the delay this far beyond the lines and the roll-off, and ends where W₂ has long levelled off. */
const [BEYOND_LINES, BEYOND_ROLL_OFF] = [2, 1e4];

export const behind = (model: Model, seconds: number): Model => ({
  ...model,
  delay: (model.delay ?? 0) + seconds,
});

export function samplingOf(cases: readonly PlantCase[], target: Target): Sampling {
  const modelTs = cases.map(({ model }) => model.system.Ts).find((Ts) => Ts !== null);
  return {
    Ts: modelTs ?? 1 / target.sampleRateHz,
    method: target.discretization ?? (modelTs ? 'tustin' : 'foh'),
    prewarpHz: target.prewarpHz,
  };
}

/** A case as the final check takes it. */
export const plantInLoop = (
  { model, measured }: PlantCase,
  addedDelay: number,
  Ts: number,
): KnownPlant =>
  withAliases(
    { model: behind(model, addedDelay), measured: measured && delayed(measured, addedDelay) },
    Ts,
  );

/** Refuses what limits or direct tuning cannot be combined with. */
export function requireSteerable(
  cases: readonly PlantCase[],
  { structure, limits, direct, objective }: DesignSettings,
): void {
  if (structure.kind === 'full-order' && (direct || listedLimits(limits).length > 0)) {
    throw new InputError(
      `The full-order solution ${direct ? 'needs a model, so it cannot be tuned on the lines' : 'is not tuned, so it cannot keep hard limits'}: choose --order N or --pid.`,
    );
  }
  const sketched = cases.find(({ isSketch }) => isSketch);
  if (sketched && limits?.minDecayRate !== undefined) {
    throw new InputError(
      `A decay rate is that of a model's poles, and ${sketched.name} was not fitted: allow a fit, or leave out --min-decay.`,
    );
  }
  if (!direct) return;
  if (objective === 'h2')
    throw new InputError(
      'Direct tuning minimizes the H∞ norm: leave out --objective h2, or --direct.',
    );
  const unmeasured = cases.find(({ measured, model }) => !measured || model.system.Ts !== null);
  if (unmeasured) {
    throw new InputError(
      unmeasured.measured
        ? `Direct tuning continues the lines of ${unmeasured.name} by a continuous model: leave out the fit's sample rate.`
        : `Direct tuning works on measured lines, but ${unmeasured.name} is a model: give a response, or leave out --direct.`,
    );
  }
}

export function steeringOf(
  cases: readonly PlantCase[],
  settings: Pick<DesignSettings, 'limits' | 'direct' | 'tightening' | 'pullsCrossover' | 'target'>,
  goals: readonly AxisGoals[],
  delays: readonly LoopDelay[],
): Steering {
  const { limits = {}, direct, tightening = [], target } = settings;
  const listed = listedLimits(limits);
  if (!direct && listed.length === 0) return {};
  const sampling = samplingOf(cases, target);
  const nyquistHz = 0.5 / sampling.Ts;
  requireBoundsFit(limits, goals.length, target.sampleRateHz / 2);
  const plants = cases.map((one, k) => plantInLoop(one, delays[k].added, sampling.Ts));
  const lowHz = smallest([
    ...goals.map(({ bandwidthHz }) => bandwidthHz / BELOW_BANDWIDTH),
    ...(limits.bounds ?? []).map(({ points }) => points[0].hz),
  ]);
  const rollOffHz = largest(goals.map((axis) => axis.rollOffHz));
  return {
    ...(direct && {
      measured: plants.map((plant) => {
        const closeHz =
          BEYOND_LINES * Math.max(rollOffHz, largest(plant.measured?.frequencyHz ?? []));
        return tabulate(plant, lowHz, closeHz, Math.max(closeHz, BEYOND_ROLL_OFF * rollOffHz));
      }),
    }),
    ...(listed.length > 0 && {
      limited: {
        tables: plants.map((plant) => tabulate(plant, lowHz, nyquistHz)),
        sampling,
        crossoversHz: settings.pullsCrossover ? goals.map((axis) => axis.bandwidthHz) : undefined,
        isMapped: cases.every(({ model }) => model.system.Ts !== null),
        limits: listed.map((limit, k) => ({ ...limit, tightening: tightening.at(k) ?? 1 })),
      },
    }),
  };
}

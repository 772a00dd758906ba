// The main job: plant cases and goals in; a controller, its discrete form and its check out.
import { NoResultError } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import { figure } from '../base/numbers.ts';
import { discretize } from '../lti/discretize.ts';
import type { ContinuousSystem, DiscreteSystem, Model } from '../lti/state-space.ts';
import { delayed } from '../lti/sweep.ts';
import { fourBlockProblem } from '../specify/four-block.ts';
import { goalsPerAxis, type AxisGoals, type Goals } from '../specify/goals.ts';
import { loopDelay, rationalPlant } from '../specify/loop-delay.ts';
import type { PidSettings } from '../specify/pid-settings.ts';
import { synthesizeServo, type ServoStructure } from '../synthesize/servo-controller.ts';
import { checkLoop, type LoopCheck } from '../verify/loop-check.ts';
import { DEMANDING_GAMMA, describeObstacles } from '../verify/obstacles.ts';
import { axisCount, bandWarnings, requireReachable } from './design-checks.ts';
import type { Target } from './design-file.ts';
import { inFile, type PlantCase } from './plant-case.ts';

export interface DesignSettings {
  readonly goals: Goals;
  readonly structure: ServoStructure;
  readonly target: Target;
  readonly seed?: number;
}

export interface Design {
  /** Only an `ok` design may go on a machine; the others say why in `message`. */
  readonly status: 'ok' | 'unstable' | 'unverified' | 'goals-not-met';
  readonly message: string | null;
  /** On the model, recomputed from `controller`; the worst over the cases. */
  readonly gamma: number;
  /** No controller of any order has a lower γ on the model. */
  readonly lowerBound: number | null;
  /** For u = K·(r − y), in the user's units. */
  readonly controller: ContinuousSystem;
  readonly discrete: DiscreteSystem;
  readonly pid: PidSettings[] | null;
  readonly goals: AxisGoals[];
  /** The loop with `discrete`, on the worst case. */
  readonly margins: LoopCheck;
  readonly cases: { readonly name: string; readonly margins: LoopCheck }[];
  readonly remarks: string[];
  readonly warnings: string[];
}

/** Beyond these a loop is stable in name only, or no longer the one asked for. */
const WORST_GAMMA = 10;
const WORST_SENSITIVITY_DB = 12;
/** The share of the Nyquist frequency that tuned filters stay below. */
const BELOW_NYQUIST = 0.9;

const UNSTABLE_CONTROLLER =
  'The full-order optimum is itself unstable, so it diverges whenever the loop is open or saturated. For a machine, choose a fixed order or a PID: those are stable.';

const behind = (model: Model, seconds: number): Model => ({
  ...model,
  delay: (model.delay ?? 0) + seconds,
});

/** Unstable loops first, then unsure ones, then by sensitivity peak. */
const worstFirst = (a: LoopCheck, b: LoopCheck): number =>
  Number(a.stable) - Number(b.stable) ||
  Number(b.aliased) - Number(a.aliased) ||
  b.sensitivityPeakDb - a.sensitivityPeakDb;

function verdict(
  gamma: number,
  { name, margins }: Design['cases'][number],
  obstacles: () => string,
): Pick<Design, 'status' | 'message'> {
  const onWhat = `on the ${margins.basis === 'measurement' ? 'measured response' : 'model'} of ${name}`;
  const near = `near ${figure(margins.sensitivityPeakHz, 3)} Hz`;
  const cure =
    gamma > DEMANDING_GAMMA
      ? obstacles()
      : `The continuous design is sound, so ${margins.basis === 'measurement' ? 'the fit or the sampling' : 'the sampling'} stands in the way there: ${margins.basis === 'measurement' ? "raise the fit's order, " : ''}sample faster, or lower the bandwidth or the roll-off.`;
  if (!margins.stable)
    return {
      status: 'unstable',
      message: `The sampled loop is unstable ${onWhat}, ${near}. ${cure}`,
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
    message: `The goals cannot be met: the best controller found has ${figures}. ${cure}`,
  };
}

/** Designs one controller for all the cases. The first case sets the weights. */
export function designController(
  cases: readonly PlantCase[],
  settings: DesignSettings,
  monitor: Monitor = {},
): Design {
  const { structure, target, seed = 1 } = settings;
  const goals = goalsPerAxis(settings.goals, axisCount(cases));
  requireReachable(cases, goals, target);
  const delays = cases.map(({ model }) =>
    loopDelay(model, target.sampleRateHz, goals, target.extraDelay),
  );
  const models = cases.map(({ model }, k) => behind(model, delays[k].designedFor));
  const problem = inFile(cases[0].name, () =>
    fourBlockProblem(
      models.map((model) => rationalPlant(model, goals)),
      goals,
    ),
  );
  const fastestHz = (BELOW_NYQUIST * target.sampleRateHz) / 2;
  const { lowerBound, found } = synthesizeServo(problem, structure, {
    ...monitor,
    fastestHz,
    seed,
  });
  const obstacles = (): string =>
    describeObstacles({ model: models[0], goals, structure, lowerBound, reached: found });
  if (!found) {
    const cause = monitor.shouldStop?.()
      ? 'The search was cut short: allow it more time.'
      : obstacles();
    throw new NoResultError(
      `No stable controller of this structure was found that stabilizes the plant. ${cause}`,
    );
  }

  monitor.onProgress?.({ stage: 'Checking the sampled loop' });
  const modelTs = cases.map(({ model }) => model.system.Ts).find((Ts) => Ts !== null);
  const method = target.discretization ?? (modelTs ? 'tustin' : 'foh');
  const discrete = discretize(found.controller, modelTs ?? 1 / target.sampleRateHz, {
    method,
    prewarpHz: target.prewarpHz,
  });
  const checked = cases.map(({ name, model, measured }, k) => {
    const { added } = delays[k];
    return {
      name,
      margins: checkLoop(
        { model: behind(model, added), measured: measured && delayed(measured, added) },
        discrete,
      ),
    };
  });
  const [worst] = checked.toSorted((a, b) => worstFirst(a.margins, b.margins));
  const outcome = verdict(found.gamma, worst, obstacles);

  const perCase = (notes: (one: PlantCase, k: number) => readonly string[]): string[] =>
    cases.flatMap((one, k) =>
      notes(one, k).map((note) => (cases.length > 1 ? `${one.name}: ${note}` : note)),
    );
  const demanding = outcome.status === 'ok' && found.gamma > DEMANDING_GAMMA;
  return {
    ...outcome,
    gamma: found.gamma,
    lowerBound,
    controller: found.controller,
    discrete,
    pid: found.pid,
    goals,
    margins: worst.margins,
    cases: checked,
    remarks: perCase((one, k) => [...(one.remarks ?? []), ...delays[k].remarks]),
    warnings: [
      ...(found.isStable ? [] : [UNSTABLE_CONTROLLER]),
      ...perCase((one, k) => [
        ...(one.warnings ?? []),
        ...delays[k].warnings,
        ...bandWarnings(one, goals),
        ...checked[k].margins.warnings,
      ]),
      ...(demanding
        ? [`γ = ${figure(found.gamma, 3)}: the goals are missed noticeably. ${obstacles()}`]
        : []),
    ],
  };
}

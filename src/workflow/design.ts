// The main job: plant cases and goals in; a controller, its discrete form and its check out.
import { NoResultError } from '../base/errors.ts';
import { figure } from '../base/numbers.ts';
import { discretize } from '../lti/discretize.ts';
import type { ContinuousSystem, DiscreteSystem, Model } from '../lti/state-space.ts';
import { delayed } from '../lti/sweep.ts';
import { fourBlockProblem, type FourBlockProblem } from '../specify/four-block.ts';
import { goalsPerAxis, type AxisGoals, type Goals } from '../specify/goals.ts';
import { loopDelay, rationalPlant, type LoopDelay } from '../specify/loop-delay.ts';
import { idleNotchRemarks, type PidSettings } from '../specify/pid-settings.ts';
import type { NormFields, ObjectiveName } from '../synthesize/objectives.ts';
import type { ServoOptions } from '../synthesize/servo-context.ts';
import {
  synthesizeServo,
  type ServoController,
  type ServoMonitor,
  type ServoRequest,
} from '../synthesize/servo-controller.ts';
import { checkLoop, type LoopCheck } from '../verify/loop-check.ts';
import { DEMANDING_GAMMA, describeObstacles } from '../verify/obstacles.ts';
import { verdict, worstFirst, type Verdict } from '../verify/verdict.ts';
import { axisCount, bandWarnings, requireReachable } from './design-checks.ts';
import type { Target } from './design-file.ts';
import { inFile, type PlantCase } from './plant-case.ts';

export interface DesignSettings extends ServoRequest {
  readonly goals: Goals;
  readonly target: Target;
  readonly objective?: ObjectiveName;
  readonly seed?: number;
}

export interface CheckedCase {
  readonly name: string;
  /** As given or fitted. */
  readonly model: Model;
  /** The measured lines that were used; `null` for a model. */
  readonly bandHz: [number, number] | null;
  /** Seconds added to the model's and the measurement's own delay. */
  readonly addedDelay: number;
  readonly margins: LoopCheck;
}

export interface Design extends Verdict, NormFields {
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
  readonly cases: CheckedCase[];
  readonly remarks: string[];
  readonly warnings: string[];
}

/** A continuous controller that is not yet checked. */
export interface Tuning extends ServoController {
  readonly lowerBound: number | null;
  readonly goals: AxisGoals[];
  readonly delays: LoopDelay[];
  readonly obstacles: () => string;
}

/** The share of the Nyquist frequency that tuned filters stay below. */
const BELOW_NYQUIST = 0.9;

const UNSTABLE_CONTROLLER =
  'The full-order optimum is itself unstable, so it diverges whenever the loop is open or saturated. For a machine, choose a fixed order or a PID: those are stable.';
const PEAKS_UNBOUNDED =
  'The H2 objective averages over frequency and does not bound peaks: add a limit on the sensitivity, lower the bandwidth, or use --objective hinf.';
const UNTUNED = 'The controller was taken as given: change its parameters, or let it be tuned.';

const behind = (model: Model, seconds: number): Model => ({
  ...model,
  delay: (model.delay ?? 0) + seconds,
});

/** What the cases and the goals ask of a controller of any structure. */
export interface ServoProblem extends Pick<Tuning, 'goals' | 'delays'> {
  /** With the delay that is designed for. */
  readonly models: Model[];
  readonly problem: FourBlockProblem;
  readonly options: ServoOptions;
}

export function servoProblem(
  cases: readonly PlantCase[],
  settings: Omit<DesignSettings, keyof ServoRequest>,
  monitor: ServoMonitor,
): ServoProblem {
  const { target, objective, seed = 1 } = settings;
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
      models.map(({ system }) => system.Ts).find((Ts) => Ts !== null),
    ),
  );
  const fastestHz = (BELOW_NYQUIST * target.sampleRateHz) / 2;
  return { goals, delays, models, problem, options: { ...monitor, fastestHz, seed, objective } };
}

export function tuneController(
  cases: readonly PlantCase[],
  settings: DesignSettings,
  monitor: ServoMonitor = {},
): Tuning {
  const { structure } = settings;
  const { goals, delays, models, problem, options } = servoProblem(cases, settings, monitor);
  const { lowerBound, found } = synthesizeServo(problem, settings, options);
  const obstacles = (): string =>
    settings.search === 'none'
      ? UNTUNED
      : found?.objective === 'h2'
        ? PEAKS_UNBOUNDED
        : describeObstacles({
            model: models[0],
            goals,
            structure,
            lowerBound: settings.objective === 'h2' ? null : lowerBound,
            reached: found,
          });
  if (found) return { ...found, lowerBound, goals, delays, obstacles };
  const cause = monitor.shouldStop?.()
    ? 'The search was cut short: allow it more time.'
    : obstacles();
  throw new NoResultError(
    `No stable controller of this structure was found that stabilizes the plant. ${cause}`,
  );
}

function checkedCase(
  { name, model, measured }: PlantCase,
  addedDelay: number,
  discrete: DiscreteSystem,
): CheckedCase {
  const margins = checkLoop(
    { model: behind(model, addedDelay), measured: measured && delayed(measured, addedDelay) },
    discrete,
  );
  const lines = measured?.frequencyHz;
  return {
    name,
    model,
    bandHz: lines ? [lines[0], lines[lines.length - 1]] : null,
    addedDelay,
    margins,
  };
}

/** Designs one controller for all the cases. The first case sets the weights. */
export function designController(
  cases: readonly PlantCase[],
  settings: DesignSettings,
  monitor: ServoMonitor = {},
): Design {
  const tuning = tuneController(cases, settings, monitor);
  const { gamma, lowerBound, controller, pid, isStable, goals, delays, obstacles } = tuning;
  const { objective, hinfGamma } = tuning;
  // The thresholds of a sound design are for the H∞ norm, whichever was minimized.
  const peak = hinfGamma ?? gamma;
  const { target } = settings;
  monitor.onProgress?.({
    stage: 'Checking the sampled loop',
    gamma,
    lowerBound: lowerBound ?? undefined,
  });
  const modelTs = cases.map(({ model }) => model.system.Ts).find((Ts) => Ts !== null);
  const method = target.discretization ?? (modelTs ? 'tustin' : 'foh');
  const discrete = discretize(controller, modelTs ?? 1 / target.sampleRateHz, {
    method,
    prewarpHz: target.prewarpHz,
  });
  const checked = cases.map((one, k) => checkedCase(one, delays[k].added, discrete));
  const [worst] = checked.toSorted((a, b) => worstFirst(a.margins, b.margins));
  const outcome = verdict(peak, worst.name, worst.margins, obstacles);

  const perCase = (notes: (one: PlantCase, k: number) => readonly string[]): string[] =>
    cases.flatMap((one, k) =>
      notes(one, k).map((note) => (cases.length > 1 ? `${one.name}: ${note}` : note)),
    );
  const demanding = outcome.status === 'ok' && peak > DEMANDING_GAMMA;
  return {
    ...outcome,
    ...{ gamma, lowerBound, controller, discrete, pid, goals },
    ...{ objective, hinfGamma },
    margins: worst.margins,
    cases: checked,
    remarks: [
      ...perCase((one, k) => [...(one.remarks ?? []), ...delays[k].remarks]),
      ...idleNotchRemarks(pid ?? []),
    ],
    warnings: [
      ...(isStable ? [] : [UNSTABLE_CONTROLLER]),
      ...perCase((one, k) => [
        ...(one.warnings ?? []),
        ...delays[k].warnings,
        ...bandWarnings(one, goals),
        ...checked[k].margins.warnings,
      ]),
      ...(demanding
        ? [`γ = ${figure(peak, 3)}: the goals are missed noticeably. ${obstacles()}`]
        : []),
    ],
  };
}

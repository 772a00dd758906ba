// The main job: plant cases and goals in; a controller, its discrete form and its check out.
import { NoResultError } from '../base/errors.ts';
import { figure } from '../base/phrases.ts';
import { discretize } from '../lti/discretize.ts';
import type { ContinuousSystem, DiscreteSystem, Model } from '../lti/state-space.ts';
import type { ChainSettings } from '../specify/chain/schema.ts';
import { fourBlockProblem, type FourBlockProblem } from '../specify/four-block.ts';
import { goalsPerAxis, type AxisGoals, type Goals } from '../specify/goals.ts';
import { listedLimits, type HardLimits } from '../specify/hard-limits.ts';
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
import { gammaScale } from '../verify/gamma-scale.ts';
import { judgeLimits, type LimitReport } from '../verify/hard-limits.ts';
import { checkLoop, type LoopCheck } from '../verify/loop-check.ts';
import { describeObstacles } from '../verify/obstacles.ts';
import { verdict, withinLimits, worstFirst, type Verdict } from '../verify/verdict.ts';
import { caseNotes } from './case-notes.ts';
import { targetFor } from './chain-target.ts';
import { axisCount, bandWarnings, requireReachable } from './design-checks.ts';
import type { Target } from './design-file.ts';
import { directRemark, guidingModel } from './direct.ts';
import { inFile, type PlantCase } from './plant-case.ts';
import { behind, plantInLoop, requireSteerable, samplingOf, steeringOf } from './steering.ts';
import { checkScaledLoop, scaleAdvice } from './unlike-outputs.ts';
import { weightReport, type WeightReport } from './weight-report.ts';

export interface DesignSettings extends ServoRequest {
  readonly goals: Goals;
  readonly target: Target;
  readonly objective?: ObjectiveName;
  readonly limits?: HardLimits;
  /** For each of the listed limits, the factor by which the tuner overrates it. */
  readonly tightening?: readonly number[];
  /** Whether the crossover is drawn up to the bandwidth, as far as the limits allow. */
  readonly pullsCrossover?: boolean;
  /** Whether γ is taken on the measured lines. */
  readonly direct?: boolean;
  readonly seed?: number;
  /** Whether the result is to hold the generalized plants. */
  readonly writePlant?: boolean;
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

export interface Design extends WeightReport, Verdict, NormFields {
  /** On the model, recomputed from `controller`; the worst over the cases. */
  readonly gamma: number;
  /** No controller of any order has a lower γ on the model. */
  readonly lowerBound: number | null;
  /** For u = K·(r − y), in the user's units. */
  readonly controller: ContinuousSystem;
  readonly discrete: DiscreteSystem;
  readonly pid: PidSettings[] | null;
  /** The settings of a chain, or of a PID with decoupling. */
  readonly chain?: ChainSettings;
  readonly goals: AxisGoals[];
  /** The loop with `discrete`, on the worst case. */
  readonly margins: LoopCheck;
  readonly cases: CheckedCase[];
  /** Each hard limit, with what the sampled loop reaches. */
  readonly limits?: LimitReport[];
  /** Where γ is that of the measured lines: what continues them. A fit's `lowerBound` is no bound on them. */
  readonly direct?: 'with-fit' | 'without-fit';
  /** After a search for the highest bandwidth: the crossover of the first axis that all cases reach. */
  readonly highestCrossoverHz?: number;
  readonly remarks: string[];
  readonly warnings: string[];
}

/** A continuous controller that is not yet checked. */
export interface Tuning extends ServoController {
  readonly lowerBound: number | null;
  readonly goals: AxisGoals[];
  readonly delays: LoopDelay[];
  readonly obstacles: () => string;
  readonly problem: FourBlockProblem;
}

/** The share of the Nyquist frequency that tuned filters stay below. */
const BELOW_NYQUIST = 0.9;

const UNSTABLE_CONTROLLER =
  'The full-order optimum is itself unstable, so it diverges whenever the loop is open or saturated. For a machine, choose a fixed order or a PID: those are stable.';
const PEAKS_UNBOUNDED =
  'The H2 objective averages over frequency and does not bound peaks: add a limit on the sensitivity, lower the bandwidth, or use --objective hinf.';
const UNTUNED = 'The controller was taken as given: change its parameters, or let it be tuned.';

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
  const models = cases.map((one, k) => behind(guidingModel(one, goals), delays[k].designedFor));
  const problem = inFile(cases[0].name, () =>
    fourBlockProblem(
      models.map((model) => rationalPlant(model, goals)),
      goals,
      models.map(({ system }) => system.Ts).find((Ts) => Ts !== null),
    ),
  );
  const fastestHz = (BELOW_NYQUIST * target.sampleRateHz) / 2;
  const Ts = models.map(({ system }) => system.Ts).find(Boolean) ?? 1 / target.sampleRateHz;
  const steering = steeringOf(cases, settings, goals, delays);
  return {
    goals,
    delays,
    models,
    problem,
    options: { ...monitor, fastestHz, Ts, seed, objective, steering },
  };
}

export function tuneController(
  cases: readonly PlantCase[],
  settings: DesignSettings,
  monitor: ServoMonitor = {},
): Tuning {
  const { structure } = settings;
  requireSteerable(cases, settings);
  const target = targetFor(structure, settings.target);
  const { goals, delays, models, problem, options } = servoProblem(
    cases,
    { ...settings, target },
    monitor,
  );
  const { lowerBound: modelBound, found } = synthesizeServo(problem, settings, options);
  const lowerBound = cases.some(({ isSketch }) => isSketch) ? null : modelBound;
  const obstacles = (): string =>
    settings.search === 'none'
      ? UNTUNED
      : found?.objective === 'h2'
        ? PEAKS_UNBOUNDED
        : [
            scaleAdvice(problem),
            describeObstacles({
              model: models[0],
              goals,
              structure,
              lowerBound: settings.objective === 'h2' ? null : lowerBound,
              reached: found,
            }),
          ]
            .filter(Boolean)
            .join(' ');
  if (found) return { ...found, lowerBound, goals, delays, obstacles, problem };
  const cause = monitor.shouldStop?.()
    ? 'The search was cut short: allow it more time.'
    : obstacles();
  throw new NoResultError(
    `No stable controller of this structure was found that stabilizes the plant. ${cause}`,
  );
}

function checkedCase(one: PlantCase, addedDelay: number, discrete: DiscreteSystem): CheckedCase {
  const { name, model, measured } = one;
  const margins = checkLoop(plantInLoop(one, addedDelay, discrete.Ts), discrete);
  const lines = measured?.frequencyHz;
  return {
    name,
    model,
    bandHz: lines ? [lines[0], lines[lines.length - 1]] : null,
    addedDelay,
    margins,
  };
}

/** The worst case with each output multiplied by its scale; nothing where the scales are alike. */
function worstWithScales(
  cases: readonly PlantCase[],
  { goals, delays }: Tuning,
  discrete: DiscreteSystem,
): Pick<CheckedCase, 'name' | 'margins'> | undefined {
  const scales = goals.map(({ scale }) => scale);
  if (new Set(scales).size === 1) return undefined;
  return cases
    .map((one, k) => ({
      name: one.name,
      margins: checkScaledLoop(plantInLoop(one, delays[k].added, discrete.Ts), discrete, scales),
    }))
    .sort((a, b) => worstFirst(a.margins, b.margins))[0];
}

/** Designs one controller for all the cases. The first case sets the weights. */
export function designController(
  cases: readonly PlantCase[],
  settings: DesignSettings,
  monitor: ServoMonitor = {},
): Design {
  const target = targetFor(settings.structure, settings.target);
  const tuning = tuneController(cases, settings, monitor);
  const { gamma, lowerBound, controller, pid, isStable, goals, delays, obstacles } = tuning;
  const { objective, hinfGamma } = tuning;
  // The thresholds of a sound design are for the H∞ norm, whichever was minimized.
  const peak = hinfGamma ?? gamma;
  monitor.onProgress?.({
    stage: 'Checking the sampled loop',
    isChecking: true,
    gamma,
    lowerBound: lowerBound ?? undefined,
  });
  const sampling = samplingOf(cases, target);
  const discrete = discretize(controller, sampling.Ts, sampling);
  const checked = cases.map((one, k) => checkedCase(one, delays[k].added, discrete));
  const [worst] = checked.toSorted((a, b) => worstFirst(a.margins, b.margins));
  const scale = gammaScale(goals, objective === 'h2' ? null : lowerBound);
  const limits = judgeLimits(
    listedLimits(settings.limits),
    checked.map((one, k) => ({
      ...one,
      plant: plantInLoop(cases[k], one.addedDelay, discrete.Ts),
    })),
    discrete,
  );
  const allowedDb = settings.limits?.maxSensitivityDb;
  const judge = ({ name, margins }: Pick<CheckedCase, 'name' | 'margins'>): Verdict =>
    verdict(peak, name, margins, obstacles, scale, allowedDb);
  const plain = judge(worst);
  const scaled =
    plain.status === 'goals-not-met' ? worstWithScales(cases, tuning, discrete) : undefined;
  const outcome = withinLimits(scaled ? judge(scaled) : plain, limits, settings.search !== 'none');
  const models = checked.map(({ model, addedDelay }) => behind(model, addedDelay));
  const weights = weightReport(models, { ...tuning, gamma: peak, discrete }, settings.writePlant);

  const demanding = outcome.status === 'ok' && !settings.pullsCrossover && peak > scale.demanding;
  return {
    ...outcome,
    ...{ gamma, lowerBound, controller, discrete, pid, goals },
    ...{ objective, hinfGamma },
    chain: tuning.chain,
    ...weights,
    margins: worst.margins,
    cases: checked,
    ...(limits.length > 0 && { limits }),
    ...(settings.direct && {
      direct: cases.some(({ isSketch }) => isSketch) ? 'without-fit' : 'with-fit',
    }),
    remarks: [
      ...caseNotes(cases, (one, k) => [...(one.remarks ?? []), ...delays[k].remarks]),
      ...weights.remarks,
      ...caseNotes(cases, (one) => (settings.direct ? [directRemark(one)] : [])),
      ...idleNotchRemarks(pid ?? []),
      ...(tuning.remarks ?? []),
      ...(scaled
        ? [
            `The sensitivity peak that is listed mixes the outputs' units. With their scales it is ${figure(scaled.margins.sensitivityPeakDb, 3)} dB, and the design is judged by that.`,
          ]
        : []),
    ],
    warnings: [
      ...(isStable ? [] : [UNSTABLE_CONTROLLER]),
      ...caseNotes(cases, (one, k) => [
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

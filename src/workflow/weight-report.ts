// What a design's weights were and what they bought.
import { largest, range, toDecibels } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { plantToJson, type PlantJson } from '../formats/plant-json.ts';
import { abs } from '../linalg/complex.ts';
import { Matrix } from '../linalg/matrix.ts';
import { bilinearToDiscrete, inContinuousTime } from '../lti/bilinear.ts';
import { responseEntry } from '../lti/frequency-response.ts';
import { disturbanceCount, errorCount } from '../lti/generalized-plant.ts';
import {
  spedUp,
  withGains,
  withScaledStates,
  type DiscreteSystem,
  type Model,
  type SampleTime,
} from '../lti/state-space.ts';
import { modelResponse } from '../lti/sweep.ts';
import { integratorsOf, weightInLoopPlant, type FourBlockProblem } from '../specify/four-block.ts';
import type { AxisGoals } from '../specify/goals.ts';
import { integratorCount, readWeight } from '../specify/own-weights.ts';
import { weightBounds } from '../specify/weight-bounds.ts';
import { hasAxisPoles, smallDisturbance } from '../specify/weights.ts';
import { loopResponses } from '../verify/loop-responses.ts';

/** The sensitivity at one of the error weight's peaks. */
export interface Rejection {
  /** Counted from 1. */
  readonly axis: number;
  readonly hz: number;
  /** With the discrete controller, on the model of the worst case. */
  readonly sensitivityDb: number;
  /** What γ promises for the continuous controller. */
  readonly boundDb: number;
}

export interface WeightReport {
  /** Where the goals have peaks. */
  readonly rejections?: Rejection[];
  /** Each case's generalized plant, where asked for. */
  readonly plants?: PlantJson[];
  readonly remarks: string[];
}

interface Designed {
  readonly problem: FourBlockProblem;
  readonly goals: readonly AxisGoals[];
  /** The H∞ norm. */
  readonly gamma: number;
  readonly discrete: DiscreteSystem;
}

const BEHIND_INTEGRATOR =
  'The generalized plant measures (s + ω)/(2s) times the error, with ω at the integrator frequency: put that filter before a controller that "synth" finds for it.';

function rejections(
  models: readonly Model[],
  goals: readonly AxisGoals[],
  gamma: number,
  discrete: DiscreteSystem,
): Rejection[] | undefined {
  const all = goals.flatMap((own, axis) =>
    (own.peaks ?? []).map(({ hz }) => {
      const sensitivities = models.map((model) =>
        abs(responseEntry(loopResponses(modelResponse(model, [hz]), discrete).S, 0, axis, axis)),
      );
      const [bound] = weightBounds(models[0], own, axis, gamma, [hz]).S;
      const sensitivityDb = toDecibels(largest(sensitivities));
      return { axis: axis + 1, hz, sensitivityDb, boundDb: toDecibels(bound) };
    }),
  );
  return all.length > 0 ? all : undefined;
}

function axisRemarks(models: readonly Model[], goals: AxisGoals): string[] {
  const { problem, weights = [], bandwidthHz, integratorHz } = goals;
  const onError = weights.filter(({ on }) => on === 's');
  const lacksIntegrator =
    onError.some(({ multiply }) => !multiply) &&
    integratorCount(onError.map((weight) => readWeight(weight, bandwidthHz))) < 1;
  const isDisturbed =
    problem === 'mixed-sensitivity' &&
    !weights.some(({ on }) => on === 'input') &&
    models.some(({ system }) => hasAxisPoles(inContinuousTime(system), bandwidthHz));
  return [
    lacksIntegrator &&
      (integratorHz > 0
        ? `The error weight has no integrator, so it was multiplied by (s + ω)/s with ω at ${figure(integratorHz)} Hz for the integral action asked for.`
        : 'The error weight has no integrator, so the controller has none: --integrator HZ adds one.'),
    isDisturbed &&
      `S/KS/T alone would cancel the plant's integrators or undamped poles, so a disturbance at its input was added, ${figure(100 * smallDisturbance(goals), 2)} % as strong at the bandwidth as that at the output (--weight-input sets it). γ and the lower bound include it; the norm of S/KS/T alone is at most γ.`,
    weights.length > 0 &&
      'With weights of your own, each response stays below γ over its weights, and no value of γ is sound in itself: judge by the lower bound and the margins.',
  ].filter((remark) => remark !== false);
}

/** What was decided about the weights on the user's behalf. */
function weightRemarks(models: readonly Model[], goals: readonly AxisGoals[]): string[] {
  const perAxis = goals.map((axis) => axisRemarks(models, axis));
  return [...new Set(perAxis.flat())].map((remark) => {
    const axes = range(goals.length).filter((axis) => perAxis[axis].includes(remark));
    if (axes.length === goals.length) return remark;
    return `${axes.length > 1 ? 'Axes' : 'Axis'} ${axes.map((axis) => axis + 1).join(', ')}: ${remark}`;
  });
}

/**
 * Each case's generalized plant in the user's units, for `synth`. With integral action it measures
 * (s + ω_I)/(2s)·e, as in thesis 9.3.2, and otherwise e.
 */
function writtenPlants({ models, axes, units }: FourBlockProblem, Ts: SampleTime): PlantJson[] {
  const errorGain = integratorsOf(axes) > 0 ? 1 : 2;
  return models.map((G) => {
    const plant = weightInLoopPlant(G, axes);
    const behindOnes = (count: number, gains: number[]): Matrix =>
      Matrix.diagonal([...range(count).map(() => 1), ...gains]);
    const outputs = units.measurements.map((unit) => errorGain / unit);
    const inputs = units.controls.map((unit) => 1 / unit);
    const system = withScaledStates(
      withGains(
        behindOnes(errorCount(plant), outputs),
        spedUp(plant.system, units.radPerSecond),
        behindOnes(disturbanceCount(plant), inputs),
      ),
    );
    return plantToJson({ ...plant, system: Ts === null ? system : bilinearToDiscrete(system, Ts) });
  });
}

/** `models` hold the whole loop delay. */
export function weightReport(
  models: readonly Model[],
  { problem, goals, gamma, discrete }: Designed,
  writePlant = false,
): WeightReport {
  const Ts = models.some(({ system }) => system.Ts !== null) ? discrete.Ts : null;
  return {
    rejections: rejections(models, goals, gamma, discrete),
    plants: writePlant ? writtenPlants(problem, Ts) : undefined,
    remarks: [
      ...weightRemarks(models, goals),
      ...(writePlant && integratorsOf(problem.axes) > 0 ? [BEHIND_INTEGRATOR] : []),
    ],
  };
}

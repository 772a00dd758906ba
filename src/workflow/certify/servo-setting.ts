// A design's controller on its weighted problem, in the user's units.
import { attempt, InputError } from '../../base/errors.ts';
import { range, toRadPerSecond } from '../../base/numbers.ts';
import type { LinesPlant } from '../../certify/checker/certificate.ts';
import { chainFamily, entryFamily } from '../../certify/families.ts';
import { UNSTABLE, writtenPlant } from '../../certify/subject.ts';
import { scale } from '../../linalg/complex.ts';
import { ComplexStack } from '../../linalg/complex-stack.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { disturbanceCount, errorCount, type ContinuousPlant } from '../../lti/generalized-plant.ts';
import {
  channels,
  isContinuous,
  spedUp,
  stateCount,
  withGains,
  withScaledStates,
  type ContinuousSystem,
} from '../../lti/state-space.ts';
import { completeValues, realizeChain } from '../../specify/chain/controller.ts';
import { integratorsOf, withIntegrators } from '../../specify/four-block.ts';
import { inScaledUnits, inUserUnits, type LoopUnits } from '../../specify/scaling.ts';
import type { Assessment } from '../../synthesize/criteria/criterion.ts';
import { kindOf, type Criterion } from '../../synthesize/criteria/index.ts';
import type { LinesCriterion } from '../../synthesize/criteria/lines.ts';
import { weightsAt } from '../../synthesize/criteria/probes.ts';
import { servoContext } from '../../synthesize/servo-context.ts';
import { scaledStart } from '../../synthesize/warm-start.ts';
import type { ServoProblem } from '../design.ts';
import { plannedChain } from './given.ts';
import type { GivenController, Setting } from './setting.ts';

const ON_LINES =
  'The bound is for the measured lines and their continuation. Stability on them is judged by the Nyquist criterion, with the loop taken to turn the short way between two lines.';
const OF_INTEGRAL =
  'The integrators are held exact. A, B, C and D are those of the rest, as a controller of the errors and then their integrals.';

/** Only as many measurements are kept as `units` has. */
function inOwnUnits(plant: ContinuousPlant, units: LoopUnits): ContinuousPlant {
  const [nz, nw, { length }] = [errorCount(plant), disturbanceCount(plant), units.measurements];
  const undone = (count: number, factors: readonly number[]): Matrix =>
    Matrix.diagonal([...range(count).map(() => 1), ...factors.map((factor) => 1 / factor)]);
  const kept = channels(plant.system, range(nz + length), range(nw + plant.controls));
  const system = withGains(
    undone(nz, units.measurements),
    spedUp(kept, units.radPerSecond),
    undone(nw, units.controls),
  );
  return { system: withScaledStates(system), controls: plant.controls, measurements: length };
}

function weightedLines({ tables, probes: [probe], units }: LinesCriterion): LinesPlant[] {
  if ('response' in probe) throw new RangeError('The objective is no weighted problem.');
  return tables.map(({ response }) => {
    const frequencyHz = Array.from(response.frequencyHz);
    const G = new ComplexStack(response.outputs, response.inputs, response.values);
    const { R, V, Zw, Zu, Ze } = weightsAt(probe, units, frequencyHz);
    const error = R.plus(G.times(V), -1);
    const { rows, columns, data } = ComplexStack.blocks([
      [Zw.plus(Ze.times(error)), Zu.plus(Ze.times(G), -1)],
      [error, G.negated()],
    ]);
    const lines = frequencyHz.map((hz, k) => {
      const [real, imag] = range(2).map((part) =>
        range(rows).map((i) =>
          range(columns).map((j) => data[2 * ((k * rows + i) * columns + j) + part]),
        ),
      );
      return { radPerSecond: toRadPerSecond(hz), real, imag };
    });
    return { lines, controls: response.inputs, measurements: response.outputs };
  });
}

export function servoSetting({ problem, options }: ServoProblem, around: GivenController): Setting {
  const context = servoContext(problem, { ...options, onBest: undefined });
  const { units, axes } = problem;
  const [objective] = context.aim;
  const sharesIntegral = integratorsOf(axes) > 0;
  function rating(criterion: Criterion, K: ContinuousSystem): Assessment {
    const { gamma, peaks, poles } =
      attempt(() => kindOf(criterion).assess(criterion, K)) ?? UNSTABLE;
    return {
      gamma,
      peaks: peaks.map(({ gain, radPerSecond }) => ({
        gain,
        radPerSecond: radPerSecond * units.radPerSecond,
      })),
      poles: poles.map((pole) => scale(pole, units.radPerSecond)),
    };
  }
  const implemented = (K: ContinuousSystem): ContinuousSystem =>
    inUserUnits(withIntegrators(K), units);
  const common = { fullOrderBound: () => context.lowerBound || null, warnings: [] };
  if (!('system' in around)) {
    const plan = plannedChain(around, { units, Ts: options.Ts ?? null, sharesIntegral });
    const isOnLines = objective.kind === 'lines';
    return {
      ...common,
      plants: isOnLines
        ? weightedLines(objective)
        : context.plants.map((plant) => writtenPlant(inOwnUnits(plant, units))),
      family: chainFamily(plan, completeValues(plan)),
      rate: (values) => rating(objective, realizeChain(plan, values)),
      controller: (values) => implemented(realizeChain(plan, values)),
      remarks: isOnLines ? [ON_LINES] : [],
    };
  }
  const { system } = around;
  if (objective.kind === 'lines')
    throw new InputError(
      'On measured lines, only a PID or a chain can be certified: certify this controller on a fit.',
    );
  if (!isContinuous(system))
    throw new InputError('The controller is discrete: give the continuous one, controller.json.');
  const { K } = scaledStart(
    context,
    { kind: 'fixed-order', order: stateCount(system) },
    { controller: system },
  );
  const integrals = sharesIntegral
    ? units.measurements.map((unit) => unit * units.radPerSecond)
    : [];
  const wide = { ...units, measurements: [...units.measurements, ...integrals] };
  const family = entryFamily(inUserUnits(K, wide));
  const scaled = (values: readonly number[]): ContinuousSystem =>
    inScaledUnits({ ...family.system(values), Ts: null }, wide);
  return {
    ...common,
    plants: context.plants.map((plant) => writtenPlant(inOwnUnits(plant, wide))),
    family,
    rate: (values) => rating(objective, scaled(values)),
    controller: (values) => implemented(scaled(values)),
    remarks: sharesIntegral ? [OF_INTEGRAL] : [],
  };
}

import { attempt } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import { toHz } from '../base/numbers.ts';
import { Matrix } from '../linalg/matrix.ts';
import { balancedBy } from '../lti/balanced-reduction.ts';
import { splitStable } from '../lti/split.ts';
import type { FrequencyResponse } from '../lti/frequency-response.ts';
import { controllabilityGramian, observabilityGramian } from '../lti/gramians.ts';
import {
  stateCount,
  withGains,
  withScaledStates,
  type Model,
  type StateSpace,
} from '../lti/state-space.ts';
import { thinned, type Scales } from './channels.ts';
import { decouplingOf } from './decoupling.ts';
import { describeChoices, modesOf, type Mode } from './describe.ts';
import { fitDiscrete } from './discrete.ts';
import type { Found, Watch } from './found.ts';
import { highest, lowest } from './lines.ts';
import { missesOf, overallErrorOf, relativeErrorOf } from './misses.ts';
import { fitAxes } from './multi-axis/fit-axes.ts';
import { checkOptions, type FitOptions } from './options.ts';
import { prepareLines } from './prepare.ts';
import { fitAxis } from './single-axis/fit-axis.ts';
import { warningsAbout } from './warnings.ts';

export type { FitOptions, Mode };

/** Below the first mode, G ≈ gain / s^integrators, or gain / (s^integrators·(s + 2π·frictionHz)). */
export interface RigidBody {
  readonly gain: number;
  /** 0 where there is no friction pole. */
  readonly frictionHz: number;
}

export interface Fit {
  /** In the user's units, and continuous unless a sample rate was given. Its delay is a number, 0 or more. */
  readonly model: Model;
  /**
   * The rms of |model − data| / |data| over the band used. With several channels, |·| is the Frobenius
   * norm at each line, after the outputs and inputs are scaled to like size.
   */
  readonly relativeError: number;
  /** rms |model − data| / rms |data|, in which the peaks count most and noise in the valleys little. */
  readonly overallError: number;
  readonly bandHz: [number, number];
  /** The number of poles exactly at 0, or at z = 1, over all axes. */
  readonly integrators: number;
  /** Of a single axis. With several it is null: see `rigidBodyGain`. */
  readonly rigidBody: RigidBody | null;
  /** By output and input: G ≈ gain / s² between suspension and first mode, or gain / s for a speed. */
  readonly rigidBodyGain: number[][] | null;
  /** The input matrix T for which rigidBodyGain·T is diagonal; null where there is none. */
  readonly decoupling: number[][] | null;
  /** The complex pole pairs, by rising frequency. */
  readonly modes: Mode[];
  /** By rising order: this model, and those that the search met on its way, which are less polished. */
  readonly errorByOrder: { order: number; relativeError: number }[];
  /** Of the model's stable part, in the user's units; falling. */
  readonly hankelSingularValues: number[];
  /** What was chosen, and why. */
  readonly remarks: string[];
  readonly warnings: string[];
}

/** The errors of the models that were not chosen are taken on at most this many lines. */
const SAMPLED_LINES = 1000;
const STOPPED = 'The fit was stopped early: this is the best model up to then.';

/** The same response with `states` states: the added ones are stable, and neither driven nor seen. */
function withIdleStates({ A, B, C, D, Ts }: StateSpace, states: number, omega: number): StateSpace {
  const idle = states - A.rows;
  return {
    A: Matrix.blockDiagonal(
      A,
      Matrix.identity(idle).scaled(Ts === null ? -omega : Math.exp(-omega * Ts)),
    ),
    B: Matrix.stacked(B, Matrix.zeros(idle, B.columns)),
    C: Matrix.beside(C, Matrix.zeros(C.rows, idle)),
    D,
    Ts,
  };
}

function hankelValuesOf(system: StateSpace): number[] {
  const { stable } = splitStable(system);
  return balancedBy(stable, controllabilityGramian(stable), observabilityGramian(stable))
    .hankelSingularValues;
}

function errorsByOrder(
  { measurement, others }: Found,
  order: number,
  relativeError: number,
): Fit['errorByOrder'] {
  const lines = thinned(measurement, SAMPLED_LINES);
  const all = others
    .filter(({ system }) => stateCount(system) !== order)
    .map((model) => ({
      order: stateCount(model.system),
      relativeError: relativeErrorOf(lines, missesOf(lines, model)),
    }))
    .concat({ order, relativeError })
    .sort((a, b) => a.order - b.order);
  // A trial that a smaller model beats was a wrong turn of the search, and says nothing of its order.
  return all.filter(
    (one, i) =>
      one.order === order ||
      all.slice(0, i).every((smaller) => one.relativeError < smaller.relativeError),
  );
}

function inUsersUnits(found: Found, scales: Scales, options: FitOptions): Fit {
  const { model, measurement, rigid } = found;
  const [low, high] = [lowest(measurement.entries[0]), highest(measurement.entries[0])];
  const [left, right] = [Matrix.diagonal(scales.outputs), Matrix.diagonal(scales.inputs)];
  const system = withScaledStates(withGains(left, model.system, right));
  const gain = rigid && left.times(rigid.gain, right);
  const misses = missesOf(measurement, model);
  const relativeError = relativeErrorOf(measurement, misses);
  const order = options.order ?? stateCount(system);
  return {
    model: { system: withIdleStates(system, order, Math.sqrt(low * high)), delay: model.delay },
    relativeError,
    overallError: overallErrorOf(measurement, misses),
    bandHz: [toHz(low), toHz(high)],
    integrators: Math.max(0, found.integrators),
    rigidBody:
      rigid && gain?.data.length === 1
        ? { gain: gain.data[0], frictionHz: toHz(rigid.poles.at(0)?.omega ?? 0) }
        : null,
    rigidBodyGain: gain?.toRows() ?? null,
    decoupling: (rigid && decouplingOf(rigid.gain, scales))?.toRows() ?? null,
    modes: modesOf(found.sections),
    errorByOrder: errorsByOrder(found, stateCount(system), relativeError),
    hankelSingularValues: attempt(() => hankelValuesOf(system)) ?? [],
    remarks: describeChoices(found, options),
    warnings: warningsAbout(found, misses),
  };
}

/**
 * Fits a model with integrators and one delay to a response of any size, by least squares weighted
 * with the noise of each value. docs/fitting.md gives the method. The result is deterministic unless
 * the monitor stops it; a poor one comes back with warnings.
 */
export function fitResponse(
  response: FrequencyResponse,
  options: FitOptions = {},
  monitor: Monitor = {},
): Fit {
  checkOptions(options);
  const { measurement, scales, remarks, warnings } = prepareLines(response, options);
  const watch: Watch = {
    report: (stage) => monitor.onProgress?.({ stage }),
    shouldStop() {
      if (!warnings.includes(STOPPED) && monitor.shouldStop?.()) warnings.unshift(STOPPED);
      return warnings.includes(STOPPED);
    },
  };
  const fitter = measurement.entries.length > 1 ? fitAxes : fitAxis;
  const found =
    options.sampleRateHz === undefined
      ? fitter(measurement, options, watch)
      : fitDiscrete(fitter, measurement, 1 / options.sampleRateHz, options, watch);
  const fit = inUsersUnits(found, scales, options);
  return {
    ...fit,
    remarks: [...remarks, ...fit.remarks],
    warnings: [...warnings, ...fit.warnings],
  };
}

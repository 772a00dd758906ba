// The plant that a loop is checked on: the measurement within its band, the model outside.
import { InputError } from '../base/errors.ts';
import { toRadPerSecond } from '../base/numbers.ts';
import { selectPoints, type FrequencyResponse } from '../lti/frequency-response.ts';
import { interpolateEntry, intervalOf } from '../lti/interpolate.ts';
import { aboutZeroHz, offsetAt } from '../lti/offset-roots.ts';
import { inputCount, outputCount, type Model } from '../lti/state-space.ts';
import { prepareSweep } from '../lti/sweep.ts';

export interface KnownPlant {
  /** Holds the whole loop delay, that of the hold included. */
  readonly model: Model;
  /** Cut to the band that is trusted. */
  readonly measured?: FrequencyResponse;
}

/** A response at any frequencies, in the layout of `FrequencyResponse.values`. */
export type ResponseAt = (frequencyHz: readonly number[]) => Float64Array;

export interface CheckedPlant {
  readonly model: Model;
  readonly at: ResponseAt;
  readonly modelAt: ResponseAt;
  /** The measured frequencies; none where the model stands alone. */
  readonly linesHz: readonly number[];
  /** The same, with the frequency at each end where the model takes over. */
  readonly knotsHz: readonly number[];
  readonly isMeasuredAt: (hz: number) => boolean;
}

/** Measurement and model are joined over this ratio of frequencies, so that the curve has no gap. */
const JOIN = 1.01;

/** Prepares a model for many sweeps. Evaluating in z − 1 keeps the lowest frequencies accurate. */
export function prepareModel({ system, delay }: Model): ResponseAt {
  const sweep = prepareSweep(aboutZeroHz(system));
  const size = 2 * system.D.data.length;
  return (frequencyHz) => {
    const omegas = frequencyHz.map(toRadPerSecond);
    const values = sweep(omegas.map((omega) => offsetAt(omega, system.Ts)));
    if (!delay) return values;
    omegas.forEach((omega, point) => {
      const [cos, sin] = [Math.cos(omega * delay), Math.sin(omega * delay)];
      for (let at = point * size; at < (point + 1) * size; at += 2) {
        const re = values[at];
        values[at] = re * cos + values[at + 1] * sin;
        values[at + 1] = values[at + 1] * cos - re * sin;
      }
    });
    return values;
  };
}

function requireFit({ system }: Model, measured: FrequencyResponse): void {
  if (measured.outputs !== outputCount(system) || measured.inputs !== inputCount(system)) {
    throw new InputError(
      `The measurement is ${measured.outputs}×${measured.inputs} but the model is ${outputCount(system)}×${inputCount(system)}: give both for the same channels.`,
    );
  }
  if (!measured.values.every(Number.isFinite)) {
    throw new InputError('The measurement holds values that are not finite: remove those lines.');
  }
}

export function checkedPlant({ model, measured }: KnownPlant): CheckedPlant {
  if (!((model.delay ?? 0) >= 0)) throw new InputError('A delay cannot be negative.');
  if (measured) requireFit(model, measured);
  const modelAt = prepareModel(model);
  const lines = measured?.frequencyHz[0] === 0 ? selectPoints(measured, (hz) => hz > 0) : measured;
  if (!lines || lines.frequencyHz.length < 2) {
    return { model, at: modelAt, modelAt, linesHz: [], knotsHz: [], isMeasuredAt: () => false };
  }
  const { outputs, inputs } = lines;
  const size = 2 * outputs * inputs;
  const linesHz = Array.from(lines.frequencyHz);
  const [lowHz, highHz] = [linesHz[0] / JOIN, linesHz[linesHz.length - 1] * JOIN];
  const knotsHz = [lowHz, ...linesHz, highHz];
  const knots = new Float64Array(size * knotsHz.length);
  knots.set(modelAt([lowHz]));
  knots.set(lines.values, size);
  knots.set(modelAt([highHz]), knots.length - size);
  const joined = { frequencyHz: Float64Array.from(knotsHz), outputs, inputs, values: knots };
  const isMeasuredAt = (hz: number): boolean => hz > lowHz && hz < highHz;

  const at: ResponseAt = (frequencyHz) => {
    const values = new Float64Array(size * frequencyHz.length);
    const outside = modelAt(frequencyHz.filter((hz) => !isMeasuredAt(hz)));
    let [target, source] = [0, 0];
    for (const hz of frequencyHz) {
      const knot = intervalOf(joined.frequencyHz, hz);
      if (!isMeasuredAt(hz)) for (let k = 0; k < size; k++) values[target++] = outside[source++];
      else if (hz === knotsHz[knot]) {
        for (let k = 0; k < size; k++) values[target++] = knots[knot * size + k];
      } else {
        for (let k = 0; k < outputs * inputs; k++) {
          const { re, im } = interpolateEntry(joined, hz, Math.floor(k / inputs), k % inputs);
          values[target++] = re;
          values[target++] = im;
        }
      }
    }
    return values;
  };
  return { model, at, modelAt, linesHz, knotsHz, isMeasuredAt };
}

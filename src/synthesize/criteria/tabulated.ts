// A plant known by its response alone, and the Nyquist criterion on it.
import { sum, toRadPerSecond } from '../../base/numbers.ts';
import { abs, arg, complex, distance, divide, type Complex } from '../../linalg/complex.ts';
import { ComplexStack } from '../../linalg/complex-stack.ts';
import {
  buildResponse,
  responseEntry,
  type FrequencyResponse,
} from '../../lti/frequency-response.ts';
import { interpolateEntry, intervalOf } from '../../lti/interpolate.ts';

/** In the user's units. */
export interface TabulatedPlant {
  /** From far below the loop's slowest pole, up to where it has no gain left or the Nyquist frequency. */
  readonly response: FrequencyResponse;
  /** In rad/s: those on the imaginary axis or to its right. */
  readonly notStablePoles: readonly Complex[];
}

/** The damping of the stable twin that stands in for an undamped pole. */
const TWIN_DAMPING = 0.01;
/** A rough copy keeps a line once the value or the frequency has changed by this share. */
const ROUGH_CHANGE = 0.06;

/** The response on its lines, and interpolated between them. */
export function responseAt(
  response: FrequencyResponse,
  frequencyHz: readonly number[],
): ComplexStack {
  const { outputs, inputs } = response;
  const lines = frequencyHz.map((hz) => intervalOf(response.frequencyHz, hz));
  const G = new ComplexStack(outputs, inputs, response.values).pick(lines);
  frequencyHz.forEach((hz, k) => {
    if (hz === response.frequencyHz[lines[k]]) return;
    for (let entry = 0; entry < outputs * inputs; entry++) {
      const { re, im } = interpolateEntry(response, hz, Math.floor(entry / inputs), entry % inputs);
      G.data[2 * (k * outputs * inputs + entry)] = re;
      G.data[2 * (k * outputs * inputs + entry) + 1] = im;
    }
  });
  return G;
}

/** A diagonal entry on fewer lines: enough to find a start on. */
export function roughEntry(response: FrequencyResponse, axis: number): FrequencyResponse {
  const { frequencyHz } = response;
  const valueAt = (line: number): Complex => responseEntry(response, line, axis, axis);
  const kept = [0];
  for (let line = 1, last = 0; line < frequencyHz.length; line++) {
    const hasChanged =
      frequencyHz[line] > (1 + ROUGH_CHANGE) * frequencyHz[last] ||
      distance(valueAt(line), valueAt(last)) > ROUGH_CHANGE * abs(valueAt(last));
    if (hasChanged) kept.push((last = line));
  }
  return buildResponse(
    kept.map((line) => frequencyHz[line]),
    1,
    1,
    (k) => valueAt(kept[k]),
  );
}

/** The angle from each value to the next, the short way round. */
export const turnsOf = (values: readonly Complex[]): number[] =>
  values.slice(1).map((next, k) => arg(divide(next, values[k])));

/**
 * The closed loop's unstable poles, from det(I + G·K) on lines so close that it turns by less than half
 * a turn between them. Each pole of the open loop that is not stable is traded for a stable twin. The slope
 * of the first lines tells the integrators, whose quarter turns a stable loop gives back; each half turn
 * that is missing at the end is an unstable pole. Not a number where a value is not finite.
 */
export function unstablePoleCount(
  frequencyHz: readonly number[],
  determinants: readonly Complex[],
  notStablePoles: readonly Complex[],
): number {
  const omegas = frequencyHz.map(toRadPerSecond);
  const traded = notStablePoles.filter((pole) => abs(pole) > omegas[0]);
  const values = determinants.map((value, k) =>
    traded.reduce((product, pole) => {
      const width = Math.max(pole.re, TWIN_DAMPING * abs(pole));
      const gap = omegas[k] - pole.im;
      return divide(product, divide(complex(width, gap), complex(-pole.re, gap)));
    }, value),
  );
  const octave = Math.max(1, intervalOf(frequencyHz, 2 * frequencyHz[0]));
  const integrators =
    Math.log(abs(values[0]) / abs(values[octave])) / Math.log(omegas[octave] / omegas[0]);
  return Math.round(integrators / 2 - sum(turnsOf(values)) / Math.PI) + 0;
}

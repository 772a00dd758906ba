import { toRadPerSecond } from '../base/numbers.ts';
import { kernels, withScratch } from '../kernels/runtime.ts';
import { complex, multiply, polar, type Complex } from '../linalg/complex.ts';
import { hessenberg } from '../linalg/schur.ts';
import { buildResponse, responseEntry, type FrequencyResponse } from './frequency-response.ts';
import { withScaledStates, type Model, type SampleTime, type StateSpace } from './state-space.ts';

/** Evaluates a system at values of s or z, into the layout of `FrequencyResponse.values`. */
export type Sweep = (points: readonly Complex[]) => Float64Array;

/** jω, or e^(jω·Ts). */
export const pointAt = (radPerSecond: number, Ts: SampleTime): Complex =>
  Ts === null ? complex(0, radPerSecond) : polar(1, radPerSecond * Ts);

/** Reduces a system to Hessenberg form once; each point then costs O(n²). On a pole it is not finite. */
export function prepareSweep(system: StateSpace): Sweep {
  const { A, B, C, D } = withScaledStates(system);
  const { T, Z } = hessenberg(A);
  const matrices = [T, Z.T.times(B), C.times(Z), D];
  const [n, inputs, outputs] = [A.rows, D.columns, D.rows];
  return (points) =>
    withScratch((space) => {
      const [h, b, c, d] = matrices.map((matrix) => space.put(matrix.data));
      const interleaved = new Float64Array(2 * points.length);
      points.forEach(({ re, im }, k) => {
        interleaved[2 * k] = re;
        interleaved[2 * k + 1] = im;
      });
      const size = 2 * points.length * outputs * inputs;
      const [at, out] = [space.put(interleaved), space.reserve(size)];
      const work = space.reserve(2 * n * (n + 2 * inputs));
      kernels.sweepHessenberg(n, inputs, outputs, h, b, c, d, points.length, at, out, work);
      return space.take(out, size);
    });
}

export function systemResponse(
  system: StateSpace,
  frequencyHz: ArrayLike<number>,
): FrequencyResponse {
  const points = Array.from(frequencyHz, (hz) => pointAt(toRadPerSecond(hz), system.Ts));
  return {
    frequencyHz: Float64Array.from(frequencyHz),
    outputs: system.D.rows,
    inputs: system.D.columns,
    values: prepareSweep(system)(points),
  };
}

/** The response behind a further delay. */
export function delayed(response: FrequencyResponse, seconds: number): FrequencyResponse {
  const { frequencyHz, outputs, inputs } = response;
  return buildResponse(frequencyHz, outputs, inputs, (point, output, input) =>
    multiply(
      responseEntry(response, point, output, input),
      polar(1, -toRadPerSecond(frequencyHz[point]) * seconds),
    ),
  );
}

/** The response of a model, with its delay taken exactly. */
export function modelResponse(
  { system, delay }: Model,
  frequencyHz: ArrayLike<number>,
): FrequencyResponse {
  const response = systemResponse(system, frequencyHz);
  return delay ? delayed(response, delay) : response;
}

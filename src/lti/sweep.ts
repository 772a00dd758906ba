import { toRadPerSecond } from '../base/numbers.ts';
import { floats } from '../kernels/pool.ts';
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

export function interleaved(points: readonly Complex[]): Float64Array {
  const parts = floats(2 * points.length);
  for (let k = 0; k < points.length; k++) {
    parts[2 * k] = points[k].re;
    parts[2 * k + 1] = points[k].im;
  }
  return parts;
}

/** For a system whose A is upper Hessenberg already. */
export function hessenbergSweep({ A, B, C, D }: StateSpace): Sweep {
  const [n, inputs, outputs] = [A.rows, D.columns, D.rows];
  return (points) =>
    withScratch((space) => {
      const [h, b, c, d] = [A, B, C, D].map((matrix) => space.put(matrix.data));
      const size = 2 * points.length * outputs * inputs;
      const [at, out] = [space.put(interleaved(points)), space.reserve(size)];
      const work = space.reserve(2 * n * (n + 2 * inputs));
      kernels.sweepHessenberg(n, inputs, outputs, h, b, c, d, points.length, at, out, work);
      return space.take(out, size);
    });
}

/** Reduces a system to Hessenberg form once; each point then costs O(n²). On a pole it is not finite. */
export function prepareSweep(system: StateSpace): Sweep {
  const { A, B, C } = withScaledStates(system);
  const { T, Z } = hessenberg(A);
  return hessenbergSweep({ ...system, A: T, B: Z.T.times(B), C: C.times(Z) });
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

import { complex, type Complex } from '../linalg/complex.ts';
import { ComplexMatrix } from '../linalg/complex-matrix.ts';

/** A measured or computed response. */
export interface FrequencyResponse {
  /** Strictly rising. */
  readonly frequencyHz: Float64Array;
  readonly outputs: number;
  readonly inputs: number;
  /** By point, then output, then input, with real and imaginary parts interleaved. */
  readonly values: Float64Array;
  /** Of a measurement: E|error|² of each value, by point, output and input. */
  readonly variance?: Float64Array;
  /** Of a measurement: from 0 to 1, in the same layout. */
  readonly coherence?: Float64Array;
}

export function buildResponse(
  frequencyHz: ArrayLike<number>,
  outputs: number,
  inputs: number,
  entry: (point: number, output: number, input: number) => Complex,
): FrequencyResponse {
  const { data } = ComplexMatrix.build(frequencyHz.length, outputs * inputs, (point, k) =>
    entry(point, Math.floor(k / inputs), k % inputs),
  );
  return { frequencyHz: Float64Array.from(frequencyHz), outputs, inputs, values: data };
}

export function responseEntry(
  response: FrequencyResponse,
  point: number,
  output = 0,
  input = 0,
): Complex {
  const at = 2 * ((point * response.outputs + output) * response.inputs + input);
  return complex(response.values[at], response.values[at + 1]);
}

/** The matrix at one point. It shares the response's memory. */
export function responseMatrix(
  { outputs, inputs, values }: FrequencyResponse,
  point: number,
): ComplexMatrix {
  const size = 2 * outputs * inputs;
  return new ComplexMatrix(outputs, inputs, values.subarray(point * size, (point + 1) * size));
}

/** The points whose frequency and index pass the test. */
export function selectPoints(
  response: FrequencyResponse,
  isKept: (hz: number, point: number) => boolean,
): FrequencyResponse {
  const { frequencyHz, outputs, inputs } = response;
  const kept = [...frequencyHz.keys()].filter((point) => isKept(frequencyHz[point], point));
  const picked = (all: Float64Array): Float64Array => {
    const size = all.length / (frequencyHz.length || 1);
    const part = new Float64Array(kept.length * size);
    kept.forEach((point, k) => part.set(all.subarray(point * size, (point + 1) * size), k * size));
    return part;
  };
  const { values, variance, coherence } = response;
  return {
    frequencyHz: picked(frequencyHz),
    outputs,
    inputs,
    values: picked(values),
    ...(variance && { variance: picked(variance) }),
    ...(coherence && { coherence: picked(coherence) }),
  };
}

import { attempt } from '../base/errors.ts';
import { ComplexMatrix } from '../linalg/complex-matrix.ts';
import { complex, divide } from '../linalg/complex.ts';
import { Matrix } from '../linalg/matrix.ts';
import {
  buildResponse,
  responseEntry,
  responseMatrix,
  type FrequencyResponse,
} from '../lti/frequency-response.ts';
import type { StateSpace } from '../lti/state-space.ts';
import { systemResponse } from '../lti/sweep.ts';

/** The controller, the loop gain GK, and the four blocks with S = (I + GK)⁻¹. */
export type LoopResponses = Record<'K' | 'L' | 'S' | 'SG' | 'KS' | 'KSG', FrequencyResponse>;

export function product(a: FrequencyResponse, b: FrequencyResponse): FrequencyResponse {
  const [left, right] = [a.values, b.values];
  const values = new Float64Array(2 * a.frequencyHz.length * a.outputs * b.inputs);
  for (let row = 0, at = 0; at < values.length; row++) {
    const point = Math.floor(row / a.outputs);
    for (let j = 0; j < b.inputs; j++, at += 2) {
      for (let k = 0; k < a.inputs; k++) {
        const x = 2 * (row * a.inputs + k);
        const y = 2 * ((point * b.outputs + k) * b.inputs + j);
        values[at] += left[x] * right[y] - left[x + 1] * right[y + 1];
        values[at + 1] += left[x] * right[y + 1] + left[x + 1] * right[y];
      }
    }
  }
  return { frequencyHz: a.frequencyHz, outputs: a.outputs, inputs: b.inputs, values };
}

function sensitivity(L: FrequencyResponse): FrequencyResponse {
  if (L.outputs === 1) {
    return buildResponse(L.frequencyHz, 1, 1, (point) => {
      const { re, im } = responseEntry(L, point);
      return divide(complex(1), complex(1 + re, im));
    });
  }
  const I = ComplexMatrix.fromReal(Matrix.identity(L.outputs));
  const values = new Float64Array(L.values.length).fill(NaN);
  L.frequencyHz.forEach((_, point) => {
    attempt(() =>
      values.set(responseMatrix(L, point).shifted(1).solve(I).data, point * I.data.length),
    );
  });
  return { ...L, values };
}

/** The loop u = K·(r − y) on the lines of G. Cut G at the Nyquist frequency first for a discrete K. */
export function loopResponses(G: FrequencyResponse, controller: StateSpace): LoopResponses {
  const K = systemResponse(controller, G.frequencyHz);
  const L = product(G, K);
  const S = sensitivity(L);
  const KS = product(K, S);
  return { K, L, S, SG: product(S, G), KS, KSG: product(KS, G) };
}

/** The loop gain that one axis sees with the others closed: 1/Sᵢᵢ − 1. */
export const axisLoopGain = ({ S }: LoopResponses, axis: number): FrequencyResponse =>
  buildResponse(S.frequencyHz, 1, 1, (point) => {
    const { re, im } = divide(complex(1), responseEntry(S, point, axis, axis));
    return complex(re - 1, im);
  });

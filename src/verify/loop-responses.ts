import { attempt } from '../base/errors.ts';
import { ComplexMatrix } from '../linalg/complex-matrix.ts';
import { ComplexStack } from '../linalg/complex-stack.ts';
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

const stackOf = ({ outputs, inputs, values }: FrequencyResponse): ComplexStack =>
  new ComplexStack(outputs, inputs, values);

export const product = (a: FrequencyResponse, b: FrequencyResponse): FrequencyResponse => ({
  frequencyHz: a.frequencyHz,
  outputs: a.outputs,
  inputs: b.inputs,
  values: stackOf(a).times(stackOf(b)).data,
});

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

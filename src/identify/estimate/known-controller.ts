import { InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import type { ComplexMatrix } from '../../linalg/complex-matrix.ts';
import { responseMatrix } from '../../lti/frequency-response.ts';
import { modelResponse } from '../../lti/sweep.ts';
import type { Model } from '../../lti/state-space.ts';
import type { Averaging, Spectra } from './averaging.ts';
import { lineCount } from './fourier.ts';
import { inverseOf } from './line-estimate.ts';
import type { Records } from './records.ts';

/** Sets `result` to a + sign·M·b at each line, where a may be empty. */
function combine(
  result: Spectra,
  a: Spectra,
  sign: number,
  matrices: ReadonlyMap<number, ComplexMatrix>,
  b: Spectra,
): Spectra {
  result.forEach((spectrum, i) => (a.length > 0 ? spectrum.set(a[i]) : spectrum.fill(0)));
  for (const [line, { rows, columns, data }] of matrices) {
    const k = 2 * line;
    for (let i = 0, at = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++, at += 2) {
        result[i][k] += sign * (data[at] * b[j][k] - data[at + 1] * b[j][k + 1]);
        result[i][k + 1] += sign * (data[at] * b[j][k + 1] + data[at + 1] * b[j][k]);
      }
    }
  }
  return result;
}

/**
 * Supplies the signal that was not recorded, from excitation = input + K·output at each line. Without the
 * output this comes to G = K⁻¹(S⁻¹ − I), and fails where K is singular.
 */
export function withKnownController(
  averaging: Averaging,
  { inputs, outputs, sampleRateHz }: Records,
  controller: Model,
): Averaging {
  // A period's mean is a sound instrument as it is.
  if (inputs.length > 0 && outputs.length > 0 && averaging.method === 'periodic') return averaging;
  const lines = averaging.groups.flat();
  const hz = lines.map((line) => (line * sampleRateHz) / averaging.blockLength);
  const response = modelResponse(controller, hz);
  const matrices = new Map(
    lines.map((line, point) => {
      const K = responseMatrix(response, point);
      const matrix = outputs.length > 0 ? K : inverseOf(K);
      if (matrix?.data.every(Number.isFinite)) return [line, matrix];
      throw new InputError(
        `The controller is singular or infinite at ${figure(hz[point])} Hz: leave that line out with --band, or give all three signals.`,
      );
    }),
  );
  const made = range(response.outputs).map(
    () => new Float64Array(2 * lineCount(averaging.blockLength)),
  );
  return {
    ...averaging,
    spectraOf(experiment, block) {
      const spectra = averaging.spectraOf(experiment, block);
      const { instruments: d, inputs: u, outputs: y } = spectra;
      if (u.length === 0) return { ...spectra, inputs: combine(made, d, -1, matrices, y) };
      if (y.length > 0) return { ...spectra, instruments: combine(made, u, 1, matrices, y) };
      const outputs = combine(made, combine(made, [], 1, matrices, d), -1, matrices, u);
      return { ...spectra, outputs };
    },
  };
}

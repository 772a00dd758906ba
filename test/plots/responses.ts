import { readFileSync } from 'node:fs';
import { logSpaced } from '../../src/base/numbers.ts';
import { readInput } from '../../src/formats/input.ts';
import { complex, divide, multiply, polar } from '../../src/linalg/complex.ts';
import { buildResponse } from '../../src/lti/frequency-response.ts';
import { modelResponse } from '../../src/lti/sweep.ts';
import { casePath } from '../support/cases.ts';

const read = (name) => readInput(readFileSync(casePath(name)), name);

/** The measured 3×3 stage and its model, on the same lines. */
export function stageTraces() {
  const { response } = read('stage-centre.csv');
  const modelled = modelResponse(read('stage-centre.model.json').model, response.frequencyHz);
  return [
    { id: 'data', label: 'Measured', role: 'data', response },
    { id: 'model', label: 'Model', role: 'model', response: modelled },
  ];
}

/** A single-axis response from 1 Hz to 10 kHz. */
export function sampled(at, frequencyHz = logSpaced(1, 1e4, 2001)) {
  return buildResponse(frequencyHz, 1, 1, (point) => at(frequencyHz[point]));
}

/** Unit gain at 100 Hz. */
export const rigidBody = (hz, delay = 0) =>
  polar((100 / hz) ** 2, -Math.PI - 2 * Math.PI * hz * delay);

export const leadLoop = (hz) =>
  multiply(rigidBody(hz, 1e-4), divide(complex(1 / 3, hz / 100), complex(1, hz / 300)));

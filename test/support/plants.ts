import { readFileSync } from 'node:fs';
import { readInput } from '../../src/formats/input.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { series } from '../../src/lti/interconnect.ts';
import { minimalRealization } from '../../src/lti/minimal.ts';
import { channels } from '../../src/lti/state-space.ts';
import { modelResponse, systemResponse } from '../../src/lti/sweep.ts';
import { fromTransferFunction } from '../../src/lti/transfer-function.ts';
import { abs, add, complex, divide, multiply } from '../../src/linalg/complex.ts';
import { responseEntry } from '../../src/lti/frequency-response.ts';
import { logSpaced } from '../../src/base/numbers.ts';
import { casePath } from './cases.ts';

export const readCase = (name) => readInput(readFileSync(casePath(name)), name);

export const tf = (num, den, Ts = null) => fromTransferFunction(num, den, Ts);
export const scalar = (value) => Matrix.from([[value]]);

/** One axis of the simulated stage's true model. */
export function stageAxis(axis) {
  const { system, delay } = readCase('stage-centre.model.json').model;
  return { system: minimalRealization(channels(system, [axis], [axis])), delay };
}

/** A free mass with one resonance. */
export function flexibleMass(mass, hz, damping) {
  const w = 2 * Math.PI * hz;
  return series(tf([1 / mass], [1, 0, 0]), tf([w * w], [1, 2 * damping * w, w * w]));
}

/**
 * The four-block norm of thesis 9.3.1, written out for one axis and sampled densely. That matrix has
 * rank one, so its norm is the product of two lengths. It shares no code with the synthesis.
 */
export function fourBlockGamma(model, K, bandwidthHz, rollOffOrder = 1) {
  const hz = logSpaced(bandwidthHz / 1e4, bandwidthHz * 1e5, 40_000);
  const [G, C] = [modelResponse(model, hz), systemResponse(K, hz)];
  const gain = abs(responseEntry(modelResponse(model, [bandwidthHz]), 0));
  const corner = (r) => (rollOffOrder === 1 ? Math.hypot(1, r) : Math.hypot(1 - r * r, 1.4 * r));
  return hz.reduce((peak, f, k) => {
    const [g, c] = [responseEntry(G, k), responseEntry(C, k)];
    const S = abs(divide(complex(1), add(complex(1), multiply(g, c))));
    const W1 = Math.hypot(1, bandwidthHz / 5 / f) / 2;
    const W2 = ((gain / 2) * corner(f / (5 * bandwidthHz))) / corner(f / (500 * bandwidthHz));
    return Math.max(peak, S * Math.hypot(W1, W2 * abs(c)) * Math.hypot(1, abs(g) / gain));
  }, 0);
}

// How a disturbance reaches the error, at any frequencies.
import { NumericalError } from '../../base/errors.ts';
import { figure } from '../../base/phrases.ts';
import type { FrequencyResponse } from '../../lti/frequency-response.ts';
import type { DiscreteSystem } from '../../lti/state-space.ts';
import { checkedPlant, prepareModel } from '../checked-plant.ts';
import { withAliases } from '../held-plant.ts';
import { product } from '../loop-responses.ts';
import type { LoopCase } from '../loop.ts';
import { loopPoints } from '../return-difference.ts';

export type Path = (frequencyHz: readonly number[]) => FrequencyResponse;

export interface ErrorPaths {
  /** S = (I + G·K)⁻¹. */
  readonly outputSensitivity: Path;
  /** (I + K·G)⁻¹. */
  readonly inputSensitivity: Path;
  /** S·G. */
  readonly processSensitivity: Path;
  /** S·(I + G·K₀), from the error under the controller K₀ to the error under K. */
  readonly fromErrorUnder: (earlier: DiscreteSystem) => Path;
}

/** Keeps a round frequency off an undamped pole, where the open loop is infinite but the closed one is not. */
const BESIDE = 1 - 1e-9;

/** (I + a·b)⁻¹. */
function inverseReturn(a: FrequencyResponse, b: FrequencyResponse): FrequencyResponse {
  const [frequencyHz, n] = [Array.from(a.frequencyHz), a.outputs];
  const values = new Float64Array(2 * n * n * frequencyHz.length);
  loopPoints(frequencyHz, a.values, b.values, n, a.inputs).forEach(({ hz, sensitivity }, k) => {
    if (!sensitivity.every(Number.isFinite))
      throw new NumericalError(`The sensitivity is not finite at ${figure(hz)} Hz.`);
    values.set(sensitivity, 2 * n * n * k);
  });
  return { ...a, inputs: n, values };
}

/** On the plant that the margins are taken on: the measurement within its band, the model outside. */
export function errorPaths(one: LoopCase, controller: DiscreteSystem): ErrorPaths {
  const path =
    (at: (hz: readonly number[]) => Float64Array, outputs: number, inputs: number): Path =>
    (frequencyHz) => ({
      frequencyHz: Float64Array.from(frequencyHz),
      outputs,
      inputs,
      values: at(frequencyHz.map((hz) => BESIDE * hz)),
    });
  const { rows, columns } = controller.D;
  const controllerPath = (system: DiscreteSystem): Path =>
    path(prepareModel({ system, delay: null }), rows, columns);
  const G = path(checkedPlant(withAliases(one, controller.Ts)).at, columns, rows);
  const K = controllerPath(controller);
  return {
    outputSensitivity: (hz) => inverseReturn(G(hz), K(hz)),
    inputSensitivity: (hz) => inverseReturn(K(hz), G(hz)),
    processSensitivity(hz) {
      const plant = G(hz);
      return product(inverseReturn(plant, K(hz)), plant);
    },
    fromErrorUnder: (earlier) => (hz) => {
      const plant = G(hz);
      const S = inverseReturn(plant, K(hz));
      const SL = product(product(S, plant), controllerPath(earlier)(hz));
      return { ...S, values: S.values.map((value, k) => value + SL.values[k]) };
    },
  };
}

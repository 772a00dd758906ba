// The weights and the plant of a reduction, checked against the model that they go with.
import { InputError } from '../base/errors.ts';
import { range } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import type { Input } from '../formats/input.ts';
import { Matrix } from '../linalg/matrix.ts';
import type { GeneralizedPlant } from '../lti/generalized-plant.ts';
import { diagonalOf, series, sideBySide } from '../lti/interconnect.ts';
import { withPadeDelay } from '../lti/pade.ts';
import { describeSampleTime, isSameSampleTime } from '../lti/sample-time.ts';
import {
  amplified,
  channels,
  inputCount,
  isContinuous,
  isSiso,
  isStable,
  outputCount,
  staticGain,
  type Model,
  type SampleTime,
  type StateSpace,
} from '../lti/state-space.ts';

export interface NamedInput {
  readonly name: string;
  readonly input: Input;
}

/** Of a sample time, and of a delay in samples. */
const ROUNDING = 1e-9;
/** Within 1° of a delay until that has turned the phase by a turn and a half. */
export const PADE_ORDER = 8;
const LONGEST_DELAY_SAMPLES = 100;

export function modelIn({ name, input }: NamedInput): Model {
  if (input.kind === 'model') return input.model;
  throw new InputError(
    input.kind === 'response'
      ? `${name} is a frequency response, but a model is needed here: "loopwright fit" makes one.`
      : `${name} is a generalized plant, but a model is needed here: such a plant goes after --plant.`,
  );
}

function inTimeOf(system: StateSpace, Ts: SampleTime, name: string): StateSpace {
  if (isSameSampleTime(system.Ts, Ts, ROUNDING)) return { ...system, Ts };
  throw new InputError(
    `${name} is ${describeSampleTime(system.Ts, 10)}, but the model to reduce is ${describeSampleTime(Ts, 10)}: give both in the same kind of time.`,
  );
}

/** A single-channel weight applies to every channel. Its delay changes no gain, and so plays no part. */
export function weightOn(side: 'input' | 'output', G: StateSpace, source: NamedInput): StateSpace {
  const W = inTimeOf(modelIn(source).system, G.Ts, source.name);
  if (!isStable(W)) {
    throw new InputError(
      `${source.name}: a weight must be stable. Move an integrator's pole a little into the stable region.`,
    );
  }
  const [size, own] =
    side === 'input' ? [inputCount(G), outputCount(W)] : [outputCount(G), inputCount(W)];
  if (isSiso(W)) return diagonalOf(...range(size).map(() => W));
  if (own === size) return W;
  throw new InputError(
    `${source.name} has ${own} channels where it meets the model's ${size} ${side}s: give ${size}, or a single-channel weight for all.`,
  );
}

function withDelayStates({ system, delay }: Model, name: string): StateSpace {
  if (isContinuous(system)) return withPadeDelay({ system, delay }, PADE_ORDER);
  const samples = (delay ?? 0) / (system.Ts ?? 1);
  const whole = Math.round(samples);
  if (Math.abs(samples - whole) > ROUNDING * samples || whole > LONGEST_DELAY_SAMPLES) {
    throw new InputError(
      `${name}: its delay is ${figure(samples, 10)} samples. Give a whole number of them, up to ${LONGEST_DELAY_SAMPLES}.`,
    );
  }
  const I = Matrix.identity(inputCount(system));
  const shift = { A: I.scaled(0), B: I, C: I, D: I.scaled(0), Ts: system.Ts };
  return series(...range(whole).map(() => shift), system);
}

/** The loop that K closes. For a plain plant, u = K·(r − y), it is the map from r to r − y. */
export function loopAround(K: StateSpace, { name, input }: NamedInput): GeneralizedPlant {
  const plant = input.kind === 'plant' ? input.plant : undefined;
  const G = plant?.system ?? withDelayStates(modelIn({ name, input }), name);
  const [controls, measurements] = plant
    ? [plant.controls, plant.measurements]
    : [inputCount(G), outputCount(G)];
  if (outputCount(K) !== controls || inputCount(K) !== measurements) {
    throw new InputError(
      `${name} needs a ${controls}×${measurements} controller, but the model to reduce is ${outputCount(K)}×${inputCount(K)}.`,
    );
  }
  const system = inTimeOf(G, K.Ts, name);
  if (plant) return { ...plant, system };
  const I = Matrix.identity(measurements);
  const error = sideBySide(staticGain(I, K.Ts), amplified(system, -1));
  const twice = [...range(measurements), ...range(measurements)];
  return { system: channels(error, twice, range(inputCount(error))), controls, measurements };
}

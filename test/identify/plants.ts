import { logSpaced, range } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { abs, add, complex, distance, divide, multiply, polar } from '../../src/linalg/complex.ts';
import { buildResponse, responseEntry } from '../../src/lti/frequency-response.ts';

// Plants in closed form: a plant is a function from Hz to a complex number.
export const constant = (gain) => () => complex(gain);
/** 2π·atHz / s. */
export const integrator = (atHz) => (hz) => complex(0, -atHz / hz);
export const lead = (atHz) => (hz) => complex(1, hz / atHz);
export const antiresonance = (atHz, damping) => (hz) =>
  complex(1 - (hz / atHz) ** 2, (2 * damping * hz) / atHz);
export const inverse = (plant) => (hz) => divide(complex(1), plant(hz));
export const lag = (atHz) => inverse(lead(atHz));
export const resonance = (atHz, damping) => inverse(antiresonance(atHz, damping));
export const delay = (seconds) => (hz) => polar(1, -2 * Math.PI * hz * seconds);
export const chain =
  (...plants) =>
  (hz) =>
    plants.reduce((value, plant) => multiply(value, plant(hz)), complex(1));

export const linearSpaced = (low, high, count) =>
  range(count).map((i) => low + ((high - low) * i) / (count - 1));

/** The plant's response with complex Gaussian noise: a share of its size, and an absolute floor. */
export function measured(plant, frequencyHz, { noise = 0, floor = 0, seed = 1 } = {}) {
  const random = seededRandom(seed);
  return buildResponse(frequencyHz, 1, 1, (k) => {
    const value = plant(frequencyHz[k]);
    const deviation = Math.hypot(noise * abs(value), floor) / Math.SQRT2;
    return add(value, complex(deviation * random.normal(), deviation * random.normal()));
  });
}

export function rmsRelativeError(response, truth) {
  const squares = range(truth.frequencyHz.length).map((k) => {
    const expected = responseEntry(truth, k);
    return (distance(responseEntry(response, k), expected) / abs(expected)) ** 2;
  });
  return Math.sqrt(squares.reduce((a, b) => a + b) / squares.length);
}

/** A machine of any scale, with one of five rigid bodies and up to four modes, and its measurement. */
export function randomMachine(seed) {
  const random = seededRandom(seed);
  const between = (low, high) => low * (high / low) ** random.uniform();
  const oneOf = (...choices) => choices[Math.floor(random.uniform() * choices.length)];
  const top = between(10, 1e7);
  const bottom = top / between(50, 1000);
  const [kind, integrators, rigidOrder, rigid] = oneOf(
    ['mass', 2, 2, chain(integrator(top), integrator(top))],
    ['friction', 1, 2, chain(integrator(top), lag(bottom * between(0.3, 3)))],
    ['velocity', 1, 1, integrator(top)],
    ['suspension', 0, 2, resonance(bottom * between(2, 5), between(0.05, 0.5))],
    ['stiff', 0, 0, constant(1)],
  );
  const modeCount = oneOf(1, 2, 3, 4);
  const factors = range(modeCount).map((i) => {
    const hz = 0.12 * top * 7 ** ((i + random.uniform(0.15, 0.85)) / modeCount);
    const mode = resonance(hz, between(0.01, 0.06));
    const realZeros = chain(lead(hz * between(1, 2)), lead(-hz * between(1, 2)));
    const collocated = antiresonance(hz * random.uniform(0.75, 0.95), between(0.01, 0.06));
    return chain(mode, oneOf(collocated, collocated, constant(1), realZeros));
  });
  const hasFilter = random.uniform() < 0.4;
  if (hasFilter) factors.push(lag(top * between(0.1, 0.7)));
  const seconds = oneOf(0, between(0.3, 3), between(0.3, 3), between(3, 40)) / (2 * Math.PI * top);
  const gain = oneOf(1, 1, -1) * between(1e-9, 1e9);
  const count = oneOf(100, 300, 1000, 4000);
  return {
    kind,
    plant: chain(constant(gain), rigid, ...factors, delay(seconds)),
    frequencyHz: oneOf(logSpaced, linearSpaced)(bottom, top, count),
    noise: oneOf(0, 0.003, 0.02, 0.1),
    order: rigidOrder + 2 * modeCount + Number(hasFilter),
    integrators,
    seconds,
    gain,
  };
}

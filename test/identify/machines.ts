import { logSpaced, range } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { abs, add, complex, distance, multiply, scale } from '../../src/linalg/complex.ts';
import { buildResponse, responseEntry } from '../../src/lti/frequency-response.ts';
import { chain, constant, delay, integrator, lag, linearSpaced, resonance } from './plants.ts';

// A machine in closed form is a sum of terms: a plant, how each output sees it and how each input drives it.
const ones = (values) => values.map(() => 1);

/** The response with noise: a share of each entry, and a tenth of that share of the line's largest. */
export function responseOf(machine, frequencyHz, { noise = 0, seed = 1 } = {}) {
  const { terms, seconds = 0 } = machine;
  const { outputUnits = ones(terms[0].seen), inputUnits = ones(terms[0].driven) } = machine;
  const random = seededRandom(seed);
  let [line, peak] = [[], 0];
  return buildResponse(frequencyHz, outputUnits.length, inputUnits.length, (k, i, j) => {
    if (i + j === 0) {
      const values = terms.map(({ plant }) =>
        multiply(plant(frequencyHz[k]), delay(seconds)(frequencyHz[k])),
      );
      line = outputUnits.map((_, output) =>
        inputUnits.map((_, input) =>
          terms.reduce(
            (total, { seen, driven }, t) =>
              add(total, scale(values[t], seen[output] * driven[input])),
            complex(0),
          ),
        ),
      );
      peak = Math.max(...line.flat().map(abs));
    }
    const deviation = (noise * Math.hypot(abs(line[i][j]), peak / 10)) / Math.SQRT2;
    const error = complex(deviation * random.normal(), deviation * random.normal());
    return scale(add(line[i][j], error), outputUnits[i] * inputUnits[j]);
  });
}

/** The rms over the lines of ‖response − truth‖ / ‖truth‖ in the Frobenius norm, with the units taken out. */
export function rmsMatrixError(response, truth, { outputUnits, inputUnits } = {}) {
  const squares = range(truth.frequencyHz.length).map((k) => {
    let [error, size] = [0, 0];
    for (const i of range(truth.outputs)) {
      for (const j of range(truth.inputs)) {
        const unit = (outputUnits?.[i] ?? 1) * (inputUnits?.[j] ?? 1);
        const expected = responseEntry(truth, k, i, j);
        error += (distance(responseEntry(response, k, i, j), expected) / unit) ** 2;
        size += (abs(expected) / unit) ** 2;
      }
    }
    return error / size;
  });
  return Math.sqrt(squares.reduce((a, b) => a + b) / squares.length);
}

const SIZES = [
  [2, 2],
  [3, 3],
  [1, 3],
  [2, 2],
  [3, 2],
  [4, 4],
  [2, 1],
  [2, 4],
  [3, 3],
  [2, 2],
  [6, 6],
];
const KINDS = ['mass', 'friction', 'suspension', 'stiff', 'speed', 'mixed', 'filtered'];

/** A machine of any scale and units. The seed runs through every size with every kind of rigid body. */
export function randomMachine(seed, [outputs, inputs] = SIZES[seed % SIZES.length]) {
  const random = seededRandom(seed);
  const between = (low, high) => low * (high / low) ** random.uniform();
  const oneOf = (...choices) => choices[Math.floor(random.uniform() * choices.length)];
  const kind = KINDS[seed % KINDS.length];
  const top = between(10, 1e6);
  const bottom = top / between(80, 500);
  const squared = (hz) => constant((top / hz) ** 2);
  const sprung = (hz, damping) => chain(squared(hz), resonance(hz, damping));
  const bodies = {
    mass: () => ({ plant: chain(integrator(top), integrator(top)), integrators: 2 }),
    friction: (hz = bottom * between(0.3, 3)) => ({
      plant: chain(integrator(top * (top / hz)), lag(hz)),
      integrators: 1,
    }),
    suspension: () => ({
      plant: sprung(bottom * between(1.5, 4), between(0.05, 0.4)),
      integrators: 0,
    }),
  };
  const body =
    bodies[kind] ?? (kind === 'mixed' ? () => oneOf(...Object.values(bodies))() : bodies.mass);
  const near = (count, axis) =>
    range(count).map((i) => (i % Math.min(outputs, inputs) === axis ? 1 : 0.15 * random.normal()));
  const rigid = range(kind === 'stiff' ? 0 : Math.min(outputs, inputs)).map((axis) => ({
    ...body(),
    seen: near(outputs, axis),
    driven: near(inputs, axis),
  }));
  const count = Math.max(outputs, inputs) + oneOf(0, 1, 2, 3);
  const modes = range(count).map((i) =>
    sprung(0.12 * top * 7 ** ((i + random.uniform(0.15, 0.85)) / count), between(0.01, 0.05)),
  );
  const isRepeated = Math.min(outputs, inputs) > 1 && random.uniform() < 0.4;
  if (isRepeated) modes.push(modes[0]);
  const shape = (size) => range(size).map(() => oneOf(-1, 1) * between(0.2, 0.9));
  const flexible = modes.map((plant) => ({ plant, seen: shape(outputs), driven: shape(inputs) }));
  const after =
    { speed: (hz) => complex(0, hz / top), filtered: lag(top * between(0.2, 0.6)) }[kind] ??
    constant(1);
  const lines = oneOf(300, 1000, 3000);
  return {
    kind,
    terms: [...rigid, ...flexible].map((term) => ({ ...term, plant: chain(term.plant, after) })),
    seconds: oneOf(0, between(0.3, 3), between(0.3, 3), between(3, 20)) / (2 * Math.PI * top),
    outputUnits: range(outputs).map(() => between(1e-9, 1e6)),
    inputUnits: range(inputs).map(() => between(1e-4, 1e4)),
    frequencyHz: (lines > 300 ? oneOf(logSpaced, linearSpaced) : logSpaced)(bottom, top, lines),
    noise: oneOf(0, 0.003, 0.01, 0.05),
    order:
      (kind === 'speed' ? 1 : 2) * rigid.length +
      2 * modes.length +
      (kind === 'filtered' ? rigid.length : 0),
    integrators: rigid.reduce(
      (total, one) => total + one.integrators - Number(kind === 'speed'),
      0,
    ),
  };
}

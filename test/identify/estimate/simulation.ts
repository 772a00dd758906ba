// Sampled plants and loops, simulated by their difference equations, with their responses in closed form.
import { range, sum } from '../../../src/base/numbers.ts';
import { seededRandom } from '../../../src/base/random.ts';
import { abs, add, complex, distance, divide, polar } from '../../../src/linalg/complex.ts';
import { responseEntry } from '../../../src/lti/frequency-response.ts';

export const RATE = 1000;

/** In powers of z⁻¹, with a delay of at least one sample. */
export const resonance = (hz, radius, gain = 1) => ({
  b: [0, 0.1 * gain, 0.05 * gain],
  a: [1, -2 * radius * Math.cos((2 * Math.PI * hz) / RATE), radius ** 2],
});

export const single = [[resonance(80, 0.85)]];
export const coupled = [
  [resonance(80, 0.85), resonance(150, 0.8, 0.4)],
  [resonance(40, 0.8, -0.2), resonance(200, 0.85, 3)],
];

export function responseOf({ b, a }, hz) {
  const at = (c) =>
    c.reduce((s, v, k) => add(s, polar(v, (-2 * Math.PI * hz * k) / RATE)), complex(0));
  return divide(at(b), at(a));
}

export function whiteNoise(length, seed, size = 1) {
  const random = seededRandom(seed);
  return new Float64Array(length).map(() => size * random.normal());
}

export const repeated = (period, times) =>
  new Float64Array(period.length * times).map((_, n) => period[n % period.length]);

/** Unit sines at these multiples of 1/period, which need not be whole. */
export function sines(length, period, lines, seed = 1) {
  const random = seededRandom(seed);
  const phases = lines.map(() => random.uniform(0, 2 * Math.PI));
  return new Float64Array(length).map((_, n) =>
    sum(lines.map((k, i) => Math.sin((2 * Math.PI * k * n) / period + phases[i]))),
  );
}

/** One experiment with u = d − K·y for a static K, and white noise on the measured y. */
export function simulate(plant, d, { K = [], noise = 0, seed = 99 } = {}) {
  const { length } = d[0];
  const u = d.map((x) => Float64Array.from(x));
  const y = plant.map((_, i) => whiteNoise(length, 1000 * seed + i, noise));
  const parts = plant.map((row) => row.map(() => new Float64Array(length)));
  for (let n = 0; n < length; n++) {
    for (let i = 0; i < y.length; i++) {
      for (let j = 0; j < u.length; j++) {
        const [{ b, a }, part] = [plant[i][j], parts[i][j]];
        for (let k = 1; k < a.length && k <= n; k++)
          part[n] += b[k] * u[j][n - k] - a[k] * part[n - k];
        y[i][n] += part[n];
      }
    }
    K.forEach((row, j) => row.forEach((gain, i) => (u[j][n] -= gain * y[i][n])));
  }
  return { d, u, y };
}

/** `roles` names the signals that were logged. */
export function recordsOf(experiments, roles = 'uy') {
  const channels = (role) =>
    roles.includes(role)
      ? experiments[0][role].map((_, c) => ({
          name: `${role}${c + 1}`,
          samples: experiments.map((one) => one[role][c]),
        }))
      : [];
  const [excitations, inputs, outputs] = [...'duy'].map(channels);
  return { sampleRateHz: RATE, excitations, inputs, outputs };
}

/** The relative error of each value, in the layout of the variance. */
export const errorsOf = (response, plant) =>
  [...response.frequencyHz].flatMap((hz, k) =>
    plant.flatMap((row, i) =>
      range(row.length).map((j) => {
        const truth = responseOf(row[j], hz);
        return distance(responseEntry(response, k, i, j), truth) / abs(truth);
      }),
    ),
  );

export const mean = (values) => sum(values) / values.length;

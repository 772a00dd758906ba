import { range, toRadPerSecond } from '../../src/base/numbers.ts';
import { complex } from '../../src/linalg/complex.ts';
import { fromZeroPoleGain } from '../../src/lti/zero-pole-gain.ts';

export function rootPair(hz, damping) {
  const omega = toRadPerSecond(hz);
  const im = omega * Math.sqrt(1 - damping ** 2);
  return [complex(-damping * omega, im), complex(-damping * omega, -im)];
}

export const realRoot = (hz) => complex(-toRadPerSecond(hz));

/** Stable real roots and pairs, spread evenly on a log scale. */
export function randomRoots(random, count, lowHz, highHz) {
  const roots = [];
  while (roots.length < count) {
    const hz = lowHz * (highHz / lowHz) ** random.uniform();
    const isPair = roots.length + 2 <= count && random.uniform() < 0.7;
    roots.push(...(isPair ? rootPair(hz, 10 ** random.uniform(-2.5, -0.1)) : [realRoot(hz)]));
  }
  return roots;
}

/** A PID with two notches and a low-pass, for a crossover near `hz`. */
export const pidWithNotchesFactors = (hz, gain = 1) => ({
  zeros: [realRoot(hz / 5), realRoot(hz / 3), ...[4, 7].flatMap((k) => rootPair(k * hz, 0.01))],
  poles: [
    complex(0),
    realRoot(3 * hz),
    ...[4, 7].flatMap((k) => rootPair(k * hz, 0.4)),
    ...rootPair(9 * hz, 0.6),
  ],
  gain: 3 * gain * toRadPerSecond(9 * hz) ** 2,
});

export const pidWithNotches = (hz, gain = 1) =>
  fromZeroPoleGain(pidWithNotchesFactors(hz, gain), null);

/** An integrator, and `pairs` resonances each beside an antiresonance, as in a full-order design. */
export function resonantController(random, pairs, lowHz, highHz) {
  const centres = range(pairs).map(() => lowHz * (highHz / lowHz) ** random.uniform());
  const near = (hz) => rootPair(hz * random.uniform(0.8, 1.25), 10 ** random.uniform(-2.5, -0.3));
  const zeros = [realRoot(lowHz / 5), ...centres.slice(1).flatMap(near)];
  const poles = [complex(0), ...centres.flatMap(near)];
  return fromZeroPoleGain({ zeros, poles, gain: toRadPerSecond(centres[0]) ** 2 }, null);
}

import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { logSpaced, range, toDegrees, toHz } from '../../src/base/numbers.ts';
import { abs, complex, distance, polar } from '../../src/linalg/complex.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { discretize } from '../../src/lti/discretize.ts';
import { responseEntry } from '../../src/lti/frequency-response.ts';
import { series } from '../../src/lti/interconnect.ts';
import { modelMargins, responseMargins } from '../../src/lti/margins.ts';
import { amplified, projected, staticGain } from '../../src/lti/state-space.ts';
import { modelResponse, systemResponse } from '../../src/lti/sweep.ts';
import { fromTransferFunction } from '../../src/lti/transfer-function.ts';
import { fromZeroPoleGain } from '../../src/lti/zero-pole-gain.ts';
import { expectRelative } from '../support/closeness.ts';
import { randomRoots } from '../support/random-controllers.ts';
import { forSeeds, orthogonal } from '../support/random-matrices.ts';

const tf = (num, den, Ts = null) => fromTransferFunction(num, den, Ts);
const marginsOf = (system, delay = null) => modelMargins({ system, delay });

/** Each expected crossing is [factor or degrees, rad/s]. */
function expectCrossings(found, expected, tolerance = 1e-9) {
  expect(found).toHaveLength(expected.length);
  expected.forEach(([value, radPerSecond], k) => {
    expectRelative(found[k].factor ?? found[k].degrees, value, tolerance);
    expectRelative(found[k].hz, toHz(radPerSecond), tolerance);
  });
}

function expectDefinition(model, { gainMargins, phaseMargins }) {
  const at = (hz) => responseEntry(modelResponse(model, [hz]), 0);
  for (const { factor, hz } of gainMargins) {
    expect(distance(at(hz), complex(-1 / factor)) * factor).toBeLessThan(1e-6);
  }
  for (const { degrees, hz } of phaseMargins) {
    expect(distance(at(hz), polar(-1, (degrees * Math.PI) / 180))).toBeLessThan(1e-6);
    expect(degrees > -180 && degrees <= 180).toBe(true);
  }
}

// The figures of these three loops were computed with NumPy, SciPy and Octave.
const heldLoop = discretize(tf([2], [1, 3, 2, 0]), 0.05, { method: 'zoh' });
const resonantLoop = series(
  tf([30, 0.6], [1, 1, 0.25]),
  tf([0.01, 0.25e-4, 0.275], [1, 0.03, 254.9]),
);
const amplifierLoop = tf([1e15], [10, 1.01e7, 1e11]);

describe('modelMargins', () => {
  it('finds the margins of a held loop', () => {
    const margins = marginsOf(heldLoop);
    expectCrossings(margins.gainMargins.slice(0, 1), [[2.792786, 1.36397]], 1e-6);
    expectCrossings(margins.phaseMargins, [[31.5416, 0.749339]], 2e-6);
    expectDefinition({ system: heldLoop, delay: null }, margins);
  });

  it('finds the crossings at a narrow mode behind a delay', () => {
    const margins = marginsOf(resonantLoop, 1);
    const nearMode = ({ hz }) => hz > 2.4 && hz < 2.7;
    const expected = [
      [79.88, 15.83357],
      [-102.51, 16.09926],
    ];
    expectCrossings(margins.phaseMargins.filter(nearMode), expected, 1e-4);
    expectCrossings(margins.gainMargins.filter(nearMode), [[0.114342, 15.96265]], 1e-5);
    expectDefinition({ system: resonantLoop, delay: 1 }, margins);
  });

  it('follows a delay until the gain has fallen to a hundredth', () => {
    const { gainMargins, phaseMargins } = marginsOf(tf([1], [1, 0]), 1);
    const omegas = range(gainMargins.length).map((k) => Math.PI / 2 + 2 * Math.PI * k);
    expectCrossings(
      gainMargins,
      omegas.map((omega) => [omega, omega]),
    );
    expect(omegas.at(-1)).toBeGreaterThan(100);
    expectCrossings(phaseMargins, [[90 - toDegrees(1), 1]]);
  });

  it('ends the list where the gain behind a delay never falls', () => {
    const { gainMargins } = marginsOf(tf([0.5], [1]), 1);
    expectCrossings(gainMargins.slice(0, 2), [
      [2, Math.PI],
      [2, 3 * Math.PI],
    ]);
    expect(gainMargins.length).toBeLessThan(20);
  });

  it('includes crossings at 0 Hz and at the Nyquist frequency', () => {
    expectCrossings(marginsOf(tf([2], [1, -1])).gainMargins, [[0.5, 0]]);
    expectCrossings(marginsOf(tf([0.5], [1, -1], 0.1)).gainMargins, [[4, 10 * Math.PI]]);
    expectCrossings(marginsOf(tf([1], [1, 1])).phaseMargins, [[180, 0]]);
    expectCrossings(marginsOf(tf([-4], [1])).gainMargins, [[0.25, 0]]);
  });

  it.each([
    ['tends to −180°', amplifierLoop],
    ['stays on −180°', tf([1], [1, 0, 0])],
    ['starts from −180°', tf([1, 1], [1, 10, 0, 0])],
    ['jumps at an undamped pole', tf([1], [1, 1, 4, 4])],
    ['jumps at an undamped zero', tf([1, 0, 4], [1, 1, 0, 0])],
    ['jumps on and off −180°', tf([1, 0, 2], [1, 0, 9, 0, 0])],
  ])('finds no phase crossover where the phase %s', (_, system) => {
    forSeeds(
      (random) => {
        const Q = orthogonal(random, system.A.rows);
        const tustin = discretize(system, 0.01, { method: 'tustin' });
        for (const each of [system, projected(system, Q.T, Q), tustin]) {
          expect(marginsOf(each).gainMargins).toEqual([]);
        }
      },
      { runs: 10 },
    );
  });

  it('finds no gain crossover where the gain is 1 or 0 throughout', () => {
    expect(marginsOf(tf([-1, 1], [1, 1])).phaseMargins).toEqual([]);
    expect(marginsOf(tf([0], [1, 1]))).toEqual({ gainMargins: [], phaseMargins: [] });
  });

  it.each([1e-12, 1e12])('finds the crossover of %s/s, far from any root', (gain) => {
    const { phaseMargins } = marginsOf(tf([gain, gain], [1, 1, 0]));
    expectCrossings(phaseMargins, [[90, gain]]);
  });

  it.each([1e-2, 1e-5, 1e-8])('finds a peak that barely tops 1, at a damping of %s', (zeta) => {
    // The gain of k·2ζs/(s² + 2ζs + 1) is 1 where its phase is ±acos(1/k).
    const k = 1 + 1e-6;
    const { phaseMargins } = marginsOf(tf([2 * zeta * k, 0], [1, 2 * zeta, 1]));
    const [turn, half] = [toDegrees(Math.acos(1 / k)), zeta * Math.sqrt(k * k - 1)];
    expectCrossings(
      phaseMargins,
      [
        [turn - 180, Math.hypot(1, half) - half],
        [180 - turn, Math.hypot(1, half) + half],
      ],
      1e-7,
    );
  });

  it('meets the definition on random loops, and misses nothing that a dense sweep shows', () => {
    const grid = logSpaced(0.1, 499, 4000);
    forSeeds(
      (random, order) => {
        const zeros = randomRoots(random, Math.floor(random.uniform(0, order + 1)), 1, 100);
        const poles = [complex(0), ...randomRoots(random, order, 1, 100)];
        const shape = fromZeroPoleGain({ zeros, poles, gain: 1 }, null);
        const loop = amplified(shape, 1 / abs(responseEntry(systemResponse(shape, [10]), 0)));
        const system = random.uniform() < 0.5 ? loop : discretize(loop, 1e-3, { method: 'zoh' });
        const model = { system, delay: random.uniform() < 0.5 ? null : 2e-3 };
        const margins = modelMargins(model);
        const gainMargins = margins.gainMargins.filter(({ factor }) => factor < 1e6);
        expectDefinition(model, { ...margins, gainMargins });
        const response = modelResponse(model, grid);
        for (let k = 1; k < grid.length; k++) {
          const [a, b] = [responseEntry(response, k - 1), responseEntry(response, k)];
          const isHere = ({ hz }) => hz >= grid[k - 1] && hz <= grid[k];
          if (abs(a) > 1 !== abs(b) > 1) expect(margins.phaseMargins.some(isHere)).toBe(true);
          if (a.im * b.im < 0 && a.re < -0.02 && b.re < -0.02) {
            expect(gainMargins.some(isHere)).toBe(true);
          }
        }
      },
      { maxSize: 10 },
    );
  });

  it('refuses several channels', () => {
    expect(() => marginsOf(staticGain(Matrix.identity(2), null))).toThrow(InputError);
  });
});

describe('responseMargins', () => {
  it('reads the held loop from 200 lines', () => {
    const margins = responseMargins(systemResponse(heldLoop, logSpaced(0.01, 9, 200)));
    expectCrossings(margins.gainMargins, [[2.792786, 1.36397]], 3e-6);
    expectCrossings(margins.phaseMargins, [[31.5416, 0.749339]], 3e-6);
  });

  it('finds no phase crossover where the phase only tends to −180°', () => {
    const margins = responseMargins(systemResponse(amplifierLoop, logSpaced(100, 1e8, 500)));
    expect(margins.gainMargins).toEqual([]);
    expect(margins.phaseMargins.map(({ degrees }) => degrees.toFixed(3))).toEqual(['5.782']);
  });

  it('finds no phase crossover in the rounding of a free mass', () => {
    const margins = responseMargins(systemResponse(tf([4], [1, 0, 0]), logSpaced(0.01, 10, 50)));
    expect(margins.gainMargins).toEqual([]);
    expect(margins.phaseMargins).toHaveLength(1);
    expectRelative(margins.phaseMargins[0].hz, toHz(2), 1e-12);
  });

  it('includes real lines at 0 Hz and at the Nyquist frequency', () => {
    const lines = range(51).map((k) => k / 10);
    const { gainMargins } = responseMargins(systemResponse(tf([1], [1, -1.5], 0.1), lines));
    expectCrossings(gainMargins, [
      [0.5, 0],
      [2.5, 10 * Math.PI],
    ]);
  });

  it('lets the phase fall through a resonance that lies between two lines', () => {
    const model = { system: tf([1], [1, 1e-4, 1]), delay: 1 };
    const { gainMargins } = responseMargins(modelResponse(model, logSpaced(0.05, 0.5, 30)));
    expect(gainMargins).toHaveLength(1);
    expectRelative(gainMargins[0].hz, toHz(1), 0.08);
  });

  it('refuses a single line', () => {
    expect(() => responseMargins(systemResponse(heldLoop, [1]))).toThrow(InputError);
  });
});

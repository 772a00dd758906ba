import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { largest, logSpaced, range, toDecibels, toHz } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { abs, complex, multiply } from '../../src/linalg/complex.ts';
import { largestSingularValues } from '../../src/linalg/complex-matrix.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { discretize } from '../../src/lti/discretize.ts';
import { buildResponse, responseEntry } from '../../src/lti/frequency-response.ts';
import { diagonalOf, feedback, parallel, series } from '../../src/lti/interconnect.ts';
import {
  amplified,
  isStable,
  poles,
  projected,
  spedUp,
  staticGain,
  withGains,
} from '../../src/lti/state-space.ts';
import { modelResponse, systemResponse } from '../../src/lti/sweep.ts';
import { fromTransferFunction } from '../../src/lti/transfer-function.ts';
import { checkLoop } from '../../src/verify/loop-check.ts';
import { expectRelative } from '../support/closeness.ts';
import {
  forSeeds,
  gaussian,
  orthogonal,
  stableSystem,
  wideScales,
} from '../support/random-matrices.ts';

const Ts = 1e-3;
const tf = (num, den, sampleTime = null) => fromTransferFunction(num, den, sampleTime);
const gain = (value, sampleTime = Ts) => staticGain(Matrix.from([[value]]), sampleTime);
const held = (system, sampleTime = Ts) => discretize(system, sampleTime, { method: 'zoh' });
const bare = (system) => ({ model: { system, delay: null } });
const resonance = (hz, above, below) => {
  const omega = 2 * Math.PI * hz;
  return tf([1, 2 * above * omega, omega ** 2], [1, 2 * below * omega, omega ** 2]);
};
const mode = (hz, damping, residue) =>
  tf([residue], [1, 4 * Math.PI * hz * damping, (2 * Math.PI * hz) ** 2]);

// A mass of 1 kg, and a PID for a crossover near 16 Hz.
const mass = tf([1], [1, 0, 0]);
const pid = discretize(series(tf([1, 20], [1, 0]), tf([3e4, 1e6], [1, 300])), Ts);
const massModel = { system: mass, delay: Ts / 2 };
const measuredAs = (model, lines) => ({ model: massModel, measured: modelResponse(model, lines) });

/** A plant of a random kind and its controller, in odd units and on an odd time scale. */
function randomLoop(random, order) {
  const pick = (count) => Math.floor(random.uniform(0, count));
  const [outputs, extraInputs] = [1 + pick(3), pick(4) === 0 ? 1 : 0];
  const inputs = outputs + extraInputs;
  const stable = stableSystem(random, order, outputs, inputs);
  const coupled = (system) =>
    withGains(gaussian(random, outputs, 1), system, gaussian(random, 1, inputs));
  const plant = [
    () => stable,
    () => ({ ...stable, A: stable.A.shifted(0.2) }),
    () => parallel(stable, coupled(tf([1, 0.1], [1, 0, 0]))),
    () => parallel(stable, coupled(tf([0.1, 0], [1, 0, 2]))),
    () => parallel(stable, coupled(tf([0.01, 0], [1, 1e-5, 3]))),
  ][pick(5)]();
  const I = Matrix.identity(outputs);
  const integral = { A: I.scaled(0), B: I.scaled(0.05), C: I, D: I, Ts: null };
  const dynamic = stableSystem(random, pick(4) + 1, inputs, outputs);
  const controller = [
    () => dynamic,
    () => series(integral, dynamic),
    () => series(integral, staticGain(plant.D.T, null)),
    () => ({ ...dynamic, A: dynamic.A.shifted(0.1) }),
  ][pick(4)]();
  const [speed, step] = [10 ** random.uniform(-2, 5), 10 ** random.uniform(-3, -0.5)];
  const [y, u] = [wideScales(random, outputs), wideScales(random, inputs)];
  const inverse = (scales) => Matrix.diagonal(scales.map((scale) => 1 / scale));
  const G = held(spedUp(plant, speed), step / speed);
  const K = amplified(
    discretize(spedUp(controller, speed), step / speed),
    10 ** random.uniform(-2, 0.5),
  );
  return {
    G: withGains(Matrix.diagonal(y), G, Matrix.diagonal(u)),
    K: withGains(inverse(u), K, inverse(y)),
    radius: largest(poles(feedback(G, K)).map(abs)),
  };
}

describe('the verdict', () => {
  it('agrees with the closed-loop eigenvalues of random loops', () => {
    const seen = { true: 0, false: 0 };
    forSeeds(
      (random, order) => {
        const { G, K, radius } = randomLoop(random, order);
        const { stable } = checkLoop(bare(G), K);
        if (Math.abs(radius - 1) < 1e-9 && radius < 1 - 1e-13) return;
        expect(stable).toBe(radius < 1 - 1e-13);
        seen[stable]++;
      },
      { runs: 300, maxSize: 6 },
    );
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(40);
  });

  it('follows the measurement where the model lacks a resonance', () => {
    const seen = { true: 0, false: 0 };
    forSeeds(
      (random) => {
        const flexible = mode(
          random.uniform(40, 200),
          random.uniform(0.005, 0.03),
          2 * random.normal(),
        );
        const truth = held(parallel(mass, flexible));
        const plant = measuredAs({ system: truth, delay: null }, logSpaced(2, 450, 2000));
        const { stable, basis } = checkLoop(plant, pid);
        expect([stable, basis]).toEqual([isStable(feedback(truth, pid)), 'measurement']);
        seen[stable]++;
      },
      { runs: 30 },
    );
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(4);
  });

  it('sees a controller peak that lies between two lines', () => {
    const peaky = series(pid, discretize(resonance(101, 0.003, 1e-5), Ts));
    expect(isStable(feedback(held(mass), peaky))).toBe(false);
    expect(checkLoop(measuredAs(massModel, logSpaced(2, 400, 40)), peaky).stable).toBe(false);
  });

  it('holds a rigid body whose poles rounding has split', () => {
    forSeeds(
      (random) => {
        const [system, Q] = [parallel(mass, mode(300, 0.05, 0.1)), orthogonal(random, 4)];
        const model = { system: projected(system, Q.T, Q), delay: Ts / 2 };
        expect(checkLoop({ model }, pid).stable).toBe(true);
        expect(checkLoop({ model }, gain(0)).stable).toBe(false);
      },
      { runs: 20 },
    );
  });

  it.each([
    ['a plant zero at 0 against the integrator', tf([1, 0], [1, 3, 2]), tf([1, 1], [1, 0])],
    ['a controller zero at 0 against a free body', tf([1], [1, 1, 0]), tf([1, 0], [1, 5])],
    ['an unstable pole against a zero', tf([1], [1, -1]), tf([1, -1], [1, 5])],
    ['an undamped mode against a notch', tf([1], [1, 0, 9]), tf([1, 0, 9], [1, 6, 9])],
  ])('is not stable for %s', (_, plant, controller) => {
    const K = discretize(controller, Ts, { method: 'matched' });
    expect(checkLoop({ model: { system: plant, delay: Ts / 2 } }, K).stable).toBe(false);
  });

  it('is not stable for a double integrator under a plain gain', () => {
    expect(checkLoop(bare(mass), gain(100)).stable).toBe(false);
  });

  it('counts the delay once', () => {
    // k·e^(−sτ)/s is stable up to k = π/(2τ).
    const plant = { model: { system: tf([1], [1, 0]), delay: 0.01 } };
    expect(checkLoop(plant, gain(0.999 * 50 * Math.PI)).stable).toBe(true);
    expect(checkLoop(plant, gain(1.001 * 50 * Math.PI)).stable).toBe(false);
  });
});

describe('the figures', () => {
  it('are those of the held loop 2/(s³ + 3s² + 2s), as computed with Octave', () => {
    const plant = bare(held(tf([1], [1, 3, 2, 0]), 0.05));
    const measured = systemResponse(plant.model.system, logSpaced(0.01, 5, 400));
    for (const known of [plant, { ...plant, measured }]) {
      const { axes, warnings } = checkLoop(known, gain(2, 0.05));
      expectRelative(axes[0].crossoverHz, toHz(0.749339), 2e-6);
      expectRelative(axes[0].phaseMarginDegrees, 31.5416, 2e-6);
      expectRelative(axes[0].gainMarginDb, toDecibels(2.792786), 2e-6);
      expect([axes[0].gainReductionMarginDb, warnings]).toEqual([null, []]);
    }
  });

  it('include 0 Hz and the Nyquist frequency', () => {
    // The closed-loop pole of k/(z − 1.5) is 1.5 − k, and S = (z − 1.5)/(z − 0.5) at k = 1.
    const { stable, axes, sensitivityPeakDb, sensitivityPeakHz } = checkLoop(
      bare(tf([1], [1, -1.5], Ts)),
      gain(1),
    );
    expect(stable).toBe(true);
    expectRelative(axes[0].gainMarginDb, toDecibels(2.5), 1e-9);
    expectRelative(axes[0].gainReductionMarginDb, toDecibels(2), 1e-9);
    expectRelative(sensitivityPeakDb, toDecibels(2.5 / 1.5), 1e-9);
    expectRelative(sensitivityPeakHz, 500, 1e-6);
  });

  it('mark where each axis of a coupled loop turns unstable', () => {
    const mixing = Matrix.from([
      [1, 0.3],
      [-0.2, 0.8],
    ]);
    const G = held(withGains(mixing, diagonalOf(mass, mass), Matrix.identity(2)));
    const K = diagonalOf(pid, pid);
    const { axes, sensitivityPeakDb } = checkLoop(bare(G), K);
    axes.forEach(({ gainMarginDb, gainReductionMarginDb }, axis) => {
      const isStableAt = (db) => {
        const gains = Matrix.diagonal(range(2).map((i) => (i === axis ? 10 ** (db / 20) : 1)));
        return isStable(feedback(G, withGains(Matrix.identity(2), K, gains)));
      };
      for (const db of [gainMarginDb, -gainReductionMarginDb]) {
        expect([isStableAt(0.9999 * db), isStableAt(1.0001 * db)]).toEqual([true, false]);
      }
    });
    const S = feedback(staticGain(Matrix.identity(2), Ts), series(K, G));
    const { values } = systemResponse(S, logSpaced(1, 200, 5000));
    expectRelative(
      sensitivityPeakDb,
      toDecibels(largest(largestSingularValues(2, 2, values))),
      1e-6,
    );
  });
});

describe('the warnings', () => {
  const lines = logSpaced(2, 450, 500);
  const warningsOf = (plant, controller = pid) => checkLoop(plant, controller).warnings.join('\n');

  it('are silent on a sound measurement, even with lines above the Nyquist frequency', () => {
    expect(warningsOf(measuredAs(massModel, [0.5, ...logSpaced(0.6, 900, 500)]))).toBe('');
  });

  it('name a crossover and a peak outside the band', () => {
    const text = warningsOf(measuredAs(massModel, logSpaced(80, 400, 50)));
    expect(text).toMatch(/The crossover at .* outside the measured band, 80 to 400 Hz/);
    expect(text).toMatch(/The sensitivity peak at .* outside/);
  });

  it('name a resonance that the lines do not resolve', () => {
    const model = { system: parallel(mass, mode(50, 1e-4, 0.3)), delay: Ts / 2 };
    expect(warningsOf(measuredAs(model, logSpaced(2, 450, 150)))).toMatch(/too sparse or noisy/);
    const faint = { system: parallel(mass, mode(50, 1e-5, 1e-3)), delay: Ts / 2 };
    const measured = modelResponse(faint, logSpaced(2, 450, 150));
    expect(warningsOf({ model: faint, measured })).toMatch(/too sparse or noisy .* near 50 Hz/);
  });

  it('name heavy noise', () => {
    const [random, clean] = [seededRandom(1), modelResponse(massModel, lines)];
    const measured = buildResponse(lines, 1, 1, (point) =>
      multiply(
        responseEntry(clean, point),
        complex(1 + 0.4 * random.normal(), 0.4 * random.normal()),
      ),
    );
    expect(warningsOf({ model: massModel, measured })).toMatch(/too sparse or noisy/);
  });

  it('name a model that does not meet the measurement', () => {
    const reversed = { ...massModel, system: amplified(mass, -1) };
    expect(warningsOf(measuredAs(reversed, lines))).toMatch(/disagree where they meet, at 2 Hz/);
  });

  it('name a resonance that folds back', () => {
    const model = { system: parallel(mass, mode(800, 1e-4, 2)), delay: Ts / 2 };
    expect(warningsOf({ model })).toMatch(
      /at 800 Hz, above the Nyquist frequency, folds back to 200 Hz/,
    );
  });

  it('name a controller pole from beyond the Nyquist frequency', () => {
    const fast = discretize(tf([1e6], [1, 1e6]), Ts, { method: 'tustin' });
    expect(warningsOf({ model: massModel }, series(pid, fast))).toMatch(/can ring/);
  });
});

describe('bad input', () => {
  it.each([
    [{ model: massModel }, diagonalOf(pid, pid), /needs a 1×1 controller/],
    [{ model: massModel }, gain(1, null), /discretize it first/],
    [{ model: { system: mass, delay: 250 } }, pid, /given in seconds/],
    [
      { model: massModel, measured: systemResponse(diagonalOf(mass, mass), [1, 2]) },
      pid,
      /same channels/,
    ],
  ])('is refused: case %#', (plant, controller, message) => {
    expect(() => checkLoop(plant, controller)).toThrow(InputError);
    expect(() => checkLoop(plant, controller)).toThrow(message);
  });
});

import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { bilinearToDiscrete } from '../../src/lti/bilinear.ts';
import { closeLoop, generalizedPlant } from '../../src/lti/generalized-plant.ts';
import { hinfNorm } from '../../src/lti/hinf-norm.ts';
import { spedUp, withGains } from '../../src/lti/state-space.ts';
import { roundedTwin } from '../../src/specify/rounded-twin.ts';
import { inUserUnits, scalePlant } from '../../src/specify/scaling.ts';
import { synthesize } from '../../src/synthesize/synthesize.ts';
import { expectRelative, expectSameResponse } from '../support/closeness.ts';
import { stableSystem } from '../support/random-matrices.ts';

/** Factors for time, for w and z, and for each of two controls and measurements. */
const UNITS = [
  { time: 1e3, w: 1, z: 1, u: [1e9, 1e-9], y: [1e-9, 1e9] },
  { time: 1e-3, w: 1e9, z: 1e-9, u: [1e-9, 1], y: [1e9, 1e9] },
  { time: 2 * Math.PI, w: 3, z: 7, u: [25.4, 1e9], y: [0.3, 1e-9] },
];

function inUnits(plant, { time, w, z, u, y }) {
  const { system } = plant;
  const timed = system.Ts ? { ...system, Ts: system.Ts / time } : spedUp(system, time);
  return {
    ...plant,
    system: withGains(Matrix.diagonal([z, ...y]), timed, Matrix.diagonal([w, ...u])),
  };
}

const randomPlant = (seed, states) => ({
  system: stableSystem(seededRandom(seed), states, 3, 3),
  controls: 2,
  measurements: 2,
});

/** The second control only drives a state of its own, which only the second measurement sees. */
const withSpareState = generalizedPlant(
  {
    A: Matrix.from([
      [0, 1, 0],
      [-1, 0.1, 0],
      [0, 0, 0],
    ]),
    B1: Matrix.column([0, 1, 0]),
    B2: Matrix.from([
      [0, 0],
      [1, 0],
      [0, 1],
    ]),
    C1: Matrix.row([1, 0, 0]),
    C2: Matrix.from([
      [1, 0, 0],
      [0, 0, 1],
    ]),
    D11: Matrix.zeros(1),
    D12: Matrix.row([0.5, 0]),
    D21: Matrix.column([0.5, 0]),
    D22: Matrix.zeros(2),
  },
  null,
);

describe('a plant in other units', () => {
  const continuous = randomPlant(1, 6);
  const discrete = { ...continuous, system: bilinearToDiscrete(continuous.system, 0.1) };

  it('has the same twin to the last bit', () => {
    for (const plant of [continuous, discrete, withSpareState]) {
      const twin = roundedTwin(plant).plant;
      for (const units of UNITS) expect(roundedTwin(inUnits(plant, units)).plant).toEqual(twin);
    }
  });

  it("gives the twin's loop the plant's own norm", () => {
    const K = stableSystem(seededRandom(2), 1, 2, 2);
    const gentle = withGains(Matrix.identity(2).scaled(1e-3), K, Matrix.identity(2));
    for (const plant of [continuous, discrete].map((one) => inUnits(one, UNITS[2]))) {
      const twin = roundedTwin(plant);
      const inOwnUnits = inUserUnits(gentle, twin.units);
      const { Ts } = plant.system;
      const own = hinfNorm(closeLoop(plant, Ts ? bilinearToDiscrete(inOwnUnits, Ts) : inOwnUnits));
      expect(own.norm).toBeLessThan(Infinity);
      expectRelative(twin.gammaUnit * hinfNorm(closeLoop(twin.plant, gentle)).norm, own.norm, 1e-7);
    }
  });

  it('is scaled alike where a control reaches no error and no disturbance a measurement', () => {
    const { system } = scalePlant(withSpareState).plant;
    for (const units of UNITS) {
      const scaled = scalePlant(inUnits(withSpareState, units)).plant.system;
      expectSameResponse(scaled, system, [0.01, 0.3, 10]);
    }
  });

  it('gets the same γ', () => {
    const [first, second] = UNITS.slice(0, 2).map(
      (units) => synthesize(inUnits(withSpareState, units), { order: 0 }).gamma,
    );
    expectRelative(second, first, 1e-6);
  });
});

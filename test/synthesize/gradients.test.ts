import { describe, expect, it } from 'vitest';
import { logSpaced } from '../../src/base/numbers.ts';
import { complex } from '../../src/linalg/complex.ts';
import { largestSingularValues } from '../../src/linalg/complex-matrix.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { closeLoop } from '../../src/lti/generalized-plant.ts';
import { prepareSweep } from '../../src/lti/sweep.ts';
import { fixedOrderCandidate } from '../../src/specify/structures/fixed-order.ts';
import { pidCandidate } from '../../src/specify/structures/pid.ts';
import { realized } from '../../src/specify/structures/structure.ts';
import { gridObjective } from '../../src/synthesize/criteria/grid-objective.ts';
import { surrogateOf } from '../../src/synthesize/tuner/aim.ts';
import { expectMatrix, expectSameResponse } from '../support/closeness.ts';
import { forSeeds, stableSystem } from '../support/random-matrices.ts';

const points = logSpaced(0.05, 20, 15).map((frequency) => complex(0.01, frequency));
const wide = { stable: true, slowest: 1e-6, leastDamping: 1e-6, fastest: 1e6 };

function randomPid(random, filtered) {
  const size = () => random.uniform(0.3, 1.5);
  const quadratic = () => ({ frequency: 3 * size(), damping: size() });
  const sign = filtered ? -1 : 1;
  return {
    kp: sign * size(),
    ki: sign * size(),
    kd: sign * size(),
    derivativeFilter: filtered ? 5 * size() : null,
    lowPass: quadratic(),
    notches: [{ zero: quadratic(), pole: quadratic() }],
  };
}

const candidates = {
  'a stable fixed order': (random, n) =>
    fixedOrderCandidate(stableSystem(random, n - 1, 2, 4), wide),
  'a free fixed order': (random, n) =>
    fixedOrderCandidate(stableSystem(random, n, 2, 4), { ...wide, stable: false }),
  'a fixed order beyond its pole limits': (random, n) =>
    fixedOrderCandidate(stableSystem(random, n, 2, 4), {
      stable: true,
      slowest: 0.5,
      leastDamping: 0.3,
      fastest: 0.2,
    }),
  'two PIDs with notches': (random) =>
    pidCandidate([randomPid(random, false), randomPid(random, true)], wide),
};

describe.each(Object.entries(candidates))('%s', (_, make) => {
  it('responds as its realization does', () => {
    forSeeds(
      (random, n) => {
        const candidate = make(random, n);
        const { values } = candidate.structure.respond(candidate.parameters, points);
        expectMatrix(
          Matrix.row(values),
          Matrix.row(prepareSweep(realized(candidate))(points)),
          1e-10,
        );
      },
      { runs: 10, maxSize: 5 },
    );
  });

  it.each([
    [2, 3],
    [4, 1],
  ])(
    'has the gradient of finite differences, on two plants of %i errors and %i disturbances',
    (nz, nw) => {
      forSeeds(
        (random, n) => {
          const plants = [3, 4].map((size) => ({
            system: stableSystem(random, size, nz + 4, nw + 2),
            controls: 2,
            measurements: 4,
          }));
          const candidate = make(random, n);
          const experience = { assessment: { poles: [complex(-0.3, 1)] }, peakFrequencies: [] };
          // The second plant doubles as a hard limit.
          const aim = [plants, plants.slice(1)].map((own) => ({ kind: 'hinf', plants: own }));
          const objective = surrogateOf(aim, candidate, [experience, experience], 6).evaluate;
          const x = candidate.parameters.map((value) => value + 0.01 * random.normal());
          const moved = (k, step) =>
            objective(x.map((value, j) => value + (j === k ? step : 0))).value;
          const differences = x.map((__, k) => (moved(k, 1e-6) - moved(k, -1e-6)) / 2e-6);
          expectMatrix(Matrix.row(objective(x).gradient()), Matrix.row(differences), 1e-5);
        },
        { runs: 8, maxSize: 4 },
      );
    },
  );
});

it('the objective tends to the largest closed-loop singular value, away from its base controller too', () => {
  forSeeds((random, n) => {
    const plant = { system: stableSystem(random, n, 7, 5), controls: 2, measurements: 4 };
    const candidate = candidates['a stable fixed order'](random, 3);
    const x = candidate.parameters.map((value) => value + 0.3 * random.normal());
    const loop = prepareSweep(closeLoop(plant, candidate.structure.realize(x)))(points);
    expect(gridObjective([plant], candidate, points, 1e9)(x).value).toBeCloseTo(
      Math.log(Math.max(...largestSingularValues(3, 3, loop))),
      7,
    );
  });
});

it('a stable controller enters its family unchanged', () => {
  forSeeds(
    (random, n) => {
      const K = stableSystem(random, n, 2, 2);
      expectSameResponse(realized(fixedOrderCandidate(K, wide)), K, [0.01, 0.2, 5], 1e-6);
    },
    { maxSize: 6 },
  );
});

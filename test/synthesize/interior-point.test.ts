import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { seededRandom } from '../../src/base/random.ts';
import { testOptimality } from '../../src/certify/optimality/index.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { bilinearToDiscrete } from '../../src/lti/bilinear.ts';
import { generalizedPlant, plantBlocks } from '../../src/lti/generalized-plant.ts';
import { channels, isStable, poles } from '../../src/lti/state-space.ts';
import { systemResponse } from '../../src/lti/sweep.ts';
import { scalePlant } from '../../src/specify/scaling.ts';
import { methods } from '../../src/synthesize/methods/index.ts';
import { scaledProblem } from '../../src/synthesize/scaled-problem.ts';
import { synthesize } from '../../src/synthesize/synthesize.ts';
import { assess } from '../../src/synthesize/tuner/loops.ts';
import { expectRelative } from '../support/closeness.ts';
import { gangOfFour } from '../support/four-block-plants.ts';
import { readCase, tf } from '../support/plants.ts';
import { stableSystem } from '../support/random-matrices.ts';

const run = (plant, order, options = {}) =>
  synthesize(plant, { order, method: 'interior-point', ...options });

const resonant = gangOfFour(tf([1], [1, 0.1, 1, 0]));
const lagging = gangOfFour(tf([4], [1, 1, 0.5]));

describe('the interior point method', () => {
  it("reaches the thesis's 1.79 on the two-mass system, at a point that passes the first-order test", () => {
    const { plant } = readCase('two-mass.plant.json');
    const { gamma, controller } = run(plant, 4, { stable: true });
    expect(gamma).toBeLessThan(1.79);
    expect(testOptimality(plant, controller).firstOrder.outcome).toBe('holds');
  });

  it('finds the static gain of the fourth-order example', () => {
    // The SOS paper's 0.1832, to the digits that SciPy gives.
    expectRelative(run(readCase('fourth-order.plant.json').plant, 0).gamma, 0.183199, 1e-5);
  });

  it.for([
    ['as it is', resonant],
    ['with D22', generalizedPlant({ ...plantBlocks(resonant), D22: Matrix.row([0.7]) }, null)],
    ['in discrete time', { ...resonant, system: bilinearToDiscrete(resonant.system, 0.5) }],
  ])('meets the Riccati optimum with one state fewer than the plant, %s', ([, plant]) => {
    const { gamma, lowerBound, remarks } = run(plant, 2, { allowUnstable: true });
    expectRelative(gamma, lowerBound, 1e-5);
    expect(remarks[0]).toMatch(/converged/);
  });

  it('stabilizes by phase one where its only start does not', () => {
    const problem = scaledProblem(scalePlant(resonant), null, {}).fixedOrder();
    const guide = tf([1, 1, 3], [1, 2, 1]);
    expect(assess(problem.plants, guide).gamma).toBe(Infinity);
    const { controller } = methods['interior-point']({ ...problem, guides: [guide] }, 2, {});
    expectRelative(assess(problem.plants, controller).gamma, problem.lowerBound, 1e-4);
  });

  it('returns its best so far when told to stop', () => {
    let reports = 0;
    const { gamma, lowerBound, remarks } = run(resonant, 2, {
      onProgress: ({ stage }) => (reports += Number(stage.startsWith('Interior'))),
      shouldStop: () => reports > 1,
    });
    expect(gamma).toBeGreaterThan(1.0001 * lowerBound);
    expect(gamma).toBeLessThan(2 * lowerBound);
    expect(remarks[0]).toMatch(/was stopped/);
  });
});

describe('a stable controller', () => {
  it('is found where the best one is unstable, and is as good as the tuned one', () => {
    const plant = gangOfFour(tf([1, -2, 2], [1, -1, 4, 1]));
    expect(isStable(run(plant, 2).controller)).toBe(false);
    const { controller, gamma } = run(plant, 2, { stable: true });
    expect(isStable(controller)).toBe(true);
    expectRelative(gamma, synthesize(plant, { order: 2, stable: true }).gamma, 1e-3);
  });

  it('is found where D22 makes every reduction of the order unstable', () => {
    const blocks = {
      A: [
        [0, 1],
        [2, -1],
      ],
      B1: [
        [1, 0],
        [0.5, 0],
      ],
      B2: [[0], [1]],
      C1: [
        [1, 0],
        [0, 0],
      ],
      C2: [[1, 0.6]],
      D11: [
        [0, 0],
        [0, 0],
      ],
      D12: [[0], [1]],
      D21: [[0, 1]],
      D22: [[0.7]],
    };
    const matrices = Object.entries(blocks).map(([name, rows]) => [name, Matrix.from(rows)]);
    const plant = generalizedPlant(Object.fromEntries(matrices), null);
    const { gamma, lowerBound, controller } = run(plant, 1, { stable: true });
    expect(isStable(controller)).toBe(true);
    expectRelative(gamma, lowerBound, 1e-4);
  });

  it('is not claimed where a real pole lies between the zeros at 1 and ∞', () => {
    expect(() => run(gangOfFour(tf([1, -1], [1, 1, -6])), 1, { stable: true })).toThrow(
      /No stable controller.*Phase one/,
    );
  });
});

describe('forms', () => {
  const [first, second] = [resonant, lagging].map(plantBlocks);
  const apart = Object.fromEntries(
    Object.keys(first).map((name) => [name, Matrix.blockDiagonal(first[name], second[name])]),
  );

  it('gives two separate loops the worse of their own optima', () => {
    const { gamma, lowerBound } = run(generalizedPlant(apart, null), 3, { form: 'diagonal' });
    expectRelative(gamma, lowerBound, 1e-4);
  });

  it('keeps a controller diagonal under coupling, in B2 and in D22', () => {
    const mixing = Matrix.from([
      [1, 0.3],
      [-0.2, 1],
    ]);
    const plant = generalizedPlant(
      { ...apart, B2: apart.B2.times(mixing), D22: mixing.scaled(0.05) },
      null,
    );
    const { controller, gamma, lowerBound } = run(plant, 3, { form: 'diagonal' });
    for (const loop of [0, 1])
      expect(
        Matrix.row(systemResponse(channels(controller, [loop], [1 - loop]), [0.2]).values).maxAbs(),
      ).toBe(0);
    expect(gamma).toBeLessThan(1.2 * lowerBound);
  });

  it('gives a PID an exact integrator and a stable filter, and the γ of a tuned one', () => {
    const { controller, gamma, remarks } = run(lagging, 2, { form: 'pid' });
    const [filter, integrator] = poles(controller)
      .map(({ re }) => re)
      .sort((a, b) => a - b);
    expect(Math.abs(integrator)).toBe(0);
    expect(filter).toBeLessThan(0);
    expect(remarks.join()).not.toMatch(/unstable/);
    const structure = { kind: 'chain', diagonal: [{ type: 'pid' }] };
    expect(gamma).toBeLessThan(1.01 * synthesize(lagging, { structure }).gamma);
  });
});

it.for([
  [
    generalizedPlant({ ...plantBlocks(resonant), D11: Matrix.zeros(2) }, null),
    2,
    { objective: 'h2' },
    /H∞ norm of one plant/,
  ],
  [resonant, 3, { form: 'pid' }, /--order 2/],
  [resonant, 2, { form: 'pid', method: 'tune' }, /--method interior-point/],
  [
    { system: stableSystem(seededRandom(1), 2, 4, 3), controls: 1, measurements: 2 },
    2,
    { form: 'diagonal' },
    /pairs each control/,
  ],
  [resonant, 40, {}, /would not finish/],
])('refuses what it cannot honour (%#)', ([plant, order, options, message]) => {
  expect(() => run(plant, order, options)).toThrow(InputError);
  expect(() => run(plant, order, options)).toThrow(message);
});

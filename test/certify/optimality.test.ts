import { describe, expect, it } from 'vitest';
import { sum } from '../../src/base/numbers.ts';
import { descend } from '../../src/certify/optimality/descent.ts';
import { testOptimality } from '../../src/certify/optimality/index.ts';
import { localModel } from '../../src/certify/optimality/local-model.ts';
import { secondOrder } from '../../src/certify/optimality/second-order.ts';
import { readInput } from '../../src/formats/input.ts';
import { parseModel } from '../../src/formats/model-json.ts';
import { inverse } from '../../src/linalg/lu.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { bilinearToDiscrete } from '../../src/lti/bilinear.ts';
import { closeLoop, generalizedPlant, plantBlocks } from '../../src/lti/generalized-plant.ts';
import { gainPeaks, hinfNorm } from '../../src/lti/hinf-norm.ts';
import { feedback } from '../../src/lti/interconnect.ts';
import { amplified, projected, spedUp, staticGain, withGains } from '../../src/lti/state-space.ts';
import { inScaledUnits, scalePlant } from '../../src/specify/scaling.ts';
import {
  memberOf,
  similarityDirections,
} from '../../src/synthesize/methods/reduced-parametrization.ts';
import { synthesize } from '../../src/synthesize/synthesize.ts';
import { expectRelative } from '../support/closeness.ts';
import { readCase, scalar } from '../support/plants.ts';

const gain = (rows) => staticGain(Matrix.from(rows), null);
const plantOf = (json) => readInput(Buffer.from(JSON.stringify(json)), 'plant.json').plant;

function expectConfirmed(plant, { improvement, gamma, tolerance }) {
  const { norm } = hinfNorm(closeLoop(plant, improvement.controller));
  expectRelative(norm, improvement.gamma, 1e-8);
  expect(norm).toBeLessThan((1 - tolerance) * gamma);
}

describe('the two-mass system at order 4', () => {
  const { plant } = readCase('two-mass.plant.json');
  const tuned = synthesize(plant, { order: 4 }).controller;
  const detuned = amplified(tuned, 1.01);
  const [atTuned, atDetuned] = [tuned, detuned].map((K) => testOptimality(plant, K));
  const scaled = scalePlant(plant);
  const subject = { plant: scaled.plant, controller: inScaledUnits(tuned, scaled.units), held: 0 };
  const model = localModel(subject);

  it('has a strict local minimum at the tuned controller', () => {
    expect(atTuned).toMatchObject({
      verdict: 'local-minimum',
      parameters: 9,
      qualification: { outcome: 'holds' },
      firstOrder: { outcome: 'holds' },
      secondOrder: { necessary: 'holds', sufficient: 'holds' },
      improvement: null,
    });
  });

  it("passes the interior point method's controller", () => {
    const found = testOptimality(
      plant,
      synthesize(plant, { order: 4, method: 'interior-point' }).controller,
    );
    expect(found.gamma).toBeLessThan(1.79);
    expect(found).toMatchObject({ firstOrder: { outcome: 'holds' }, improvement: null });
  });

  it('fails the first-order test with 1 % more gain, and gives a better controller', () => {
    expect(atDetuned).toMatchObject({ verdict: 'not-optimal', firstOrder: { outcome: 'fails' } });
    expectConfirmed(plant, atDetuned);
    expectRelative(atDetuned.firstOrder.predictedFall, 1 - atTuned.gamma / atDetuned.gamma, 0.2);
  });

  it('has 16 flat directions among all entries, and none in the reduced parametrization', () => {
    // They are only as flat as the gradient is small, so the controller is converged further.
    const { controller } = descend(subject, model, { goal: 0, negligible: 1e-9 });
    const converged = localModel({ ...subject, controller });
    const { family } = converged;
    const flat = similarityDirections(memberOf(family, new Float64Array(9)));
    const directions = [...family.directions, ...flat];
    const countFlat = ({ curvatures }) => curvatures.filter((one) => Math.abs(one) < 0.05).length;
    expect(countFlat(secondOrder({ ...converged, family: { ...family, directions } }, 1e-3))).toBe(
      16,
    );
    expect(countFlat(secondOrder(converged, 1e-3))).toBe(0);
  });

  it('has the curvatures that second differences of the peaks give', () => {
    const { curvatures, directions, peaks } = secondOrder(model, 1e-3);
    const lagrangian = (step) => {
      const moved = gainPeaks(closeLoop(scaled.plant, memberOf(model.family, step.data)));
      const off = (a, b) => Math.abs(Math.log((a.radPerSecond + 1e-4) / (b.radPerSecond + 1e-4)));
      const nearest = (peak) => moved.toSorted((a, b) => off(a, peak) - off(b, peak))[0];
      return sum(peaks.map((peak) => peak.weight * nearest(peak).gain)) / model.gamma;
    };
    for (const k of [0, 1, 2, 3]) {
      const [down, here, up] = [-1e-5, 0, 1e-5].map((length) =>
        lagrangian(directions.pickColumns([k]).scaled(length)),
      );
      expectRelative(curvatures[k], (down - 2 * here + up) / 1e-10, 0.02);
    }
  });

  it('gives the same figures in other units and another basis', () => {
    const sides = (size, last) => Matrix.diagonal([...Array(size - 1).fill(1e-2), last]);
    const { rows, columns } = plant.system.D;
    const system = withGains(sides(rows, 1e-9), spedUp(plant.system, 1e4), sides(columns, 1e3));
    const T = Matrix.build(4, 4, (i, j) => 30 ** i * (i === j ? 2 : Math.sin(i + 3 * j)));
    const moved = (K) => amplified(spedUp(projected(K, T, inverse(T)), 1e4), 1e6);
    const [same, worse] = [tuned, detuned].map((K) =>
      testOptimality({ ...plant, system }, moved(K)),
    );
    expect(same.verdict).toBe('local-minimum');
    expectRelative(same.secondOrder.curvatures[0], atTuned.secondOrder.curvatures[0], 0.02);
    expectRelative(worse.firstOrder.predictedFall, atDetuned.firstOrder.predictedFall, 0.03);
  });

  it('takes the sampled loop, and gives its frequencies', () => {
    const sampled = { ...plant, system: bilinearToDiscrete(plant.system, 0.01) };
    const [same, worse] = [tuned, detuned].map((K) =>
      testOptimality(sampled, bilinearToDiscrete(K, 0.01)),
    );
    expect(same.verdict).toBe('local-minimum');
    expectRelative(
      same.peaks[3].hz,
      Math.atan(Math.PI * atTuned.peaks[3].hz * 0.01) / (Math.PI * 0.01),
      1e-3,
    );
    expectConfirmed(sampled, worse);
    expect(() => testOptimality(sampled, tuned)).toThrow(
      /continuous, but the plant is sampled at 100 Hz/,
    );
  });

  it('takes a plant with D22, under the controller that undoes it', () => {
    const direct = generalizedPlant({ ...plantBlocks(plant), D22: scalar(0.01) }, null);
    const found = testOptimality(direct, feedback(tuned, gain([[0.01]])));
    expectRelative(found.gamma, atTuned.gamma, 1e-7);
    expect(found.verdict).toBe('local-minimum');
  });

  it('refuses an unstable loop and a controller of another size, and claims nothing when stopped', () => {
    expect(() => testOptimality(plant, amplified(tuned, -1))).toThrow(/does not stabilize/);
    expect(() => testOptimality(plant, gain([[1, 2]]))).toThrow(/2 inputs and 1 output/);
    expect(testOptimality(plant, detuned, { shouldStop: () => true }).verdict).toBe('inconclusive');
  });
});

describe('the fourth-order plant of thesis 5.5.1', () => {
  const { plant } = readCase('fourth-order.plant.json');
  const near = (a, b) => gain([[-38 + a], [-28 + b]]);

  it('has a strict local minimum at its known optimum', () => {
    const found = testOptimality(plant, near(2.08451, 1.15958));
    expectRelative(found.gamma, 0.183199, 1e-4);
    expect(found.verdict).toBe('local-minimum');
  });

  it('has none at the best point of the ball, whose bound is active', () => {
    const found = testOptimality(plant, near(1.33391, 0.68607));
    expect(found.firstOrder.outcome).toBe('fails');
    expectConfirmed(plant, found);
  });
});

describe('closed forms', () => {
  it('finds the saddle of γ = 1 + |k₁₁| + k₁₂·k₂₁', () => {
    // z = (s² + s + 1)/(s + 1)²·w + u₁ and y = (1 − s)/(1 + s)·(w; u₂): the peaks are at 0 and at infinity.
    const plant = plantOf({
      A: [
        [-1, 0, 0],
        [1, -1, 0],
        [0, 0, -1],
      ],
      B1: [[1], [0], [0]],
      B2: [
        [0, 0],
        [0, 0],
        [0, 1],
      ],
      C1: [[-1, 1, 0]],
      C2: [
        [2, 0, 0],
        [0, 0, 2],
      ],
      D11: [[1]],
      D12: [[1, 0]],
      D21: [[-1], [0]],
      D22: [
        [0, 0],
        [0, -1],
      ],
    });
    const found = testOptimality(plant, staticGain(Matrix.zeros(2), null));
    expect(found).toMatchObject({
      verdict: 'saddle',
      firstOrder: { outcome: 'holds' },
      secondOrder: { necessary: 'fails' },
    });
    expect(found.peaks.map(({ hz }) => hz)).toEqual([0, Infinity]);
    for (const { multiplier } of found.peaks) expectRelative(multiplier, 0.5, 1e-6);
    const [k11, k12, k21] = found.improvement.controller.D.data;
    expectRelative(found.improvement.gamma, 1 + Math.abs(k11) + k12 * k21, 1e-7);
    expectConfirmed(plant, found);
  });

  // T = 1/(s + 1) + K.
  const lag = plantOf({
    A: [[-1]],
    B1: [[1]],
    B2: [[0]],
    C1: [[1]],
    C2: [[0]],
    D11: [[0]],
    D12: [[1]],
    D21: [[1]],
  });

  it('passes the all-pass optimum K = −1/2, where every frequency is active', () => {
    const found = testOptimality(lag, gain([[-0.5]]));
    expect(found).toMatchObject({ firstOrder: { outcome: 'holds' }, improvement: null });
    expect(testOptimality(lag, gain([[-0.49]])).verdict).toBe('not-optimal');
  });

  it('sees that the same gain with an idle state is a saddle, and that γ = 0 cannot fall', () => {
    const K = (b, c, d) => parseModel({ A: [[-1]], B: [[b]], C: [[c]], D: [[d]] }, 'K').system;
    const found = testOptimality(lag, K(0, 0, -0.5));
    expect(found.verdict).toBe('saddle');
    expectConfirmed(lag, found);
    expect(testOptimality(lag, K(1, -1, 0))).toMatchObject({ verdict: 'local-minimum', gamma: 0 });
  });

  const noDynamics = { A: [[-1]], B1: [[0, 0]], B2: [[0]], C1: [[0], [0]], C2: [[0]] };
  const diagonal = (second) => Matrix.diagonal([1, second]).toRows();

  it('takes the double singular value of γ = |k| + √(1 + k²)', () => {
    const plant = plantOf({ ...noDynamics, D11: diagonal(-1), D12: [[1], [1]], D21: [[1, 1]] });
    const found = testOptimality(plant, gain([[0]]));
    expect(found).toMatchObject({ verdict: 'local-minimum', secondOrder: { curvatures: [] } });
    expect(found.peaks[0].multiplicity).toBe(2);
  });

  it('claims no strict minimum where γ = max(1, |k|) is flat', () => {
    const plant = plantOf({ ...noDynamics, D11: diagonal(0), D12: [[0], [1]], D21: [[0, 1]] });
    expect(testOptimality(plant, gain([[0.3]]))).toMatchObject({
      verdict: 'stationary',
      secondOrder: { necessary: 'holds', sufficient: 'inconclusive' },
    });
  });

  it('is inconclusive at the boundary of stability', () => {
    // ẋ = u with u = k·x, which T does not show.
    const plant = plantOf({
      A: [[0]],
      B1: [[0]],
      B2: [[1]],
      C1: [[0]],
      C2: [[1]],
      D11: [[1]],
      D12: [[0]],
      D21: [[0]],
    });
    expect(testOptimality(plant, gain([[-1e-11]]))).toMatchObject({
      verdict: 'inconclusive',
      qualification: { outcome: 'inconclusive' },
    });
  });
});

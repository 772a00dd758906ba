import { describe, expect, it } from 'vitest';
import { sum } from '../../src/base/numbers.ts';
import { parsePlant } from '../../src/formats/plant-json.ts';
import { complex } from '../../src/linalg/complex.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { bilinearToDiscrete } from '../../src/lti/bilinear.ts';
import { closeLoop, generalizedPlant, plantBlocks } from '../../src/lti/generalized-plant.ts';
import { h2Norm } from '../../src/lti/gramians.ts';
import { amplified, poles } from '../../src/lti/state-space.ts';
import { expandChain } from '../../src/specify/chain/expand.ts';
import { planChain } from '../../src/specify/chain/plan.ts';
import { chainCandidate } from '../../src/specify/structures/chain.ts';
import { fixedOrderCandidate } from '../../src/specify/structures/fixed-order.ts';
import { pidCandidate } from '../../src/specify/structures/pid.ts';
import { realized } from '../../src/specify/structures/structure.ts';
import { feedbackPath } from '../../src/synthesize/criteria/decay.ts';
import { kindOf } from '../../src/synthesize/criteria/index.ts';
import { requiredFeedthrough } from '../../src/synthesize/h2/feedthrough.ts';
import { averagedNorm } from '../../src/synthesize/h2/norm.ts';
import { frequencyQuadrature } from '../../src/synthesize/h2/quadrature.ts';
import { synthesize } from '../../src/synthesize/synthesize.ts';
import { designController } from '../../src/workflow/design.ts';
import { designWithinLimits } from '../../src/workflow/limited-design.ts';
import { expectMatrix, expectRelative } from '../support/closeness.ts';
import { flexibleMass, tf } from '../support/plants.ts';
import { forSeeds, stableSystem } from '../support/random-matrices.ts';

// prettier-ignore
const unstable = {
  A: [[0, 1, 0], [-2, -0.3, 1], [0.5, 0, 0.2]], B1: [[1, 0, 0.3], [0, 0, 1], [0.5, 0, 0]],
  B2: [[0], [1], [0.4]], C1: [[1, 0, 0.5], [0, 0.2, 0]], C2: [[1, 0.3, 1]],
  D11: [[0, 0, 0], [0, 0, 0]], D12: [[0.3], [0.8]], D21: [[0.2, 0.5, 0]], D22: [[0.7]],
};
// prettier-ignore
const sampled = { ...unstable, A: [[0.9, 0.2, 0], [-0.3, 0.8, 0.1], [0.1, 0, 1.05]], Ts: 0.01 };
// prettier-ignore
const direct = [[0.1, 0, 0.2], [0, -0.4, 0.3]];
/** ẋ = x + w + u, with the cost x² + u² and x measured exactly. */
// prettier-ignore
const regulator = {
  A: [[1]], B1: [[1]], B2: [[1]], C1: [[1], [0]], C2: [[1]],
  D11: [[0], [0]], D12: [[0], [1]], D21: [[0]],
};
const solved = (json, order, options = {}) =>
  synthesize(parsePlant(json, 'plant'), { order, objective: 'h2', ...options });

describe('H2 synthesis for a generalized plant', () => {
  it.each([
    // Octave 7.3 with control 3.4: [K, N] = h2syn(P, 1, 1); norm(N, 2).
    ['cross terms and D22', unstable, 1.69389399853],
    ['discrete time', sampled, 1.95197921051],
    ['discrete time and D11', { ...sampled, D11: direct }, 2.08401158826],
    // NumPy: least squares over 500 taps of the Youla parameter.
    ['discrete time and no effort weight', { ...sampled, D12: [[0], [0]] }, 1.5938307035],
  ])('reaches the optimum with %s', (_, json, optimum) => {
    const { gamma, lowerBound, objective, controller } = solved(json, 'full');
    expect(objective).toBe('h2');
    expectRelative(gamma, optimum, 1e-9);
    expectRelative(lowerBound, optimum, 1e-9);
    expectRelative(h2Norm(closeLoop(parsePlant(json, 'plant'), controller)), optimum, 1e-9);
  });

  it('finds the linear-quadratic regulator as a static gain, and approaches it at full order', () => {
    const { gamma, controller } = solved(regulator, 0);
    expectRelative(gamma ** 2, 1 + Math.SQRT2, 1e-7);
    expectRelative(controller.D.get(0, 0), -1 - Math.SQRT2, 1e-3);
    const full = solved(regulator, 'full');
    expectRelative(full.gamma ** 2, 1 + Math.SQRT2, 1e-4);
    expect(full.lowerBound).toBeNull();
    expect(full.remarks.join()).toMatch(/no sensor noise/);
  });

  it('tunes the worst of several plants', () => {
    // With the gain −k, the cost is (1 + k²)/(2(k − a)): the case a = 3 is the worse for any k.
    const otherPlants = [parsePlant({ ...regulator, A: [[3]] }, 'other')];
    expectRelative(solved(regulator, 0, { otherPlants }).gamma ** 2, 3 + Math.sqrt(10), 1e-6);
  });

  it('holds the feedthrough where the norm needs it', () => {
    const { controller, gamma, lowerBound } = solved(unstable, 1);
    expect(controller.D.get(0, 0)).toBe(0);
    expect(gamma).toBeGreaterThan(lowerBound);
    expectRelative(h2Norm(closeLoop(parsePlant(unstable, 'plant'), controller)), gamma, 1e-9);
    // D11 = D12·D21, so K(∞)/(1 − D22·K(∞)) must be −1.
    const D11 = Matrix.from(unstable.D12).times(Matrix.from(unstable.D21)).toRows();
    expectRelative(solved({ ...unstable, D11 }, 1).controller.D.get(0, 0), -1 / 0.3, 1e-12);
    expect(() => solved({ ...unstable, D11: direct }, 'full')).toThrow(/H2 norm is infinite/);
  });

  it('keeps a decay rate with the feedthrough held', () => {
    const noisy = { ...regulator, B1: [[1, 0]], D11: Matrix.zeros(2).toRows(), D21: [[0, 1]] };
    const { controller } = solved(noisy, 1, { minDecayRate: 2 });
    expect(controller.D.get(0, 0)).toBe(0);
    for (const pole of poles(closeLoop(parsePlant(noisy, 'plant'), controller)))
      expect(pole.re).toBeLessThan(-2 * (1 - 1e-3));
  });

  it('scales with the root of the unit of time, and with no unit of u or y', () => {
    const p = plantBlocks(parsePlant(unstable, 'plant'));
    const [t, u, y] = [1e3, 1e-9, 1e9];
    const factors = { A: t, B1: t, B2: t * u, C1: 1, C2: y, D11: 1, D12: u, D21: y, D22: u * y };
    const blocks = Object.fromEntries(
      Object.entries(factors).map(([name, factor]) => [name, p[name].scaled(factor)]),
    );
    const { gamma } = synthesize(generalizedPlant(blocks, null), {
      order: 'full',
      objective: 'h2',
    });
    expectRelative(gamma, 1.69389399853 * Math.sqrt(t), 1e-8);
  });
});

describe('the H2 norm', () => {
  it('is, when averaged, that of the bilinear image', () => {
    forSeeds(
      (random, n) => {
        const T = stableSystem(random, n, 2, 3);
        expectRelative(averagedNorm(T, 4), h2Norm(bilinearToDiscrete(T, 0.5)), 1e-8);
      },
      { runs: 10, maxSize: 6 },
    );
  });

  it.each([0.7, 1e-2, 1e-7])('is integrated over a resonance with damping %d', (zeta) => {
    const im = Math.sqrt(1 - zeta ** 2);
    const terms = frequencyQuadrature([complex(-zeta, im), complex(-zeta, -im)], 5).map(
      ({ at, weight }) => weight / ((1 - at ** 2) ** 2 + (2 * zeta * at) ** 2),
    );
    expectRelative(sum(terms), Math.PI / (4 * zeta), 1e-6);
  });
});

describe('the H2 criterion', () => {
  const wide = { stable: true, slowest: 1e-6, leastDamping: 1e-6, fastest: 1e6 };
  const quadratic = (frequency) => ({ frequency, damping: 0.6 });
  const pid = { kp: 0.5, ki: 0.2, kd: 0.3, derivativeFilter: null, lowPass: quadratic(4) };
  const notches = [{ zero: quadratic(2), pole: quadratic(3) }];
  const candidates = {
    'a stable fixed order': (random) => fixedOrderCandidate(stableSystem(random, 3, 2, 4), wide),
    'a free fixed order': (random) =>
      fixedOrderCandidate(stableSystem(random, 2, 2, 4), { ...wide, stable: false }),
    'a chain with a notch': (random) => {
      const diagonal = ['gain', 'lead-lag', 'notch'].map((type) => ({ type }));
      const entries = [1, 2].map((k) => ({ output: k, input: k + 1, blocks: diagonal }));
      const units = { radPerSecond: 1, controls: [1, 1], measurements: [1, 1, 1, 1] };
      const settings = expandChain({ kind: 'chain', entries }, { controls: 2, measurements: 4 });
      const plan = planChain(settings, { units, Ts: null, sharesIntegral: false });
      const start = plan.parameters.map(() => random.uniform(0.3, 0.9));
      return chainCandidate(plan, start, { slowest: 1e-3, fastest: 1e3, keepsSigns: true });
    },
    'two PIDs': () =>
      pidCandidate(
        [pid, pid].map((one) => ({ ...one, notches })),
        wide,
      ),
  };

  /** Weakly coupled, so that any of the controllers keeps it stable. Two measurements have no noise. */
  function plantOf(random) {
    const system = amplified(stableSystem(random, 4, 7, 5), 0.02);
    const p = plantBlocks({ system, controls: 2, measurements: 4 });
    const D21 = p.D21.map((value, i) => (i < 2 ? value : 0));
    const [B2, D11, D22] = [p.B2.scaled(0.02), p.D11.scaled(0), p.D22.scaled(0)];
    return generalizedPlant({ ...p, B2, D11, D21, D22, D12: p.D12.scaled(50) }, null);
  }
  const criteria = {
    averaged: (plants) => ({ kind: 'h2', plants, corner: 2 }),
    plain: ([plant]) => ({ kind: 'h2', plants: [plant], held: requiredFeedthrough(plant) }),
    'held decay': ([plant]) => ({
      kind: 'heldDecay',
      held: requiredFeedthrough(plant),
      limit: { kind: 'decay', paths: [feedbackPath(plant)], rate: 1, halfSample: 0 },
    }),
  };

  describe.each(Object.entries(criteria))('%s', (name, criterionOf) => {
    it.each(Object.entries(candidates))('has the value and the gradient of %s', (_, make) => {
      forSeeds(
        (random) => {
          const [criterion, around] = [
            criterionOf([plantOf(random), plantOf(random)]),
            make(random),
          ];
          const kind = kindOf(criterion);
          const assessment = kind.assess(criterion, realized(around));
          const at = (p) =>
            kind.surrogate(criterion, around, { assessment, peakFrequencies: [] }, p);
          const x = around.parameters;
          if (name !== 'held decay')
            expectRelative(Math.exp(at(2 ** 20).evaluate(x).value), assessment.gamma, 2e-6);
          const { evaluate } = at(8);
          const moved = (k, step) => evaluate(x.with(k, x[k] + step)).value;
          const differences = x.map((_, k) => (moved(k, 1e-5) - moved(k, -1e-5)) / 2e-5);
          // A residue is read less well where the loop's poles lie as near the controller's as here.
          const tolerance = name === 'held decay' ? 5e-3 : 1e-5;
          expectMatrix(Matrix.row(evaluate(x).gradient()), Matrix.row(differences), tolerance);
        },
        { runs: 3 },
      );
    });
  });
});

describe('a servo design for the H2 norm', () => {
  const cases = [{ name: 'axis', model: { system: flexibleMass(2, 300, 0.02), delay: 3e-4 } }];
  const settings = {
    goals: { bandwidthHz: [30] },
    target: { sampleRateHz: 5000 },
    objective: 'h2',
  };
  const structure = { kind: 'pid', notches: 0 };

  it('lies between its bound and the H∞ design, each best by its own norm', () => {
    const [h2, hinf] = ['h2', 'hinf'].map((objective) =>
      designController(cases, { ...settings, structure, objective }),
    );
    const start = { pid: hinf.pid };
    const rated = designController(cases, { ...settings, structure, start, search: 'none' });
    const full = designController(cases, { ...settings, structure: { kind: 'full-order' } });
    expect(h2.status).toBe('ok');
    expectRelative(full.gamma, h2.lowerBound, 1e-6);
    expect(h2.gamma).toBeGreaterThan(h2.lowerBound);
    expect(h2.gamma).toBeLessThan(rated.gamma);
    expectRelative(rated.hinfGamma, hinf.gamma, 1e-6);
    expect(h2.hinfGamma).toBeGreaterThan(hinf.gamma);
  });

  it('is the rms of the four-block gain, written out', () => {
    const mass = [{ name: 'mass', model: { system: tf([1], [1, 0, 0]), delay: 0 } }];
    const goals = { bandwidthHz: [1 / (2 * Math.PI)] };
    const target = { sampleRateHz: 100, extraDelay: 0 };
    const pid = { kp: 0.4, ki: 0.05, kd: 0.9, derivativeFilterHz: null, notches: [] };
    const start = { pid: [{ ...pid, lowPassHz: 5 / (2 * Math.PI), lowPassDamping: 0.7 }] };
    const given = { ...settings, goals, target, structure, start, search: 'none' };
    // SciPy's quad of (|W₁|² + |W₂K|²)·|S|²·(1 + |G|²)·2/(π(1 + ω²)), and its root.
    expectRelative(designController(mass, given).gamma, 1.86543061517, 1e-8);
  });

  it('keeps a hard limit', () => {
    const limits = { maxSensitivityDb: 5 };
    const free = designController(cases, { ...settings, structure });
    const limited = designWithinLimits(cases, { ...settings, structure, limits }, {});
    expect(free.margins.sensitivityPeakDb).toBeGreaterThan(5);
    expect(limited.margins.sensitivityPeakDb).toBeLessThanOrEqual(5);
    expect(limited.gamma).toBeGreaterThan(free.gamma);
  });
});

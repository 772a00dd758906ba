import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/numbers.ts';
import { flawIn } from '../../src/certify/checker/index.ts';
import { meaningOf } from '../../src/certify/meaning.ts';
import { plantToJson } from '../../src/formats/plant-json.ts';
import { parseModel } from '../../src/formats/model-json.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { closeLoop } from '../../src/lti/generalized-plant.ts';
import { h2Norm } from '../../src/lti/gramians.ts';
import { hinfNorm } from '../../src/lti/hinf-norm.ts';
import { staticGain } from '../../src/lti/state-space.ts';
import { runDesign } from '../support/designs.ts';
import { readCase } from '../support/plants.ts';
import { forSeeds, gaussian, stableSystem } from '../support/random-matrices.ts';

const gain = (D, Ts?) => ({ controller: { A: [], B: [], C: [], D, Ts } });
const certify = (plant, around, request) =>
  runDesign(
    { kind: 'certify', plants: [{ file: 'plant.json' }], around, ...request },
    { 'plant.json': plant },
  );
const fourthOrder = (request, monitor?) =>
  runDesign(
    {
      kind: 'certify',
      plants: [{ file: 'fourth-order.plant.json' }],
      around: gain([[-38], [-28]]),
      ...request,
    },
    {},
    monitor,
  );

describe('the fourth-order system of the thesis', () => {
  it.each([
    ['dual-sos', { ball: 1.5 }, 0.2507, 0.2544245],
    ['dual-sos', { box: 5 }, 0.1811, 0.1831995],
    ['direct', { box: 5 }, 0.183, 0.1831995],
    ['s-procedure', { box: 0.1 }, 0.388, 0.39],
    [undefined, { ball: 1.5 }, 0.99 * 0.254424, 0.2544245],
    [undefined, { box: 5 }, 0.99 * 0.183199, 0.1831995],
    [undefined, { box: 0.1 }, 0.99 * 0.39, 0.39],
    [undefined, { box: 300 }, 0.99 * 0.183199, 0.1831995],
  ])('is bounded by %s on %o', (method, region, least, optimum) => {
    const { lowerBound, gamma, givenGamma, controller, certificate } = fourthOrder({
      method,
      ...region,
    });
    expect(lowerBound).toBeGreaterThanOrEqual(least);
    expect(lowerBound).toBeLessThanOrEqual(optimum);
    expect([givenGamma, gamma]).toEqual([expect.closeTo(0.6, 9), expect.closeTo(optimum, 3)]);
    const loop = closeLoop(
      readCase('fourth-order.plant.json').plant,
      parseModel(controller, 'K').system,
    );
    expect(hinfNorm(loop).norm).toBeCloseTo(gamma, 8);
    expect(flawIn(certificate)).toBeNull();
    expect(flawIn({ ...certificate, lowerBound: 1.0001 * optimum })).not.toBeNull();
  });

  it("closes the gap where a controller's pole crosses zero", () => {
    const controller = {
      A: [
        [-50, 10],
        [0, -80],
      ],
      B: [[1], [1]],
      C: [
        [1, 0],
        [0, 1],
      ],
      D: [[-38], [-28]],
    };
    const { gap, gamma, certificate } = fourthOrder({
      around: { controller },
      box: 60,
      vary: ['A1_1', 'A2_2', 'D1_1'],
    });
    expect(gap).toBeLessThanOrEqual(0.01);
    expect(flawIn({ ...certificate, lowerBound: gamma })).not.toBeNull();
  });

  it('closes the gap along the long line on which D12·K vanishes', () => {
    const { lowerBound } = fourthOrder({ box: 3e5 });
    expect(lowerBound).toBeGreaterThan(0.99 * 0.183199);
    expect(lowerBound).toBeLessThan(0.183199);
  });

  it('keeps what is proven when it is stopped', () => {
    let reached = 0;
    const monitor = {
      onProgress: ({ lowerBound = 0 }) => (reached = Math.max(reached, lowerBound)),
      shouldStop: () => reached > 0.1,
    };
    const { lowerBound, certificate, warnings } = fourthOrder({ box: 5 }, monitor);
    expect(lowerBound).toBeGreaterThan(0.1);
    expect(lowerBound).toBeLessThan(0.18);
    expect([flawIn(certificate), warnings]).toEqual([null, [expect.stringContaining('cut short')]]);
  });

  it('shows the size first, and proposes a smaller request for a hopeless one', () => {
    expect(fourthOrder({ box: 5, method: 'direct', planOnly: true })).toMatchObject({
      status: 'planned',
      lowerBound: null,
      plan: expect.stringContaining('equations'),
    });
    expect(() => fourthOrder({ box: 5, method: 'direct', degree: 30 })).toThrow(
      /hopeless.*Try --degree \d/,
    );
  });
});

// x' = a·x + w + u, z = (x; u) and y = x + d·u. The gain k acts as κ = k/(1 − d·k).
const firstOrder = (a, d = 0, Ts?) => ({
  A: [[a]],
  B1: [[1]],
  B2: [[1]],
  C1: [[1], [0]],
  C2: [[1]],
  D11: [[0], [0]],
  D12: [[0], [1]],
  D21: [[0]],
  D22: [[d]],
  Ts,
});

describe.each(['dual-sos', 'direct', 's-procedure', 'branch-and-bound'])(
  '%s meets the closed form',
  (method) => {
    function expectBound(plant, [low, high], objective, optimum) {
      const { lowerBound } = certify(plant, gain([[low]], plant.Ts), {
        ranges: { D1_1: [low, high] },
        method,
        objective,
        tolerance: 0.005,
      });
      expect(lowerBound).toBeLessThanOrEqual(optimum);
      expect(lowerBound).toBeGreaterThan(0.99 * optimum);
    }

    // γ = √(1 + κ²)/(−a − κ), which falls with κ.
    it('where part of the range is unstable', () =>
      expectBound(firstOrder(1), [-4, 0], 'hinf', Math.sqrt(17) / 3));
    it('with D22', () => expectBound(firstOrder(1, -0.1), [-5, -2], 'hinf', Math.sqrt(101) / 9));
    // γ = √(1 + κ²)/(1 − |a + κ|) is least for the deadbeat gain.
    it('in discrete time', () =>
      expectBound(firstOrder(0.8, 0, 0.1), [-1.2, -0.4], 'hinf', Math.sqrt(1.64)));
    if (method === 'branch-and-bound') return;
    // The least H2 norm is the root of the Riccati equation's solution.
    it('for the H2 norm', () =>
      expectBound(firstOrder(1), [-4, -1.5], 'h2', Math.sqrt(1 + Math.SQRT2)));
    it('for the H2 norm with D22', () =>
      expectBound(firstOrder(1, 0.1), [-5, -2], 'h2', Math.sqrt(1 + Math.SQRT2)));
    it('for the H2 norm in discrete time', () =>
      expectBound(firstOrder(1, 0, 0.1), [-1, -0.3], 'h2', Math.sqrt((1 + Math.sqrt(5)) / 2)));
  },
);

// x' = a·x + u, y = x + w and z = u, so that T = k·(s − a)/(s − a − k). At k = 0 it hides the unstable mode.
it.each([
  [1, undefined, 2],
  [2, 0.1, 3],
])('rules out a mode at %d that the response hides', (a, Ts, optimum) => {
  const plant = {
    ...{ A: [[a]], B1: [[0]], B2: [[1]], C1: [[0]], C2: [[1]], Ts },
    ...{ D11: [[0]], D12: [[1]], D21: [[1]], D22: [[0]] },
  };
  const { lowerBound, certificate } = certify(plant, gain([[0]], Ts), { box: 4 });
  expect(lowerBound).toBeLessThanOrEqual(optimum);
  expect(lowerBound).toBeGreaterThan(0.99 * optimum);

  const entries = certificate.evidence.boxes.filter((entry) => entry.startsWith('growing'));
  const flawOn = (low, high, entry) =>
    flawIn({
      ...certificate,
      problem: {
        ...certificate.problem,
        region: { shape: 'box', parameters: [{ name: 'D1_1', low, high }] },
      },
      evidence: { kind: 'boxes', probes: [], boxes: [entry] },
    });
  expect(flawOn(-0.1, 0.1, 'growing 0 0 1 1')).toBeNull();
  expect(entries).not.toEqual([]);
  // Gains just below −1 stabilize.
  for (const entry of [
    ...entries,
    'growing 0 0 1 1',
    'growing 0 0 1 -1',
    'growing 0 0 0 -1',
    'growing 0 0 1 NaN',
    'growing 0',
    'growing 0 -0.9 1 1',
  ])
    for (const high of [-1.1, 0]) expect(flawOn(-1.2, high, entry)).toMatch('not shown');
});

it('does not call a loop unstable whose H2 norm is infinite', () => {
  const { meaning, remarks } = certify({ ...firstOrder(1), D21: [[1]] }, gain([[-3]]), {
    box: 0.5,
    objective: 'h2',
  });
  expect([meaning, remarks]).toEqual([
    expect.not.stringContaining('stabilizes'),
    expect.arrayContaining([expect.stringContaining('D11 + D12·K·D21')]),
  ]);
});

it.each([
  [{}, 'yours has 2.01: stop tuning these parameters.'],
  [{ fullOrderBound: 0 }, 'stop tuning these parameters.'],
  [{ fullOrderBound: 1 }, 'nearer to the full-order bound of 1.'],
  [{ fullOrderBound: 2, lowerBound: 1 }, 'stop tuning, since the full-order bound of 2 leaves'],
  [
    { fullOrderBound: 1.5, lowerBound: 1 },
    ': the full-order bound of 1.5 leaves any controller at most 34 %',
  ],
  [{ lowerBound: 1.9 }, 'up to 5.8 % may still be gained'],
  [{ givenGamma: 3 }, 'yours has 3: take the new one'],
  [{ givenGamma: null }, 'yours does not stabilize the loop: take the new one'],
  [{ givenGamma: 1 }, 'outside the region'],
  [{ lowerBound: null }, 'No lower bound'],
])('says what %o means', (change, words) => {
  const closed = {
    objective: 'hinf',
    lowerBound: 2,
    gamma: 2.01,
    givenGamma: 2.01,
    fullOrderBound: null,
  };
  expect(meaningOf({ ...closed, ...change }, 'PID')).toContain(words);
});

it('says so where nothing in the region stabilizes', () => {
  const found = certify(firstOrder(1), gain([[0]]), { box: 0.5 });
  expect(found).toMatchObject({
    status: 'ok',
    gamma: null,
    controller: null,
    meaning: expect.stringContaining('none was found'),
  });
});

it.each([
  ['branch-and-bound', 'hinf', 40],
  ['dual-sos', 'hinf', 12],
  ['dual-sos', 'h2', 8],
  ['direct', 'hinf', 6],
  ['s-procedure', 'hinf', 6],
])('no sampled controller beats the bound of %s for %s', (method, objective, runs) => {
  const seen = { proven: 0, partlyUnstable: 0 };
  forSeeds(
    (random, n) => {
      const isBranching = method === 'branch-and-bound';
      const Ts = random.uniform() < 0.3 ? 0.1 : null;
      const [controls, measurements] = isBranching && random.uniform() < 0.4 ? [2, 2] : [1, 2];
      const system = stableSystem(random, n, 2 + measurements, 2 + controls, Ts);
      const D = system.D.map((value, i, j) =>
        objective === 'h2' && j < 2
          ? 0
          : i >= 2 && j >= 2
            ? Number(isBranching) * 0.2 * value
            : value,
      );
      const plant = { system: { ...system, D }, controls, measurements };
      const states = isBranching && random.uniform() < 0.4 ? 1 : 0;
      const K = states
        ? stableSystem(random, 1, controls, measurements, Ts)
        : staticGain(gaussian(random, controls, measurements).scaled(0.1), Ts);
      const [radius, shape] = [
        random.uniform(0.1, isBranching ? 1.5 : 0.6),
        random.uniform() < 0.5 ? 'box' : 'ball',
      ];
      const vary = states ? ['A1_1', 'D1_2'] : ['D1_1', 'D1_2'];
      const around = {
        controller: {
          ...Object.fromEntries([...'ABCD'].map((name) => [name, K[name].toRows()])),
          Ts,
        },
      };
      const found = certify(plantToJson(plant), around, {
        [shape]: radius,
        vary,
        method,
        objective,
        ...(isBranching ? { tolerance: 0.03 } : { degree: 2 }),
      });
      const gammas = range(60).map(() => {
        const step = range(2).map(() => radius * random.uniform(-1, 1));
        const shrink = shape === 'ball' ? Math.max(1, Math.hypot(...step) / radius) : 1;
        const moved = (name) =>
          K[name].map(
            (value, i, j) => value + (step[vary.indexOf(`${name}${i + 1}_${j + 1}`)] ?? 0) / shrink,
          );
        const loop = closeLoop(plant, {
          ...K,
          A: K.A.rows ? moved('A') : Matrix.zeros(0),
          D: moved('D'),
        });
        return objective === 'h2' ? h2Norm(loop) : hinfNorm(loop).norm;
      });
      if (found.lowerBound === null) return;
      expect(found.lowerBound).toBeLessThanOrEqual(Math.min(...gammas, found.gamma ?? Infinity));
      if (found.gamma !== null)
        expect(flawIn({ ...found.certificate, lowerBound: found.gamma })).not.toBeNull();
      if (isBranching && found.gamma !== null) expect(found.gap).toBeLessThanOrEqual(0.03);
      seen.proven++;
      seen.partlyUnstable += Number(gammas.includes(Infinity) && Math.min(...gammas) < Infinity);
    },
    { runs, maxSize: 3 },
  );
  expect(seen.proven).toBeGreaterThanOrEqual(0.8 * runs);
  expect(seen.partlyUnstable).toBeGreaterThan(0);
});

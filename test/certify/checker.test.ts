import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { compileExpression } from '../../src/base/expression.ts';
import { range } from '../../src/base/numbers.ts';
import { Cutter } from '../../src/certify/checker/cuts.ts';
import {
  constantForm,
  fractionAlgebra,
  productOf,
  rangeForm,
  reciprocalOf,
  whole,
} from '../../src/certify/checker/forms.ts';
import { flawIn } from '../../src/certify/checker/index.ts';
import { withControllerStates } from '../../src/certify/checker/plants.ts';
import { encloseResponse } from '../../src/certify/checker/response.ts';
import { entryFamily } from '../../src/certify/families.ts';
import { withStableTurns } from '../../src/certify/lines.ts';
import { writtenPlant } from '../../src/certify/subject.ts';
import { add, complex, distance, divide, multiply, subtract } from '../../src/linalg/complex.ts';
import { inverse } from '../../src/linalg/lu.ts';
import { closeLoop } from '../../src/lti/generalized-plant.ts';
import { checkCertificate, parseCertificate } from '../../src/workflow/certify/certificate-file.ts';
import { forSeeds, stableSystem } from '../support/random-matrices.ts';

/** Certificates of version 1, as they were released. Never rewrite them. */
const stored = (name) =>
  parseCertificate(
    JSON.parse(readFileSync(new URL(`version-1/${name}.json`, import.meta.url), 'utf8')),
    name,
  );

function changed(name, change) {
  const certificate = stored(name);
  change(certificate);
  return certificate;
}

describe.each(['boxes', 'ball', 'pid', 'dual'])('the stored certificate "%s"', (name) => {
  it('is valid', () => expect(checkCertificate(stored(name))).toMatchObject({ valid: true }));

  it.each([
    ['a raised bound', (own) => (own.lowerBound *= 1.02)],
    [
      'a changed plant',
      ({
        problem: {
          plants: [plant],
        },
      }) => {
        for (const M of [plant.C, plant.D]) M[0] = M[0].map((value) => value / 2);
      },
    ],
    [
      'a wider region',
      ({ problem }) =>
        problem.region.parameters.forEach((range) => (range.low -= 5 * (range.high - range.low))),
    ],
  ])('fails its arithmetic and its digest with %s', (_, change) => {
    const certificate = changed(name, change);
    expect(flawIn(certificate)).not.toBeNull();
    expect(checkCertificate(certificate)).toMatchObject({
      valid: false,
      value: null,
      message: expect.stringContaining('changed'),
    });
  });

  it('shows even a change that is too small to matter', () => {
    expect(
      checkCertificate(changed(name, ({ problem }) => (problem.plants[0].A[0][0] += 1e-9))).valid,
    ).toBe(false);
  });
});

it('misses any box that is left out', () => {
  const { length } = stored('ball').evidence.boxes;
  for (const line of range(length))
    expect(
      checkCertificate(changed('ball', ({ evidence }) => evidence.boxes.splice(line, 1))).valid,
    ).toBe(false);
});

it.each([
  [
    'boxes',
    ({ evidence }) => evidence.probes.forEach(({ point }) => (point[0] = -1e-9)),
    'among the stable poles',
  ],
  ['boxes', ({ evidence }) => (evidence.boxes = ['0*-1']), 'weight'],
  ['boxes', ({ evidence }) => (evidence.boxes = ['0*Infinity']), 'not ruled out'],
  ['boxes', ({ evidence }) => (evidence.boxes = ['ball*1']), 'no ball'],
  ['boxes', ({ evidence }) => (evidence.boxes = ['unstable 0']), 'no lines'],
  ['boxes', ({ evidence }) => (evidence.boxes = ['unstable -1']), 'names no plant'],
  ['boxes', ({ evidence }) => (evidence.boxes = ['growing x']), 'names no plant'],
  ['boxes', ({ evidence }) => (evidence.boxes = []), 'do not cover'],
  ['boxes', ({ problem }) => (problem.objective = 'h2'), 'H∞ norm only'],
  ['ball', ({ problem }) => (problem.region.shape = 'box'), 'no ball'],
  ['dual', ({ problem }) => (problem.region.shape = 'box'), 'has no'],
  ['dual', ({ problem }) => (problem.objective = 'h2'), 'another norm'],
  ['dual', ({ evidence }) => evidence.left[0].fill(0), 'invertible'],
  ['dual', ({ evidence }) => (evidence.Z[0].value[0][0] *= 1.001), 'do not show'],
  ['dual', ({ evidence }) => evidence.dissipation.squares.pop(), 'feasible'],
  ['dual', ({ evidence }) => (evidence.Z[0].value[0][0] = 1e308), 'do not show'],
])('refuses the false evidence %#', (name, change, cause) => {
  expect(flawIn(changed(name, change))).toMatch(cause);
});

describe('a count of turns', () => {
  // G = 1/s under a PI controller, which is stable for all positive gains.
  const line = (w) => ({
    radPerSecond: w,
    real: [
      [1, 0],
      [1, 0],
    ],
    imag: [
      [0, 1 / w],
      [0, 1 / w],
    ],
  });
  const lines = range(81).map((k) => line(10 ** (k / 10 - 4)));
  function flawOn(low, high, own = lines) {
    const stated = (plant) => ({
      ...{ objective: 'hinf', states: 0, controller: [['1 + ki/s']] },
      plants: [{ controls: 1, measurements: 1, ...plant }],
      region: { shape: 'box', parameters: [{ name: 'ki', low, high }] },
    });
    const [{ stableTurn }] = withStableTurns(stated({ lines }), [0.1]).plants;
    return flawIn({
      ...{ claim: 'controller-bound', method: 'branch-and-bound', lowerBound: 100 },
      problem: stated({ lines: own, stableTurn: stableTurn + 0.01 }),
      evidence: { kind: 'boxes', probes: [], boxes: ['unstable 0'] },
    });
  }

  it('finds an unstable pole', () => expect(flawOn(-0.11, -0.1)).toBeNull());
  it('does not take a stable pole below the lines for one', () =>
    expect(flawOn(1e-9, 2e-9)).toMatch('not shown'));
  it('needs the lines in order', () =>
    expect(flawOn(0.1, 0.11, lines.toReversed())).toMatch('rise'));
});

it('is not misled by a weight that underflows', () => {
  // The loop's gain is 1e-140.
  const lines = [
    {
      radPerSecond: 1,
      real: [
        [1e-140, 0],
        [0, 0],
      ],
      imag: [
        [0, 0],
        [0, 0],
      ],
    },
  ];
  const flaw = flawIn({
    ...{ claim: 'controller-bound', method: 'branch-and-bound', lowerBound: 1e-40 },
    problem: {
      ...{ objective: 'hinf', states: 0, controller: [['k/(1e150 + k*s)']] },
      plants: [{ lines, controls: 1, measurements: 1 }],
      region: { shape: 'box', parameters: [{ name: 'k', low: 1, high: 2 }] },
    },
    evidence: {
      kind: 'boxes',
      probes: [{ plant: 0, point: [0, 1], direction: [1e140, 0] }],
      boxes: ['0*1e-290'],
    },
  });
  expect(flaw).toMatch('not ruled out');
});

it('encloses a notch and a PID throughout a box', () => {
  const text = '(a + b*s + s^2)/s*(1 + 2*a*s*f^-1 + s^2*f^-2)/(1 + b*s/f + s^2/f^2) - 1/(b + s)';
  const names = ['a', 'b', 'f', 's'];
  const plain = compileExpression(text, names, {
    constant: complex,
    plus: add,
    minus: subtract,
    times: multiply,
    over: divide,
  });
  const enclosed = compileExpression(text, names, fractionAlgebra);
  let finite = 0;
  forSeeds(
    (random) => {
      const width = random.uniform() ** 3;
      const ranges = range(3).map((k) => rangeForm(1 + k, (1 + k) * (1 + width), k));
      const s = complex(random.uniform(0, 2), random.uniform(0, 5));
      const { above, below } = enclosed([...ranges, constantForm(s.re, s.im)].map(whole));
      const K = productOf(above, reciprocalOf(below));
      if (Number.isNaN(K.radius)) return;
      finite++;
      for (let trial = 0; trial < 20; trial++) {
        const x = [1, ...range(3).map(() => Math.max(-1, Math.min(1, random.normal())))];
        const at = ({ parts }) =>
          complex(
            ...[0, 1].map((side) =>
              x.reduce((total, value, k) => total + value * (parts[2 * k + side] ?? 0), 0),
            ),
          );
        expect(distance(plain([...ranges.map(at), s]), at(K))).toBeLessThanOrEqual(K.radius);
      }
    },
    { runs: 200 },
  );
  expect(finite).toBeGreaterThan(100);
});

it('closes a loop through any number of controls and states', () => {
  forSeeds(
    (random, states) => {
      const [controls, measurements] = range(2).map(() => 1 + Math.floor(random.uniform(0, 3)));
      const system = stableSystem(random, 2, 2 + measurements, 1 + controls);
      const [plant, K] = [
        { system, controls, measurements },
        stableSystem(random, states, controls, measurements),
      ];
      const { formulas, tunables } = entryFamily(K);
      const [{ value }] = tunables;
      const cutter = new Cutter({
        ...{ objective: 'hinf', plants: [writtenPlant(plant)], states },
        controller: formulas(tunables.map((one, k) => (k === 0 ? 'a' : one.value))),
        region: { shape: 'box', parameters: [{ name: 'a', low: value - 1, high: value + 1 }] },
      });
      const s = random.uniform(0.1, 3);
      const { output, input } = cutter.cut({ plant: 0, point: [s, 0], direction: [1, 0] }, [
        [value, value],
      ]);
      const { A, B, C, D } = closeLoop(plant, K);
      const gain = D.minus(C.times(inverse(A.shifted(-s)), B)).norm();
      expect(output[0] / input[0] / gain).toBeLessThanOrEqual(1);
      expect(output[0] / input[0] / gain).toBeCloseTo(1, 5);
    },
    { maxSize: 4 },
  );
});

it('encloses a response tightly, and refuses a pole', () => {
  // 1e-9/(s² + 1e10), in states of very unlike size.
  const plant = {
    A: [
      [0, 1],
      [-1e10, 0],
    ],
    B: [
      [0, 0],
      [1e-9, 0],
    ],
    C: [
      [1, 0],
      [0, 0],
    ],
    D: [
      [0, 0],
      [0, 0],
    ],
    Ts: null,
    controls: 1,
    measurements: 1,
  };
  const [[{ parts, radius }]] = encloseResponse(withControllerStates(plant, 0), 0, 2e5);
  expect(Math.hypot(parts[0] + 1e-9 / 3e10, parts[1])).toBeLessThanOrEqual(radius);
  expect(radius).toBeLessThan(1e-32);
  expect(() => encloseResponse(withControllerStates(plant, 0), 0, 1e5)).toThrow('near a pole');
});

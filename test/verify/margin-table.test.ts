import { describe, expect, it } from 'vitest';
import { logSpaced, range, toDecibels, toDegrees } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { complexEigenvalues } from '../../src/linalg/complex-eigen.ts';
import { ComplexMatrix } from '../../src/linalg/complex-matrix.ts';
import {
  abs,
  add,
  complex,
  distance,
  divide,
  multiply,
  polar,
  subtract,
} from '../../src/linalg/complex.ts';
import { muUpperBound } from '../../src/linalg/diagonal-scaling.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { buildResponse, responseEntry } from '../../src/lti/frequency-response.ts';
import { diagonalOf } from '../../src/lti/interconnect.ts';
import { staticGain, withGains } from '../../src/lti/state-space.ts';
import { modelResponse } from '../../src/lti/sweep.ts';
import { examineAll } from '../../src/verify/examined-loop.ts';
import { curvesOf } from '../../src/verify/loop-curves.ts';
import { marginSections } from '../../src/verify/margin-sections.ts';
import { marginColumn } from '../../src/verify/margin-table.ts';
import { nicholsContour, nicholsRuns } from '../../src/verify/nichols.ts';
import { byDamping, poleMap } from '../../src/verify/pole-map.ts';
import { expectRelative } from '../support/closeness.ts';
import { determinant } from '../support/determinant.ts';
import { scalar, tf } from '../support/plants.ts';

const Ts = 1e-3;
const gain = (k) => staticGain(scalar(k), Ts);
const loopOf = (system, discrete, delay = 0) => ({
  discrete,
  cases: [{ name: 'plant', model: { system, delay } }],
});
const marginTable = (loop) => examineAll(loop).map(marginColumn);
const loopCurves = (loop) => examineAll(loop).map(curvesOf);
const summer = tf([1], [1, -1], Ts);
const twice = (system) => diagonalOf(system, system);
const I = Matrix.identity(2);

describe('a single loop', () => {
  it('has the margins of k/(z − 1) in closed form', () => {
    const k = 0.4;
    const [{ outputs, multiLoop }] = marginTable(loopOf(summer, gain(k)));
    const [found] = outputs;
    const crossover = 2 * Math.asin(k / 2);
    const phase = Math.PI / 2 - crossover / 2;
    expectRelative(found.bandwidthHz, crossover / (2 * Math.PI * Ts), 1e-8);
    expectRelative(found.phaseMarginDegrees, toDegrees(phase), 1e-8);
    expectRelative(found.gainMarginDb, toDecibels(2 / k), 1e-8);
    expectRelative(found.delayMarginSeconds, (phase / crossover) * Ts, 1e-8);
    // |S| = 2/(2 − k) at z = −1 is the peak.
    expectRelative(found.modulusMargin, 1 - k / 2, 1e-8);
    expectRelative(found.disk.alpha, 1 / (2 / (2 - k) - 0.5), 1e-8);
    expectRelative(found.disk.gainDb, toDecibels(2 / k), 1e-8);
    expect([found.gainReductionMarginDb, multiLoop]).toEqual([null, null]);
  });

  it('turns unstable at its delay margin', () => {
    const at = (delay) => marginTable(loopOf(tf([1], [1, 0]), gain(50), delay))[0];
    const margin = at(0.004).outputs[0].delayMarginSeconds;
    expectRelative(margin, Math.PI / 100 - 0.004, 1e-8);
    expect([0.99, 1.01].map((share) => at(0.004 + share * margin).stable)).toEqual([true, false]);
  });

  it('bears any delay with a gain below 1, and none with a gain above 1 throughout', () => {
    const delays = [0.5, 2].map(
      (k) => marginTable(loopOf(gain(1), gain(k)))[0].outputs[0].delayMarginSeconds,
    );
    expect(delays).toEqual([null, 0]);
  });

  it.each([
    [0.1, 0, 1],
    [1, 1, 0],
    [3, 0, 1],
  ])('counts encirclements of %f/(z − 1.2)', (k, encirclements, closedLoopUnstablePoles) => {
    const [column] = marginTable(loopOf(tf([1], [1, -1.2], Ts), gain(k)));
    expect(column.nyquist).toEqual({
      openLoopUnstablePoles: 1,
      encirclements,
      closedLoopUnstablePoles,
    });
    expect(column.outputs).toHaveLength(1 - closedLoopUnstablePoles);
  });

  it('sets model and measurement side by side, and never shows a sketch', () => {
    const model = { system: tf([1], [1, 0]), delay: 0.002 };
    const measured = modelResponse({ ...model, system: tf([1.1], [1, 0]) }, logSpaced(1, 450, 300));
    const cases = [false, true].map((isSketch) => ({ name: 'a', model, measured, isSketch }));
    const loop = { discrete: gain(100), cases };
    const table = marginTable(loop);
    expect(table.map(({ label }) => label)).toEqual(['Model 1', 'Data 1', 'Data 2']);
    expect(marginSections(table)[1].rows[0].cells).toEqual(['15.92', '17.51', '17.51']);
    expect(poleMap(loop).cases.map(({ place }) => place)).toEqual([0]);
  });
});

describe('several loops', () => {
  const M = Matrix.from([
    [1, 0.6],
    [-0.4, 1.2],
    [0.5, 0.3],
  ]);
  const N = Matrix.from([
    [0.1, -0.02, 0.04],
    [0.05, 0.14, -0.03],
  ]);
  const tall = (outputUnits = [1, 1, 1], inputUnits = [1, 1]) => {
    const [into, outOf] = [
      (units) => Matrix.diagonal(units),
      (units) => Matrix.diagonal(units.map((unit) => 1 / unit)),
    ];
    const G = withGains(
      into(outputUnits).times(M),
      twice(tf([0.2], [1, -0.8], Ts)),
      outOf(inputUnits),
    );
    const K = withGains(
      into(inputUnits),
      twice(tf([1, 0], [1, -1], Ts)),
      N.times(outOf(outputUnits)),
    );
    return marginTable(loopOf(G, K, Ts))[0];
  };
  const alphas = ({ multiLoop }) => Object.values(multiLoop).map(({ alpha }) => alpha);
  const expectAll = (found, expected, tolerance) =>
    expected.forEach((value, k) => expectRelative(found[k], value, tolerance));

  it('agrees with SciPy on a 3×2 plant', () => {
    // From NumPy's inverses, with scipy.optimize for the peaks, the crossovers and the scalings.
    const column = tall();
    const loops = [...column.outputs, ...column.inputs];
    expectAll(
      loops.map(({ disk }) => disk.alpha),
      [0.939552735, 0.765579445, 1.686283531, 0.867636089, 0.722210214],
      1e-6,
    );
    expectAll(
      loops.map((one) => one.modulusMargin),
      [0.679149313, 0.599273816, 0.916703948, 0.653275766, 0.577370468],
      1e-6,
    );
    expectAll(
      column.inputs.map((one) => one.phaseMarginDegrees),
      [53.4494214, 43.8341915],
      1e-7,
    );
    expectAll(
      column.inputs.map((one) => one.delayMarginSeconds),
      [0.00793708074, 0.00492336992],
      1e-7,
    );
    expectAll(alphas(column), [0.607687613, 0.634803812, 0.305470746], 1e-4);
  });

  it('does not depend on the units', () => {
    expectAll(alphas(tall([1e6, 1, 1e-3], [1e-4, 7])), alphas(tall()), 1e-7);
  });

  it('takes one-way coupling for none', () => {
    const G = withGains(
      Matrix.from([
        [1, 1e3],
        [0, 1],
      ]),
      twice(summer),
      I,
    );
    const [{ multiLoop }] = marginTable(loopOf(G, staticGain(I.scaled(0.4), Ts)));
    expectRelative(multiLoop.input.alpha, 4 / 3, 1e-8);
  });

  it('bounds μ of a matrix of rank one by the sum of its diagonal', () => {
    const [u, v] = [
      [1, 2e3, -3e-2, 4],
      [2, 1e-3, 50, -1],
    ];
    const A = ComplexMatrix.build(4, 4, (i, j) => polar(u[i] * v[j], i - 2 * j));
    const bound = muUpperBound(A, 'tight');
    expect(bound).toBeGreaterThan(9.5 - 1e-12);
    expectRelative(bound, 9.5, 1e-5);
  });

  it('follows the loci and the singular values of a rotated loop', () => {
    // A normal matrix with the eigenvalues 0.3 ± 0.1j.
    const K = staticGain(
      Matrix.from([
        [0.3, 0.1],
        [-0.1, 0.3],
      ]),
      Ts,
    );
    const [{ frequencyHz, loci, singularValues }] = loopCurves(loopOf(twice(summer), K));
    const factors = loci.map((locus) =>
      multiply(
        responseEntry(locus, 0),
        subtract(polar(1, 2 * Math.PI * frequencyHz[0] * Ts), complex(1)),
      ),
    );
    expect(factors.map(({ im }) => Math.round(10 * im)).sort()).toEqual([-1, 1]);
    frequencyHz.forEach((hz, k) => {
      const L = factors.map((factor) =>
        divide(factor, subtract(polar(1, 2 * Math.PI * hz * Ts), complex(1))),
      );
      const S = L.map((value) => 1 / abs(add(value, complex(1)))).sort((a, b) => b - a);
      L.forEach((value, i) =>
        expect(distance(responseEntry(loci[i], k), value)).toBeLessThan(1e-9 * abs(value)),
      );
      expectAll(
        singularValues.S.map((curve) => curve[k]),
        S,
        1e-9,
      );
      expectRelative(singularValues.T[0][k], S[0] * singularValues.L[1][k], 1e-9);
    });
  });

  it('finds eigenvalues that zero the characteristic polynomial', () => {
    const random = seededRandom(1);
    const cycle = ComplexMatrix.build(4, 4, (i, j) => complex(Number(j === (i + 1) % 4)));
    const others = range(40).map((k) =>
      ComplexMatrix.build(1 + (k % 6), 1 + (k % 6), () =>
        complex(random.normal(), random.normal()),
      ),
    );
    for (const A of [cycle, ...others]) {
      const product = complexEigenvalues(A)
        .map((value) => add(value, complex(2)))
        .reduce(multiply);
      expect(distance(product, determinant(A.shifted(2)))).toBeLessThan(1e-12 * abs(product));
    }
  });
});

describe('the pole map', () => {
  it('holds the delay: an integrator a sample late closes as z² − z + k·Ts', () => {
    const [{ plant, closedLoop }] = poleMap(loopOf(tf([1], [1, 0]), gain(500), 1.5 * Ts)).cases;
    expect(plant.map(({ re, hz, damping }) => [re, hz, damping])).toEqual([
      [1, 0, null],
      [0, null, null],
    ]);
    const [pole, ...rest] = byDamping(closedLoop);
    const s = complex(Math.log(Math.SQRT1_2) / Ts, Math.PI / 4 / Ts);
    expect(rest).toEqual([]);
    expect(distance(pole, complex(0.5, 0.5))).toBeLessThan(1e-12);
    expectRelative(pole.hz, abs(s) / (2 * Math.PI), 1e-10);
    expectRelative(pole.damping, -s.re / abs(s), 1e-10);
  });
});

describe('the Nichols chart', () => {
  it.each([-6, 0, 3])('has contours on which T and S are %i dB', (level) => {
    for (const of of ['T', 'S'])
      for (const { degrees, db } of nicholsContour(of, level)) {
        const L = polar(10 ** (db / 20), (degrees * Math.PI) / 180);
        expect((of === 'T' ? db : 0) - toDecibels(abs(add(L, complex(1))))).toBeCloseTo(level, 8);
      }
  });

  it('carries a curve over the edge', () => {
    const values = [polar(1, -2), polar(1, -4), polar(1, -6.2), polar(1, -6.4)];
    const runs = nicholsRuns(buildResponse(Float64Array.of(1, 2, 3, 4), 1, 1, (k) => values[k]));
    expect(runs.at(-2).at(-1).degrees).toBe(-360);
    expect(runs.at(-1)[0].degrees).toBe(0);
  });
});

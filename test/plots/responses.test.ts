import { describe, expect, it } from 'vitest';
import { entryCurves } from '../../renderer/plots/bode/entries.ts';
import { locusAt, locusRuns } from '../../renderer/plots/nyquist/locus.ts';
import { largest, range } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { complex, divide, multiply, polar, scale } from '../../src/linalg/complex.ts';
import { rigidBody, sampled, stageTraces } from './responses.ts';

const FIRST = { output: 0, input: 0 };
const trace = (role, response, id = role) => ({ id, label: id, role, response });
const phaseOf = (traces, id = traces[0].id, entry = FIRST) =>
  entryCurves(traces, entry, 'phase').get(id);
const worstError = ({ x, y }, expected) =>
  largest(range(x.length).map((i) => Math.abs(y[i] - expected(x[i], i))));

describe('phase', () => {
  it('follows a noisy rigid body with delay from −180° through several turns', () => {
    const random = seededRandom(1);
    const noisy = sampled((hz) => multiply(rigidBody(hz, 3e-4), polar(1, 0.15 * random.normal())));
    expect(
      worstError(phaseOf([trace('data', noisy)]), (hz) => -180 - 360 * hz * 3e-4),
    ).toBeLessThan(45);
  });

  it('comes out of a stretch of pure noise on the branch it went in on', () => {
    for (const seed of range(10)) {
      const random = seededRandom(seed);
      const drowned = sampled((hz) =>
        hz > 50 && hz < 500 ? complex(random.normal(), random.normal()) : rigidBody(hz),
      );
      expect(phaseOf([trace('data', drowned)]).y.at(-1)).toBeCloseTo(-180);
    }
  });

  it('starts at −270° with an integrator', () => {
    const response = sampled((hz) => divide(rigidBody(hz), complex(0, hz)));
    expect(worstError(phaseOf([trace('model', response)]), () => -270)).toBeLessThan(1e-6);
  });

  it('rises at an undamped zero and falls at an undamped pole', () => {
    const twoMass = sampled((hz) =>
      scale(rigidBody(hz), (1 - (hz / 200) ** 2) / (1 - (hz / 300) ** 2)),
    );
    const expected = (hz) => (hz > 200 && hz < 300 ? 0 : -180);
    expect(worstError(phaseOf([trace('model', twoMass)]), expected)).toBeLessThan(1e-6);
  });

  it('keeps every entry of the measured stage on the branch of its model', () => {
    const traces = stageTraces();
    for (const k of range(9)) {
      const entry = { output: Math.floor(k / 3), input: k % 3 };
      const model = phaseOf(traces, 'model', entry);
      expect(worstError(phaseOf(traces, 'data', entry), (_, i) => model.y[i])).toBeLessThanOrEqual(
        180,
      );
    }
  });

  it('does not pull data toward a model of something else', () => {
    const data = trace(
      'data',
      sampled((hz) => rigidBody(hz, 1e-3)),
    );
    const controller = trace(
      'model',
      sampled(() => complex(1e9)),
      'controller',
    );
    expect(worstError(phaseOf([data, controller]), (hz) => -180 - 0.36 * hz)).toBeLessThan(1e-6);
  });

  it('is not drawn for a bound', () => {
    expect(phaseOf([trace('bound', sampled(rigidBody))])).toBeUndefined();
  });
});

it('turns zero and non-finite values into gaps, and leaves out 0 Hz', () => {
  const values = [1, 10, 0, NaN, Infinity, 100];
  const traces = [
    trace(
      'data',
      sampled((hz) => complex(values[hz]), range(6)),
    ),
  ];
  expect([...entryCurves(traces, FIRST, 'magnitude').get('data').y]).toEqual([
    20,
    NaN,
    NaN,
    NaN,
    40,
  ]);
  expect([...phaseOf(traces).y].map(Number.isNaN)).toEqual([false, true, true, true, false]);
});

describe('a Nyquist locus', () => {
  const values = [
    complex(-1e300, 5e299),
    complex(-2, 0),
    complex(NaN),
    complex(0, 1),
    complex(2, 3),
  ];
  const response = sampled((hz) => values[hz - 1], [1, 2, 3, 4, 5]);

  it('pulls huge values in along their direction and breaks at missing ones', () => {
    const [[far], rest] = locusRuns(response, [0, Infinity]);
    expect(far.re / 1e9).toBeCloseTo(-1);
    expect(far.im / far.re).toBeCloseTo(-0.5);
    expect(rest).toEqual(values.slice(3));
  });

  it('has a cursor dot only where it is drawn', () => {
    expect(locusAt(response, 4.5)).toEqual(complex(1, 2));
    expect([0.5, 2.5, 6, NaN].flatMap((hz) => locusAt(response, hz) ?? [])).toEqual([]);
  });
});

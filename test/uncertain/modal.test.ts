import { expect, it } from 'vitest';
import { discretize, parseModel, systemResponse } from '../../src/index.ts';
import { variedModel } from '../../src/uncertain/model/modal.ts';
import { regionOf } from '../../src/uncertain/model/region.ts';
import { fromPulled, typedSystem } from '../../src/uncertain/model/system.ts';
import { justAbove, justBelow, run } from './studies.ts';

/** 1/(m·s²) − 0.02/(s² + 2ζω·s + ω²), with a mode at 500 Hz. */
function axis(mass = 1, mode = 1, gain = 1) {
  const [m, omega] = [20 * mass, 1000 * Math.PI * mode];
  const [damping, stiffness] = [0.04 * omega, omega ** 2];
  return {
    num: [1 / m - 0.02, damping / m, stiffness / m].map((value) => gain * value),
    den: [1, damping, stiffness, 0, 0],
  };
}
const systemOf = (model) => parseModel(model, 'model').system;
const variation = { mass: 20, gain: 10, modes: [{ hz: 480, percent: 5 }] };

it('varies the mass, the gain and a mode as physics does, with the fewest channels', () => {
  const { system, parameters } = variedModel(systemOf(axis()), variation);
  const typed = typedSystem(system, regionOf({ parameters }), [0, 0, 0]);
  expect(typed.pulled().channels.toSorted()).toEqual([0, 1, 2, 2]);
  const hz = [1, 100, 480, 520, 3000];
  const expected = systemResponse(systemOf(axis(1.2, 0.95, 1.05)), hz).values;
  for (const uncertain of [typed, fromPulled(typed.pulled(), typed)]) {
    const { values } = systemResponse(uncertain.at([1, 0.5, -1]), hz);
    hz.forEach((_, k) => {
      const [re, im] = [2 * k, 2 * k + 1];
      expect(Math.hypot(values[re] - expected[re], values[im] - expected[im])).toBeLessThan(
        1e-7 * Math.hypot(expected[re], expected[im]),
      );
    });
  }
});

it('prewarps the range of a sampled mode', () => {
  const sampled = discretize(systemOf(axis()), 1 / 2000, { method: 'zoh' });
  const [{ high }] = variedModel(sampled, { modes: variation.modes }).parameters;
  expect(high).toBeCloseTo(Math.tan((Math.PI * 525) / 2000), 3);
});

it.each([
  [axis(), { modes: [{ hz: 900, percent: 5 }] }, /no resonance near 900 Hz: it has 500 Hz/],
  [axis(), { modes: [490, 510].map((hz) => ({ hz, percent: 5 })) }, /given twice/],
  [axis(), {}, /Nothing is uncertain/],
  [{ num: [1], den: [1, 0.1, 1] }, { mass: 5 }, /no rigid body/],
])('refuses to vary what a model lacks', (model, vary, message) => {
  expect(() => variedModel(systemOf(model), vary)).toThrow(message);
});

it('finds the gain margin of a loop as its range, and the peak at its highest gain', () => {
  // 1/(s + 1)³ under a gain of 4 has a margin of 2; at a gain of 6, |S| peaks at 7 (Octave).
  const files = { 'g.json': { num: [1], den: [1, 3, 3, 1] }, 'k.json': { num: [4], den: [1] } };
  const study = {
    ...{ kind: 'robust', controller: { file: 'k.json' }, plants: [{ file: 'g.json' }] },
    ...{ target: { sampleRateHz: 1e4, extraDelay: 0 }, vary: { gain: 50 } },
  };
  expect(run({ ...study, question: 'range' }, files).value).toEqual(justBelow(2, 0.01));
  expect(run({ ...study, question: 'gain' }, files).value).toEqual(justAbove(7, 1e-3));
});

it('closes the loop around a typed system in discrete time', () => {
  const files = { 'k.json': { A: [], B: [], C: [], D: [[0.5]], Ts: 0.1 } };
  const study = {
    kind: 'robust',
    controller: { file: 'k.json' },
    question: 'range',
    parameters: [{ name: 'b', low: 2, high: 4 }],
  };
  // The pole 1 − b/2 reaches −1 at b = 4.
  expect(
    run({ ...study, system: { A: [[1]], B: [['b']], C: [[1]], Ts: 0.1 } }, files).value,
  ).toEqual(justBelow(1, 0.01));
});

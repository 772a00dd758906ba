import { describe, expect, test } from 'vitest';
import { largest, range } from '../../../src/base/numbers.ts';
import { realize } from '../../../src/export/realization.ts';
import { runningController } from '../../../src/export/reference.ts';
import { Matrix } from '../../../src/linalg/matrix.ts';
import { series } from '../../../src/lti/interconnect.ts';
import { stateSpace } from '../../../src/lti/state-space.ts';
import { fromTransferFunction } from '../../../src/lti/transfer-function.ts';
import { sampledModel } from '../../../src/verify/held-plant.ts';
import { moveProfile } from '../../../src/verify/time/move-profile.ts';
import { rigidBodyOf } from '../../../src/verify/time/rigid-body.ts';
import { simulate } from '../../../src/workflow/simulation.ts';
import { octave, samples } from './octave-steps.ts';

const Ts = 1e-3;
/** Rows are parted by semicolons, as in Octave. */
const matrix = (text) =>
  Matrix.from(text.split(';').map((row) => row.trim().split(' ').map(Number)));
const system = (time, ...texts) => stateSpace(...texts.map(matrix), time);
const loopOf = (discrete, plant, delaySamples, ...others) => ({
  discrete,
  cases: [plant, ...others].map((one, k) => ({
    name: `case ${k + 1}`,
    model: { system: one, delay: delaySamples * Ts },
  })),
});
const runOf = (kind, loop, settings) =>
  simulate(loop, settings).runs.find((run) => run.kind === kind);

const flexible = system(
  null,
  '0 1 0 0; 0 -2 0 0; 0 0 0 1; 0 0 -640000 -32',
  '0; .5; 0; .1',
  '1 0 1 0',
  '0',
);
const pid = system(Ts, '1 0; 0 .6', '1; 1', '20 -13000', '36000');
const coupled = system(
  null,
  '0 1 0 0; 0 -2 0 0; 0 0 0 1; 0 0 -100 -3',
  '0 0; .5 .1; 0 0; -.05 .4',
  '1 0 .2 0; .1 0 1 0',
  '0 0; 0 0',
);
const pids = system(
  Ts,
  '1 0 0 0; 0 .6 0 0; 0 0 1 0; 0 0 0 .6',
  '1 0; 1 0; 0 1; 0 1',
  '20 -13000 0 500; 0 0 20 -13000',
  '36000 -1400; 0 36000',
);
const through = system(null, '-100', '100', '1', '.5');
const pi = system(Ts, '1', '1', '.1', '.4');
const mass = (kg) => fromTransferFunction([1], [kg, 0, 0], null);
const move = { distance: 0.1, velocity: 0.5, acceleration: 5, jerk: 200 };

describe('steps', () => {
  test.each([
    ['sisoWhole', loopOf(pid, flexible, 2.5)],
    ['sisoPart', loopOf(pid, flexible, 1.8)],
    ['mimoWhole', loopOf(pids, coupled, 1.5)],
    ['mimoPart', loopOf(pids, coupled, 1.25)],
    ['throughAtOnce', loopOf(pi, through, 0.5)],
    ['throughWhole', loopOf(pi, through, 1.5)],
    ['throughPart', loopOf(pi, through, 0.9)],
  ])("agree with Octave's: %s", (name, loop) => {
    const { runs } = simulate(loop, { duration: 0.1 });
    for (const [kind, expected] of Object.entries(octave[name])) {
      const outputs = runs
        .filter((run) => run.kind === kind)
        .flatMap(({ traces: { reference, error } }) =>
          error.flatMap((e, i) => samples.map((k) => reference[i][k] - e[k])),
        );
      expect(outputs).toHaveLength(expected.length);
      const miss = largest(outputs.map((y, k) => Math.abs(y - expected[k])));
      expect(miss / largest(expected)).toBeLessThan(1e-10);
    }
  });

  const integrator = fromTransferFunction([1], [1, 0], null);
  const gain = (value) => fromTransferFunction([value], [1], Ts);

  test('have the figures of a geometric decay', () => {
    // The error is −2·(−0.5)^k, and 0.5^6 is the first power below 2 %.
    const run = runOf('step', loopOf(gain(1500), integrator, 0.5), { step: -2 });
    expect(run.settlingTime).toBeCloseTo(6 * Ts, 12);
    expect(run.overshootPercent).toBeCloseTo(50, 9);
    expect([run.peakError, ...run.peakCommands]).toEqual([2, 3000]);
  });

  test('do not settle where an offset stays', () => {
    const run = runOf('disturbance', loopOf(gain(100), integrator, 0.5));
    expect(run.settlingTime).toBeNull();
    expect(run.finalError).toBeCloseTo(-0.01, 12);
  });

  test('arrive exactly after a long delay', () => {
    const [error] = runOf('step', loopOf(gain(1), integrator, 300.75), { duration: 0.4 }).traces
      .error;
    expect(error[300]).toBe(1);
    expect(error[301]).toBeCloseTo(1 - 0.75 * Ts, 12);
  });

  test('slew at the limit', () => {
    // At 10 a second, the wanted command 100·e is above 10 until e = 0.1.
    const settings = { step: 1.005, commandLimits: [[-10, 10]] };
    const { runs } = simulate(loopOf(gain(100), integrator, 0.5), settings);
    expect(runs[0].saturatedTime).toBeCloseTo(0.091, 12);
    expect(runs.map(({ isLimited }) => isLimited)).toEqual([true, false, false]);
  });

  test('run on a plant with more inputs than outputs', () => {
    const twin = system(null, '0 1; 0 0', '0 0; .3 .1', '1 0', '0 0');
    const both = system(Ts, '1 0; 0 .6', '1; 1', '20 -13000; 20 -13000', '36000; 36000');
    const { runs } = simulate(loopOf(both, twin, 1.5));
    expect(runs.map(({ kind, axis }) => `${kind} ${axis}`)).toEqual([
      'step 1',
      'disturbance 1',
      'disturbance 2',
      'move 1',
    ]);
    expect(runs[3].move.mass).toEqual([expect.closeTo(3, 9), expect.closeTo(1, 9)]);
  });
});

describe('a move', () => {
  test.each([
    ['every limit', 10, 2, 2, 4, 6.5],
    ['no cruise', 3, 9, 2, 4, 3],
    ['no full acceleration', 10, 1, 9, 4, 11],
    ['jerk alone', -8, 9, 9, 4, 4],
  ])(
    'is as quick as its limits allow: %s',
    (_, distance, velocity, acceleration, jerk, duration) => {
      const profile = moveProfile({ distance, velocity, acceleration, jerk });
      expect(profile.duration).toBeCloseTo(duration, 12);
      const h = 0.01;
      let values = range(duration / h + 9).map((k) => profile.at((k - 4) * h).position);
      expect([values[0], values.at(-1)].map(Math.abs)).toEqual([0, Math.abs(distance)]);
      for (const limit of [velocity, acceleration, jerk]) {
        values = values.slice(1).map((value, k) => (value - values[k]) / h);
        expect(largest(values.map(Math.abs))).toBeLessThan(limit * (1 + 1e-6));
      }
    },
  );

  const held = sampledModel({ system: mass(2), delay: 2.5 * Ts }, Ts);
  test.each([
    ['whole samples', loopOf(pid, mass(2), 2.5)],
    ['a part of a sample', loopOf(pid, mass(2), 1.8)],
    ['delay states', loopOf(pid, held, 0)],
  ])('of a mass is followed to the order of a·Ts², behind %s', (_, loop) => {
    const run = runOf('move', loop, { move });
    expect(run.move.mass[0]).toBeCloseTo(2, 6);
    expect(run.peakError).toBeLessThan((move.acceleration * Ts ** 2) / 4);
    expect(runOf('move', loop, { move, mass: 0 }).peakError).toBeGreaterThan(1000 * run.peakError);
  });

  test("has the first case's feedforward on every case", () => {
    const runs = simulate(loopOf(pid, mass(2), 1.5, mass(2.2)), { move }).runs.slice(-2);
    expect(runs[1].move).toEqual(runs[0].move);
    expect(runs[1].peakError).toBeGreaterThan(100 * runs[0].peakError);
  });

  test('is commanded by the exported step, with the sum limited again', () => {
    const commandLimits = [[-9, 8]];
    const { traces, saturatedTime } = runOf('move', loopOf(pid, mass(2), 1.5), {
      move,
      commandLimits,
    });
    const [running, profile] = [runningController(realize(pid), commandLimits), moveProfile(move)];
    const expected = traces.error[0].map((error, k) => {
      const force = (2 * (profile.at((k + 1) * Ts).velocity - profile.at(k * Ts).velocity)) / Ts;
      return Math.min(8, Math.max(-9, running.step([error])[0] + force));
    });
    expect(largest(expected.map((u, k) => Math.abs(u - traces.command[0][k])))).toBeLessThan(1e-9);
    expect(saturatedTime).toBeGreaterThan(0.05);
  });
});

describe('the rigid body', () => {
  test("is the whole mass, with an amplifier's lag", () => {
    const amplifier = fromTransferFunction([1], [2e-4, 1], null);
    const found = rigidBodyOf(series(amplifier, mass(-3)), 20);
    expect(found.mass.get(0, 0)).toBeCloseTo(-3, 9);
    expect(found.lags[0]).toBeCloseTo(2e-4, 12);
    expect(rigidBodyOf(flexible, 20).mass.get(0, 0)).toBeCloseTo(2, 9);
  });

  test('undoes the coupling', () => {
    const product = matrix('.49 .18; 0 .41').times(rigidBodyOf(coupled, 20).mass);
    expect(product.shifted(-1).maxAbs()).toBeLessThan(1e-9);
  });

  test.each([[[1, 1000, 0]], [[1, 10, 1e6]], [[1, 0]]])(
    'is absent from 1 over %j',
    (denominator) => {
      expect(rigidBodyOf(fromTransferFunction([1], denominator, null), 20)).toBeUndefined();
    },
  );
});

test('an unstable case is left out, with a remark', () => {
  const { runs, remarks } = simulate(loopOf(pid, mass(2), 1.5, mass(0.001)));
  expect(runs.map((run) => run.case)).toEqual(['case 1', 'case 1', 'case 1']);
  expect(remarks).toEqual(['case 2 is not simulated: its loop is unstable.']);
});

test.each([
  [{ duration: 1e6 }, /shorten --duration/],
  [{ move: { ...move, velocity: 1e-9 } }, /shorten --move/],
  [{ axis: 2 }, /--axis up to 1/],
  [
    {
      commandLimits: [
        [-1, 1],
        [-1, 1],
      ],
    },
    /2 limits for 1 command/,
  ],
  [{ step: 1, commandLimits: [[-1, 1]] }, /--extra-delay/],
])('%j is refused', (settings, message) => {
  expect(() => simulate(loopOf(pi, through, 0.5), settings)).toThrow(message);
});

import { describe, expect, it } from 'vitest';
import { clamp, largest, range } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { checkExport } from '../../src/export/checked-export.ts';
import { fixedTarget, inFixedPoint } from '../../src/export/fixed/index.ts';
import { nearest } from '../../src/export/fixed/program.ts';
import { fixedSimulation } from '../../src/export/fixed/simulate.ts';
import { realize } from '../../src/export/realization.ts';
import { runningController } from '../../src/export/reference.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { series } from '../../src/lti/interconnect.ts';
import { staticGain } from '../../src/lti/state-space.ts';
import {
  jobOf,
  lowPass,
  repeated,
  runFromCpp,
  runModule,
  sampledAt,
} from '../support/c-modules.ts';
import { simulate } from '../support/compiled-controller.ts';
import {
  closeCompiledLoop,
  closeLoop,
  referenceSteps,
  runSanitized,
  stage3x3,
  stageX,
} from '../support/export-cases.ts';
import { tf } from '../support/plants.ts';
import { pidWithNotches, resonantController } from '../support/random-controllers.ts';

const name = 'controller_fixed';
const pid = sampledAt(series(tf([1, 120], [1, 0]), tf([9, 1800], [1, 1800])), 10_000);
const notched = sampledAt(pidWithNotches(100), 10_000);
const gap = (a, b) => largest(a.flat().map((value, k) => Math.abs(value - b.flat()[k])));
const simulationOf = (job) => fixedSimulation(inFixedPoint(job).program);
const fullOf = (job) => 2 ** (job.wordLength - 1);

/** The simulation, with errors and commands in the plant's units. */
function inUnits(job) {
  const [running, full] = [simulationOf(job), fullOf(job)];
  return (error) =>
    running
      .step(error.map((e, j) => clamp(nearest(e / (job.errors[j].range / full)), -full, full - 1)))
      .map((count, i) => count * (job.commands[i].range / full));
}

describe.each([
  ['one axis', stageX(), 32, 1e-6],
  ['one axis', stageX(), 16, 2e-3],
  ['the 3×3', stage3x3(), 32, 1e-6],
  ['the 3×3', stage3x3(), 16, 4e-3],
])('fixed point around the stage: %s, case %#', (_, { plant, discrete }, wordLength, tolerance) => {
  const ranges = { wordLength, errorRange: [2e-6], commandRange: [40] };
  const references = referenceSteps(plant, 600, 1e-6);

  it.each([undefined, [-3, 4]])('matches its simulation bit for bit, limits %j', (limit) => {
    const job = jobOf(discrete, { ...ranges, commandLimits: limit && [limit] });
    const full = fullOf(job);
    const compiled = closeCompiledLoop(fixedTarget.build(job).files, plant, references, {
      ...{ header: `${name}.h`, name, type: `int${wordLength}_t` },
      toError: `fmax(-${full}.0, fmin(${full - 1}.0, round(value / CONTROLLER_FIXED_ERROR_SCALE_0)))`,
      fromCommand: 'value * CONTROLLER_FIXED_COMMAND_SCALE_0',
    });
    expect(compiled).toEqual(closeLoop(plant, references, inUnits(job)));
    const peak = largest(compiled.commands.flat());
    if (limit) expect(peak).toBeCloseTo(4, 2);
    else expect(peak).toBeGreaterThan(15);
    expect(largest(compiled.errors[599].map(Math.abs))).toBeLessThan(1e-8);
  });

  it.each([undefined, [-3, 4]])('follows the design in double precision, limits %j', (limit) => {
    const job = jobOf(discrete, { ...ranges, commandLimits: limit && [limit] });
    const exact = closeLoop(
      plant,
      references,
      runningController(realize(discrete), job.limits).step,
    );
    const fixed = closeLoop(plant, references, inUnits(job));
    expect(gap(fixed.commands, exact.commands)).toBeLessThan(40 * tolerance);
  });
});

describe('fixed-point arithmetic', () => {
  const shapes = {
    'a PID with notches': notched,
    'a gain matrix': staticGain(
      Matrix.from([
        [2, 0, -3],
        [0, 0, 0],
      ]),
      1e-3,
    ),
    'no gain at all': staticGain(Matrix.zeros(1), 1e-3),
    'a double integrator': sampledAt(tf([1, 60, 800], [1, 0, 0]), 1000),
    'an unstable pole': sampledAt(tf([-1, -50], [1, -20]), 1000),
    'the 3×3': stage3x3().discrete,
  };
  it.each(Object.keys(shapes).flatMap((shape) => [16, 32].map((bits) => [shape, bits])))(
    'compiles %s in %i bits, and survives the ends of the word',
    (shape, wordLength) => {
      const job = jobOf(shapes[shape], { wordLength });
      const [random, full] = [seededRandom(3), fullOf(job)];
      const errors = range(12).flatMap((k) =>
        repeated(
          job.errors.map(() => (random.uniform() < 0.5 ? -full : full - 1)),
          1 + k * k,
        ),
      );
      const reset = [job.errors.map(() => -full), job.commands.map(() => full - 1)];
      const running = simulationOf(job);
      running.reset(...reset);
      expect(
        runModule(fixedTarget.build(job).files, name, `int${wordLength}_t`, errors, reset),
      ).toEqual(errors.map((error) => running.step(error)));
    },
  );

  it.each(range(6))('overflows no node under the worst error, controller %i', (seed) => {
    const discrete = sampledAt(resonantController(seededRandom(seed), 3, 100, 2000), 10_000);
    const job = jobOf(discrete);
    const pulse = simulate(discrete, [[1], ...repeated([0], 3000)]).flat();
    const running = simulationOf(job);
    for (const value of pulse.toReversed())
      running.step([value > pulse[3000] ? fullOf(job) - 1 : -fullOf(job)]);
    expect(running.overflows()).toBe(0);
  });

  it.each([
    ['a double integrator', shapes['a double integrator']],
    ['an unstable pole', shapes['an unstable pole']],
    ['an undamped resonator', sampledAt(tf([1, 50, 1e4], [1, 0, 1e4]), 1000)],
  ])('runs %s as the state space does', (_, discrete) => {
    const errors = range(200).map((k) => [0.01 * Math.sin(k / 7)]);
    const step = inUnits(jobOf(discrete, { errorRange: [0.1], commandRange: [10] }));
    expect(gap(errors.map(step), simulate(discrete, errors))).toBeLessThan(1e-6);
  });

  it('states the linear system that it runs', () => {
    const job = jobOf(notched, { wordLength: 16, errorRange: [1], commandRange: [20] });
    const errors = range(200).map((k) => [Math.round(8000 * Math.sin(k / 5)) / 2 ** 15]);
    const linear = simulate(fixedTarget.build(job).rounded, errors);
    expect(gap(errors.map(inUnits(job)), linear)).toBeLessThan((3 * 20) / 2 ** 15);
  });

  it.each([16, 32])(
    'integrates one count without loss, and then holds, in %i bits',
    (wordLength) => {
      // 0.1 counts of the command for each second, at 1000 Hz.
      const slow = sampledAt(tf([1, 0.1], [1, 0]), 1000);
      const running = simulationOf(jobOf(slow, { wordLength, errorRange: [1], commandRange: [1] }));
      for (const error of repeated([1], 80_000)) running.step(error);
      expect(repeated([0], 1000).flatMap((error) => running.step(error))).toEqual(
        repeated(8, 1000),
      );
    },
  );

  it.each([16, 32])('comes to rest without a limit cycle in %i bits', (wordLength) => {
    for (const discrete of [pid, notched, stageX().discrete, stage3x3().discrete]) {
      const [job, random] = [jobOf(discrete, { wordLength }), seededRandom(1)];
      const running = simulationOf(job);
      for (let k = 0; k < 50; k++)
        running.step(job.errors.map(() => nearest(fullOf(job) * random.uniform(-0.3, 0.3))));
      const quiet = range(600).map(() => running.step(job.errors.map(() => 0)));
      expect(gap(quiet.slice(500), repeated(quiet[599], 100))).toBe(0);
    }
  });

  it('leaves a limit as soon as the error turns', () => {
    const integral = sampledAt(tf([1, 100], [1, 0]), 1000);
    const step = inUnits(jobOf(integral, { errorRange: [1], commandLimits: [[-1, 2]] }));
    expect(repeated([0.5], 2000).map(step)[1999][0]).toBeCloseTo(2, 6);
    expect(step([-0.1])[0]).toBeLessThan(1.5);
  });

  it('starts without a bump', () => {
    const running = simulationOf(jobOf(stage3x3().discrete, { wordLength: 16 }));
    const [error, command] = [
      [900, -400, 70],
      [5000, -12_000, 300],
    ];
    running.reset(error, command);
    expect(gap(running.step(error), command)).toBeLessThanOrEqual(2);
  });
});

function refusalIn16Bits(discrete) {
  const settings = { targets: ['fixed'], wordLength: 16 };
  return checkExport(jobOf(discrete, settings), { discrete, cases: [] }, settings).refusal;
}

describe('the fixed-point target', () => {
  it('refuses a 50 Hz low-pass at 48 kHz in 16 bits, and names the 32 that hold it', () => {
    expect(refusalIn16Bits(lowPass(50, 48_000))).toMatch(/16-bit fixed point.*--word-length 32/);
    const step = inUnits(jobOf(lowPass(50, 48_000), { errorRange: [1], commandRange: [1] }));
    expect(repeated([0.5], 5000).map(step)[4999][0]).toBeCloseTo(0.5, 4);
  });

  it('does not promise 32 bits where they fail too', () => {
    expect(refusalIn16Bits(lowPass(0.1, 48_000))).toMatch(/No word length/);
  });

  it('warns of assumed and of coarse ranges, and not of an ordinary PID in 16 bits', () => {
    const warnings = (settings) =>
      fixedTarget.build(jobOf(pid, { wordLength: 16, ...settings })).warnings;
    expect(warnings({ errorRange: [1], commandRange: [10] })).toEqual([]);
    expect(warnings({})).toEqual([expect.stringMatching(/assumed.*--error-range/)]);
    expect(warnings({ errorRange: [100], commandRange: [10] })).toEqual([
      expect.stringMatching(/resolution is coarse/),
    ]);
    const faint = jobOf(lowPass(500, 5000), {
      wordLength: 16,
      errorRange: [1],
      commandRange: [1000],
    });
    expect(fixedTarget.build(faint).warnings).toEqual([expect.stringMatching(/noise/)]);
  });

  it('turns down limits within a count of each other', () => {
    const settings = { wordLength: 16, commandRange: [1e6], commandLimits: [[-1, 1]] };
    expect(() => fixedTarget.build(jobOf(pid, settings))).toThrow(/two counts apart/);
  });

  it('keeps names as text, and links from C++', () => {
    const text = 'Axis */ #error ??/ \\\n µ';
    const job = jobOf(pid, { name: text, errorUnits: [text], commandNames: [text] });
    expect(() => runFromCpp(fixedTarget.build(job).files, `${job.prefix}_fixed`)).not.toThrow();
  });

  it('has a self-test that notices a changed coefficient', () => {
    const { files } = fixedTarget.build(jobOf(pid, { wordLength: 16 }));
    const run = (some) => () => runSanitized(some, { flags: ['-DSELF_TEST_MAIN'] });
    const nudged = (text) => text.replace(/(?<=\{1, \d+, )\d+/, (b0) => String(Number(b0) + 20));
    expect(run(files)).not.toThrow();
    expect(run(files.map((file) => ({ ...file, text: nudged(file.text) })))).toThrow(/\.\/program/);
  });
});

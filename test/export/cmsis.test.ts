import { describe, expect, it } from 'vitest';
import { largest, range } from '../../src/base/numbers.ts';
import { cmsisTarget } from '../../src/export/cmsis/index.ts';
import { realize } from '../../src/export/realization.ts';
import { runningController } from '../../src/export/reference.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { series } from '../../src/lti/interconnect.ts';
import { stateSpace, staticGain } from '../../src/lti/state-space.ts';
import {
  jobOf,
  lowPass,
  repeated,
  runFromCpp,
  runModule,
  sampledAt,
} from '../support/c-modules.ts';
import { armMath } from '../support/cmsis-stand-in.ts';
import {
  closeCompiledLoop,
  closeLoop,
  referenceSteps,
  stage3x3,
  stageX,
} from '../support/export-cases.ts';
import { tf } from '../support/plants.ts';
import { pidWithNotches } from '../support/random-controllers.ts';

const name = 'controller_cmsis';
const pid = sampledAt(series(tf([1, 120], [1, 0]), tf([9, 1800], [1, 1800])), 10_000);
const filesOf = (job) => [...cmsisTarget.build(job).files, armMath];
const run = (job, errors, reset?) => runModule(filesOf(job), name, 'float32_t', errors, reset);

function tableOf(job) {
  const [, table] = /coefficients\[.*= \{([^}]*)\}/.exec(filesOf(job)[1].text);
  return table.match(/\S+(?=f,)/g).map((digits) => Math.fround(Number(digits)));
}

function expectNear(actual, expected, share) {
  const wanted = expected.flat();
  const gaps = actual.flat().map((value, k) => Math.abs(value - wanted[k]));
  expect(largest(gaps)).toBeLessThanOrEqual(share * largest(wanted.map(Math.abs)));
}

describe('the CMSIS-DSP target', () => {
  it('writes one biquad as itself, with the signs of a₁ and a₂ changed', () => {
    const [b0, a1, a2] = [0.02934421, -1.93802145, 0.94131158];
    const A = Matrix.from([
      [-a1, 1],
      [-a2, 0],
    ]);
    const B = Matrix.column([-a1 * b0, -b0 - a2 * b0]);
    const job = jobOf(stateSpace(A, B, Matrix.row([1, 0]), Matrix.row([b0]), 1e-3));
    expect(tableOf(job)).toEqual([b0, 0, -b0, -a1, -a2].map(Math.fround));
    expectNear(run(job, [[1], [2]]), [0.02934421, 0.11555813], 2e-7);
  });

  it.each([1800, 333, 50_000])('keeps the integrator of a lone biquad exact, pole %d', (pole) => {
    const lone = sampledAt(series(tf([1, 120], [1, 0]), tf([9, 1800], [1, pole])), 10_000);
    const table = tableOf(jobOf(lone));
    expect(table).toHaveLength(5);
    expect(table[3] + table[4]).toBe(1);
  });

  it.each([
    ['one axis', stageX(), undefined],
    ['one axis at its limits', stageX(), [[-3, 4]]],
    ['the 3×3', stage3x3(), undefined],
    ['the 3×3 at its limits', stage3x3(), [[-3, 4]]],
  ])('closes the loop as designed around %s', (_, { plant, discrete }, commandLimits) => {
    const [job, references] = [
      jobOf(discrete, { commandLimits }),
      referenceSteps(plant, 600, 1e-6),
    ];
    const api = { header: `${name}.h`, name, type: 'float32_t' };
    const found = closeCompiledLoop(filesOf(job), plant, references, api);
    const exact = closeLoop(
      plant,
      references,
      runningController(realize(discrete), job.limits).step,
    );
    expectNear(found.commands, exact.commands, 1e-4);
  });

  it.each([
    ['a lone PID', pid, undefined],
    ['a limited PID', pid, [[-1, 0.8]]],
    ['a PI', sampledAt(tf([2, 60], [1, 0]), 1000), undefined],
    ['a PID with notches', sampledAt(pidWithNotches(100), 10_000), undefined],
    ['a low-pass', lowPass(500, 10_000), [[-1, 0.1]]],
    ['a double integrator', sampledAt(tf([-1, -60, -800], [1, 0, 0]), 1000), [[-2, 2]]],
    [
      'a gain matrix',
      staticGain(
        Matrix.from([
          [2, 0, -3],
          [0, 0, 0],
        ]),
        1e-3,
      ),
      undefined,
    ],
    ['the 3×3', stage3x3().discrete, undefined],
  ])('resets and runs %s as the reference does', (_, discrete, commandLimits) => {
    const job = jobOf(discrete, { commandLimits });
    const errors = range(100).map((k) =>
      job.errors.map((e, j) => 0.3 * e.range * Math.cos(j + k / 9)),
    );
    const reset = [errors[0], job.commands.map((_, i) => 0.5 - 0.3 * i)];
    const exact = runningController(realize(discrete), job.limits);
    exact.reset(...reset);
    expectNear(run(job, errors, reset), errors.map(exact.step), 1e-4);
  });

  it('integrates an error far below the rounding of the command', () => {
    const job = jobOf(sampledAt(tf([1], [1, 0]), 1000), { commandLimits: [[-2, 2]] });
    const commands = run(job, repeated([1e-5], 10_000), [[0], [1]]);
    expect(commands[9999][0]).toBeCloseTo(1.0001, 6);
  });

  it('warns of poles near z = 1, and refuses those that floats lose', () => {
    expect(cmsisTarget.build(jobOf(pid)).warnings).toEqual([]);
    expect(cmsisTarget.build(jobOf(lowPass(50, 48_000))).warnings).toHaveLength(1);
    expect(() => cmsisTarget.build(jobOf(lowPass(1, 48_000)))).toThrow(/turns unstable/);
  });

  it('keeps names as text, and links from C++', () => {
    const job = jobOf(pid, { name: 'Axis */ #error ??/ \\\n µ' });
    expect(() => runFromCpp(filesOf(job), `${job.prefix}_cmsis`)).not.toThrow();
  });
});

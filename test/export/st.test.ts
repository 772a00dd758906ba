import { describe, expect, test } from 'vitest';
import { NoResultError } from '../../src/base/errors.ts';
import { range } from '../../src/base/numbers.ts';
import { exportJob } from '../../src/export/job.ts';
import { realType } from '../../src/export/st/dialect.ts';
import { structuredTextTarget } from '../../src/export/st/index.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { expectRelative, expectSameResponse } from '../support/closeness.ts';
import { simulate } from '../support/compiled-controller.ts';
import { closeLoop, referenceSteps, stage3x3, stageX } from '../support/export-cases.ts';
import {
  bandOf,
  expectSignals,
  hostileJob,
  limitedRun,
  subjectOf,
  subjects,
} from '../support/script-cases.ts';
import { instanceOf } from '../support/structured-text.ts';

const textOf = (job) => structuredTextTarget.build(job).files[0].text;
const pins = (name, values) =>
  Object.fromEntries(values.map((value, k) => [values.length > 1 ? name + (k + 1) : name, value]));

/** From errors, and the commands of a reset if there is one, to commands. */
function running(job) {
  const call = instanceOf(textOf(job), `${job.prefix}_fb`);
  return (error, start = []) => {
    const inputs = { ...pins('CONTROLERROR', error), ...pins('RESETCOMMAND', start) };
    return Object.values(call({ ...inputs, RESET: start.length > 0 })).slice(0, -1);
  };
}

function selfTest(text, prefix = 'controller') {
  const cycle = instanceOf(text, `${prefix}_self_test`);
  return range(100)
    .map(() => cycle())
    .at(-1);
}

describe.each([
  ['double', 1e-10],
  ['float', 1e-4],
])('in %s', (precision, tolerance) => {
  test.each([
    ['one axis', stageX],
    ['3×3', stage3x3],
  ])('closes the loop of the stage as designed: %s', (_, stage) => {
    const { plant, subject, discrete } = stage();
    const references = referenceSteps(plant, 1500, 1e-6);
    const { A, B, C, D } = discrete;
    let x = Matrix.zeros(A.rows, 1);
    const designed = closeLoop(plant, references, (error) => {
      const e = Matrix.column(error);
      const command = C.times(x).plus(D.times(e));
      x = A.times(x).plus(B.times(e));
      return [...command.data];
    });
    const run = closeLoop(plant, references, running(exportJob(subject, { precision })));
    expectSignals(run.commands, designed.commands, tolerance);
    expectSignals(run.errors, designed.errors, tolerance);
  });

  test.each(Object.keys(subjects))('runs, limits, resets and tests itself: %s', (name) => {
    const { job, errors, start, commands } = limitedRun(subjects[name], { precision });
    const step = running(job);
    errors.slice(0, 20).forEach((error) => step(error));
    expectSignals(
      errors.map((error, k) => step(error, k === 0 ? start : [])),
      commands,
      tolerance,
    );
    expect(selfTest(textOf(job))).toEqual({ DONE: true, PASSED: true });
    const free = exportJob(subjects[name], { precision });
    const freeStep = running(free);
    expectSignals(
      errors.map((error) => freeStep(error)),
      simulate(free.discrete, errors),
      tolerance,
    );
    expectSameResponse(
      structuredTextTarget.build(free).rounded,
      free.discrete,
      bandOf(free.discrete),
      10 * tolerance,
    );
  });
});

test('a reset gives its command at once, and the integrator leaves a limit without delay', () => {
  const pi = subjectOf({ A: [[1]], B: [[0.25]], C: [[1]], D: [[1]] });
  const call = instanceOf(textOf(exportJob(pi, { commandLimits: [[-2, 2]] })), 'controller_fb');
  expect(call({ CONTROLERROR: 1, RESET: true, RESETCOMMAND: 1.5 })).toEqual({
    COMMAND: 1.5,
    LIMITED: false,
  });
  expect(
    range(500)
      .map(() => call({ RESET: false }))
      .at(-1),
  ).toEqual({ COMMAND: 2, LIMITED: true });
  // It stopped at 1.25, the first value with which the command passed its limit.
  expect(call({ CONTROLERROR: 0 })).toEqual({ COMMAND: 1.25, LIMITED: false });
});

test('in REAL, an integrator and a slow lag still move by less than their last digit', () => {
  const last = (model, start) => {
    const step = running(exportJob(subjectOf(model), { precision: 'float' }));
    step([start], [1]);
    return range(20_000)
      .map(() => step([2]))
      .at(-1)[0];
  };
  expectRelative(last({ A: [[1]], B: [[1e-8]], C: [[1]], D: [[0]] }, 0), 1 + 19_999 * 2e-8, 2e-7);
  const lag = { A: [[1 - 2e-8]], B: [[2e-8]], C: [[1]], D: [[0]] };
  expectRelative(last(lag, 1), 2 - (1 - 2e-8) ** 19_999, 2e-7);
});

test('the self-test finds a wrong coefficient', () => {
  const text = textOf(exportJob(subjects.axis)).replace(/(Den1 : .*\s+LREAL#-?\d\.\d\d)\d+/, '$1');
  expect(selfTest(text)).toEqual({ DONE: true, PASSED: false });
});

test("the user's text stays inside the opening comment", () => {
  const job = hostileJob({ precision: 'float' });
  const text = textOf(job);
  const code = (file) => file.slice(file.indexOf('*)'));
  const plain = textOf(exportJob(subjects.stage, { precision: 'float' }));
  expect(code(text).replaceAll(job.prefix, 'controller')).toBe(code(plain));
  expect(text).toContain('Evil := 1;');
  expect(text).toContain('Sample time: 0.0002 s');
  expect(selfTest(text, job.prefix).PASSED).toBe(true);
});

test('literals are typed, have a point, and fit their type', () => {
  expect([0.1, -3, 1e-7, 2.5e22, 1e-40].map(realType('float').literal)).toEqual(
    ['0.1', '-3.0', '1.0E-7', '2.5E+22', '0.0'].map((digits) => `REAL#${digits}`),
  );
  expect(realType('double').literal(0.1 + 0.2)).toBe('LREAL#0.30000000000000004');
  const huge = exportJob(subjectOf({ A: [], B: [], C: [], D: [[1e40]] }), { precision: 'float' });
  expect(() => textOf(huge)).toThrow(NoResultError);
  expect(() => textOf(huge)).toThrow('--precision double');
});

describe('the interpreter', () => {
  const run = (body) =>
    instanceOf(
      `PROGRAM Main VAR_OUTPUT x : REAL; END_VAR VAR a : ARRAY[0..1] OF REAL; END_VAR ${body} END_PROGRAM`,
      'Main',
    )().X;

  test('rounds each operation, and multiplies first', () => {
    expect(run('x := REAL#1.0 + REAL#1.0E-8 - REAL#1.0;')).toBe(0);
    expect(run('x := REAL#1.0 - REAL#2.0 * REAL#-3.0 - REAL#4.0;')).toBe(3);
  });

  test.each([
    ['x := LREAL#1.0;', 'expected REAL'],
    ['x := x * 2;', 'expected REAL'],
    ['x := a[2];', 'out of bounds'],
    ['y := x;', 'not declared'],
    ['(* (* *)', 'nested'],
    ['IF TRUE THEN x := x; END_IF', 'expected ;'],
  ])('refuses %s', (body, problem) => expect(() => run(body)).toThrow(problem));
});

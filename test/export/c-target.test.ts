import { describe, expect, it } from 'vitest';
import { largest, range } from '../../src/base/numbers.ts';
import { cTarget } from '../../src/export/c/index.ts';
import { exportJob } from '../../src/export/job.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { discretize } from '../../src/lti/discretize.ts';
import { poles } from '../../src/lti/state-space.ts';
import { fromTransferFunction } from '../../src/lti/transfer-function.ts';
import { simulate } from '../support/compiled-controller.ts';
import {
  closeCompiledLoop,
  closeLoop,
  referenceSteps,
  runSanitized,
  stage3x3,
  stageX,
} from '../support/export-cases.ts';
import { pidWithNotches } from '../support/random-controllers.ts';

const built = (discrete, settings = {}) =>
  cTarget.build(exportJob({ discrete, notes: [] }, settings));

function stateSpaceStep({ A, B, C, D }) {
  let x = Matrix.zeros(A.rows, 1);
  return (error) => {
    const e = Matrix.column(error);
    const command = C.times(x).plus(D.times(e));
    x = A.times(x).plus(B.times(e));
    return Array.from(command.data);
  };
}

function expectClose(actual, expected, share) {
  for (const i of range(expected[0].length)) {
    const peak = largest(expected.map((row) => Math.abs(row[i])));
    expect(largest(expected.map((row, k) => Math.abs(actual[k][i] - row[i])))).toBeLessThan(
      share * peak,
    );
  }
}

/** Runs the statements on a controller at rest; `step(e)` takes one sample and returns the command. */
function printedBy(files, statements) {
  const text = `#include <stdio.h>
#include "controller.h"
static controller_state state;
static double step(double e) {
    controller_real signal = (controller_real)e;
    controller_step(&state, &signal, &signal);
    return (double)signal;
}
#define SHOW(value) printf("%.17g\\n", value)
int main(void) { controller_init(&state); ${statements}\nreturn 0; }\n`;
  return runSanitized([...files, { name: 'main.c', text }])
    .toString()
    .trim()
    .split('\n')
    .map(Number);
}

/** 2 + 0.5/(z − 1). */
const pi = fromTransferFunction([2, -1.5], [1, -1], 1e-3);

describe.each([
  ['double', 1e-10],
  ['float', 1e-4],
])('the C target in %s', (precision, share) => {
  it.each([
    ['one axis', stageX],
    ['3×3 at order 11', stage3x3],
  ])('closes the loop around the stage as the design does: %s', (_, caseOf) => {
    const { plant, discrete } = caseOf();
    const references = referenceSteps(plant, 1500, 1e-6);
    const { files } = built(discrete, { precision });
    const actual = closeCompiledLoop(files, plant, references);
    const expected = closeLoop(plant, references, stateSpaceStep(discrete));
    expectClose(actual.commands, expected.commands, share);
    expectClose(actual.errors, expected.errors, share);
  });

  it('follows a 1 Hz controller sampled at 100 kHz for two seconds', () => {
    const discrete = discretize(pidWithNotches(1), 1e-5);
    const actual = printedBy(
      built(discrete, { precision }).files,
      'for (int k = 0; k < 200000; ++k) { double u = step(1); if (k % 5000 == 0) SHOW(u); }',
    );
    const expected = simulate(discrete, Array(200000).fill([1])).filter((_, k) => k % 5000 === 0);
    expectClose(
      actual.map((value) => [value]),
      expected,
      share,
    );
  });

  it('holds the integrator at a limit, and leaves the limit at once', () => {
    const { files } = built(pi, { precision, commandLimits: [[-1, 3]] });
    const program = `for (int k = 0; k < 5; ++k) SHOW(step(1));
      for (int k = 0; k < 1000; ++k) step(1);
      SHOW(step(-1)); SHOW(step(-9)); SHOW(step(0));`;
    // The integrator stops at 1.5, with the first command that is cut.
    expect(printedBy(files, program)).toEqual([2, 2.5, 3, 3, 3, -0.5, -1, 1]);
  });

  it('starts without a bump', () => {
    const { discrete } = stageX();
    const program = `controller_real error = 0, command = 7;
      controller_reset(&state, &error, &command); SHOW(step(0)); SHOW(step(0));
      error = (controller_real)1e-6; controller_reset(&state, &error, &command);
      for (int k = 0; k < 3; ++k) SHOW(step(1e-6));`;
    const [first, second, ...ramp] = printedBy(built(discrete, { precision }).files, program);
    expect([first, second]).toEqual([7, 7]);
    expect(ramp[0]).toBeCloseTo(7, 4);
    // Only the integrator moves.
    expect(ramp[2] - ramp[1]).toBeCloseTo(ramp[1] - ramp[0], 4);
  });

  it('passes its self-test, which a changed coefficient fails', () => {
    const settings = { precision, name: '3 Achsen */ #"', commandLimits: [[-0.3, 0.4]] };
    const { files, rounded } = built(stage3x3().discrete, settings);
    const run = (sources) => runSanitized(sources, { flags: ['-DSELF_TEST_MAIN'] });
    expect(() => run(files)).not.toThrow();
    const damaged = files.map(({ name, text }) => ({
      name,
      text: name === 'controller.c' ? text.replace(/(\{[01], )1\.0/, '$11.01') : text,
    }));
    expect(() => run(damaged)).toThrow(/Command failed: \.\/program/);
    expect(files[0].text).toContain('void achsen_ctl_step(');
    expect(poles(rounded).filter(({ re, im }) => re === 1 && im === 0)).toHaveLength(3);
  });
});

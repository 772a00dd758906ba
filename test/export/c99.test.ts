import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { largest, range } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { cLiteral } from '../../src/export/c-text.ts';
import { exportC } from '../../src/export/c/index.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { discretizationMethods, discretize } from '../../src/lti/discretize.ts';
import { diagonalOf, parallel, series } from '../../src/lti/interconnect.ts';
import { staticGain, withGains } from '../../src/lti/state-space.ts';
import { fromTransferFunction } from '../../src/lti/transfer-function.ts';
import { runCompiled, simulate, strictC, withFiles } from '../support/compiled-controller.ts';
import { pidWithNotches, resonantController } from '../support/random-controllers.ts';
import { forSeeds, gaussian, stableSystem } from '../support/random-matrices.ts';

/** The C code follows the state-space controller on a noisy step, to a share of each command's peak. */
function expectCompiledMatch(controller, { steps = 1500, options = {} } = {}) {
  const random = seededRandom(7);
  const errors = range(steps).map(() => range(controller.D.columns).map(() => 1 + random.normal()));
  const actual = runCompiled(exportC(controller, options), errors);
  const expected = simulate(controller, errors);
  for (const i of range(controller.D.rows)) {
    const gap = largest(expected.map((command, k) => Math.abs(actual[k][i] - command[i])));
    expect(gap).toBeLessThanOrEqual(1e-10 * largest(expected.map((each) => Math.abs(each[i]))));
  }
}

const pid = discretize(pidWithNotches(150, 2e7), 2e-4);
const diagonal = diagonalOf(pid, discretize(pidWithNotches(80, 1e-3), 2e-4));

describe('the exported C follows the controller', () => {
  it.each(discretizationMethods)('for a PID with notches, by %s', (method) => {
    expectCompiledMatch(discretize(pidWithNotches(150, 2e7), 2e-4, { method }));
  });

  it.each([1e4, 1e5])('for a 1 Hz loop sampled at %s Hz', (rate) => {
    expectCompiledMatch(discretize(pidWithNotches(1), 1 / rate), { steps: rate });
  });

  it('for order 45', () => {
    expectCompiledMatch(discretize(resonantController(seededRandom(1), 22, 30, 2000), 2e-4));
    expectCompiledMatch(stableSystem(seededRandom(2), 45, 3, 3, 1e-3));
  });

  it('for random controllers of any shape, with integrators', () => {
    forSeeds(
      (random, order) => {
        const [outputs, inputs] = range(2).map(() => Math.floor(random.uniform(1, 4)));
        const stable = stableSystem(random, order, outputs, inputs, 0.01);
        const I = Matrix.identity(inputs);
        const pi = { A: I, B: gaussian(random, inputs).scaled(0.02), C: I, D: I, Ts: 0.01 };
        expectCompiledMatch(series(pi, stable));
      },
      { runs: 8 },
    );
  });

  it.each([
    ['poles at z = 0', [1, -2, 3, 0.5, 1], [1, 0, 0, 0, 0]],
    ['a pure delay', [2], [1, 0, 0, 0]],
    ['a double integrator', [1, -1.9, 0.9009], [1, -2, 1]],
    ['a PID with complex zeros', [1, -1.9, 0.95], [1, -1.5, 0.5]],
  ])('for %s', (_, num, den) => {
    expectCompiledMatch(fromTransferFunction(num, den, 1e-3));
  });

  it('for axes in very different units', () => {
    expectCompiledMatch(diagonal);
  });

  it('for coupled double integrators and an unstable pair', () => {
    const random = seededRandom(3);
    const axes = diagonalOf(
      fromTransferFunction([1, -1.9, 0.9009], [1, -2, 1], 1),
      fromTransferFunction([1, 0.5], [1, -1.9, 1.001], 1),
    );
    const coupled = withGains(gaussian(random, 2), axes, gaussian(random, 2));
    expectCompiledMatch(parallel(coupled, stableSystem(random, 2, 2, 2, 1)));
  });

  it.each([[[[2.5]]], [[[0]]], [[[1, 0, -3e21]]], [[[0], [1e-9]]]])('for the gain %j', (rows) => {
    expectCompiledMatch(staticGain(Matrix.from(rows), 1e-3), { steps: 3 });
  });
});

describe('the exported files', () => {
  it('need no library and hold no writable data', () => {
    const symbols = withFiles(exportC(diagonal), (run) => {
      run('cc', [...strictC, '-c', 'controller.c']);
      return run('nm', ['-P', 'controller.o']).toString().trim().split('\n');
    });
    expect(symbols.filter((line) => !/^\S+ [TtRrs] /.test(line))).toEqual([]);
  });

  it('link into a C++ program, which may step in place', () => {
    const text = `#include "controller.h"
      int main() {
        controller_state state;
        controller_real signal[] = {1, 2};
        controller_init(&state);
        controller_step(&state, signal, signal);
        return signal[0] == 2 && signal[1] == 3 ? 0 : 1;
      }\n`;
    const swap = staticGain(
      Matrix.from([
        [0, 1],
        [3, 0],
      ]),
      1,
    );
    withFiles([...exportC(swap), { name: 'main.cpp', text }], (run) => {
      run('cc', [...strictC, '-c', 'controller.c']);
      run('c++', ['-Wall', '-Wextra', '-Werror', 'main.cpp', 'controller.o', '-o', 'main']);
      expect(() => run('./main')).not.toThrow();
    });
  });

  it('state the sample time, the sign and the notes', () => {
    const [header, source] = exportC(pid, { notes: ['Designed from load.csv.'] });
    expect([header.name, source.name]).toEqual(['controller.h', 'controller.c']);
    expect(header.text).toContain('0.0002 s (5000 Hz)');
    expect(header.text).toContain('error = reference - measurement');
    expect(header.text).toContain(' * Designed from load.csv.\n');
  });

  it('keep any note as comment text', () => {
    const notes = [
      'a*/ oops /*/*',
      'why???/',
      'C:\\runs\\*\\',
      'one\r\n#error two',
      'µ\0😀',
      '/',
      'x'.repeat(9000),
    ];
    const [{ text }] = exportC(pid, { notes });
    expect(text).toMatch(/^[ -~\n]*$/);
    expect(text).not.toMatch(/\?\?|\\|^#error|.{101}/m);
    expect(text).toContain('<U+00B5><U+0000><U+1F600>');
    expectCompiledMatch(pid, { steps: 5, options: { notes } });
  });

  it('print numbers that read back unchanged', () => {
    forSeeds((random) => {
      const value = random.normal() * 10 ** random.uniform(-300, 300);
      expect(Number(cLiteral(value))).toBe(value);
    });
    expect([3, -1e20, 1e21].map(cLiteral)).toEqual(['3.0', '-100000000000000000000.0', '1e+21']);
  });

  it('are refused for a continuous or broken controller', () => {
    expect(() => exportC(pidWithNotches(1))).toThrow(/discretize it/);
    expect(() => exportC(staticGain(Matrix.from([[NaN]]), 1))).toThrow(InputError);
  });
});

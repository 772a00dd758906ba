import { describe, expect, it } from 'vitest';
import { NumericalError } from '../../src/base/errors.ts';
import { seededRandom } from '../../src/base/random.ts';
import { requireSameResponse } from '../../src/export/section-check.ts';
import { toSections } from '../../src/export/sections.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { discretizationMethods, discretize } from '../../src/lti/discretize.ts';
import { diagonalOf } from '../../src/lti/interconnect.ts';
import { projected, withGains } from '../../src/lti/state-space.ts';
import { fromTransferFunction } from '../../src/lti/transfer-function.ts';
import { expectRelative } from '../support/closeness.ts';
import { pidWithNotches, resonantController } from '../support/random-controllers.ts';
import { forSeeds, gaussian, orthogonal } from '../support/random-matrices.ts';

const pid = discretize(pidWithNotches(150), 2e-4);
const isExactIntegrator = ({ origin, a1, a2 }) => origin === 0 && a1 === -1 && a2 === 0;

function inRotatedStates(random, system) {
  const Q = orthogonal(random, system.A.rows);
  return projected(system, Q.T, Q);
}

describe('toSections', () => {
  it('gives a PI its textbook section', () => {
    // Tustin's rule on 2 + 30/s at 0.1 s: (3.5 − 0.5/z)/(1 − 1/z).
    const pi = discretize(fromTransferFunction([2, 30], [1, 0], null), 0.1, { method: 'tustin' });
    const [{ gain, sections }] = toSections(pi).cascades;
    expect(sections.map(isExactIntegrator)).toEqual([true]);
    expectRelative(gain * sections[0].b0, 3.5, 1e-14);
    expectRelative(gain * sections[0].b1, -0.5, 1e-14);
  });

  it.each(discretizationMethods)(
    'ends on an exact integrator at any order and rate, by %s',
    (method) => {
      forSeeds(
        (random, pairs) => {
          const Ts = 10 ** random.uniform(-6, -3.7);
          const controller = discretize(resonantController(random, pairs, 10, 2000), Ts, {
            method,
          });
          const sectioned = toSections(controller);
          requireSameResponse(sectioned, controller);
          const { sections } = sectioned.cascades[0];
          expect(sections.findIndex(isExactIntegrator)).toBe(sections.length - 1);
        },
        { runs: 25, maxSize: 22 },
      );
    },
  );

  it('restores an integrator that a change of states has rounded', () => {
    forSeeds((random) => {
      const { sections } = toSections(inRotatedStates(random, pid)).cascades[0];
      expect(sections.filter(isExactIntegrator)).toHaveLength(1);
    });
  });

  it('writes no paths between separate axes', () => {
    const { cascades, shared } = toSections(diagonalOf(pid, pid, pid));
    expect(cascades.map(({ output, input }) => `${output}${input}`)).toEqual(['00', '11', '22']);
    expect(shared.A.rows).toBe(3);
  });

  it('shares the integrators of coupled axes, and adds none', () => {
    forSeeds(
      (random) => {
        const coupled = withGains(
          gaussian(random, 3, 2),
          diagonalOf(pid, pid),
          gaussian(random, 2, 3),
        );
        for (const controller of [coupled, inRotatedStates(random, coupled)]) {
          const sectioned = toSections(controller);
          requireSameResponse(sectioned, controller);
          expect(sectioned.shared.A.toRows()).toEqual(Matrix.zeros(2).toRows());
          expect(sectioned.cascades.some(({ sections }) => sections.some(isExactIntegrator))).toBe(
            false,
          );
        }
      },
      { runs: 10 },
    );
  });

  it('keeps one copy of an unstable pole', () => {
    const random = seededRandom(1);
    const unstable = fromTransferFunction([1], [1, -1.1], 1);
    const { shared, cascades } = toSections(
      withGains(gaussian(random, 2, 1), unstable, gaussian(random, 1, 2)),
    );
    expect(cascades).toEqual([]);
    expect(shared.A.rows).toBe(1);
    expectRelative(shared.A.get(0, 0), 0.1, 1e-14);
  });
});

describe('requireSameResponse', () => {
  it.each(['b0', 'b1', 'b2', 'a1', 'a2'])('notices a change of 0.01 %% in %s', (name) => {
    const sectioned = toSections(pid);
    const [cascade] = sectioned.cascades;
    const sections = cascade.sections.map((section, k) =>
      k === 1 ? { ...section, [name]: 1.0001 * section[name] } : section,
    );
    const changed = { ...sectioned, cascades: [{ ...cascade, sections }] };
    expect(() => requireSameResponse(changed, pid)).toThrow(NumericalError);
  });

  it('notices a missing path beside one that is 1e12 times stronger', () => {
    const controller = withGains(
      Matrix.diagonal([1e12, 1]),
      diagonalOf(pid, pid),
      Matrix.identity(2),
    );
    const sectioned = toSections(controller);
    const changed = { ...sectioned, cascades: sectioned.cascades.slice(0, 1) };
    expect(() => requireSameResponse(changed, controller)).toThrow(/error 2 to command 2/);
  });
});

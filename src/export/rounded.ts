// Sections with their coefficients as a target holds them, and back to a system that a loop can be closed with.
import { range } from '../base/numbers.ts';
import { Matrix } from '../linalg/matrix.ts';
import { parallel, series } from '../lti/interconnect.ts';
import { staticGain, withGains, type DiscreteSystem } from '../lti/state-space.ts';
import type { Section, SectionedController } from './sections.ts';

export const mapCoefficients = (
  { origin, b0, b1, b2, a1, a2 }: Section,
  above: (value: number) => number,
  below = above,
): Section => ({
  ...{ origin, b0: above(b0), b1: above(b1), b2: above(b2) },
  ...{ a1: below(a1), a2: below(a2) },
});

export function withRoundedCoefficients<Form extends SectionedController>(
  controller: Form,
  round: (value: number) => number,
): Form {
  const { A, B, C } = controller.shared;
  const each = (M: Matrix): Matrix => M.map((value) => round(value));
  return {
    ...controller,
    shared: { A: each(A), B: each(B), C: each(C) },
    cascades: controller.cascades.map((cascade) => ({
      ...cascade,
      gain: round(cascade.gain),
      sections: cascade.sections.map((section) => mapCoefficients(section, round)),
    })),
  };
}

function sectionSystem({ origin, b0, b1, b2, a1, a2 }: Section, Ts: number): DiscreteSystem {
  const states = [0, a2 === 0 && b2 === 0 ? 1 : 2] as const;
  const A = Matrix.from([
    [origin - a1, 1],
    [-a2, origin],
  ]);
  return {
    A: A.slice(states, states),
    B: Matrix.column([b1 - a1 * b0, b2 - a2 * b0]).slice(states),
    C: Matrix.row([1, 0]).slice([0], states),
    D: Matrix.row([b0]),
    Ts,
  };
}

/** With every state that the code has, so that none can hide from a check of stability. */
export function systemOfSections(controller: SectionedController): DiscreteSystem {
  const { Ts, outputs, inputs, cascades, shared } = controller;
  const only = (size: number, place: number): number[] =>
    range(size).map((k) => Number(k === place));
  const paths = cascades.map(({ output, input, gain, sections }) =>
    withGains(
      Matrix.column(only(outputs, output)),
      series(
        staticGain(Matrix.row([gain]), Ts),
        ...sections.map((section) => sectionSystem(section, Ts)),
      ),
      Matrix.row(only(inputs, input)),
    ),
  );
  return parallel(
    { ...shared, A: shared.A.shifted(1), D: Matrix.zeros(outputs, inputs), Ts },
    ...paths,
  );
}

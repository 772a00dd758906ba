// A controller of independent axes as the usual biquads, which drives and signal libraries take.
import { attempt } from '../base/errors.ts';
import { sum } from '../base/numbers.ts';
import type { DiscreteSystem } from '../lti/state-space.ts';
import { requireSameResponse } from './section-check.ts';
import { toSections, type Cascade, type Section, type SectionedController } from './sections.ts';

const PASS: Section = { origin: 0, b0: 1, b1: 0, b2: 0, a1: 0, a2: 0 };

const orderOf = ({ b2, a2 }: Section): number => (b2 === 0 && a2 === 0 ? 1 : 2);

/** In powers of 1/z. An integrator's denominator still sums to exactly zero. */
function usualForm(section: Section): Section {
  const { origin, b0, b1, b2, a1, a2 } = section;
  if (origin === 0) return section;
  if (orderOf(section) === 1) return { origin: 0, b0, b1: b1 - b0, b2: 0, a1: a1 - 1, a2: 0 };
  const linear = a1 - 2;
  const constant = -1 - linear + a2;
  return { origin: 0, b0, b1: b1 - 2 * b0, b2: b0 - b1 + b2, a1: linear, a2: constant };
}

export function withGainInside({ gain, sections, ...path }: Cascade): Cascade {
  const [first = PASS, ...rest] = sections.map(usualForm);
  const scaled = { ...first, b0: gain * first.b0, b1: gain * first.b1, b2: gain * first.b2 };
  return { ...path, gain: 1, sections: [scaled, ...rest] };
}

/**
 * One cascade for each axis, with the gain in its first section and the integrators last. There is none where the
 * axes are coupled, since paths would each hold a copy of an integrator, or where the form loses the response.
 */
export function toBiquads(controller: DiscreteSystem): SectionedController | undefined {
  return attempt(() => {
    const sectioned = toSections(controller, { sharesIntegrators: false });
    const { cascades } = sectioned;
    const isAlone = (side: 'input' | 'output'): boolean =>
      new Set(cascades.map((cascade) => cascade[side])).size === cascades.length;
    const order = sum(cascades.flatMap(({ sections }) => sections.map(orderOf)));
    if (!isAlone('input') || !isAlone('output') || order > controller.A.rows) return undefined;

    const biquads = { ...sectioned, cascades: cascades.map(withGainInside) };
    requireSameResponse(biquads, controller);
    return biquads;
  });
}

/** In the order of MATLAB's and SciPy's `sosfilt`. */
export const sosRow = ({ b0, b1, b2, a1, a2 }: Section): number[] => [b0, b1, b2, 1, a1, a2];

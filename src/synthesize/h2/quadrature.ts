import { largest, smallest } from '../../base/numbers.ts';
import { abs, type Complex } from '../../linalg/complex.ts';
import { gaussRule, type QuadratureNode } from '../../linalg/gauss-rule.ts';

/** A pole's distances from a panel's ends add up to this many panel lengths or more. */
const CLEARANCE = 2.5;
/** The last panel runs from this many times the fastest pole to infinity. */
const TAIL = 3;
/** Keeps the march going past a pole that is undamped to rounding. */
const LEAST_STEP = 1e-13;

/**
 * A rule for ∫|T(jω)|² dω from 0 to ∞, for a strictly proper T with the given stable poles. Each Gauss
 * panel is as long as the nearest pole allows, so the error falls 23-fold with each point per panel.
 */
export function frequencyQuadrature(
  poles: readonly Complex[],
  pointsPerPanel: number,
): QuadratureNode[] {
  const rule = gaussRule(pointsPerPanel);
  const end = TAIL * largest(poles.map(abs));
  const nodes: QuadratureNode[] = [];
  let from = 0;
  while (from < end) {
    const reach = smallest(
      poles.map(({ re, im }) => CLEARANCE * Math.hypot(re, im - from) - (im - from)),
    );
    const length = Math.max((2 * reach) / (CLEARANCE ** 2 - 1), LEAST_STEP * (from || end));
    for (const { at, weight } of rule)
      nodes.push({ at: from + at * length, weight: weight * length });
    from += length;
  }
  return [
    ...nodes,
    ...rule.map(({ at, weight }) => ({ at: from / at, weight: (weight * from) / at ** 2 })),
  ];
}
